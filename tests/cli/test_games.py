"""Gifts, public goods, knockouts and designed rates, and `rank` on several files."""

import shutil
from pathlib import Path

import networkx as nx
import pytest
from commands import records, run
from support import ROOT

import graph_surgery as gs

KITE = nx.relabel_nodes(nx.krackhardt_kite_graph(), lambda node: f"n{node}" if node else "=n0")
GROOMING = [("=n0", "n1"), ("=n0", "n1"), ("n1", "n3"), ("n5", "n3"), ("n3", "n1")]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_graphml(KITE, "kite.graphml")
    nx.write_graphml(nx.DiGraph(GROOMING), "gifts.graphml")
    rows = [(*edge, "near") for edge in KITE.edges] + [(*gift, "groom") for gift in GROOMING]
    Path("log.csv").write_text("\n".join(map(",".join, [("source", "target", "beh"), *rows])))


def test_one_log_gives_both_the_network_and_the_gifts():
    line = "threshold log.csv --layout events --where beh=near --interactions log.csv"
    (row,) = records(f"{line} --interactions-where beh=groom")
    assert row["threshold"] == pytest.approx(
        gs.threshold(KITE, interactions=nx.MultiDiGraph(GROOMING))
    )
    assert row["sigma"] is None


def test_gifts_may_be_another_kind_of_table_than_the_network():
    sheet, gifts = (ROOT / f"docs/examples/{name}.csv" for name in ("sightings", "grooming"))
    shutil.copy(sheet, ".")
    shutil.copy(gifts, ".")
    line = "threshold sightings.csv --layout sightings --index hwi --interactions grooming.csv"
    flock = gs.read_network(sheet, layout="sightings", index="hwi")
    for flag, layout in [("", None), ("--interactions-layout events", "events")]:
        given = gs.read_network(gifts, layout=layout, directed=True)
        expected = gs.threshold(flock, interactions=given)
        assert records(f"{line} {flag}")[0]["threshold"] == pytest.approx(expected)
    assert "--interactions-counts" in run(f"{line} --interval").output
    expected = gs.threshold_interval(
        flock, interactions=gs.read_network(gifts, directed=True, counts=True)
    )
    (row,) = records(f"{line} --interval --interactions-counts")
    assert row["low"] == pytest.approx(expected["low"][0])
    assert row["low"] != pytest.approx(records(f"{line} --interval")[0]["low"])


def test_a_saved_plan_of_gifts_keeps_their_direction():
    line = "plan kite.graphml --interactions gifts.graphml --on interactions --moves add,remove"
    steps = records(f"{line} --steps 3 --save new.graphml")
    (row,) = records("threshold kite.graphml --interactions new.graphml")
    assert row["threshold"] == pytest.approx(steps[-1]["threshold"])


def test_the_advice_for_a_stranger_among_the_gifts_works():
    nx.write_graphml(nx.DiGraph([*GROOMING, ("n1", "stranger")]), "more.graphml")
    nx.write_graphml(nx.union(KITE, nx.empty_graph(["stranger"])), "kite.graphml")
    line = "threshold kite.graphml --largest-component --interactions"
    assert "--interactions-drop-absent" in run(f"{line} more.graphml", 2).stderr
    expected = records(f"{line} gifts.graphml")
    assert records(f"{line} more.graphml --interactions-drop-absent") == expected
    for gifts in ("more", "gifts"):  # the excluded need not have had a gift
        assert records(f"{line} {gifts}.graphml --exclude stranger") == expected


def test_public_goods_speak_of_the_multiplier():
    assert "the multiplier r is more than" in run("rank kite.graphml --payoff public-goods").stderr


def test_knockouts_are_the_librarys_and_state_their_assumption():
    expected = gs.knockouts(KITE, update="imitation")
    rows = records("knockout kite.graphml --update imitation")
    assert [row["node"] for row in rows] == expected["node"].tolist()
    assert rows[0]["threshold"] == pytest.approx(expected["threshold"][0])
    assert rows[-1]["threshold"] is None
    said = run("knockout kite.graphml --top 2").stderr
    assert "not to rewire" in said
    assert "comes last: 'n7', 'n8'." in said


def test_saved_rates_give_the_designed_threshold():
    said = run("design kite.graphml --of rates --payoff ff --save rates.csv").stderr
    (row,) = records("threshold kite.graphml --payoff ff --rates rates.csv")
    rates = gs.design_rates(KITE, payoff="ff")
    assert row["threshold"] == pytest.approx(gs.threshold(KITE, payoff="ff", rates=rates))
    assert f"to {row['threshold']:.6g}." in said


def test_rank_takes_several_files_and_survives_a_bad_one():
    nx.write_graphml(nx.wheel_graph(7), "wheel.graphml")
    assert records("rank kite.graphml wheel.graphml --top 2") == [
        {"network": file} | row
        for file in ("kite.graphml", "wheel.graphml")
        for row in records(f"rank {file} --top 2")
    ]
    result = run("rank absent.csv kite.graphml --top 2 --format csv", 2)
    assert "Error: absent.csv: Cannot open" in result.stderr
    assert result.stdout.count("\nkite.graphml,") == 2
    said = run("rank kite.graphml wheel.graphml --shortlist 3").stderr
    assert said.count("Only a shortlist") == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rank kite.graphml --plot map.png", "draws one network"),
        ("rank --on interactions", "give them with --interactions"),
        ("rank --interactions-where beh=groom", "Give --interactions FILE too"),
        ("knockout --update all", "takes one update rule"),
        ("design --of rates --update birth-death", "do not apply"),
        ("design --of rates --plot map.png", "--plot does not apply"),
        ("design --of rates --save rates.gml", "must end in .csv"),
        ("plan --interactions gifts.graphml --save gifts.graphml", "never overwritten"),
    ],
)
def test_refusals(line, message):
    assert message in run(f"{line} kite.graphml", 2).stderr
