"""Times, codes and names that would otherwise give a wrong network in silence."""

import json
import warnings
from pathlib import Path

import pytest
from typer.testing import CliRunner

import graph_surgery as gs
from graph_surgery.cli.app import app
from graph_surgery.pipeline.settings import load_settings
from graph_surgery.pipeline.user_files import user_files
from graph_surgery.reading.observations.record import observations_of

RING = [("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Di"), ("Di", "Ann")]
WINDOW = {"layout": "sightings", "individual_column": "bird", "time_column": "time", "window": "1m"}


def weights(graph):
    return {"-".join(sorted(pair)): weight for *pair, weight in graph.edges(data="weight")}


def log(heading, values):
    rows = (f"{a},{b},{value}\n" for value in values for a, b in RING)
    return f"actor,receiver,{heading}\n" + "".join(rows)


def visits(times):
    pairs = zip(times, RING * 9, strict=False)
    return "time,bird\n" + "".join(f"{time},{bird}\n" for time, pair in pairs for bird in pair)


def run(*words):
    found = CliRunner().invoke(app, list(map(str, words)))
    assert found.exit_code == 0, found.stderr
    return found


@pytest.mark.parametrize(
    "zones", [("+02:00", "+01:00"), ("-0400", "-0500"), ("+01", "Z"), ("+01:00", " UTC")]
)
def test_the_repeated_hour_stays_apart(read, zones):
    times = [f"2031-10-26 01:{minute}:00{zone}" for zone in zones for minute in (10, 20)]
    assert observations_of(read(visits(times), **WINDOW)).count == 4


def test_the_end_of_a_span_is_no_offset(read):
    spans = ["07:00-07:10", "08:00-08:10", "09:00-09:10", "10:00-10:10"]
    assert observations_of(read(visits(spans), **WINDOW)).count == 4


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        (["2031-10-26 02:10 CEST", "2031-10-26 02:10 CET"], "several zones"),
        (["2031-10-26 02:10+02:00", "2031-10-26 02:10"], "several zones"),
        (["073000", "080000"], "without separators"),
        (["1012020", "13012020"], "without separators"),
        (["203105010730", "203105010800"], "without separators"),
        (range(700, 2300, 100), "without separators"),
        (["20310501", "20310502", "30310503"], "'30310503'.*mistyped year"),
        (["2031-05-01", "0231-05-02"], "'0231-05-02'.*mistyped year"),
    ],
)
def test_unclear_times_are_refused(read, times, cause):
    with pytest.raises(gs.NetworkError, match=cause):
        read(visits(times), **WINDOW)


def test_a_few_seconds_that_look_like_times_get_a_warning(read):
    with pytest.warns(UserWarning, match="could all be times of day"):
        assert len(read(visits([730, 830, 930, 1030]), **WINDOW)) == 4


@pytest.mark.parametrize(
    ("heading", "values", "condition", "kept"),
    [
        ("date", ["2020-12-31", "2021-01-01", "2021-02-05"], "date:month>=2021-01", 2),
        ("date", ["2021-01-01 06:59", "2021-01-01 07:30"], "date:hour>=2021-01-01 07:00", 1),
        ("plot", ["1.1", "1.10", "1.10"], "plot=1.10", 2),
        ("plot", ["1.1", "1.10", "1.10"], "plot!=1.10", 1),
        ("dose", ["0.50", "0.25"], "dose=0.5", 1),
        ("dose", ["3", "3.0", "3.00", "4"], "dose=3", 3),
        ("wet", ["TRUE", "True", "FALSE"], "wet=true", 2),
    ],
)
def test_conditions(read, heading, values, condition, kept):
    graph = read(log(heading, values), layout="events", where=condition)
    assert set(weights(graph).values()) == {kept}


def test_a_constant_column_is_not_advised_as_blocks(read):
    text = log("year", [2030, 2031])
    assert observations_of(read(text, layout="events")).time_columns == {"year": 2}
    assert observations_of(read(text, layout="events", where="year=2030")).time_columns == {}


@pytest.mark.parametrize("heading", ["replicate", "behaviour"])
def test_pooling_is_said_and_inspect_offers_to_undo_it(tmp_path, heading):
    (path := tmp_path / "log.csv").write_text(log(heading, "abab"))
    assert "pooled" in run("threshold", path, "--layout=events").stderr.lower()
    offers = json.loads(run("inspect", path, "--format=json").stdout)
    flags = next(offer["flags"] for offer in offers if f"{heading}=b" in offer["flags"])
    assert "pooled" not in run("threshold", path, *flags).stderr.lower()


