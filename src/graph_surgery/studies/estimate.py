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
to be named `COUNTEREXAMPLE`. `findings` reads all the rows, and plots/estimate.py draws both.
"""

from collections.abc import Mapping

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.api.estimates import estimates_after
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.half_linear import HalfLinear
from graph_surgery.replication.experiments import scan, solve
from graph_surgery.replication.statistics import correlation, pearson
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.words import counted
from graph_surgery.surgery.choices import MOVE_NAMES
from graph_surgery.surgery.moves import sized_changes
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
_GOOD = 0.8  # the r from which a prediction counts as good


def predictions(
    graph: nx.Graph, scans: Mapping[str, pd.DataFrame], size: float = 1
) -> pd.DataFrame:
    """The rows of one network's scans, with `move` and the exact and predicted inverse thresholds.

    `scans` holds each move's whole table of `changes`, and `size` is the weight that they added.
    The new columns are `ease_before`, `ease` and `ease_<predictor>`.
    """
    analysis = solve(graph)
    each = [sized_changes(analysis.network, move, None, size) for move in scans]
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
        ease_estimate=estimates_after(analysis, candidates),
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
    rows = [{"network": name, "move": move, **_row(part)} for move, part in _by_move(pairs)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _by_move(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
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


def findings(table: pd.DataFrame) -> list[str]:
    """What the rows show, as sentences, of which the first answers the question.

    There are none if the study has no network but its counterexample.
    """
    if (table["network"] == COUNTEREXAMPLE).all():
        return []
    crossing = table["through_infinity"].astype(bool)
    table = table.assign(
        through_infinity=crossing,
        **{k: table[f"r_{k}"].mask(crossing, table[f"r_{k}_ease"]) for k in PREDICTORS},
    ).dropna(subset=["slope", "estimate"])
    apart = table["network"] == COUNTEREXAMPLE
    moves, said = dict(_by_move(table[~apart])), []
    if "add" in moves:
        said += [_cause(moves["add"]), _best_pair(moves["add"])]
    else:
        said.append(
            "On the studied networks, r for addition is undefined: the effects do not vary."
        )
    said += [_comparison(move, rows) for move, rows in moves.items()]
    for row in table[apart & (table["move"] == "add")].itertuples():
        verdict = "holds up" if row.estimate >= _GOOD else "fails too"
        said.append(
            f"On a {COUNTEREXAMPLE}, which mixes slowly, the estimate {verdict}: for addition r is "
            f"{_span(pd.Series([row.estimate]))}, and it puts the best pair at place "
            f"{row.rank_estimate:,} of {row.pairs:,}."
        )
    if table["through_infinity"].any():
        said.append("Where a threshold passes through infinity, r is that of its reciprocal.")
    return said


def _cause(rows: pd.DataFrame) -> str:
    returns = rows["exact_returns"] > rows["exact_times"]
    if returns.mean() > 0.5:
        verdict = "The slope errs for addition because it linearises the return probabilities"
    else:
        verdict = "Here the return probabilities are not the main cause of the slope's error"
    return (
        f"{verdict}. With those exact and the coalescence times linear, r is "
        f"{_span(rows['exact_returns'])}; the other way round, it is {_span(rows['exact_times'])}. "
        f"The first is higher on {_count(returns)}."
    )


def _comparison(move: str, rows: pd.DataFrame) -> str:
    # For a removal, Table 1's r is negative where the slope is right.
    slope = rows["slope"].where((move != "remove") | rows["through_infinity"], -rows["slope"])
    sign = ", taken in the direction of the move" if move == "remove" else ""
    return (
        f"For {MOVE_NAMES[move]}, r is {_span(rows['estimate'])} for the estimate and "
        f"{_span(slope)} for the slope{sign}. The estimate has the higher r on "
        f"{_count(rows['estimate'] > slope)}."
    )


def _best_pair(rows: pd.DataFrame) -> str:
    estimate, slope = (_span(rows[f"rank_{name}"], ",") for name in ("estimate", "slope"))
    return f"The estimate puts the best addition at place {estimate}, and the slope at {slope}."


def _span(values: pd.Series, form: str = ".3f") -> str:
    ends = (format(value, form).replace("-", "−") for value in (values.min(), values.max()))
    return " to ".join(dict.fromkeys(ends))


def _count(holds: pd.Series) -> str:
    return f"{holds.sum()} of {counted(len(holds), 'network')}"
