"""The study of the animal networks: its rows against the dense definition, and its summaries."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import reference
from graphs import weighted

import graph_surgery as gs
from graph_surgery.plots import style
from graph_surgery.replication.claims import MAIN
from graph_surgery.replication.paper import printed_row
from graph_surgery.studies.asnr import archive, findings
from graph_surgery.studies.asnr.catalogue import read_catalogue
from graph_surgery.studies.asnr.conclusions import CONCLUSIONS, GOOD_R, shares
from graph_surgery.studies.asnr.figure import asnr_figure
from graph_surgery.studies.asnr.scan import network_row, scan_files
from graph_surgery.studies.asnr.section import render_asnr
from graph_surgery.studies.asnr.table import COLUMNS, join_batches
from graph_surgery.studies.report.rendering import Picture
from graph_surgery.support.files import read_csv, write_csv
from graph_surgery.surgery.choices import PAPERS_MOVES

GRAPH = nx.Graph(weighted(nx.connected_watts_strogatz_graph(14, 4, 0.2, seed=1), decades=1))


@pytest.fixture(scope="module")
def folder(asnr_archive, tmp_path_factory):
    archive.unpack(asnr_archive, folder := tmp_path_factory.mktemp("asnr"))
    return folder


@pytest.mark.parametrize("move", PAPERS_MOVES)
def test_a_weighted_row_follows_the_definitions(move):
    row, weights = network_row(GRAPH, "weight"), nx.to_numpy_array(GRAPH)
    size = np.median(weights[weights > 0])
    epsilon = None if move == "remove" else size
    scan, before = gs.changes(GRAPH, move, epsilon=epsilon), reference.objective(weights)
    changes = scan[["source", "target", "epsilon"]].itertuples(index=False)
    after = np.array([reference.objective(reference.moved(weights, *change)) for change in changes])
    predicted, estimate = scan["epsilon"] * scan["slope"], gs.estimates(GRAPH, move, None, epsilon)
    sign = -1 if move == "remove" else 1
    expected = {
        "n": len(after),
        "r": sign * np.corrcoef(predicted, 1 / after)[0, 1],
        "r_inverse": sign * np.corrcoef(-predicted, after)[0, 1],
        "r_estimate": np.corrcoef(estimate["threshold"], 1 / after)[0, 1],
        "share_helping": (after > before).mean(),
        "share_harming": (after < before).mean(),
        "rank_slope": 1 + (after > after[predicted.argmin()]).sum(),
        "rank_estimate": 1 + (after > after[(1 / estimate["threshold"]).argmax()]).sum(),
    }
    assert {key: row[f"{key}_{move}"] for key in expected} == pytest.approx(expected)
    assert (row["epsilon"], row["threshold"]) == pytest.approx((size, 1 / before))
    assert row["spectral_gap"] == pytest.approx(nx.normalized_laplacian_spectrum(GRAPH)[1])


def test_the_square_term_is_that_of_the_returns_at_frozen_times():
    weights, scan = nx.to_numpy_array(GRAPH), gs.changes(GRAPH, "remove")
    strength, times = weights.sum(axis=1), gs.coalescence_times(weights).to_numpy()
    remeeting = 1 + (weights * times).sum(axis=1) / strength
    i, j = scan["source"], scan["target"]
    term = scan["epsilon"] ** 2 * (remeeting[j] / strength[i] + remeeting[i] / strength[j])
    term *= gs.threshold(GRAPH) ** 2 / (remeeting @ strength - 2 * strength.sum())
    expected = (scan["epsilon"] * scan["slope"] - term).corr(scan["change"])
    assert network_row(GRAPH, "weight")["r_square_term_remove"] == pytest.approx(expected)


def test_the_unit_of_the_weights_changes_nothing_but_epsilon():
    row, scaled = network_row(GRAPH, "weight"), nx.Graph(1000 * nx.to_numpy_array(GRAPH))
    assert network_row(scaled, "weight") == pytest.approx(row | {"epsilon": 1000 * row["epsilon"]})
    for method in ("slope", "degree"):
        planned = gs.plan(GRAPH, 5, method=method)["threshold"].iloc[-1]
        assert row[f"after_{method}_rule"] == pytest.approx(planned)


@pytest.mark.parametrize("graph", [nx.star_graph(10), nx.complete_graph(10), nx.cycle_graph(10)])
def test_a_symmetric_network_has_no_r(graph):
    row = pd.Series(network_row(graph, None))
    assert row["note"] == ""
    assert row.reindex(["r_remove", "r_enhance", "r_estimate_enhance"]).isna().all()


def test_real_files_give_the_papers_values_or_a_reason(folder):
    (folder / "Network_5.graphml").unlink()
    names = [f"Network_{k}" for k in (5, 273, 639, 667, 742, 1173)]
    listed = read_catalogue(folder)
    table = scan_files(folder, listed[listed["network"].isin(names)])
    reasons = table["note"].str.partition(":")[0].tolist()
    assert reasons[::2] == ["missing", "too small", "", "", "too large", "too small"]
    assert reasons[1::2] == ["missing", "too small", "", "unreadable", "too large", "too small"]
    assert (table["threshold"].isna() == (table["note"] != "")).all()
    assert not table["note"].str.contains(str(folder), regex=False).any()
    weaver = table.iloc[4]
    assert weaver["species"] == "Philetairus socius"
    for column, printed in printed_row("weaver").items():
        assert weaver[column] == pytest.approx(float(printed), abs=0.006)
    assert network_row(nx.path_graph(301), None)["note"].startswith("too large")


def test_a_study_that_is_cited_in_several_ways_counts_once(folder):
    listed = read_catalogue(folder)
    assert listed.query("species == 'Alouatta caraya'")["study"].value_counts().tolist() == [5]
    assert listed["study"][listed["study"].str.startswith("Craft")].nunique() == 2
    assert set(listed["network"] + ".graphml") - set(archive.checksums()) == {"Network_742.graphml"}
    assert read_catalogue(folder, 36)["network"].nunique() == 36


def made_up(**columns):
    fixed = {"weights": "ignored", "species": "Vole", "study": "A", "note": "", "threshold": 5.0}
    fixed |= {"nodes": 20, "density": 0.2, "spectral_gap": 0.05, "share_helping_remove": 1.0}
    table = pd.DataFrame(fixed | columns, columns=COLUMNS)
    table = table.assign(network=[f"Network_{k}" for k in table.index])
    return table.astype({name: float for name in table if table[name].isna().all()})


def test_the_shares_count_networks_and_studies():
    table = made_up(
        study=[*"AAABCC"],
        r_remove=[-0.5, -0.714, -0.716, -0.9, np.nan, -0.9],
        threshold=[5, 5, 5, 5, 5, -5],
        nodes=[10, 19, 20, 300, 20, 20],
    )
    found = (
        shares(table).query("weights == 'ignored' and id == 'removal.r-bound'").set_index("class")
    )
    assert found.loc["all", ["networks", "share", "studies"]].tolist() == [4, 0.5, 2]
    assert found.loc["all", ["study_share", "low", "high"]].tolist() == pytest.approx(
        [2 / 3, 1 / 3, 1]
    )
    assert found["networks"].tolist()[1:] == [2, 1, 0, 1, 0, 4, 0]
    assert findings.headline(shares(table)).endswith("on 50%, or 67% if each study counts once.")
    assert "fails on 2 of 4 networks, which is too few" in findings.failure_findings(table)[0]
    assert list(CONCLUSIONS) == list(MAIN)


def test_the_cause_that_is_named_follows_the_table():
    table = made_up(r_remove=[-0.5] * 12, r_estimate_remove=0.9, r_exact_times_remove=0.5)
    assert "main cause is that it linearises the return" in findings.failure_findings(table)[0]
    for column, r in (("r_exact_times_remove", 0.9), ("r_inverse_remove", -0.9)):
        assert "is not the main cause" in findings.failure_findings(table.assign(**{column: r}))[0]


@pytest.mark.parametrize(
    "columns",
    [
        {"threshold": [np.nan], "note": "too small: 3 nodes"},
        {"threshold": [-3.0], "r_remove": -0.9},
        {"threshold": [3.0], "share_helping_remove": np.nan},
    ],
)
def test_a_run_without_cases_says_so(columns, tmp_path):
    write_csv(tmp_path / "1.csv", made_up(**columns))
    join_batches(tmp_path / "asnr.csv", [tmp_path / "1.csv"])
    table = read_csv(tmp_path / "asnr.csv", ("note",))
    with style.styled():
        figure = asnr_figure(shares(table), findings.removals(table, "ignored"), GOOD_R)
        figure.savefig(tmp_path / "asnr.png", dpi=20)
    page = render_asnr(table, Picture(tmp_path / "asnr.png", ""))
    assert "No scanned network has a positive threshold and an edge to remove." in page
    assert not re.search(r"\bnan\b", re.sub(r'src="[^"]+"', "", page))
