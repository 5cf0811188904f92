"""Every rule and payoff, against the Markov chain, 120-digit arithmetic and solves from scratch."""

import re
import warnings
from itertools import combinations, product

import model_reference
import networkx as nx
import numpy as np
import pytest
from graphs import SHAPES, random_weights, weak_barbell, weighted
from hypothesis import given, settings
from hypothesis import strategies as st
from model_reference import ALL_PAYOFFS, PAYOFFS, PUBLIC_GOODS, UPDATES
from reference import moved
from scipy import sparse

import graph_surgery as gs
from graph_surgery.dynamics import chain
from graph_surgery.models import payoffs
from graph_surgery.models.changes.exact import updated_objectives
from graph_surgery.models.model import Model
from graph_surgery.models.paper import shortcuts
from graph_surgery.models.population import Population
from graph_surgery.models.products import D, W
from graph_surgery.models.rules import RULES, UpdateRule
from graph_surgery.models.selection import selection
from graph_surgery.models.slopes import rate_slopes
from graph_surgery.solvers import coalescence

CLUB = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
each_rule = pytest.mark.parametrize("update", UPDATES)


def slow(*values):
    return [pytest.param(value, marks=pytest.mark.slow) for value in values]


def spread_rates(size, decades, seed=0):
    return 10 ** np.random.default_rng(seed).uniform(-decades / 2, decades / 2, size)


def objective(weights, payoff, **model):
    if payoff == "constant":
        return gs.amplification(weights, **model)
    return 1 / gs.threshold(weights, payoff=payoff, **model)


def objectives_in(table):
    return table["amplification"] if "amplification" in table else 1 / table["threshold"]


def near(value, rel, weights, payoff):
    """Near an infinite threshold the promise is on 1/(b/c)*, which under pf carries the unit."""
    return pytest.approx(value, rel=rel, abs=1e-11 * (weights.max() if payoff == "pf" else 1))


