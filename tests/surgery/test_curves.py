import networkx as nx
import numpy as np
import pytest

from graph_surgery.core.weights import network_of
from graph_surgery.models.edits import Edit
from graph_surgery.models.model import Model
from graph_surgery.replication.experiments import curves
from graph_surgery.surgery.analysis import NetworkAnalysis

FRACTIONS = np.arange(1, 21) / 20
GRAPHS = {
    "smooth": nx.barabasi_albert_graph(90, 3, seed=1),
    "weighted": nx.karate_club_graph(),
    "tree": nx.random_labeled_tree(20, seed=1),
    "through infinity": nx.gnm_random_graph(20, 95, seed=1),
}
MODELS = [Model(), Model(update="imitation", payoff="accumulated"), Model(update="birth-death")]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.update)
@pytest.mark.parametrize(("move", "size"), [("add", 1), ("add", 50), ("enhance", 1), ("remove", 1)])
def test_curves_agree_with_solves_from_scratch(name, model, move, size):
    analysis = NetworkAnalysis(network_of(GRAPHS[name]), model)
    table = curves(analysis, move, FRACTIONS, most=4, size=size).iloc[::3]
    position = analysis.network.labels.index
    solved = [
        analysis.after([Edit(position(row.source), position(row.target), row.epsilon)]).value
        for row in table.itertuples()
    ]
    assert table.empty == ((name, move) == ("tree", "remove"))
    np.testing.assert_allclose(table["threshold"], solved, rtol=1e-8)


def test_smooth_curves_take_fewer_than_half_as_many_exact_changes(monkeypatch):
    analysis, counts = NetworkAnalysis(network_of(GRAPHS["smooth"])), []
    exact = analysis.objectives_after
    monkeypatch.setattr(
        analysis, "objectives_after", lambda changes: counts.append(len(changes)) or exact(changes)
    )
    table = curves(analysis, "add", FRACTIONS, most=100)
    assert 0 < sum(counts) < len(table) / 2
