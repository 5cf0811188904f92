"""The null models, against all the tables that they should draw from."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sheets import events, read, sightings

import graph_surgery as gs
from graph_surgery.inference import permutations
from graph_surgery.inference.permutations import Chain
from graph_surgery.reading.observations.record import observations_of
from graph_surgery.support import progress


def chain_of(graph):
    return Chain.of(observations_of(graph), nx.to_scipy_sparse_array(graph, dtype=float), 0)


def nulls_of(graph, count):
    chain = chain_of(graph)
    return [chain.null(k)[0].toarray() for k in range(count)]


def together(table, nodes):
    """How often each pair shares a group."""
    return tuple(
        sum(u in group and v in group for group in table) for u, v in combinations(nodes, 2)
    )


def all_tables(table, strata, simple=False):
    """The connected tables with the same sizes, and the same sightings in each stratum."""

    def margins(groups):
        return Counter((stratum, x) for stratum, g in zip(strata, groups, strict=True) for x in g)

    nodes = sorted(set().union(*table))
    for other in product(*(combinations(nodes, len(group)) for group in table)):
        if margins(other) == margins(table) and not (simple and len(set(other)) < len(other)):
            graph = nx.Graph((group[0], x) for group in other for x in group)
            if nx.is_connected(graph):
                yield other


@pytest.mark.parametrize(
    ("kind", "table", "days"),
    [
        ("groups", ["abc", "ab", "cd", "de", "a"], "00000"),
        ("groups", ["abc", "ad", "c", "de", "ab"], "00011"),
        ("events", ["ab", "ab", "bc", "cd", "de"], "00000"),
        ("events", ["ab", "cd", "ac", "bc", "de"], "00111"),
        ("counts", ["ab", "ab", "bc", "cd", "de"], "00000"),
        ("network", ["ab", "bc", "cd", "de", "ac"], "00000"),
        ("network", ["ab", "bc", "cd", "de"], "0000"),
    ],
)
def test_every_connected_table_is_equally_likely(kind, table, days):
    if kind == "groups":
        rows = [(f"g{k}", f"d{days[k]}", x) for k, group in enumerate(table) for x in group]
        graph = read(pd.DataFrame(rows, columns=list(sightings(1))), index="count", within="day")
    else:
        sheet = pd.DataFrame(map(list, table), columns=["source", "target"])
        graph = read(sheet.assign(day=[f"d{day}" for day in days]), within="day")
        if kind == "counts":
            graph = gs.read_network(nx.to_pandas_edgelist(graph), counts=True, quiet=True)
        elif kind == "network":
            graph = nx.Graph(graph)
    exact = Counter(together(t, list(graph)) for t in all_tables(table, days, kind == "network"))
    drawn = Counter(tuple(null[np.triu_indices(5, 1)]) for null in nulls_of(graph, 400))
    assert len(exact) > 2 and set(drawn) <= set(exact)
    expected = [400 * count / exact.total() for count in exact.values()]
    assert stats.chisquare([drawn[key] for key in exact], expected).pvalue > 0.001


@pytest.mark.parametrize(
    ("layout", "table"),
    [
        ("events", ["ab", "ac", "bc", "cd", "de", "ea"]),
        ("groups", ["abc", "ad", "bc", "ce", "da", "e"]),
    ],
)
def test_every_connected_table_with_the_same_focal_animals_is_equally_likely(layout, table):
    """The first of each row is its focal animal, and the effort divides each permuted count."""
    hours = dict(zip("abcde", [1, 2, 4, 8, 16], strict=True))
    if layout == "events":  # The focal animal is the source in some rows, and the target in others.
        rows = [(row[0], *sorted(row)) for row in table]
        sheet = pd.DataFrame(rows, columns=["focal", "source", "target"])
    else:
        rows = [(f"g{k}", row[0], x) for k, row in enumerate(table) for x in row]
        sheet = pd.DataFrame(rows, columns=["group", "focal", "individual"])
    graph = read(sheet, focal_column="focal", effort=hours)
    pairs = list(combinations(graph, 2))

    def counts(other):
        seen = Counter(
            frozenset((row[0], x)) for row, group in zip(table, other, strict=True) for x in group
        )
        return tuple(seen[frozenset(pair)] for pair in pairs)

    exact = Counter(
        counts(other)
        for other in all_tables(table, "0" * len(table))
        if all(row[0] in group for row, group in zip(table, other, strict=True))
    )
    effort = np.array([hours[u] + hours[v] for u, v in pairs])
    nulls = [null[np.triu_indices(5, 1)] * effort for null in nulls_of(graph, 600)]
    drawn = Counter(tuple(null.round(9)) for null in nulls)
    assert len(exact) > 5 and set(drawn) <= set(exact)
    expected = [600 * count / exact.total() for count in exact.values()]
    assert stats.chisquare([drawn[key] for key in exact], expected).pvalue > 0.001


def test_a_run_forgets_the_observed_structure():
    """Nulls from runs that are ten times as long have the same thresholds."""
    club = nx.karate_club_graph()
    dense = nx.complement(club)
    for graph in (read(sightings(300)), club, dense):
        usual = chain_of(graph)
        start = usual.start.run(10 * usual.rounds, usual.trials, np.random.default_rng(1))[0]
        long = replace(usual, start=start, rounds=10 * usual.rounds, seed=1)
        inverses = [[1 / gs.threshold(c.null(k)[0]) for k in range(80)] for c in (usual, long)]
        assert stats.ks_2samp(*inverses).pvalue > 0.01


def test_a_finished_network_keeps_its_degrees_weights_and_self_loops():
    graph = nx.karate_club_graph()
    graph.add_edge(3, 3, weight=9)
    weights = nx.to_numpy_array(graph)
    for null in nulls_of(graph, 5):
        assert np.array_equal(null, null.T) and not np.array_equal(null > 0, weights > 0)
        assert np.array_equal((null > 0).sum(axis=0), (weights > 0).sum(axis=0))
        assert np.array_equal(np.sort(null, axis=None), np.sort(weights, axis=None))
        assert np.array_equal(null.diagonal(), weights.diagonal())


def test_under_the_maximum_givers_stay_givers():
    sheet = events(200)
    sheet = sheet[sheet["source"].isin(list("acegik")) & sheet["target"].isin(list("bdfhjl"))]
    graph = read(sheet, symmetrize="max")
    givers = np.isin(list(graph), list("acegik"))
    assert not any(null[givers][:, givers].any() for null in nulls_of(graph, 5))


def test_a_tree_gets_connected_nulls_and_says_how_many_rounds_were_undone():
    tree = nx.random_labeled_tree(30, seed=1)
    nulls = nulls_of(tree, 5)
    assert all(nx.is_tree(nx.from_numpy_array(null)) for null in nulls)
    assert all((null * nx.to_numpy_array(tree)).sum() < null.sum() / 2 for null in nulls)
    notes = gs.null_test(tree, 3).attrs["notes"]
    assert "disconnected the network and were undone" in notes and ": 0 of" not in notes


@pytest.mark.parametrize("model", [{}, {"update": "imitation", "payoff": "ff"}])
def test_the_columns_follow_from_the_nulls(model):
    graph = read(sightings(60))
    table = gs.null_test(graph, 49.0, **model)
    assert list(table) == [
        "threshold",
        "null_median",
        "null_low",
        "null_high",
        "p_helps",
        "p_hinders",
    ]
    nulls = np.array([1 / gs.threshold(null, **model) for null in nulls_of(graph, 49)])
    observed, row = 1 / gs.threshold(graph, **model), table.iloc[0]
    assert 1 / np.array(table.attrs["nulls"]) == pytest.approx(nulls)
    assert 1 / row["null_median"] == pytest.approx(max(np.median(nulls), 0))
    ends = np.quantile(nulls, [0.975, 0.025]).clip(0)
    assert list(1 / row[["null_low", "null_high"]]) == pytest.approx(ends)
    assert row["p_helps"] == (1 + (nulls >= observed).sum()) / 50 == 0.02
    assert row["p_hinders"] == (1 + (nulls <= observed).sum()) / 50
    assert "more favourable to cooperation than random association" in table.attrs["conclusion"]


def test_nulls_that_tie_with_the_observation_count_on_both_sides():
    table = gs.null_test(nx.cycle_graph(8), 20)
    assert list(table.iloc[0, -2:]) == [1, 1]
    assert "cannot tell this network from chance" in table.attrs["conclusion"]
    assert list(gs.null_test(nx.complete_graph(5), 3).iloc[0, -2:]) == [1, 1]


def test_unweighted_observations_get_unweighted_nulls():
    sheet = sightings(40)
    ignored = gs.null_test(read(sheet), 9, weight=None)
    pd.testing.assert_frame_equal(gs.null_test(read(sheet, unweighted=True), 9), ignored)
    assert set(np.ravel(nulls_of(read(sheet, unweighted=True), 3))) == {0, 1}


def test_constant_selection_has_an_amplification():
    table = gs.null_test(nx.karate_club_graph(), 9, update="birth-death", payoff="constant")
    assert table["amplification"][0] == pytest.approx(gs.amplification(nx.karate_club_graph()))
    assert table["null_low"][0] < table["null_median"][0] < table["null_high"][0]


def test_the_notes_say_what_the_test_cannot_do():
    sheet = events(200)
    with pytest.warns(UserWarning, match="ignores block="):
        assert "ignores block=" in gs.null_test(read(sheet, block="day"), 2).attrs["notes"]
    with pytest.warns(UserWarning, match="interactions were kept as they are"):
        table = gs.null_test(read(sheet), 2, interactions=read(sheet, directed=True))
    assert "So few permutations" in table.attrs["notes"]


def test_processes_give_the_same_nulls_and_report_progress(share_work):
    graph, reports = read(sightings(100)), []
    alone = gs.null_test(graph, 8, seed=4)
    assert gs.null_test(graph, 8, seed=5).attrs["nulls"] != alone.attrs["nulls"]
    share_work()
    with progress.listening(lambda *report: reports.append(report)):
        assert gs.null_test(graph, 8, seed=4).attrs == alone.attrs
    assert [done for task, done, _ in reports if task == permutations.TASK] == list(range(9))


def test_refusals():
    once = events(300).drop_duplicates(["source", "target"])
    for graph, options, message in [
        (read(events(600), symmetrize="min"), {}, "Choose mean, sum or max"),
        (read(once, within="day"), {}, "within=… needs repeated observations"),
        (nx.cycle_graph(5), {"permutations": 0}, "permutations must be a whole number"),
        (nx.cycle_graph(5), {"permutations": None}, "permutations must be a whole number"),
    ]:
        with pytest.raises(gs.NetworkError, match=message):
            gs.null_test(graph, **options)