def assert_matches_reference(weights, update, rates=None, most_pairs=8):
    model = {"update": update, "rates": rates}
    pairs = list(combinations(range(len(weights)), 2))
    pairs = pairs[:: -(-len(pairs) // most_pairs)]
    before = model_reference.objectives(weights, update, rates)
    slopes = model_reference.objective_slopes(weights, update, pairs, rates)
    after = {}
    for payoff in ALL_PAYOFFS:
        assert objective(weights, payoff, **model) == near(before[payoff], 1e-9, weights, payoff)
        if abs(before[payoff]) > 1e-5:
            found = gs.slopes(weights, "all", payoff=payoff, **model).set_index(
                ["source", "target"]
            )
            found = found["slope"] * (1 if payoff == "constant" else -(before[payoff] ** 2))
            error = np.abs(found[pairs] - slopes[payoff]).max()
            assert error <= 1e-9 * np.abs(found).max() + 1e-13, payoff
        for move in ("add", "remove", "enhance"):
            table = gs.changes(weights, move, payoff=payoff, **model).iloc[:: len(weights)]
            changes = zip(table["source"], table["target"], table["epsilon"], strict=True)
            for change, found in zip(changes, objectives_in(table), strict=True):
                if change not in after:
                    after[change] = model_reference.objectives(
                        moved(weights, *change), update, rates
                    )
                assert found == near(after[change][payoff], 1e-8, weights, payoff), (payoff, change)


@each_rule
@settings(max_examples=6)
@given(weights=random_weights(largest=7, decades=(0, 1, 2)), seed=st.integers(0, 99))
def test_weak_selection_is_the_slope_of_the_markov_chain(update, weights, seed):
    rates = spread_rates(len(weights), 2, seed) if update != "birth-death" and seed % 2 else None
    for payoff in ALL_PAYOFFS:
        games = [{}] if payoff == "constant" else [{"b": 1, "c": 0}, {"b": 0, "c": 1}]
        for game in games:
            model = {"update": update, "payoff": payoff, "rates": rates}
            rho = gs.fixation_probability(weights, eta=1e-4, **game, **model)
            expected = chain.derivative(weights, Model(**model), **game)
            assert (rho - 1 / len(weights)) / 1e-4 == pytest.approx(expected, rel=1e-8, abs=1e-11)


@each_rule
@settings(max_examples=8)
@given(weights=random_weights(largest=6), decades=st.sampled_from([0, 1, 4]))
def test_random_graphs(update, weights, decades):
    uneven = decades and update != "birth-death"
    assert_matches_reference(
        weights, update, spread_rates(len(weights), decades) if uneven else None
    )


@each_rule
@pytest.mark.parametrize("decades", [0, *slow(6)])
@pytest.mark.parametrize("shape", SHAPES)
def test_hard_shapes(shape, decades, update):
    assert_matches_reference(weighted(SHAPES[shape], decades), update, most_pairs=4)


@each_rule
@pytest.mark.filterwarnings("ignore:The slope of")
def test_a_weak_bridge_and_an_edge_that_holds_nearly_all_the_weight(update):
    assert_matches_reference(weak_barbell(1e-12), update)
    weights = weighted(nx.house_graph())
    weights[0, 1] = weights[1, 0] = 1e10
    assert_matches_reference(weights, update)


def slopes_warn(weights, pairs, update, payoff):
    """Whether `slopes` warns. Its error must be at most 1e-9, or what the warning states."""
    before = model_reference.objectives(weights, update)[payoff]
    expected = -model_reference.objective_slopes(weights, update, pairs)[payoff] / before**2
    with warnings.catch_warnings(record=True, action="always") as said:
        found = gs.slopes(weights, pairs, update=update, payoff=payoff)["slope"]
    stated = [float(re.search(r"may be off by (\S+)", str(one.message))[1]) for one in said]
    allowed = 1.5 * max(stated) if stated else 1e-9  # the warning rounds to one digit
    assert np.abs(found - expected).max() <= allowed * np.abs(expected).max()
    return bool(said)


@each_rule
def test_a_spoilt_slope_is_reported_under_every_model(update):
    assert slopes_warn(weak_barbell(1e-12), [(0, 1), (3, 4)], update, "ff")
    assert not slopes_warn(weak_barbell(0.1), [(0, 1), (3, 4)], update, "ff")


@pytest.mark.parametrize("update", UPDATES[:3])
@pytest.mark.parametrize("decades", [25, *slow(8, 15, 50)])
def test_rates_that_span_many_orders_of_magnitude(update, decades):
    weights = weighted(nx.barabasi_albert_graph(7, 2, seed=1), 1, loops=True)
    assert_matches_reference(weights, update, spread_rates(7, decades, seed=decades))


@pytest.mark.parametrize("update", [UPDATES[0], *slow(*UPDATES[1:3])])
def test_such_rates_are_iterated_to_the_same_accuracy(update, monkeypatch):
    monkeypatch.setattr(coalescence, "MOST_NODES", 0)
    monkeypatch.setattr(coalescence, "_SMALLEST_ITERATED", 0)
    weights = weighted(nx.barabasi_albert_graph(7, 2, seed=1), 1, loops=True)
    assert_matches_reference(weights, update, spread_rates(7, 50, seed=50))


def test_such_rates_on_too_many_nodes_to_eliminate():
    """On the complete graph, plain sweeps of the pairs' equations are quick, and never subtract."""
    size = coalescence.MOST_NODES + 10
    rates, apart = spread_rates(size, 40), 1 - np.eye(size)
    sums, times = np.add.outer(rates, rates), np.zeros((size, size))
    for _ in range(40 * size):
        moved_first = rates[:, None] * (times.sum(axis=0) - times) / (size - 1)
        times = apart * (2 + moved_first + moved_first.T) / sums
    # Under pairwise comparison R = L, and the yardstick's times are all N − 1.
    expected = times.sum() / ((size - 1) / rates).sum() / (size - 1)
    assert gs.amplification(apart, "pairwise", rates=rates) == pytest.approx(expected, rel=1e-9)


def test_rates_that_no_solver_can_follow_are_refused():
    weights = weighted(nx.barabasi_albert_graph(170, 2, seed=1), 16)
    with pytest.raises(gs.NetworkError, match="Narrow the range of the update rates"):
        gs.threshold(weights, rates=spread_rates(170, 40))


@pytest.mark.parametrize("weak", [1e-3, 1e-6, 1e-9, 1e-12, 1e-15])
def test_a_benefit_that_drowns_in_rounding_is_refused(weak):
    update, weights = "imitation", np.array([[0, 0, weak], [0, weak, 1], [weak, 1, 0]])
    if weak > 1e-7:
        expected = model_reference.objectives(weights, update)["ff"]
        assert objective(weights, "ff", update=update) == pytest.approx(expected, abs=1e-9)
    else:
        with pytest.raises(gs.NetworkError, match="too uneven for this model"):
            gs.threshold(weights, update=update, payoff="ff")


@each_rule
def test_slopes_at_very_uneven_weights_are_right_and_seldom_doubted(update):
    pairs = list(combinations(range(5), 2))
    warned = [
        slopes_warn(weighted(nx.bull_graph(), 14, seed=seed), pairs, update, payoff)
        for seed, payoff in product(range(12), ("accumulated", "ff"))
    ]
    assert np.mean(warned) <= 0.25


@pytest.mark.parametrize("weak", [1e-3, 3e-6, 1e-6, 3e-7, 1e-7])
@pytest.mark.parametrize("seed", range(4))
def test_slopes_beside_imitations_own_weight_are_right_or_reported(weak, seed):
    """The 1 absorbs a weak edge, with a rounding error that perturbed weights would repeat."""
    a, b = np.random.default_rng(seed).uniform(1, 3, 2) * [weak, 0.03]
    weights, pairs = np.array([[0, a, 0], [a, 0, b], [0, b, 0]]), [(0, 1), (0, 2), (1, 2)]
    try:
        assert slopes_warn(weights, pairs, "imitation", "ff") == (weak < 1e-3)
    except gs.NetworkError as refusal:
        assert weak < 1e-6 and "too close to disconnected" in str(refusal)


@each_rule
@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(50), nx.barbell_graph(12, 6), *slow(nx.barabasi_albert_graph(155, 3, seed=1))],
    ids=["cycle", "barbell", "ba"],
)
def test_larger_graphs_match_a_fresh_solve(graph, update):
    weights = weighted(graph, 2, loops=True)
    rates = spread_rates(len(weights), 1) if update == "pairwise" else None
    model = {"update": update, "rates": rates}
    non_edges = np.argwhere(np.triu(weights == 0, 1))[:150]
    bridges = list(map(set, nx.bridges(graph)))
    edges = [edge for edge in graph.edges if set(edge) not in bridges][:150]
    for payoff, (move, pairs) in zip(
        ALL_PAYOFFS, [("add", non_edges), ("remove", edges), ("enhance", edges)] * 3, strict=False
    ):
        table = gs.changes(weights, move, pairs, payoff=payoff, **model).iloc[::25]
        for row, found in zip(table.itertuples(), objectives_in(table), strict=True):
            fresh = objective(moved(weights, row.source, row.target, row.epsilon), payoff, **model)
            assert found == near(fresh, 1e-8, weights, payoff)


