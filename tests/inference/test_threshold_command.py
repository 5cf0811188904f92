"""`threshold` on observations, and the same for the workflow's report."""

import io
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from commands import records, run
from sheets import events, read

import graph_surgery as gs
from graph_surgery.cli import thresholds
from graph_surgery.core.files import NetworkFile
from graph_surgery.plots import style
from graph_surgery.studies.inference import COLUMNS, network_inference
from graph_surgery.studies.inference_figure import stored_figure

PLAIN = ["network", "nodes", "edges", "threshold", "sigma", "meaning"]
ONE = "threshold one.csv --layout events"
YEARS = "threshold years.csv --layout events --by date:year"


def dated(sheet, year):
    return sheet.assign(date=[f"{year}-05-0{int(day[1]) + 1}" for day in sheet.pop("day")])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dated(events(300), 2020).to_csv("one.csv", index=False)
    mixed = events(300, 2).assign(target=events(300, 3)["source"]).query("source != target")
    years = [dated(events(300), 2020), dated(events(1), 2021), dated(mixed.copy(), 2022)]
    pd.concat(years).to_csv("years.csv", index=False)
    nx.write_graphml(nx.karate_club_graph(), "club.graphml")


def last_line(line):
    return run(line).stdout.splitlines()[-1]


def test_the_columns_and_the_last_sentence_are_the_librarys():
    graph = read(events(300))
    interval, null = gs.threshold_interval(graph, seed=2), gs.null_test(graph, 40, seed=2)
    (row,) = records(line := f"{ONE} --interval --null 40 --seed 2")
    assert list(row) == [*PLAIN[:-1], *interval.columns[1:], *null.columns[1:], "meaning"]
    for name, value in (dict(interval.iloc[0]) | dict(null.iloc[0])).items():
        assert float(row[name]) == pytest.approx(value)
    assert last_line(line) == row["meaning"]
    assert row["meaning"] == f"{interval.attrs['conclusion']} {null.attrs['conclusion']}"
    stated = re.search(r"exceeds (\S+) \(95% confidence interval (\S+) to (\S+);", row["meaning"])
    values = [row[name] for name in ("corrected", "low", "high")]
    assert list(map(float, stated.groups())) == pytest.approx(values, rel=0.005)


def test_plain_threshold_keeps_its_columns_and_closes_with_the_correction(monkeypatch):
    sentence = gs.threshold_interval(read(events(300))).attrs["conclusion"]
    assert last_line(ONE) == sentence and "seed 0" in sentence
    assert run(ONE).stdout.count("is favoured") == 1 and records(ONE)[0]["meaning"] == sentence
    result = run(f"{ONE} --format csv")
    assert list(pd.read_csv(io.StringIO(result.stdout))) == PLAIN
    assert result.stderr.splitlines()[-1] == sentence
    assert "--interval corrects it" in run(f"{ONE} --update all").stdout
    assert "It cannot be corrected here" in run(f"{ONE} --unweighted").stdout
    assert "Sampling" not in run("threshold club.graphml").output
    monkeypatch.setattr(thresholds, "_UNASKED_SECONDS", 0)
    assert "--interval corrects it" in run(ONE).stdout
    assert "nothing can be concluded" in last_line(ONE)


def test_the_closing_words_say_never_and_sparse():
    said = run(f"{ONE} --where date=2020-05-01 --largest-component").stdout
    assert "The data are too sparse for the correction" in said.splitlines()[-2]
    assert "too sparse to establish the threshold" in said.splitlines()[-1]
    pd.read_csv("years.csv")[-110:].to_csv("one.csv", index=False)
    assert "interval of 1/threshold lies below zero" in last_line(ONE)


def test_the_advice_on_blocks_and_strata_can_be_followed():
    advice = re.findall(r"(--(?:block|within) \S+)\.", run(f"{ONE} --null 5").stdout)
    assert len(advice) == 2
    said = run(f"{ONE} --null 5 {' '.join(advice)}").stdout
    assert "in 6 blocks" in said and "within each of 6 strata" in said
    assert "taken as independent" not in said


