import re
from pathlib import Path

import networkx as nx
import pytest
from commands import records, run

import graph_surgery as gs

KITE = nx.relabel_nodes(nx.krackhardt_kite_graph(), "n{}".format)


@pytest.fixture(autouse=True)
def kite(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_graphml(KITE, "kite.graphml")


def test_the_table_the_notes_and_the_saved_network_agree():
    command = "design kite.graphml --spread 3 --update imitation --payoff ff"
    rows, notes = records(command), run(f"{command} --save new.graphml").stderr
    saved, model = gs.read_network("new.graphml"), {"update": "imitation", "payoff": "ff"}
    assert rows == [
        {"source": a, "target": b, "old_weight": 1, "new_weight": weight}
        for a, b, weight in saved.edges(data="weight")
    ]
    after = gs.threshold(saved, **model)
    assert after == pytest.approx(gs.threshold(gs.design(KITE, 3, **model), **model))
    assert f"from {gs.threshold(KITE, **model):.6g} to {after:.6g}" in notes
    assert "imitation updating" in notes
    assert "local optimum" in notes


def test_pairs_and_the_goal():
    Path("pairs.csv").write_text("source,target\nn1,n0\nn8,n9\n")
    rows = records("design kite.graphml --pairs pairs.csv --goal hinder")
    free = [("n0", "n1"), ("n8", "n9")]
    expected = gs.design(KITE, pairs=free, goal="hinder").edges
    assert [(r["source"], r["target"], r["new_weight"]) for r in rows] == [
        (*pair, pytest.approx(expected[pair]["weight"])) for pair in free
    ]


@pytest.mark.parametrize(("spread", "name"), [(2, "map.html"), (1, "map.html"), (1, "map.svg")])
def test_maps_are_written_even_if_nothing_changes(spread, name):
    notes = run(f"design kite.graphml --spread {spread} --plot {name}").stderr
    assert ("No weights were found" in notes) == (spread == 1)
    lines_joined = re.sub(r"</text>\s*<text[^>]*>", " ", Path(name).read_text("utf-8"))
    assert "Grey ties keep their weight" in lines_joined


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--spread 0.5", "spread"),
        ("--spread nan", "spread must be a number"),
        ("--update all", "takes one update rule"),
        ("--pairs pairs.csv", "is not an edge"),
        ("--save kite.graphml", "never overwritten"),
    ],
)
def test_refusals(options, message):
    Path("pairs.csv").write_text("source,target\nn0,n9\n")
    result = run(f"design kite.graphml {options}", 2)
    assert message in result.stderr
    assert not result.stdout