@each_rule
def test_ordinary_pairs_take_the_fast_path_for_all_payoffs_at_once(update):
    weights = 3 * weighted(nx.house_x_graph(), 1, loops=True)
    rates = None if update == "birth-death" else spread_rates(5, 1)
    models = [Model(update, payoff, rates) for payoff in ALL_PAYOFFS]
    ends = np.array(np.triu_indices(5, 1))
    population = Population(sparse.csr_array(weights), rates)
    found = updated_objectives(population, models, ends, np.full(10, 0.5))
    expected = [
        model_reference.objectives(moved(weights, i, j, 0.5), update, rates) for i, j in ends.T
    ]
    np.testing.assert_allclose(found.T, [list(row.values()) for row in expected], rtol=1e-8)


def test_the_shortcuts_agree_with_the_general_route(monkeypatch):
    weights = weighted(nx.karate_club_graph(), 2, loops=True)
    assert shortcuts.apply_to(Population(sparse.csr_array(weights)), Model())
    quick = gs.changes(weights, "add")
    monkeypatch.setattr(shortcuts, "apply_to", lambda *_: False)
    general = gs.changes(weights, "add")
    np.testing.assert_allclose(quick["threshold"], general["threshold"], rtol=1e-8)
    np.testing.assert_allclose(quick["slope"], general["slope"], atol=1e-10)


@pytest.mark.parametrize("competition", [(W + 2) @ (D + 2) ** -1 @ (W + 2), W @ D**-2 @ W])
def test_a_new_rule_needs_only_its_definition(competition, monkeypatch):
    monkeypatch.setitem(RULES, "stubborn", UpdateRule(W, D + 2, competition))
    weights, model = weighted(nx.house_graph(), 1), {"update": "stubborn", "payoff": "ff"}
    for row in gs.changes(weights, "enhance", **model).itertuples():
        down, up, after = (
            gs.threshold(moved(weights, row.source, row.target, step), **model)
            for step in (-1e-5, 1e-5, 1)
        )
        assert row.threshold == pytest.approx(after, rel=1e-8)
        assert row.slope == pytest.approx((up - down) / 2e-5, rel=1e-5)


@pytest.mark.parametrize("benefit", [D**-2 @ W**2, W**3, D**-1 @ W @ D**-1])
@pytest.mark.parametrize("update", ["death-birth", "birth-death"])
def test_a_new_payoff_needs_only_its_definition(benefit, update, monkeypatch):
    monkeypatch.setitem(payoffs.PAYOFFS, "new", payoffs.Payoff("new", benefit, D))
    weights, model = 3 * weighted(nx.lollipop_graph(4, 4), 1), {"update": update, "payoff": "new"}
    for row in gs.changes(weights, "enhance", **model).itertuples():
        after = gs.threshold(moved(weights, row.source, row.target, 1), **model)
        assert row.threshold == pytest.approx(after, rel=1e-8)


