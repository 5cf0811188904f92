import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import weighted
from scipy import sparse

import graph_surgery as gs
from graph_surgery.models.payoffs import GAMES
from graph_surgery.models.rules import RULES
from graph_surgery.plots import style
from graph_surgery.replication import experiments
from graph_surgery.replication.statistics import pearson
from graph_surgery.studies.effort import Effort
from graph_surgery.studies.models import computation as module
from graph_surgery.studies.models.computation import (
    chosen_models,
    public_goods_rows,
    study,
    with_gifts,
)
from graph_surgery.studies.models.figure import accuracy_figure, transfer_figure
from graph_surgery.studies.models.findings import (
    accuracy_findings,
    public_goods_findings,
    transfer_findings,
)
from graph_surgery.studies.models.tables import (
    COLUMNS,
    gifts_as_networks,
    gifts_as_payoffs,
    is_papers,
    join_tables,
)
from graph_surgery.support.files import read_csv, write_csv
from graph_surgery.surgery.choices import PAPERS_MOVES

GRAPH = nx.Graph(weighted(nx.barabasi_albert_graph(10, 3, seed=1), decades=1))
LABELS = {"net": "Net"}


def run(graph, updates=RULES, payoffs=(*GAMES, "constant"), pairs=0, size=1, seed=1):
    analysis = experiments.solve(graph)
    scans, models = experiments.scan(analysis, size=size), chosen_models(updates, payoffs)
    return study("net", analysis.network, scans, models, Effort(pairs, seed), size)


@pytest.fixture(scope="module")
def tables():
    return run(GRAPH, size=0.5)


def objectives(table, row):
    return table["amplification"] if row.payoff == "constant" else 1 / table["threshold"]


def public_scan(row, move):
    epsilon = None if move == "remove" else 0.5
    return gs.changes(GRAPH, move, epsilon=epsilon, update=row.update, payoff=row.payoff)


@pytest.mark.parametrize("move", PAPERS_MOVES)
def test_r_is_that_of_table_1_unless_the_threshold_passes_through_infinity(tables, move):
    assert len(tables[0]) == 20
    for row in tables[0].itertuples():
        scan = public_scan(row, move)
        if row.payoff == "constant":
            quantity, r = "amplification", scan["slope"].corr(scan["change"])
        elif (scan["threshold"] * row.threshold < 0).any():
            quantity, r = "ease", scan["slope"].corr(-1 / scan["threshold"])
        else:
            quantity, r = "threshold", pearson(scan)
        assert getattr(row, f"correlated_{move}") == quantity
        assert getattr(row, f"r_{move}") == pytest.approx(r, abs=1e-7)
    assert (tables[0].filter(like="correlated") == "ease").to_numpy().any()


def test_the_advice_is_ranked_among_all_changes(tables):
    assert len(tables[1]) == 60
    for row in tables[1].itertuples():
        scan = public_scan(row, row.move)
        (after,) = objectives(scan, row)[
            (scan["source"] == row.source) & (scan["target"] == row.target)
        ]
        before = row.amplification if row.payoff == "constant" else 1 / row.threshold
        assert row.rank == 1 + (objectives(scan, row) > after).sum()
        assert (row.helps, row.harms, row.pairs) == (after > before, after < before, len(scan))
    assert tables[1][is_papers(tables[1])]["rank"].tolist() == [1, 1, 1]


def test_a_sample_gives_no_rank_but_the_exact_effect(tables):
    models, transfer = run(GRAPH, pairs=22, size=0.5)
    sampled = (transfer["update"] == "birth-death") & (transfer["move"] == "add")
    assert transfer["rank"].isna().equals(sampled)
    assert set(transfer["n"][sampled]) == {22}
    assert transfer["after"].tolist() == pytest.approx(tables[1]["after"].tolist())
    assert (
        "Under birth-death updating, addition on Net rests on a random sample of 22 pairs."
        in accuracy_findings(models, LABELS)[-1]
    )
    again, other = (run(GRAPH, ["birth-death"], pairs=22, size=0.5, seed=s)[0] for s in (1, 2))
    assert again["r_add"].iloc[-1] == models["r_add"].iloc[-1] != other["r_add"].iloc[-1]


def test_the_work_is_bounded_on_large_networks():
    limits = [
        tuple(Effort(1000, 1).evaluated(10**7, nodes, local) for local in (True, False))
        for nodes in (34, 100, 200, 5000)
    ]
    assert limits == [(20000, 1000), (20000, 1000), (5000, 125), (50, 50)]


def test_on_the_karate_club_the_best_removal_is_the_worst_with_ff_goods():
    models, transfer = run(nx.Graph(nx.karate_club_graph().edges), ["death-birth"], ["ff"])
    row = transfer[transfer["move"] == "remove"].iloc[-1]
    assert row[["source", "target", "rank", "pairs", "harms"]].tolist() == [32, 33, 77, 77, True]
    answer, worst, *_ = transfer_findings(transfer, LABELS)
    assert answer.startswith("No. Of the 1 case in")
    assert "ranks 77 of 77: on Net" in worst
    assert accuracy_findings(models, LABELS)[0].startswith(
        "For addition, yes: in 1 of 1 other model."
    )


