"""What the table of the study of knockouts shows, in words."""

from collections.abc import Mapping

import pandas as pd

from graph_surgery.studies.questions import Question, span, verdict
from graph_surgery.support.words import counted, listed


def findings(table: pd.DataFrame, labels: Mapping[str, str]) -> list[str]:
    """The answer, and then the networks that it leaves out. Nothing if there is no network."""
    ratios, said = table["ratio"].dropna(), []
    if len(ratios):
        wins = int((ratios > 1).sum())
        said.append(
            f"{verdict(wins, len(ratios))} The best knockout helps more than the best removal on "
            f"{wins} of {counted(len(ratios), 'network')}. Its gain in 1/(b/c)* is "
            f"{span(ratios, '.1f')} times that of the removal."
        )
    if len(left := table["network"][table["ratio"].isna()]):
        said.append(
            f"There is no comparison on {listed(labels[name] for name in left)}: it needs a "
            "removal that helps, and a node whose loss leaves a connected network."
        )
    return said


QUESTION = Question(
    "knockouts",
    "Knockouts",
    "Does losing an individual matter more than losing a tie?",
    "knockouts/section.html",
    findings,
)
