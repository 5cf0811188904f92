"""Intervals that hold for all candidates together, and what is concluded from them."""

import numpy as np
import pandas as pd
import pytest
from commands import records, run
from scipy import stats
from sheets import NAMES, events, read, sightings

import graph_surgery as gs


def by_hand(sheet, gain, candidates):
    """The interval from the sheet without each day, which is scaled back to the full effort."""
    shares = sheet["day"].value_counts(normalize=True)
    parts = np.array([gain(sheet[sheet["day"] != day], 1 / (1 - s)) for day, s in shares.items()])
    k = len(parts)
    u = (k - 1) / k * (parts.mean() - parts)
    kappa, z = (u**3).sum() / (u**2).sum(), stats.t.isf(0.025 / candidates, k - 1)
    half = z * np.sqrt(k / (k - 1) * (u**2).sum() + z**2 * kappa**2 / 4)
    return gain(sheet, 1) + z**2 * kappa / 2 + np.array([-half, half])


def counts(sheet, factor):
    table = pd.crosstab(sheet["source"], sheet["target"]).reindex(NAMES, fill_value=0)
    return (table + table.T) * float(factor)


@pytest.mark.parametrize(("move", "candidates"), [("remove", 36), ("add", 30), ("enhance", 36)])
def test_an_interval_follows_from_the_sheet_without_each_block(move, candidates):
    sheet = events(1500, days=12)
    table = gs.rank(read(sheet, block="day"), move, 2, payoff="pf", interval=True)
    assert table.attrs["candidates"] == candidates
    for row in table.itertuples():

        def gain(part, factor, pair=(row.source, row.target)):
            before = counts(part, factor)
            after = before.copy()
            after.loc[pair] = after.loc[pair[::-1]] = (
                0 if move == "remove" else before.loc[pair] + 1
            )
            return 1 / gs.threshold(after, payoff="pf") - 1 / gs.threshold(before, payoff="pf")

        expected = by_hand(sheet, gain, candidates)
        if move == "add":  # the pair may have an expected count of up to ln(2M/α)
            before, after = counts(sheet, 1), counts(sheet, 1)
            for matrix, count in ((before, 0), (after, 1)):
                pair = [row.source, row.target]
                matrix.loc[pair, pair] = (np.log(40 * candidates) + count) * (1 - np.eye(2))
            seen = 1 / gs.threshold(after, payoff="pf") - 1 / gs.threshold(before, payoff="pf")
            expected += sorted([0, seen - row.gain])
        assert [row.gain_low, row.gain_high] == pytest.approx(expected, abs=0.01 * np.ptp(expected))


def test_a_knockouts_interval_follows_from_the_sheet_too():
    sheet = events(1500, days=12)
    table = gs.knockouts(read(sheet, block="day"), interval=True)
    assert list(table)[3:] == ["gain", "gain_low", "gain_high", "observations"]
    for row in table.iloc[[0, -1]].itertuples():

        def gain(part, factor, node=row.node):
            before = counts(part, factor)
            return 1 / gs.threshold(before.drop(index=node, columns=node)) - 1 / gs.threshold(
                before
            )

        expected = by_hand(sheet, gain, 12)
        assert [row.gain_low, row.gain_high] == pytest.approx(expected, abs=0.01 * np.ptp(expected))
        assert row.observations == (sheet[["source", "target"]] == row.node).any(axis=1).sum()


def test_the_command_gives_the_knockouts_of_the_library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (sheet := sightings(300)).to_csv("groups.csv", index=False)
    line = "knockout groups.csv --layout sightings --interval --seed 2 --top 3"
    table = gs.knockouts(read(sheet), interval=True, seed=2)
    pd.testing.assert_frame_equal(pd.DataFrame(records(line)), table.head(3), check_dtype=False)
    assert run(f"{line} --plot map.png").stderr.splitlines()[-1] == table.attrs["conclusion"]
    seen = sheet["individual"].value_counts()
    assert table["observations"].tolist() == seen[table["node"]].tolist()


def test_a_shortlist_counts_the_candidates_that_it_passed_over():
    graph = read(events(600))
    with pytest.warns(gs.NetworkWarning, match="shortlist"):
        short = gs.rank(graph, "add", 1, shortlist=8, interval=True)
    assert short.attrs["candidates"] == len(gs.changes(graph, "add"))


def test_luck_among_equal_pairs_is_not_shown_as_an_effect():
    """Every enhancement of a complete graph helps, whichever pair happens to be seen least."""
    said = []
    for seed in range(8):
        pairs = np.random.default_rng(seed).random((600, 16)).argsort(axis=1)[:, :2]
        graph = read(pd.DataFrame(pairs, columns=["source", "target"]))
        said.append(gs.rank(graph, "enhance", 1, goal="hinder", interval=True).attrs["conclusion"])
    assert sum(sentence.startswith("The data cannot show that enh") for sentence in said) >= 7


def test_sparse_data_get_no_verdict():
    with pytest.warns(gs.NetworkWarning, match="too sparse"):
        table = gs.rank(read(events(25)), interval=True)
    assert table.attrs["conclusion"].startswith("The data are too sparse to show whether removing")


@pytest.mark.parametrize("model", [{}, {"payoff": "ff"}])
def test_a_maps_caption_has_the_corrected_threshold_and_no_console_text(model, tmp_path):
    graph = read(sightings(300))
    gs.plot(graph, gs.rank(graph, interval=True, **model)).savefig(tmp_path / "map.svg")
    text = " ".join(
        pd.Series([(tmp_path / "map.svg").read_text()]).str.findall(r">([^<]+)</text>")[0]
    )
    corrected = gs.threshold_interval(graph, **model)["corrected"][0]
    assert f"the threshold before any change is {float(f'{corrected:.3g}'):g} (95%" in text
    assert "candidates together" in text and "--" not in text and "('" not in text
