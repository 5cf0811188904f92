from itertools import product

import networkx as nx
import numpy as np
import pytest
from model_reference import PAYOFFS, UPDATES

import graph_surgery as gs
from graph_surgery import design
from graph_surgery.core.scenario import Scenario
from graph_surgery.models.edits import Edit, edited
from graph_surgery.models.options import ModelOptions
from graph_surgery.support import progress
from graph_surgery.surgery.design import search as design_search
from graph_surgery.surgery.design.space import DesignSpace

KARATE = nx.from_numpy_array(nx.to_numpy_array(nx.karate_club_graph(), weight=None))


def analysis(graph, update="death-birth", payoff="averaged", rates=None):
    return Scenario.of(graph, ModelOptions(update, payoff, rates)).analysis


def uneven():
    graph = nx.gnm_random_graph(7, 10, seed=2)
    graph.add_edge(3, 3)
    weights = np.random.default_rng(0).uniform(0.3, 3, 11)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def weights_of(graph, name="weight"):
    return np.array([weight for *_, weight in graph.edges(data=name, default=1)])


def assert_local_optimum(graph, spread, goal="help", **model):
    """By a solve from scratch for each start and each flip."""
    result, sign = design(graph, spread, goal=goal, **model), 1 if goal == "help" else -1
    old, new = weights_of(graph), weights_of(result)
    assert ((old <= new) & (new <= old * spread)).all()
    space = DesignSpace.checked(analysis(graph, **model), spread)
    rivals = [space.analysis(space.weights_at(start)).objective for start in space.starts()]
    matrix = nx.to_scipy_sparse_array(result)
    for (i, j), before, after in zip(graph.edges, old, new, strict=True):
        bounds = {before, before * spread} - {after} if i != j else ()
        rivals += [
            analysis(edited(matrix, [Edit(i, j, w - after)]), **model).objective for w in bounds
        ]
    objective = analysis(result, **model).objective
    assert (
        sign * (np.array([space.original.objective, *rivals]) - objective) <= 3e-9 * abs(objective)
    ).all()
    return result


@pytest.mark.parametrize(
    ("name", "spread", "degree_inverse", "gradient_alone"),
    [
        ("karate", 2, 6.5824, 5.4250),
        ("karate", 10, 4.6653, 2.1578),
        ("dolphin", 2, 5.9473, 5.1069),
        ("dolphin", 10, 4.6703, 2.0552),
    ],
)
def test_it_beats_the_gradient_alone(dataset, name, spread, degree_inverse, gradient_alone):
    graph = dataset(name)[0]
    space = DesignSpace.checked(analysis(graph), spread)
    baseline = space.analysis(space.weights_at(space.degree_inverse()))
    assert baseline.threshold == pytest.approx(degree_inverse, abs=5e-5)
    assert gs.threshold(design(graph, spread)) < gradient_alone


def test_the_matching_baseline():
    space = DesignSpace.checked(analysis(KARATE), 2)
    levels = space.matching()
    assert levels.sum() == 13
    assert space.analysis(space.weights_at(levels)).threshold == pytest.approx(5.8372, abs=1e-4)


@pytest.mark.parametrize(("update", "payoff"), list(product(UPDATES, PAYOFFS)))
def test_no_flip_or_start_is_better_under_any_model(update, payoff):
    goal = ("help", "hinder")[(UPDATES.index(update) + PAYOFFS.index(payoff)) % 2]
    assert_local_optimum(uneven(), 3, goal, update=update, payoff=payoff)


def test_with_rates_and_with_the_widest_spread():
    assert_local_optimum(uneven(), 2, rates=np.arange(1.0, 8))
    assert_local_optimum(uneven(), 1e6)


def test_it_finds_the_best_corner_of_a_small_graph():
    graph = nx.house_x_graph()
    space = DesignSpace.checked(analysis(graph), 4)
    corners = [space.analysis(np.array(w)).objective for w in product([1.0, 4.0], repeat=8)]
    assert analysis(design(graph, 4)).objective >= max(corners) - 1e-12


