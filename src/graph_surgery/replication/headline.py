"""The verdicts in a sentence or two, for the report and for the end of a run."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from graph_surgery.replication.claims import MAIN
from graph_surgery.replication.verdicts import VERDICTS

Row = Mapping[Any, Any]  # of claims.csv, with `paper` and `ours` as text


def standing(claim: Row) -> str:
    """The verdict, except that a claim that holds does so "as printed" or "within variation".

    A consistent claim holds as printed only if our own instances give the paper's value too.
    """
    if claim["verdict"] == "consistent":
        return "as printed" if claim["ours"] == claim["paper"] else "within variation"
    return "as printed" if claim["verdict"] == "reproduced" else str(claim["verdict"])


def main_conclusions(claims: Sequence[Row]) -> str:
    """How many of the paper's main conclusions hold, and in which sense."""
    counts = Counter(standing(claim) for claim in claims if claim["id"] in MAIN)
    tested, whole = len(MAIN) - counts["not tested"], f"its {len(MAIN)} main conclusions"
    sentences = []
    if tested < len(MAIN):
        share = f"Only {tested}" if tested else "None"
        sentences.append(f"{share} of {whole} could be tested in this run.")
    if tested:
        holding, varying, failing = (
            counts[k] for k in ("as printed", "within variation", "differs")
        )
        verb = "holds" if holding == 1 else "hold"
        text = f"{holding} of {'those' if sentences else whole} {verb} as printed"
        if varying:
            text += f"{',' if failing else ', and'} {varying} only within random variation"
        if failing:
            text += f", and {failing} {'does' if failing == 1 else 'do'} not hold"
        sentences.append(f"{text}.")
    return " ".join(sentences)


def headline(claims: Sequence[Row]) -> str:
    counts = Counter(claim["verdict"] for claim in claims)
    tally = ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS if counts[verdict])
    return (
        f"Does the paper replicate? {main_conclusions(claims)}\n"
        f"Verdicts on its {len(claims)} checkable statements: {tally}."
    )