@pytest.mark.parametrize("update", UPDATES[:3])
def test_the_slopes_in_the_update_rates(update):
    weights, rates = 5 * weighted(nx.house_graph(), 1, loops=True), spread_rates(5, 2)
    population, step = Population(sparse.csr_array(weights), rates), 1e-5
    up, down = (
        [model_reference.objectives(weights, update, rates * np.exp(row)) for row in h * np.eye(5)]
        for h in (step, -step)
    )
    for payoff in ALL_PAYOFFS:
        model = Model(update, payoff, rates)
        expected = [(a[payoff] - b[payoff]) / (2 * step) for a, b in zip(up, down, strict=True)]
        found = rate_slopes(population, model, selection(population, model))
        np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-10)


def test_public_goods_check_values():
    expected = {
        "death-birth": [4.9777602998, 4.5748168681],
        "imitation": [5.6196435314, 4.8280621372],
        "pairwise": [7.0828429193, 5.1258746858],
        "birth-death": [8.0854658374, 5.8310399697],
    }
    for update, values in expected.items():
        found = [gs.threshold(CLUB, update=update, payoff=payoff) for payoff in PUBLIC_GOODS]
        assert found == pytest.approx(values, rel=1e-10)
    for graph, update, value in (
        (nx.star_graph(9), "death-birth", 4),
        (nx.star_graph(9), "pairwise", 4 * 26 * 10 / (3 * 81 - 18 - 1)),
        (nx.grid_2d_graph(5, 6, periodic=True), "death-birth", 25 * 28 / (7 * 30 - 50)),
    ):
        assert gs.threshold(graph, update=update, payoff="public-goods") == pytest.approx(value)


def test_karate_check_values():
    expected = {
        "death-birth": [7.76786211165, 7.63870430095, 2.52412254328, 1.0394575945, 0.542533857798],
        "imitation": [17.021385821, 11.2370321706, 3.56151084635, 1.56433370201, 0.679874520228],
        "pairwise": [-18.3610834495, 29.0067996272, 4.03533238433, 3.59302101259, 0.556396468168],
        "birth-death": [-7.777533352, -26.7285771177, -86.9047092511, -3.768985683, 1.33023971883],
    }
    removals = {
        "death-birth": (0.158424096, 7.37650017182),
        "imitation": (0.141347591, 10.9095155688),
        "pairwise": (-0.0874909588, 29.1973001824),
        "birth-death": (-0.3551784798, -26.3758015171),
    }
    table = gs.compare(CLUB).set_index(["update", "payoff"])["threshold"]
    assert list(table.index) == list(product(UPDATES, PAYOFFS[:4]))
    for update, values in expected.items():
        assert [*table[update], gs.amplification(CLUB, update)] == pytest.approx(values, rel=1e-9)
        row = gs.changes(CLUB, "remove", update=update, payoff="accumulated").iloc[0]
        assert (row["slope"], row["threshold"]) == pytest.approx(removals[update], rel=1e-8)
    degree = CLUB.sum(axis=1)
    assert gs.threshold(CLUB, rates=1 / degree) == pytest.approx(5.25471267582, rel=1e-10)
    assert gs.threshold(CLUB, rates=degree) == pytest.approx(13.5691333479, rel=1e-10)


@pytest.mark.parametrize(("size", "degree"), [(12, 3), (400, 6)])
def test_regular_graphs_match_the_closed_forms(size, degree):
    table = gs.compare(nx.random_regular_graph(degree, size, seed=1), payoff="averaged")
    share = 2 * (degree + 1) / size
    expected = [(degree + 2 - share) / (1 - share), 1 - size, 1 - size]
    assert table["threshold"].tolist()[1:] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("unit", [1e-100, 3.7, 1e100])
def test_a_model_knows_whether_the_unit_of_weight_matters(unit):
    weights = weighted(SHAPES["barbell"], 1)
    for update, payoff in product(UPDATES, ALL_PAYOFFS):
        plain, scaled = (objective(w, payoff, update=update) for w in (weights, unit * weights))
        same = scaled == pytest.approx(plain, rel=1e-9)
        assert (
            same
            != Model(update, payoff).depends_on_unit
            == (update == "imitation" or payoff in ("pf", *PUBLIC_GOODS))
        )