def test_one_relation_is_not_called_pooled(read, capsys):
    read(log("behaviour", "abab"), layout="events", relation="a")
    assert "pooled" not in capsys.readouterr().err.lower()


@pytest.mark.parametrize(
    ("heading", "joins"), [("habitat", False), ("juveniles", True), ("other members", True)]
)
def test_a_further_list_must_earn_its_place(read, heading, joins):
    rows = zip(RING, ["p;q", "q;r", "r;p", "p;q"], strict=True)
    text = f"seen,{heading}\n" + "".join(f'"{a};{b}","{more}"\n' for (a, b), more in rows)
    with warnings.catch_warnings(record=True, action="always") as said:
        graph = read(text, layout="groups", individual_column="seen")
    assert (len(graph), len(said)) == ((7, 0) if joins else (4, 1))


def test_counts_mean_present_even_in_an_outer_column(read):
    rows = ["Ann,Bo,Cy,Di", "5,2.0e+00,0,0", "7,0,3,0", "5,0,0,1", "0,1,0,6", "17,3,3,7"]
    graph = read("\n".join(rows), layout="incidence", index="count")
    assert weights(graph) == {"Ann-Bo": 1, "Ann-Cy": 1, "Ann-Di": 1, "Bo-Di": 1}


def test_a_lone_count_gets_a_warning(read):
    with pytest.warns(UserWarning, match="2 under 'b' is read as present"):
        read(",a,b,c\n1,1,2,0\n2,0,1,1\n3,1,1,1\n", layout="incidence")


def test_names_are_merged_before_the_index_is_taken(read):
    options = {"layout": "groups", "ignore_case": True, "aliases": {"annie": "Nan", "nan": "Ann"}}
    graph = read("ANN,Bo\nAnnie,bo,ann\nbo,Cy\n", header=False, **options)
    assert weights(graph) == pytest.approx({"Ann-bo": 2 / 3, "bo-cy": 1 / 3})


@pytest.mark.parametrize(
    ("table", "cause"),
    [("a,b\na,c\n", "both 'b' and 'c'"), ("Ann,Bo\nBo,Ann\n", "itself"), ("a,b\nc,d,e\n", "Row 2")],
)
def test_bad_aliases(read, tmp_path, table, cause):
    (path := tmp_path / "aliases.csv").write_text(table)
    with pytest.raises(gs.NetworkError, match=cause):
        read(log("x", "a"), layout="events", aliases=path)


def test_the_aliases_are_an_input_of_the_workflow():
    entry = {"path": "log.csv", "ignore_case": True, "aliases": "names.csv"}
    schema = Path(__file__).parents[2] / "workflow/schemas/config.schema.yaml"
    settings = load_settings({"networks": {"own": entry}}, schema, {})
    assert ("networks.own.aliases", "names.csv") in user_files(settings)


def test_every_file_and_option_follows_the_merged_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "log": "actor,receiver\n{0},bo\nbo,cy\ncy,di\ndi,{1}\n{2},cy\nbo,{2}\ned,bo\n",
        "interactions": "actor,receiver\n{1},bo\nbo,cy\ncy,di\ndi,{0}\n",
        "effort": "id,hours\n{1},2\nbo,3\ncy,4\ndi,5\n",
        "rates": "{2},2\nbo,1\ncy,1\ndi,3\n",
        "nodes": "id,Sex\n{0},F\nbo,F\ncy,F\ndi,M\n",
        "pairs": "source,target\n{1},bo\n{2},cy\n",
    }

    def ranked(names, *flags):
        for name, text in files.items():
            (tmp_path / name).write_text(text.format(*names))
        tables = [f"--{name}={name}" for name in files if name != "log"]
        return run("rank", "log", "--layout=events", "--format=csv", *tables, *flags).stdout

    (tmp_path / "aliases").write_text("alias,name\nA7,ann\n")
    plain = ranked(["ann"] * 3, "--exclude=ed", "--among=Sex=F")
    merging = "--exclude=ED", "--among=sex=F", "--ignore-case", "--aliases=aliases"
    assert plain.count("ann") == 2
    assert ranked(["ANN", "a7", "Ann"], *merging) == plain
