"""Why does the slope fail for addition? Because it linearises the return probabilities.

Four predictions of each exact change are compared:

    slope           the paper's: everything is linear in ε
    estimate        that of `estimates`
    exact_returns   the return probabilities are exact, and the coalescence times linear
    exact_times     the reverse

The last two are for additions only. The exact changes come from the workflow's scans, but those
do not keep the times, so `exact_times` costs as much as scanning the additions once more.

For each network, `predictions` turns its scans into a table of pairs, and `estimate_rows` turns
that into its rows of results/estimate.csv. `counterexample` gives the pairs of one more network,
to be named `COUNTEREXAMPLE`.
"""

from collections.abc import Mapping

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.half_linear import HalfLinear
from graph_surgery.replication.experiments import scan, solve
from graph_surgery.replication.statistics import correlation, pearson
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.choices import MOVE_NAMES
from graph_surgery.surgery.moves import move_named
from graph_surgery.surgery.ordering import ranks

PREDICTORS = ("slope", "estimate", "exact_returns", "exact_times")
COLUMNS = [
    *("network", "move"),
    *(f"r_{name}" for name in PREDICTORS),
    *("pairs", "through_infinity"),
    *(f"r_{name}_ease" for name in PREDICTORS),
    *("rank_slope", "rank_estimate"),
]
COUNTEREXAMPLE = "ring of cliques"


def predictions(
    graph: nx.Graph, scans: Mapping[str, pd.DataFrame], size: float = 1
) -> pd.DataFrame:
    """The rows of one network's scans, with `move` and the exact and predicted inverse thresholds.

    `scans` holds each move's whole table of `changes`, and `size` is the weight that they added.
    The new columns are `ease_before`, `ease` and `ease_<predictor>`.
    """
    analysis = solve(graph)
    each = [move_named(move).candidates(analysis.network, size=size) for move in scans]
    for (move, table), candidates in zip(scans.items(), each, strict=True):
        if len(table) != len(candidates.i) or not np.allclose(
            table["epsilon"].to_numpy(float), candidates.epsilon, atol=0
        ):
            raise NetworkError(f"The scan of {MOVE_NAMES[move]}s is not that of this network.")
    candidates = EdgeChanges.joined(each)
    numbers = ["epsilon", "slope", "threshold", "change"]
    pairs = pd.concat(
        [table[numbers].astype(float).assign(move=move) for move, table in scans.items()],
        ignore_index=True,
    )
    added, halves = (pairs["move"] == "add").to_numpy(), np.full((2, len(pairs)), np.nan)
    half_linear = HalfLinear(analysis.population, candidates.i[added], candidates.j[added], size)
    halves[:, added] = half_linear.exact_returns(), half_linear.exact_times()
    return pairs.assign(
        ease_before=analysis.objective,
        ease=1 / pairs["threshold"],
        ease_slope=analysis.objective
        + candidates.epsilon * analysis.objective_slopes(candidates.i, candidates.j),
        ease_estimate=analysis.estimates_after(candidates),
        ease_exact_returns=halves[0],
        ease_exact_times=halves[1],
    )


def counterexample() -> pd.DataFrame:
    """`predictions` for a ring of eight cliques of six, on which the estimate is poor too."""
    graph = nx.connected_caveman_graph(8, 6)
    return predictions(graph, scan(solve(graph)))


def estimate_rows(name: str, pairs: pd.DataFrame) -> pd.DataFrame:
    """From one network's `predictions`, a row of `COLUMNS` for each move that has any pair.

    `r_<predictor>` is Pearson's r with the exact change of the threshold, as in Table 1, and
    `r_<predictor>_ease` the same for 1/threshold. Only the latter means much where the threshold
    or a prediction of it passes `through_infinity`. `rank_<predictor>` is the place at which the
    predictor puts the truly best pair.
    """
    rows = [{"network": name, "move": move, **_row(part)} for move, part in by_move(pairs)]
    return pd.DataFrame(rows, columns=COLUMNS)


def by_move(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    parts = ((move, table[table["move"] == move]) for move in MOVE_NAMES)
    return [(move, part) for move, part in parts if len(part)]


def _row(pairs: pd.DataFrame) -> dict[str, float]:
    before, exact = pairs["ease_before"].to_numpy(), pairs["ease"].to_numpy()
    inverses = {name: pairs[f"ease_{name}"].to_numpy() for name in PREDICTORS}
    # The slope predicts the threshold itself, linearly. The others predict its inverse.
    inverted, after = {k: inverses[k] for k in PREDICTORS[1:]}, pairs["threshold"].to_numpy()
    with np.errstate(divide="ignore"):
        row = {f"r_{k}": correlation(1 / inverse, after) for k, inverse in inverted.items()}
    best = ranks(exact) == 1
    return {
        **(row if before.all() else {}),
        "r_slope": pearson(pairs),
        "pairs": len(pairs),
        "through_infinity": any((e * before <= 0).any() for e in (exact, *inverted.values())),
        **{f"r_{name}_ease": correlation(inverse, exact) for name, inverse in inverses.items()},
        **{f"rank_{name}": int(ranks(inverses[name])[best].min()) for name in PREDICTORS[:2]},
    }