def test_a_rule_that_cannot_be_solved_spares_the_others(monkeypatch):
    def refusing(analyses, candidates, solve=module.objectives_after):
        if analyses[0].model.update == "pairwise":
            raise gs.NetworkError("Too uneven.")
        return solve(analyses, candidates)

    monkeypatch.setattr(module, "objectives_after", refusing)
    models, transfer = run(GRAPH, ["pairwise", "imitation"], ["ff"])
    assert models["r_add"].isna().tolist() == [False, False, True]
    assert set(transfer["update"]) == {"death-birth", "imitation"}
    assert (
        "no results under pairwise updating. Too uneven." in accuracy_findings(models, LABELS)[-1]
    )


@pytest.mark.parametrize("graph", [nx.star_graph(5), nx.complete_graph(5), None], ids=str)
def test_symmetric_or_missing_networks_have_no_r_and_still_a_report(graph, tmp_path):
    found = run(graph or GRAPH, ["pairwise"], ["pf", "constant"])
    for name, table in zip("mt", found, strict=True):
        write_csv(tmp_path / name, table if graph else table.head(0))
    models, transfer = (read_csv(tmp_path / name) for name in "mt")
    assert np.isnan(models[[f"r_{move}" for move in PAPERS_MOVES]].to_numpy(float)).all()
    said = accuracy_findings(models, LABELS), transfer_findings(transfer, LABELS)
    assert list(map(bool, said)) == [bool(graph)] * 2
    assert all(text.startswith("No network has an r") for text in said[0][:1])
    with style.styled():
        for figure in (accuracy_figure(models), transfer_figure(transfer, LABELS)):
            figure.draw_without_rendering()


def test_the_figure_marks_what_a_sample_gave(tables):
    transfer = tables[1].copy()
    transfer.loc[0, ["rank", "share_better"]] = pd.NA, 0.25
    figure = transfer_figure(transfer, LABELS | {"gone": "Gone"})
    texts = [text.get_text() for text in figure.axes[2].texts]
    assert texts[0] == "25%"
    assert " no result" in texts


def test_the_games_use_a_networks_interactions_and_say_so(tables, tmp_path):
    analysis = experiments.solve(GRAPH)
    gifts = sparse.csr_array(np.triu(weighted(nx.complete_graph(10), 2)) * nx.to_numpy_array(GRAPH))
    models = with_gifts(chosen_models(["death-birth", "pairwise"], ["ff", "constant"]), gifts)
    found = study("own", analysis.network, experiments.scan(analysis), models, Effort(0, 1))
    assert found[0]["interactions"].tolist() == [False, True, True, False, True, False]
    assert found[0]["threshold"][0] == pytest.approx(gs.threshold(GRAPH))
    for row in found[1].query("interactions").itertuples():
        model = {"update": row.update, "payoff": row.payoff, "interactions": gifts}
        scan = gs.changes(GRAPH, row.move, **model).set_index(["source", "target"])["threshold"]
        assert row.threshold == pytest.approx(gs.threshold(GRAPH, **model))
        assert row.after == pytest.approx(scan[row.source, row.target])
        assert (row.best_source, row.best_target) == (1 / scan).idxmax()
        assert row.best_after == pytest.approx(1 / (1 / scan).max())

    joined, labels = [], LABELS | {"own": "Own"}
    for name, *parts in zip(("models", "transfer"), tables, found, strict=True):
        paths = [tmp_path / "plain.csv", tmp_path / "own.csv"]
        for path, part in zip(paths, parts, strict=True):
            write_csv(path, part)
        join_tables(tmp_path / name, paths[:1], COLUMNS[name])
        assert (tmp_path / name).read_bytes() == paths[0].read_bytes()
        join_tables(tmp_path / name, paths, COLUMNS[name])
        joined.append(read_csv(tmp_path / name))
    assert is_papers(joined[0]).sum() == 2
    assert "averaged with interactions" in set(gifts_as_payoffs(joined[0])["payoff"])
    shown = gifts_as_networks(joined[1], labels)
    assert [*shown[1].values()] == ["Net", "Own", "Own, interactions"]
    assert not shown[0].duplicated(["network", "move", "update", "payoff"]).any()
    for said in (accuracy_findings(joined[0], labels), transfer_findings(joined[1], labels)):
        assert "On Own, the other donation games use the given interactions." in said[-1]


def test_public_goods_get_the_papers_best_removal():
    analysis, removals = experiments.solve(GRAPH), gs.changes(GRAPH, "remove")
    table = public_goods_rows("net", analysis.network, removals, RULES, Effort(0, 1))
    best = gs.rank(GRAPH, "remove", top=1).iloc[0]
    assert len(table) == 1 + 4 * 2
    for row in table.itertuples():
        model = {"update": row.update, "payoff": row.payoff}
        scan = gs.changes(GRAPH, "remove", **model).set_index(["source", "target"])["threshold"]
        assert row.after == pytest.approx(scan[best["source"], best["target"]])
        assert row.rank == 1 + (1 / scan > 1 / row.after + 1e-9).sum()
        assert row.helps == (1 / row.after > 1 / gs.threshold(GRAPH, **model))
    helped = table["helps"][1:].sum()
    assert f"in the paper's model helps in {helped}," in public_goods_findings(table, LABELS)[0]


def test_no_helpful_change_is_not_blamed_on_the_other_games(tables):
    transfer = tables[1].assign(helps=tables[1]["helps"] & ~is_papers(tables[1]))
    answer, *_, remark = transfer_findings(transfer, LABELS)
    assert answer.startswith("There is no case to judge by.")
    assert "No removal helps in the paper's model on Net" in remark
    assert (
        "For removal, no r can be compared."
        in accuracy_findings(tables[0].assign(r_remove=np.nan), LABELS)[0]
    )
