import networkx as nx
import numpy as np
import pytest

import graph_surgery as gs
from graph_surgery.sources.generators import generated_network

CLUB = nx.Graph(nx.karate_club_graph().edges)
DENSE, _ = generated_network({"generator": "erdos_renyi", "n": 20, "m": 95, "seed": 1})


def inverse_r(graph, pairs, **model):
    """By finite differences and solves from scratch, on 1/threshold."""

    def ease(pair, weight):
        changed = nx.MultiGraph(graph)
        changed.add_edge(*pair, weight=weight)
        nx.set_edge_attributes(changed, {(*edge, 0): 1.0 for edge in graph.edges}, "weight")
        return 1 / gs.threshold(changed, **model)

    slopes = [(4 * ease(pair, 1e-4) - ease(pair, 2e-4) - 3 * ease(pair, 0)) for pair in pairs]
    return np.corrcoef(slopes, [ease(pair, 1) for pair in pairs])[0, 1]


@pytest.mark.parametrize("model", [{}, {"update": "imitation"}, {"payoff": "constant"}])
def test_r_is_that_of_the_slope_and_the_exact_change(model):
    table = gs.slope_accuracy(CLUB, **model)
    assert list(table) == ["move", "r", "n", "correlated"]
    for row in table.itertuples():
        changes = gs.changes(CLUB, row.move, **model)
        assert row.r == pytest.approx(np.corrcoef(changes["slope"], changes["change"])[0, 1])
        assert (row.n, row.correlated) == (len(changes), changes.attrs["quantity"])


@pytest.mark.parametrize(
    "graph", [DENSE, nx.complete_bipartite_graph(3, 5)], ids=["through infinity", "infinite"]
)
def test_the_inverse_takes_the_place_of_a_threshold_that_meets_infinity(graph):
    (row,) = gs.slope_accuracy(graph, "add").itertuples()
    assert row.correlated == "ease"
    assert row.r == pytest.approx(inverse_r(graph, list(nx.non_edges(graph))), abs=1e-5)


@pytest.mark.parametrize(
    ("graph", "move", "reason"),
    [
        (nx.grid_2d_graph(5, 5, periodic=True), "remove", "the same slope and change"),
        (nx.cycle_graph(12), "enhance", "the same slope and change"),
        (nx.path_graph(6), "remove", "no such pair"),
        (nx.path_graph(3), "add", "fewer than three pairs"),
    ],
)
def test_a_missing_r_has_a_reason(graph, move, reason):
    with pytest.warns(gs.NetworkWarning, match=reason):
        assert gs.slope_accuracy(graph, move)["r"].isna().all()
