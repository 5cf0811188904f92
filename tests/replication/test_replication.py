"""The verdict rule, the independent checks and the summaries."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import reference
from graphs import weighted
from scipy import stats

import graph_surgery as gs
from graph_surgery.replication import facts
from graph_surgery.replication.checks import dense_method, markov_chain
from graph_surgery.replication.checks.outcome import outcome_table, small_graphs
from graph_surgery.replication.claims import MAIN, all_claims
from graph_surgery.replication.expansion import expansion_table
from graph_surgery.replication.experiments import scan, solve
from graph_surgery.replication.first_choice import choice_quality, ranking_tables
from graph_surgery.replication.statistics import pearson, spearman
from graph_surgery.replication.verdicts import judge_all


def judged(claim, ours, draws=()):
    _, network, quantity = claim.split(".")
    ensembles = pd.DataFrame(
        {"network": network, "seed": range(len(draws)), "quantity": quantity, "value": draws}
    )
    table = judge_all(all_claims(), facts.as_table({network: {quantity: ours}}), ensembles)
    return table.set_index("id").loc[claim]


def test_a_wrong_result_turns_its_verdict_to_differs():
    assert judged("table1.dolphin.r_add", 0.5649).verdict == "reproduced"
    near_miss = judged("table1.dolphin.r_add", 0.5651)
    assert (near_miss.verdict, near_miss.note) == ("differs", "Gap +0.00510.")


def test_a_cause_is_given_only_for_the_difference_that_it_explains():
    assert "rows" in judged("table1.sparrow.edges", 454).note
    assert judged("table1.sparrow.edges", 400).note == "Gap -116."


def test_a_random_instance_is_judged_by_its_ensemble_alone():
    assert judged("table1.er.r_add", 0.9, np.linspace(-0.7, 0.1, 40)).verdict == "consistent"
    assert judged("table1.er.r_add", -0.55, np.linspace(-0.5, 0.1, 40)).verdict == "differs"
    assert judged("table1.er.r_add", -0.55).verdict == "not tested"


def test_no_data_no_verdict():
    empty = facts.as_table({})
    table = judge_all(all_claims(), empty, empty.assign(seed=0))
    assert set(table["verdict"]) == {"not tested"}
    assert table["id"].is_unique
    assert set(MAIN) <= set(table["id"])


def test_the_papers_method_and_the_chain_agree_with_the_engine():
    outcomes, misprints = dense_method.run(seed=1)
    assert outcome_table(outcomes + markov_chain.run(seed=1))["passed"].all()
    assert misprints["algorithm1_factor"] == pytest.approx(2)
    assert misprints["gamma_size"] > 1


def test_the_checks_catch_a_slightly_wrong_engine(monkeypatch):
    for module in (dense_method, markov_chain):
        monkeypatch.setattr(module, "threshold", lambda graph: gs.threshold(graph) * (1 + 1e-5))
    assert not outcome_table(markov_chain._papers_model(seed=1))["passed"].all()
    assert not outcome_table(dense_method._against_engine(small_graphs((6,), 1)))["passed"].all()


def test_statistics_agree_with_scipy():
    analysis = solve(nx.Graph(weighted(nx.krackhardt_kite_graph(), 1)))
    scans = scan(analysis)
    table = scans["add"]
    expected = stats.pearsonr(table["slope"], table["change"])
    found = facts.scan_facts(scans, analysis.threshold)
    assert (found["r_add"], found["p_add"]) == pytest.approx(tuple(expected))
    assert spearman(table, table.attrs["before"]) == pytest.approx(
        stats.spearmanr(table["slope"], table["change"])[0]
    )


def test_rounding_noise_has_no_correlation():
    assert np.isnan(pearson(gs.changes(nx.cycle_graph(12), "enhance")))


def test_the_quality_of_a_first_choice():
    table = pd.DataFrame({"epsilon": -1.0, "slope": [3.0, 2, 1], "threshold": [4, 2.5, 5]})
    quality = choice_quality(table.assign(change=table["threshold"] - 10), 10)
    assert quality == pytest.approx({"spearman": -0.5, "first_choice_rank": 2, "gain_share": 0.5})


def test_rounding_does_not_pick_the_first_choice():
    table = pd.DataFrame({"epsilon": -1.0, "slope": [3, 3 + 1e-13, 1], "threshold": [4, 2.5, 5]})
    assert (
        choice_quality(table.assign(change=table["threshold"] - 10), 10)["first_choice_rank"] == 2
    )


def test_a_best_change_that_harms_is_marked():
    table = pd.DataFrame({"epsilon": 1.0, "slope": [3.0, 2, 1], "threshold": [-4, 12, 5]})
    _, best = ranking_tables([("a", {"add": table.assign(change=[-14, 2, -5])})], {"a": 10})
    assert (best["threshold"].tolist(), best["helps"].tolist()) == ([5, 12, -4], [1, 0, 0])


def test_the_second_order_term_is_the_second_derivative():
    graph = nx.lollipop_graph(3, 6)
    scans, weights = scan(solve(graph)), nx.to_numpy_array(graph)
    table, step = scans["enhance"], 1e-3
    second = [
        np.dot(
            [1, -2, 1],
            [1 / reference.objective(reference.moved(weights, i, j, e)) for e in (-step, 0, step)],
        )
        for i, j in zip(table["source"], table["target"], strict=True)
    ]
    error = table["change"] - table["slope"] - np.array(second) / (2 * step**2)
    found = expansion_table("x", graph, scans).set_index("move").loc["enhance", "explained_second"]
    assert found == pytest.approx(1 - (error**2).sum() / (table["change"] ** 2).sum(), abs=2e-3)
