"""The analyst's choices, comparisons on common individuals, the methods, and one conclusion."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from commands import records, run
from sheets import events, read, sightings

import graph_surgery as gs
from graph_surgery.core.files import NetworkFile
from graph_surgery.inference.comparisons import Choice, comparison_sentence, sensitivity_sentence
from graph_surgery.inference.jackknife import Interval
from graph_surgery.models.model import Model
from graph_surgery.studies.inference import network_inference

GROUPS = {"layout": "sightings", "group_column": "group", "individual_column": "individual"}
SEEN = "seen.csv --layout sightings --group-column group --individual-column individual"
NUMBERS = ["threshold", "corrected", "low", "high"]


def uniform(count, seed=0, size=8):
    """Events with no structure, in which cooperation is never favoured."""
    ends = np.random.default_rng(seed).integers(size, size=(count, 2))
    return (
        pd.DataFrame(ends, columns=["source", "target"]).query("source != target").map("n{}".format)
    )


def without(sheet, name):
    return sheet[(sheet["source"] != name) & (sheet["target"] != name)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sightings(300).to_csv("seen.csv", index=False)
    early, late = without(events(500), "a"), without(events(500, 1), "b")
    early.to_csv("early.csv", index=False)
    late.to_csv("late.csv", index=False)
    pd.concat([early.assign(year=2020), late.assign(year=2021)]).to_csv("years.csv", index=False)
    uniform(600).to_csv("mixed.csv", index=False)


def last_line(line):
    return run(line).stdout.splitlines()[-1]


def interval(corrected, error=0.01, singletons=0.0):
    return Interval(Model(), corrected, corrected, error, 0.95, 40, 400, 12, singletons)


@pytest.mark.parametrize("model", [{}, {"payoff": "constant", "update": "birth-death"}])
def test_each_choice_is_what_reading_the_file_with_it_gives(model):
    options = GROUPS | {"exclude": "c", "min_sightings": 3, "largest_component": True}
    table = gs.sensitivity(gs.read_network("seen.csv", quiet=True, **options), seed=2, **model)
    assert set(table["index"]) == {"sri", "hwi", "count", "newman"}
    assert {1, 3} < set(table["min_sightings"]) and table["nodes"].nunique() > 1
    for row in table.to_dict("records"):
        choice = {name: row[name] for name in ("index", "min_sightings")}
        graph = gs.read_network("seen.csv", quiet=True, **options | choice)
        (alone,) = gs.threshold_interval(graph, seed=2, **model).to_dict("records")
        assert {name: row[name] for name in alone} == alone


def test_the_command_the_library_and_the_report_agree_on_the_choices():
    table = gs.sensitivity(gs.read_network("seen.csv", quiet=True, **GROUPS))
    printed = pd.DataFrame(records(line := f"threshold {SEEN} --sensitivity"))
    file = NetworkFile.of_entry("seen.csv", GROUPS)
    written, _ = network_inference("mine", file, permutations=0, sensitivity=True)
    for other in (printed, written[1:]):
        np.testing.assert_allclose(other[NUMBERS].astype(float), table[NUMBERS])
    said = run(f"{line} --methods --plot plot.svg").stdout.splitlines()
    assert said[-1] == table.attrs["conclusion"] == written["sensitivity"][0]
    assert said[-2].removeprefix("Methods: ") == table.attrs["methods"] == written["methods"][0]
    assert "Half-weight index" in Path("plot.svg").read_text()


def test_events_have_no_index_and_a_changed_source_is_refused():
    graph = gs.read_network("early.csv", layout="events", quiet=True)
    assert list(gs.sensitivity(graph))[:2] == ["min_sightings", "nodes"]
    events(500, 2).to_csv("early.csv", index=False)
    with pytest.raises(gs.NetworkError, match="has changed since"):
        gs.sensitivity(graph)
    with pytest.raises(gs.NetworkError, match="without the observations"):
        gs.sensitivity(nx.karate_club_graph())


def test_a_result_that_holds_under_one_choice_is_said_to():
    found = {Choice(index, 1): interval(0.01) for index in ("sri", "hwi", "count")}
    said = sensitivity_sentence(found | {Choice("newman", 1): interval(0.1)})
    assert "Under 3 of the 4 choices, the data cannot show that cooperation is ever" in said
    assert "one choice only (Newman's index with all individuals), the data show that" in said


def test_common_keeps_the_shared_individuals_of_values_and_of_files():
    line = "--layout events --interval"
    expected = records(f"threshold years.csv {line} --by year --exclude a --exclude b")
    entry = NetworkFile.of_entry("years.csv", {"layout": "events"})
    written, _ = network_inference("mine", entry, "year", permutations=0, common=True)
    assert list(written["corrected"][1:]) == [row["corrected"] for row in expected]
    for source in ("years.csv --by year", "early.csv late.csv"):
        assert "They share 10, and --common" in run(f"threshold {source} {line}").stdout
        rows = records(f"threshold {source} {line} --common")
        assert [row["corrected"] for row in rows] == [row["corrected"] for row in expected]
        assert [row["nodes"] for row in rows] == [10, 10]
    assert "share 0 individuals" in run(f"threshold early.csv mixed.csv {line} --common", 2).stderr


def test_files_are_compared_and_plotted_as_values_are():
    line = "threshold early.csv mixed.csv --layout events"
    assert re.match("The threshold differs among the 2 files.*early.csv", last_line(line))
    run(f"{line} --interval --plot plot.svg")
    assert "mixed" in Path("plot.svg").read_text()
    assert "differs among the 2 files" in run(f"{line} absent.csv", 2).stdout


def test_sparse_data_get_no_verdict_on_a_difference():
    found = {"2020": interval(0.3, singletons=0.4), "2021": interval(0.1)}
    assert comparison_sentence(found, "years").endswith("cannot be said whether the years differ.")
    said = comparison_sentence(found | {"2022": interval(0.1)}, "years")
    assert "2020 are too sparse" in said and "do not show that the threshold differs" in said


def test_a_null_test_where_cooperation_is_never_favoured():
    table = gs.null_test(read(uniform(600)), 39)
    assert np.isinf(table[["null_low", "null_median", "null_high"]]).all(axis=None)
    stated = re.search(r"1/threshold (\S+) against", table.attrs["conclusion"])[1]
    assert float(stated.replace("−", "-")) == pytest.approx(1 / table["threshold"][0], rel=0.01)


@pytest.mark.parametrize(
    "more", ["", "--null 5", "--update all", "--update all --interval --null 5", "late.csv"]
)
def test_nothing_is_asserted_that_the_data_cannot_show(more):
    uniform(70, size=14).to_csv("few.csv", index=False)
    line = f"threshold few.csv {more} --layout events"
    said = [run(line).stdout, *(row["meaning"] for row in records(line) if "few" in row["network"])]
    assert not re.search("ooperation (is|can be) favoured when", " ".join(said))


def test_the_methods_state_what_was_done():
    options = {"index": "newman", "exclude": "c", "where": "day!=d0", "block": "day"}
    graph = read(sightings(300, days=9), **options)
    said = gs.threshold_interval(graph, seed=4).attrs["methods"]
    for words in ("Newman 2001", "day!=d0", "11 individuals", "each of 8 blocks", "seed 4"):
        assert words in said
    assert "left out 1 individual excluded by name and " in said
    assert gs.__version__ in said and "`" not in said and "--" not in said
    assert "19 connected networks" in gs.null_test(read(events(300)), 19).attrs["methods"]
    assert "Bonferroni" in gs.knockouts(graph, interval=True).attrs["methods"]
    for command in ("rank", "knockout"):
        assert "Methods: " in run(f"{command} {SEEN} --interval --methods").stderr
        assert "Give --interval too" in run(f"{command} {SEEN} --methods", 2).stderr


def test_the_figure_captions_the_corrected_threshold():
    (row,) = records(line := f"threshold {SEEN} --interval")
    run(f"{line} --plot plot.svg")
    assert f"is {row['corrected']:.3g}" in Path("plot.svg").read_text()
