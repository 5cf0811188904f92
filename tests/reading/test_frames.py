"""The library takes DataFrames and multigraphs."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graph_surgery as gs
from graph_surgery.core.graphs import as_network
from graph_surgery.models.edits import EdgeChanges

CLUB = nx.karate_club_graph()
NAMED = nx.relabel_nodes(CLUB, "n{}".format)
EDGES, MATRIX = nx.to_pandas_edgelist(CLUB), nx.to_pandas_adjacency(CLUB)


@pytest.fixture
def caller():
    """Only Python passes a DataFrame, so messages keep their default spelling."""


def ties(graph, weight="weight"):
    network = as_network(graph, weight)
    i, j = network.edges()
    ends = ([repr(network.labels[k]) for k in side] for side in (i, j))
    return dict(zip(map(frozenset, zip(*ends, strict=True)), network.weight_of(i, j), strict=True))


FRAMES = {
    "edges": (EDGES, "weight", CLUB),
    "named edges": (nx.to_pandas_edgelist(NAMED), "weight", NAMED),
    "other headings": (EDGES.set_axis(["id1", "id2", "count"], axis=1), "weight", CLUB),
    "a named column": (EDGES.rename(columns={"weight": "km"}).assign(days=3), "km", CLUB),
    "no headings": (pd.DataFrame(EDGES.to_numpy()), "weight", CLUB),
    "no headings, a named column": (pd.DataFrame(EDGES.assign(t=5).to_numpy()), 2, CLUB),
    "ids as floats": (EDGES.astype({"target": float}), "weight", CLUB),
    "pairs in the index": (EDGES.groupby(["source", "target"]).sum(), "weight", CLUB),
    "shuffled": (EDGES.sample(frac=1, random_state=0), "weight", CLUB),
    "matrix": (MATRIX, "weight", CLUB),
    "columns reordered, as text": (MATRIX.iloc[:, ::-1].rename(columns=str), "weight", CLUB),
    "blank diagonal": (MATRIX.mask(np.eye(34, dtype=bool)), "weight", CLUB),
    "labels on top": (nx.to_pandas_adjacency(NAMED).reset_index(drop=True), "weight", NAMED),
    "labels in a column": (nx.to_pandas_adjacency(NAMED).reset_index(), "weight", NAMED),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", FRAMES)
def test_frames(case):
    frame, weight, graph = FRAMES[case]
    before = frame.copy()
    found = ties(frame, weight)
    if case == "ids as floats":  # a node that is only ever a target has no other spelling
        found = {frozenset(end.removesuffix(".0") for end in pair): w for pair, w in found.items()}
    assert found == ties(graph)
    pd.testing.assert_frame_equal(frame, before)


def test_weights_can_be_ignored():
    for frame in (EDGES, MATRIX):
        assert gs.threshold(frame, weight=None) == pytest.approx(gs.threshold(CLUB, weight=None))


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (EDGES.rename(columns={"weight": "km"}), "(?s)weight_column='km'.*weight=None"),
        (EDGES.assign(target=EDGES["target"].mask(EDGES.index == 4)), "missing in row 5"),
        (pd.DataFrame({"ID": list("abbc"), "Group": [1, 1, 2, 2]}), "(?s)sightings.*read_network"),
        (MATRIX.mask(MATRIX == 4), "finite"),
        (MATRIX + np.tri(34), "symmetric"),
        (pd.DataFrame(), "empty|three nodes"),
    ],
)
def test_doubtful_frames(frame, cause):
    with pytest.raises(gs.NetworkError, match=cause):
        gs.threshold(frame)


def test_what_the_reader_would_note_is_a_warning():
    with pytest.warns(UserWarning, match="weights are summed"):
        gs.threshold(pd.concat([EDGES, EDGES[:1]]))


def test_parallel_edges_are_summed():
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from([(0, 1, 2), (1, 0, 0.5), (1, 2, 3), (2, 2, 1), (2, 2, 4)])
    for weight in ("weight", None):
        for one in (graph, nx.MultiDiGraph(graph)):
            expected = nx.to_numpy_array(one, weight=weight)
            assert (as_network(one, weight).weights.toarray() == expected).all()
    graph.add_edge(0, 1, weight=-1)
    with pytest.raises(gs.NetworkError, match="not negative"):
        gs.threshold(graph)


@given(st.integers(3, 30), st.integers(0, 8), st.integers(0, 1000))
def test_bridges_agree_with_networkx(size, extra, seed):
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(np.random.default_rng(seed).integers(size, size=(extra, 2)).tolist())
    network = as_network(graph, None)
    i, j = np.nonzero(~np.eye(size, dtype=bool))
    found = ~network.survives(EdgeChanges(i, j, -network.weight_of(i, j)))
    pairs = {
        frozenset(network.labels[k] for k in pair) for pair in zip(i[found], j[found], strict=True)
    }
    assert pairs == set(map(frozenset, nx.bridges(graph)))
    assert found.sum() == 2 * len(pairs)
