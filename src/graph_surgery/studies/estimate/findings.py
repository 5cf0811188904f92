"""What the table of the study of the estimate shows, in words."""

from collections.abc import Mapping

import pandas as pd

from graph_surgery.studies.estimate.computation import COUNTEREXAMPLE, PREDICTORS, by_move
from graph_surgery.studies.questions import Question, span
from graph_surgery.support.words import counted, decimal
from graph_surgery.surgery.choices import MOVE_NAMES

_GOOD = 0.8  # the r from which a prediction counts as good


def findings(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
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
    moves, said = dict(by_move(table[~apart])), []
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
            f"{decimal(row.estimate, 3)}, and it puts the best pair at place "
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
        f"{span(rows['exact_returns'], '.3f')}; the other way round, it is "
        f"{span(rows['exact_times'], '.3f')}. The first is higher on {_count(returns)}."
    )


def _comparison(move: str, rows: pd.DataFrame) -> str:
    # For a removal, Table 1's r is negative where the slope is right.
    slope = rows["slope"].where((move != "remove") | rows["through_infinity"], -rows["slope"])
    sign = ", taken in the direction of the move" if move == "remove" else ""
    return (
        f"For {MOVE_NAMES[move]}, r is {span(rows['estimate'], '.3f')} for the estimate and "
        f"{span(slope, '.3f')} for the slope{sign}. The estimate has the higher r on "
        f"{_count(rows['estimate'] > slope)}."
    )


def _best_pair(rows: pd.DataFrame) -> str:
    estimate, slope = (span(rows[f"rank_{name}"], ",") for name in ("estimate", "slope"))
    return f"The estimate puts the best addition at place {estimate}, and the slope at {slope}."


def _count(holds: pd.Series) -> str:
    return f"{holds.sum()} of {counted(len(holds), 'network')}"


QUESTION = Question(
    "estimate",
    "Addition",
    "Why does the slope fail for addition?",
    "estimate/section.html",
    findings,
)
