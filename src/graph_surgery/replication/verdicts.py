"""The rule that turns a claim and the computed facts into a verdict."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from graph_surgery.replication.paper import MODELS, decimals
from graph_surgery.replication.statistics import central_interval

VERDICTS = {
    "reproduced": "equal to the paper at the printed precision",
    "consistent": "rests on a random instance, and the paper's value lies in the central 95% of "
    "the ensemble, with the bounds rounded to the printed precision",
    "differs": "anything else that was computed, however near",
    "not tested": "the run lacks the network in the paper's model, its data or its ensemble",
}
Get = Callable[[str, str], float]
Values = Mapping[tuple[str, str], float]


@dataclass(frozen=True)
class Claim:
    """`printed` is a number as the paper prints it, or "yes".

    `measure` computes ours from `get(network, quantity)`. A claim is judged on the ensembles if it
    asks about a random network, unless the model leaves it `fixed`. `cause` explains a difference.
    If `explains` is given, the cause is shown only when our value rounds to it.
    """

    id: str
    text: str
    printed: str
    measure: Callable[[Get], float]
    fixed: bool = False
    cause: str = ""
    explains: str | None = None
    detail: Callable[[Get], str] | None = None

    @property
    def decimals(self) -> int:
        return decimals(self.printed)

    @property
    def value(self) -> float:
        return 1.0 if self.printed == "yes" else float(self.printed)

    def show(self, value: float) -> str:
        """A value with three more digits than were printed."""
        if np.isnan(value):
            return "n/a"
        if self.printed == "yes":
            return "yes" if value else "no"
        return f"{value:.{self.decimals + 3}f}" if self.decimals else f"{value:g}"


def judge_all(
    claims: Iterable[Claim], facts: pd.DataFrame, ensembles: pd.DataFrame
) -> pd.DataFrame:
    """The table of claims.csv."""

    def values(table: pd.DataFrame) -> Values:
        return table.set_index(["network", "quantity"])["value"].to_dict()

    ours, seeds = values(facts), [values(table) for _, table in ensembles.groupby("seed")]
    rows = [(claim.id, claim.text, claim.printed, *_judge(claim, ours, seeds)) for claim in claims]
    return pd.DataFrame(rows, columns=["id", "claim", "paper", "ours", "verdict", "note"])


def _judge(claim: Claim, ours: Values, seeds: list[Values]) -> tuple[str, str, str]:
    asked: dict[tuple[str, str], None] = {}

    def get(network: str, quantity: str) -> float:
        asked[network, quantity] = None
        return ours[network, quantity]

    try:
        value = float(claim.measure(get))
        notes = [claim.detail(get)] if claim.detail else []
    except KeyError:
        return "", "not tested", f"No result for {list(asked)[-1][0]}."
    random = [key for key in asked if key[0] in MODELS and not claim.fixed]
    if not random:
        agrees = round(value, claim.decimals) == claim.value
        if not agrees and claim.printed != "yes":
            notes.insert(
                0, f"Gap {value - claim.value:+.{claim.decimals + 3 if claim.decimals else 0}f}."
            )
    elif seeds and all(key in seed for seed in seeds for key in random):
        draws = [claim.measure(_getter({**ours, **seed})) for seed in seeds]
        agrees, note = _against_ensemble(claim, np.array(draws, float))
        notes.insert(0, note)
    else:
        return claim.show(value), "not tested", "No ensemble was computed."
    if not agrees and (claim.explains is None or _rounds_to(value, claim.explains)):
        notes.append(claim.cause)
    verdict = "differs" if not agrees else "consistent" if random else "reproduced"
    return claim.show(value), verdict, " ".join(filter(None, notes))


def _rounds_to(value: float, printed: str) -> bool:
    return round(value, decimals(printed)) == float(printed)


def _getter(values: Values) -> Get:
    return lambda network, quantity: values[network, quantity]


def _against_ensemble(claim: Claim, draws: np.ndarray) -> tuple[bool, str]:
    defined = draws[~np.isnan(draws)]
    if not len(defined):
        return False, f"It applies to none of the {len(draws)} seeds."
    seeds = f"{len(defined)} seeds"
    if len(defined) < len(draws):
        seeds += " to which it applies"
    low, high = (round(bound, claim.decimals) for bound in central_interval(defined))
    inside = low <= claim.value <= high
    if claim.printed == "yes":
        return inside, f"Holds in {int(defined.sum())} of {seeds}."
    note = f"Central 95% of {seeds}: {low:.{claim.decimals}f} to {high:.{claim.decimals}f}."
    if not claim.decimals:
        note += f" Equal in {int((defined == claim.value).sum())}."
    if not inside:
        note += f" Gap {np.clip(claim.value, low, high) - claim.value:+.{claim.decimals}f}."
    return inside, note
