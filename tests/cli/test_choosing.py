"""`--among` and `rank --interval`, on the tutorial's files."""

import shutil

import networkx as nx
import pandas as pd
import pytest
from commands import records, run
from support import ROOT

import graph_surgery as gs

SHEET = "sightings.csv --layout sightings"
FEMALES = {"Ada", "Dot", "Fay", "Ivy", "Jem", "Kit"}


@pytest.fixture(autouse=True)
def flock(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    graph = gs.read_network("sightings.csv", layout="sightings", quiet=True)
    nx.set_node_attributes(graph, pd.read_csv("birds.csv", index_col=0).to_dict("index"))
    return graph


@pytest.mark.parametrize("move", ["add", "remove"])
def test_among_keeps_the_pairs_whose_two_ends_match(flock, move):
    every = gs.rank(flock, move, 0)
    expected = every[every["source"].isin(FEMALES) & every["target"].isin(FEMALES)]
    assert 0 < len(expected) < len(every)
    pd.testing.assert_frame_equal(
        gs.rank(flock, move, 0, among="sex=F"), expected.reset_index(drop=True)
    )
    rows = records(f"rank {SHEET} --move {move} --top 0 --nodes birds.csv --among sex=F")
    assert [row["threshold"] for row in rows] == pytest.approx(expected["threshold"].tolist())


@pytest.mark.parametrize(
    "command", ["plan --moves add,remove --plot map.html", "design", "knockout"]
)
def test_among_confines_the_other_commands(command):
    rows = records(f"{command} {SHEET} --nodes birds.csv --among sex=F")
    named = {row[key] for row in rows for key in ("source", "target", "node") if key in row}
    assert named
    assert named <= FEMALES


def test_a_single_match_leaves_no_pair_and_says_so(flock):
    with pytest.warns(UserWarning, match="no pair to remove"):
        assert gs.rank(flock, among="age>4", interval=True).empty


def test_an_interval_is_added_to_the_same_ranking(flock):
    plain, table = gs.rank(flock, top=3), gs.rank(flock, top=3, interval=True, seed=2)
    assert list(table) == [*plain, "gain", "gain_low", "gain_high"]
    pd.testing.assert_frame_equal(table[list(plain)], plain)
    gains = 1 / plain["threshold"] - 1 / gs.threshold(flock)
    assert table["gain"].tolist() == pytest.approx(gains.tolist())
    assert table["gain"].between(table["gain_low"], table["gain_high"], "neither").all()
    every = gs.rank(flock, top=0, interval=True, seed=2)
    pd.testing.assert_frame_equal(every.head(3), table)
    line = f"rank {SHEET} --top 3 --interval --seed 2"
    pd.testing.assert_frame_equal(pd.DataFrame(records(line)), table)
    assert "removing the tie between Gus and Hal" in run(f"{line} --plot map.png").stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{SHEET} --update all", "An interval takes one"),
        ("ring.graphml", "without the observations behind it"),
    ],
)
def test_an_interval_is_refused_where_there_can_be_none(line, message):
    nx.write_graphml(nx.cycle_graph(6), "ring.graphml")
    assert message in run(f"rank {line} --interval", 2).stderr
