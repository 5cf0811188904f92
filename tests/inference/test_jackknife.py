"""The jackknife, against sheets that are read again without each block."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sheets import NAMES, events, read, sightings

import graph_surgery as gs
from graph_surgery.inference import jackknife
from graph_surgery.models.model import Model
from graph_surgery.support import progress

pytestmark = pytest.mark.filterwarnings("ignore:The data are too sparse")

COLUMNS = "threshold corrected low high inverse inverse_low inverse_high singletons"
RATES = dict(zip(NAMES.tolist(), range(1, 13), strict=True))


def interval(sheet, model=None, **options):
    return gs.threshold_interval(read(sheet, **options), **model or {}).iloc[0]


def scaled(graph, factor):
    return nx.to_pandas_adjacency(graph) * factor


def by_hand(sheet, objective, level=0.95):
    """The corrected objective and its margin, when each day is a block."""
    seen = sheet.drop_duplicates("group") if "group" in sheet else sheet
    shares = seen["day"].value_counts(normalize=True)
    whole = objective(sheet, 1)
    parts = np.array([objective(sheet[sheet["day"] != d], 1 / (1 - s)) for d, s in shares.items()])
    error = np.sqrt((len(parts) - 1) / len(parts) * ((parts - parts.mean()) ** 2).sum())
    corrected = len(parts) * whole - ((1 - shares) * parts).sum()
    return corrected, stats.t.ppf(0.5 + level / 2, len(parts) - 1) * error


@pytest.mark.parametrize(
    ("sheet", "options", "model"),
    [
        (sightings(200), {}, {}),
        (sightings(200), {"index": "hwi"}, {"update": "imitation", "rates": RATES}),
        (sightings(200), {"index": "count"}, {"payoff": "public-goods"}),
        (events(300), {}, {"payoff": "pf"}),
        (events(600), {"symmetrize": "min"}, {"update": "pairwise"}),
        (events(300).assign(n=[1, 2.5, 4] * 100), {"weight_column": "n"}, {"payoff": "ff"}),
    ],
)
def test_the_interval_follows_from_the_sheet_without_each_block(sheet, options, model):
    def inverse(part, factor):
        is_ratio = "group" in sheet and options.get("index") != "count"
        return 1 / gs.threshold(scaled(read(part, **options), 1 if is_ratio else factor), **model)

    table = gs.threshold_interval(read(sheet, block="day", **options), 0.9, **model)
    row, (corrected, margin) = table.iloc[0], by_hand(sheet, inverse, 0.9)
    assert list(table) == COLUMNS.split()
    assert row["threshold"] == pytest.approx(1 / inverse(sheet, 1))
    assert row["corrected"] == pytest.approx(1 / corrected)
    bounds = [corrected - margin, corrected, corrected + margin]
    assert list(row[["inverse_low", "inverse", "inverse_high"]]) == pytest.approx(bounds)
    needed = [1 / bound if bound > 0 else np.inf for bound in bounds[::-2]]
    assert list(row[["low", "high"]]) == pytest.approx(needed)


def test_an_individual_seen_in_one_block_alone_leaves_with_it():
    """With a faint tie instead, it would dominate a birth-death population."""
    rare = pd.DataFrame([["a", "rare", "d0"]] * 12, columns=list(events(1)))
    sheet = pd.concat([events(300), rare])
    row = interval(sheet, {"update": "birth-death", "payoff": "constant"}, block="day")
    corrected, margin = by_hand(sheet, lambda part, _: gs.amplification(read(part)))
    assert list(row.index) == ["amplification", "corrected", "low", "high", "singletons"]
    assert list(row[1:4]) == pytest.approx([corrected, corrected - margin, corrected + margin])
    row = interval(sheet, {"rates": RATES | {"rare": 2}}, block="day")
    rated = by_hand(sheet, lambda part, _: 1 / gs.threshold(read(part), rates=RATES | {"rare": 2}))
    assert row["inverse"] == pytest.approx(rated[0])


def test_a_single_event_between_two_communities_does_not_upset_the_correction():
    other = events(2000, 1).replace({name: 2 * name for name in NAMES.tolist()})
    link = pd.DataFrame([["a", "aa", "d0"]], columns=list(other))
    row = interval(pd.concat([events(2000), other, link]))
    assert row["low"] < row["threshold"] < row["high"] < 1.1 * row["low"]


def test_interactions_from_the_same_sheet_lose_the_same_observations():
    sheet = events(40, seed=1)
    sheet = pd.concat(
        [sheet[:16], events(24).assign(source=[*NAMES] * 2, target=[*NAMES[1:], "a"] * 2)]
    )
    sheet = sheet.assign(day=range(40)).reset_index(drop=True)

    def inverse(part, _):
        return 1 / gs.threshold(
            read(part), interactions=read(part[part["day"] >= 8], directed=True)
        )

    for block in (None, "day"):  # 40 rows are 40 blocks in any case
        gifts = read(sheet, directed=True, where="day>=8", block=block)
        table = gs.threshold_interval(read(sheet, block=block), interactions=gifts)
        left_out = np.array([inverse(sheet.drop(k), 1) for k in range(40)])
        assert table["inverse"][0] == pytest.approx(40 * inverse(sheet, 1) - 39 * left_out.mean())
        assert "exact" not in table.attrs["notes"]


def test_interactions_without_observations_are_said_to_be_taken_as_exact():
    graph, gifts = read(events(300)), nx.DiGraph(read(events(200, 1), directed=True))
    with pytest.warns(UserWarning, match="taken as exact"):
        table = gs.threshold_interval(graph, interactions=gifts)
    assert "the interactions taken as exact" in table.attrs["conclusion"]


def test_few_observations_are_a_block_each_and_more_are_dealt_by_the_seed():
    def inverses(count):
        graph = read(events(count), largest_component=True)
        return [gs.threshold_interval(graph, seed=seed)["inverse"][0] for seed in (1, 1.0, 2)]

    few, many = inverses(40), inverses(200)
    assert few == pytest.approx([few[0]] * 3)
    assert many[0] == many[1] != many[2]


def test_singletons():
    rows = ["ab0", "ba0", "ab1", "bc1", "bc1", "cb1", "cd2", "dc3", "da4", "ad5", "ad5", "ac5"]
    sheet = pd.DataFrame(map(list, rows), columns=["source", "target", "day"])
    assert interval(sheet)["singletons"] == pytest.approx(1 / 12)
    assert interval(sheet, block="day")["singletons"] == pytest.approx(4 / 12)
    assert interval(sheet, symmetrize="min")["singletons"] == 1
    groups = sightings(60)
    members = pd.crosstab(groups["group"], groups["individual"]).to_numpy()
    together = np.triu(members.T @ members, 1)
    assert interval(groups)["singletons"] == pytest.approx((together == 1).sum() / together.sum())


@pytest.mark.filterwarnings("error")
def test_only_sparse_data_give_a_warning():
    assert "sparse" not in gs.threshold_interval(read(events(400))).attrs["conclusion"]
    with pytest.warns(UserWarning, match="too sparse for the correction") as caught:
        table = gs.threshold_interval(read(events(25), largest_component=True))
    assert caught[0].filename == __file__
    assert str(caught[0].message) in table.attrs["conclusion"]


def test_counts_are_as_good_as_their_events(tmp_path):
    rows = read(events(400))
    nx.to_pandas_adjacency(rows).to_csv(path := tmp_path / "counts.csv")
    counts = gs.read_network(path, counts=True, quiet=True)
    assert "on 400 events" in gs.threshold_interval(counts).attrs["conclusion"]
    means = [
        pd.concat(gs.threshold_interval(graph, seed=seed) for seed in range(5)).mean()
        for graph in (rows, counts)
    ]
    assert list(means[1]) == pytest.approx(list(means[0]), rel=0.02)


def test_huge_counts_leave_nothing_to_correct():
    sheet = nx.to_pandas_edgelist(read(events(400))).eval("weight = weight * 1e10")
    row = gs.threshold_interval(gs.read_network(sheet, counts=True, quiet=True)).iloc[0]
    assert list(row[1:4]) == pytest.approx([row["threshold"]] * 3, rel=1e-5)


def test_min_sightings_chooses_the_individuals_once():
    rare = pd.DataFrame([["g0", "d0", "x"], ["g1", "d0", "y"]], columns=list(sightings(1)))
    sheet = sightings(200).assign(day="d0")
    cut, plain = interval(pd.concat([sheet, rare]), min_sightings=2), interval(sheet)
    assert list(cut) == pytest.approx(list(plain))


def test_several_models_get_the_rows_that_each_would():
    graph = read(sightings(100))
    table = gs.threshold_interval(graph, update=["imitation", "pairwise"])
    assert list(table["update"]) == ["imitation", "pairwise"]
    alone = gs.threshold_interval(graph, update="pairwise")
    assert list(table.iloc[1, 2:]) == pytest.approx(list(alone.iloc[0]))
    assert (
        "whole 95% confidence interval of 1/threshold lies below zero" in alone.attrs["conclusion"]
    )


def test_the_effort_curve_ends_in_the_interval_and_shows_the_bias():
    graph = read(events(400))
    curve, last = gs.effort_curve(graph, seed=3), gs.threshold_interval(graph, seed=3)
    assert list(curve) == ["observations", "threshold", "corrected", "low", "high"]
    assert list(curve["observations"]) == [50, 100, 200, 400]
    assert list(curve.iloc[-1, 1:]) == list(last.iloc[0, :4])
    assert curve["threshold"][0] < curve["threshold"][3]
    assert (curve["corrected"] > curve["threshold"]).all()
    assert list(gs.effort_curve(read(events(400), block="day"))["observations"]) == [400]
    twelve = read(events(480).assign(day=[f"d{k % 12}" for k in range(480)]), block="day")
    assert list(gs.effort_curve(twelve)["observations"]) == [240, 480]


def test_the_effort_curve_keeps_the_unit_of_the_weights():
    thresholds = gs.effort_curve(read(events(8000)), payoff="pf")["threshold"]
    assert thresholds.max() < 1.1 * thresholds.min()


def test_processes_give_the_same_interval_and_report_progress(share_work):
    graph, reports = read(sightings(100)), []
    alone = gs.threshold_interval(graph)
    share_work()
    with progress.listening(lambda *report: reports.append(report)):
        pd.testing.assert_frame_equal(gs.threshold_interval(graph), alone, check_exact=True)
    assert [done for task, done, _ in reports if task == jackknife.TASK] == list(range(41))


def test_welchs_test_of_two_is_his_t_test():
    def found(value, error, blocks):
        return jackknife.Interval(Model(), value, value, error, 0.95, blocks, 0, 0, 0)

    theirs = stats.ttest_ind_from_stats(0.1, 0.02 * 40**0.5, 40, 0.2, 0.03 * 8**0.5, 8, False)
    ours = jackknife.difference_p_value([found(0.1, 0.02, 40), found(0.2, 0.03, 8)])
    assert ours == pytest.approx(theirs.pvalue)
    samples = [np.random.default_rng(n).normal(0, n, n) for n in (5, 9, 30)]
    ours = jackknife.difference_p_value([found(s.mean(), stats.sem(s), len(s)) for s in samples])
    assert ours == pytest.approx(stats.f_oneway(*samples, equal_var=False).pvalue)


@pytest.mark.parametrize("function", [gs.threshold_interval, gs.effort_curve])
def test_what_has_no_interval_is_refused(function, tmp_path):
    edited = read(events(100))
    edited["a"]["b"]["weight"] += 1
    (path := tmp_path / "lists.csv").write_text("a,b,c\nb,a,c\nc,d\nd,e\ne,a\n")
    once = events(300).drop_duplicates(["source", "target"])
    for graph, options, message in [
        (nx.karate_club_graph(), {}, "without the observations.*counts=True"),
        (edited, {}, "changed after it was read"),
        (read(events(100), unweighted=True), {}, "Leave out unweighted=True"),
        (read(events(100)), {"weight": None}, "Leave out weight="),
        (gs.read_network(path, layout="adjacency", quiet=True), {}, "lists each pair once"),
        (read(once), {}, "lists each pair once"),
        (read(events(100, days=4), block="day"), {}, "only 4 blocks. Choose a finer block="),
        (read(events(4).assign(source=list("aabc"), target=list("bbca"))), {}, "4 observations"),
        (read(events(100)), {"level": 95}, "level must lie between 0 and 1"),
        (read(events(100)), {"level": None}, "level must lie between 0 and 1"),
        (read(events(100)), {"seed": 0.5}, "seed must be a whole number"),
    ]:
        with pytest.raises(gs.NetworkError, match=message):
            function(graph, **options)
