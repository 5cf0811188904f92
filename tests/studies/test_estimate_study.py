import networkx as nx
import numpy as np
import pandas as pd
import pytest
import reference
from graphs import weighted

import graph_surgery as gs
from graph_surgery.replication.experiments import scan, solve
from graph_surgery.replication.statistics import pearson
from graph_surgery.studies.estimate import computation as study
from graph_surgery.studies.estimate.figure import Strip, estimate_figure
from graph_surgery.studies.estimate.findings import findings


def studied(graph, size=1):
    scans = scan(solve(graph), size=size)
    pairs = study.predictions(graph, scans, size)
    return scans, pairs, study.estimate_rows("mine", pairs)


def ingredients(weights):
    step = weights / weights.sum(axis=1)[:, None]
    times = gs.coalescence_times(weights).to_numpy()
    return np.array([(weights * (1 + times)).sum(axis=1), np.diag(step), np.diag(step @ step)])


@pytest.mark.parametrize("loops", [0, 50])
def test_the_half_linear_versions_follow_their_definitions(loops):
    weights = 3 * weighted(nx.lollipop_graph(4, 3), 1, loops=True) + loops * np.eye(7)
    scans, pairs, _ = studied(nx.Graph(weights), size=2.5)
    for k, pair in enumerate(scans["add"].itertuples()):
        start, near, exact = (
            ingredients(reference.moved(weights, pair.source, pair.target, epsilon))
            for epsilon in (0, 1e-7, 2.5)
        )
        linear, total = start + 2.5e7 * (near - start), weights.sum() + 5
        for name, (m, _, _), (_, p1, p2) in (("returns", linear, exact), ("times", exact, linear)):
            expected = (m @ (p1 + p2) - 2 * total) / (m @ (1 + p1) - 2 * total)
            assert pairs[f"ease_exact_{name}"][k] == pytest.approx(expected, abs=1e-5)


def test_the_rows_agree_with_table_1_and_the_findings_with_the_rows():
    club = nx.Graph(nx.karate_club_graph().edges)
    scans, pairs, rows = studied(club)
    assert rows["r_slope"].tolist() == [pearson(table) for table in scans.values()]
    r = gs.estimates(club, "add")["change"].corr(scans["add"]["change"])
    assert rows["r_estimate"][0] == pytest.approx(r)
    ring = study.counterexample()
    ring_rows = study.estimate_rows(study.COUNTEREXAMPLE, ring)
    said = findings(pd.concat([rows, ring_rows], ignore_index=True), {})
    assert "because it linearises the return probabilities" in said[0]
    assert f"and {-rows.r_slope[1]:.3f} for the slope" in said[3]
    assert "fails too" in said[-1]
    swapped = rows.assign(r_exact_returns=rows.r_exact_times, r_exact_times=rows.r_exact_returns)
    assert "not the main cause" in findings(swapped, {})[0]

    strips = [Strip("Club", pairs, rows), Strip("Lost", None, None), Strip("Ring", ring, ring_rows)]
    panels = estimate_figure(strips).axes
    assert [text.get_text() for text in panels[1].texts] == [f"$r = {r:.2f}$"]
    assert panels[4].texts[0].get_text() == "Data missing"


def test_a_threshold_that_passes_through_infinity_is_judged_by_its_reciprocal():
    graph = nx.Graph(weighted(nx.star_graph(6), 1))
    scans, pairs, rows = studied(graph)
    assert rows["move"].tolist() == ["add", "enhance"]
    assert rows["through_infinity"].all()
    r = (1 / gs.estimates(graph, "add")["threshold"]).corr(1 / scans["add"]["threshold"])
    assert rows["r_estimate_ease"][0] == pytest.approx(r)
    assert "reciprocal" in findings(rows, {})[-1]
    assert "1/" in estimate_figure([Strip("Star", pairs, rows)]).axes[0].get_ylabel()


def test_a_complete_graph_has_nothing_to_show():
    rows = studied(nx.complete_graph(5))[2]
    assert "r for addition is undefined" in findings(rows, {})[0]
    assert findings(rows.assign(network=study.COUNTEREXAMPLE), {}) == []


def test_the_scans_of_another_network_are_refused():
    with pytest.raises(gs.NetworkError, match="not that of this network"):
        study.predictions(nx.cycle_graph(6), scan(solve(nx.house_graph())))
