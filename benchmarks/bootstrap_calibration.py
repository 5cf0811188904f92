"""Measure what the bootstrap's numbers are worth, on observations of networks that are known.

Each data set is drawn from a random network of its own, written to a file, and read and ranked as
a user's would be. docs/validation/calibration.md sums up the tables that this prints.
"""

import argparse
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

import graph_surgery as gs
from benchmarks.calibration import markdown
from benchmarks.populations import Random, events, groups
from graph_surgery.core.graphs import as_network
from graph_surgery.core.rankings import LabelledRanking
from graph_surgery.inference import verdict as certainty
from graph_surgery.inference.bootstrap import Bootstrap, directed_change
from graph_surgery.inference.sample import Sample
from graph_surgery.support.arrays import Floats
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.moves import REMOVE
from graph_surgery.surgery.shortlist.search import Search

EFFORTS = {"groups": (60, 250, 1_000, 10_000), "events": (150, 600, 2_500, 25_000)}


class Case(NamedTuple):
    """A data set's threshold, and its candidates, best first, beside the truth."""

    layout: str
    effort: int
    true_objective: float
    objective: float
    resampled_objectives: Floats
    pairs: pd.DataFrame


def draw(layout: str, effort: int, random: Random, file: Path) -> tuple[NetworkAnalysis, nx.Graph]:
    """A truth with a positive threshold, and observations of it that connect all its nodes."""
    while True:
        weights, observe = {"groups": groups, "events": events}[layout](random)
        rows = observe(effort)
        seen = nx.Graph((row[0], other) for row in rows for other in row[1:])
        if len(seen) < len(weights) or not nx.is_connected(seen):
            continue
        if (
            truth := NetworkAnalysis(as_network(sparse.csr_array(weights), "weight"))
        ).objective > 0:
            file.write_text("".join(",".join(f"n{k}" for k in row) + "\n" for row in rows))
            first = 1 if layout == "groups" else None
            return truth, gs.read_network(
                file, layout=layout, header=False, individual_column=first, quiet=True
            )


def measure(layout: str, effort: int, resamples: int, random: Random, file: Path) -> Case:
    truth, graph = draw(layout, effort, random, file)
    analysis = NetworkAnalysis(as_network(graph, "weight"))
    bootstrap = Bootstrap.of(Sample.of(graph, "weight"), resamples, int(random.integers(2**31)))
    ranking = LabelledRanking.of([analysis], REMOVE, Search(), 0).under(bootstrap)
    assert ranking.resampled
    pairs = ranking.for_one_model()

    # The truly best edge may be one that was never seen.
    real = LabelledRanking.of([truth], REMOVE, Search(), 0)
    place = {
        frozenset((f"n{i}", f"n{j}")): k
        for k, (i, j, _) in enumerate(zip(*real.candidates.single, strict=True))
    }
    same = [place[frozenset(pair)] for pair in zip(pairs["source"], pairs["target"], strict=True)]
    pairs["true_change"] = directed_change(truth.model, truth.objective, real.objectives[0, same])
    pairs["helps"], pairs["best"] = real.helps[0, same], real.ranks[0, same] == 1
    return Case(
        layout, effort, truth.objective, analysis.objective, ranking.resampled.objectives, pairs
    )


def cases(datasets: int, resamples: int, seed: int) -> Iterator[Case]:
    with TemporaryDirectory() as folder:
        for layout, efforts in EFFORTS.items():
            for effort in efforts:
                for k in range(datasets):
                    random = np.random.default_rng([seed, effort, k])
                    yield measure(layout, effort, resamples, random, Path(folder, "seen.csv"))


def tables(found: list[Case]) -> dict[str, pd.DataFrame]:
    sets = pd.DataFrame(map(_summary, found))
    pairs = pd.concat(
        case.pairs.assign(thin=thin) for case, thin in zip(found, sets["thin"], strict=True)
    )
    by_effort = sets.groupby("observations", sort=False).agg(
        **{
            "Threshold's bias": ("error", "median"),
            "Called thin": ("thin", "mean"),
            "Range covers, all pairs": ("covered", "mean"),
            "Range covers, first": ("first_covered", "mean"),
            "First: p_helps": ("p_helps", "mean"),
            "Truly helps": ("helps", "mean"),
            "First: p_best": ("p_best", "mean"),
            "Truly best": ("best", "mean"),
        }
    )
    bands = _bands(sets["shift"], [0.025, 0.05, certainty.THIN, 0.1, 0.2])
    by_shift = sets.groupby(bands, observed=True)["error"].agg(
        **{
            "Data sets": "size",
            "Median size of the error": lambda errors: errors.abs().median(),
            "Off by over 10%": lambda errors: (errors.abs() > 0.1).mean(),
            "Too low": lambda errors: (errors < 0).mean(),
        }
    )
    return {
        "By effort": by_effort,
        "p_helps of all pairs": _foretold(pairs, "helps", [0.05, 0.25, 0.5, 0.75, 0.95]),
        "p_best of the first choice": _foretold(
            sets, "best", [0.25, 0.5, 0.75, certainty.CLEAR_LEAD]
        ),
        "The threshold's error, by the shift of the resamples": by_shift,
    }


def _summary(case: Case) -> dict[str, object]:
    pairs, shift = case.pairs, certainty.shift(case.objective, case.resampled_objectives)
    covered = pairs["true_change"].between(pairs["low"], pairs["high"])
    return {
        "observations": f"{case.effort:,} {case.layout}",
        "error": case.true_objective / case.objective - 1,
        "shift": shift,
        "thin": shift > certainty.THIN,
        "covered": covered.mean(),
        "first_covered": covered.iloc[0],
        **{name: pairs[name].iloc[0] for name in ("p_helps", "helps", "p_best", "best")},
    }


def _foretold(rows: pd.DataFrame, event: str, edges: list[float]) -> pd.DataFrame:
    """How often the event is true, by the share that foretold it, in ample and in thin data."""
    share = f"p_{event}"
    bands = _bands(rows[share], edges)
    parts = [
        rows.assign(**{share: bands, "mean": rows[share]})[rows["thin"] == thin]
        .groupby(share, observed=False)
        .agg(**{f"{name}: cases": (event, "size")}, Mean=("mean", "mean"), Truly=(event, "mean"))
        for name, thin in (("Not thin", False), ("Thin", True))
    ]
    return pd.concat(parts, axis=1)


def _bands(values: pd.Series, edges: list[float]) -> pd.Series:
    names = [f"{100 * low:g}% to {100 * high:g}%" for low, high in pairwise([0, *edges])]
    names.append(f"{100 * edges[-1]:g}% or more")
    return pd.cut(values, [0, *edges, np.inf], right=False, labels=names)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--datasets", type=int, default=40, help="for each effort")
    parser.add_argument("--resamples", type=int, default=certainty.FEWEST_RESAMPLES)
    parser.add_argument("--seed", type=int, default=0)
    for title, table in tables(list(cases(**vars(parser.parse_args())))).items():
        print(f"{title}\n\n{markdown(table)}\n")


if __name__ == "__main__":
    main()