@pytest.mark.parametrize(
    ("graph", "before"), [(nx.complete_graph(6), -5), (nx.cycle_graph(4), np.inf)]
)
def test_negative_and_infinite_thresholds_become_positive(graph, before):
    assert gs.threshold(graph) == pytest.approx(before)
    assert 0 < gs.threshold(assert_local_optimum(graph, 20)) < 3


def test_where_nothing_helps_nothing_changes():
    graph = nx.cycle_graph(9)
    assert set(weights_of(design(graph, goal="hinder", payoff="pf"))) == {1}
    assert set(weights_of(design(graph, 1))) == set(weights_of(design(graph, pairs=[]))) == {1}


def test_all_but_the_chosen_weights_is_kept():
    graph = nx.les_miserables_graph()
    for data in graph.edges.values():
        data["time"] = 0.1 * data["weight"]
    graph.add_edge("Myriel", "Myriel", time=0.7)
    graph.add_edge("Napoleon", "Valjean", time=0)
    graph.nodes["Myriel"]["role"], graph.graph["book"] = "bishop", 1
    before, free = graph.copy(), list(graph.edges("Valjean"))[:-1]
    result = design(graph, 3, pairs=free + [pair[::-1] for pair in free], weight="time")
    assert nx.utils.graphs_equal(graph, before)
    assert gs.threshold(result, weight="time") != gs.threshold(graph, weight="time")
    assert nx.utils.graphs_equal(result, design(graph, 3, pairs=free, weight="time"))
    for pair in free:
        result.edges[pair]["time"] = graph.edges[pair]["time"]
    assert nx.utils.graphs_equal(result, graph)
    assert list(result) == list(graph)


def test_ignored_weights_are_all_replaced():
    result = design(nx.karate_club_graph(), pairs=[(5, 16)], weight=None)
    assert sorted(weights_of(result)) == [1] * 77 + [2]


def test_every_form_of_a_graph_gives_the_same_design():
    graph = uneven()
    expected = nx.to_numpy_array(design(graph))
    for form in (nx.to_numpy_array(graph), nx.to_scipy_sparse_array(graph), graph.to_directed()):
        assert nx.to_numpy_array(design(form)) == pytest.approx(expected)


def test_a_shortlist_is_announced(monkeypatch):
    monkeypatch.setattr(design_search, "_COSTLY_ROUND", 0)
    monkeypatch.setattr(design_search, "_CHEAP_ROUND", 0)
    with pytest.warns(UserWarning, match="Another single flip may still improve"):
        assert gs.threshold(design(KARATE)) < 5.4250


def test_large_graphs_end_with_every_flip_too(monkeypatch):
    monkeypatch.setattr(design_search, "_CHEAP_ROUND", 0)
    assert_local_optimum(KARATE, 10)


def test_every_progress_bar_is_finished():
    last = {}
    with progress.listening(lambda task, done, total: last.update({task: done / total})):
        design(uneven())
    assert last["Design"] == last["Gradient steps"] == 1


@pytest.mark.parametrize("spread", [0.99, 0, -2, np.inf, np.nan, "2", None, True, [2], 2j, 1e7])
def test_bad_spreads(spread):
    with pytest.raises(gs.NetworkError, match="spread must be a number from 1"):
        design(KARATE, spread)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pairs": [(0, 1), (0, 9)]}, r"\(0, 9\) is not an edge"),
        ({"pairs": [(0, 99)]}, "99 is not in the network"),
        ({"pairs": [(0, 0)]}, "two different nodes"),
        ({"goal": "halp"}, "Did you mean 'help'"),
        ({"update": "all"}, "one update rule"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(gs.NetworkError, match=message):
        design(KARATE, **options)


def test_a_spread_too_wide_to_solve_is_named():
    with pytest.raises(gs.NetworkError, match=r"spread of 1e\+06; a smaller one may work"):
        design(nx.florentine_families_graph(), 1e6, update="birth-death")


def test_a_designed_table_keeps_its_weights_whether_or_not_they_are_named():
    table = nx.to_pandas_edgelist(nx.house_graph()).assign(sri=[0.1, 0.2, 0.3, 0.2, 0.5, 0.4])
    designed = gs.design(table, weight="sri")
    assert gs.threshold(designed) == gs.threshold(designed, weight="sri")
    assert 1 / gs.threshold(designed) > 1 / gs.threshold(table)