def test_public_goods_speak_of_the_multiplier():
    assert "when the multiplier r exceeds" in last_line(f"{ONE} --payoff public-goods")


def test_by_gives_a_row_for_each_value_and_compares_them():
    rows = records(f"{YEARS} --interval")
    assert [row["by"] for row in rows] == ["2020", "2021", "2022"]
    (alone,) = records(f"{ONE} --interval")
    assert rows[0] == alone | {"network": "years.csv", "by": "2020"}
    assert {rows[1][name] for name in alone if name not in ("network", "meaning")} == {None}
    assert "at least three nodes" in rows[1]["meaning"]
    for line in (YEARS, f"{YEARS} --interval"):
        assert re.match("The threshold differs.*most favourable.*2020.*2022", last_line(line))
    assert "2021: No result." in run(YEARS).stdout
    pd.concat([dated(events(300), 2020), dated(events(900, 1), 2021)]).to_csv(
        "years.csv", index=False
    )
    assert "do not show that the threshold differs" in last_line(YEARS)


def test_by_divides_the_interactions_too():
    by_year = records(f"{YEARS} --interactions years.csv --interval")[0]
    (alone,) = records(f"{ONE} --interactions one.csv --interval")
    assert by_year["corrected"] == pytest.approx(alone["corrected"])
    file = NetworkFile.of_entry("years.csv", {"layout": "events", "interactions": "years.csv"})
    table, _ = network_inference("mine", file, "date:year", 0.95, 0)
    assert table["corrected"][1] == by_year["corrected"]


@pytest.mark.parametrize(
    "line",
    [
        f"{ONE} --interval --null 5",
        f"{ONE} --interval --null 5 --payoff constant",
        f"{YEARS} --interval",
        "threshold club.graphml --null 5",
    ],
)
def test_plots(line):
    assert "Wrote plot.svg" in run(f"{line} --plot plot.svg").stderr
    drawn = Path("plot.svg").read_text()
    assert ("Nulls" in drawn) == ("--null" in line)
    assert ("Corrected" in drawn) == ("--interval" in line)
    assert ("no interval" in drawn) == ("--by" in line)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("threshold club.graphml --interval", "--counts"),
        ("threshold club.graphml --by year", "--by needs a table"),
        (f"{ONE} --plot plot.png", "--plot needs --interval"),
        (f"{ONE} --interval --plot plot.html", "must end in .png"),
        (f"{ONE} --interval --plot plot.png --update all", "--plot takes one --update"),
        (f"{ONE} --within date", "Give --null 1000 too"),
        (f"{ONE} --by dat", "date"),
        (f"{YEARS} --interval --unweighted", "No value of date:year gives a result"),
    ],
)
def test_refusals(line, message):
    assert message in run(line, 2).stderr


def test_the_report_has_the_commands_rows():
    with style.styled():
        file = NetworkFile.of_entry("years.csv", {"layout": "events"})
        table, panels = network_inference("mine", file, "date:year", permutations=5)
        figure = stored_figure(panels)
    assert list(table) == COLUMNS and list(table["by"]) == ["", "2020", "2021", "2022"]
    assert len(figure.axes) == 3
    (whole,) = records("threshold years.csv --layout events --interval --null 5")
    assert [table[name][0] for name in ("corrected", "p_helps")] == [
        float(whole["corrected"]),
        whole["p_helps"],
    ]
    assert table["meaning"][0] == f"{whole['meaning']} {last_line(YEARS)}"
    assert table["corrected"][1] == records(f"{YEARS} --interval")[0]["corrected"]
    assert "at least three nodes" in table["notes"][2]


def test_the_report_gives_an_aggregated_network_its_null_test_and_the_reason():
    table, _ = network_inference("club", NetworkFile.of_entry("club.graphml", {}), permutations=5)
    assert table["p_helps"].notna().all() and table["corrected"].isna().all()
    assert table["notes"][0].startswith("No interval. A network without the")
