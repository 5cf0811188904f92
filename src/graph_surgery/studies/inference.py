"""How far the observations behind one of the user's networks settle its threshold.

Under the network's model, with the user's interactions if any: the interval, the null test, and the
comparison among the values of a column. A network without the observations behind it gets the null
test, and the reason for having no more.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from graph_surgery.core.assessment import (
    Assessment,
    Question,
    analysis_sentences,
    scenario_sentences,
)
from graph_surgery.core.file_assessment import FileAssessment
from graph_surgery.core.files import NetworkFile
from graph_surgery.core.sensitivity import Sensitivity
from graph_surgery.inference.jackknife import LEVEL, Interval
from graph_surgery.inference.methods import paragraph
from graph_surgery.support.errors import NetworkError

TEXT_COLUMNS = ("network", "by", "meaning", "notes", "methods")
COLUMNS = [
    *("network", "by", "nodes", "observations", "threshold", "corrected", "low", "high"),
    *("inverse", "inverse_low", "inverse_high", "singletons"),
    *("null_median", "null_low", "null_high", "p_helps", "p_hinders", "meaning", "notes"),
    "methods",
]


class Inference(NamedTuple):
    """The first row is the whole network's, with an empty `by`; then one for each value.

    `meaning` states a row's result, and in the first row also the comparison. `notes` says what was
    assumed, or why a cell is empty. `panels` has what the figure shows, in values that JSON holds.
    The first row has the paragraph of `methods`.

    With the sensitivity analysis, a row follows for each `index` and `min_sightings`, and the first
    row has its conclusion in `sensitivity`.
    """

    table: pd.DataFrame
    panels: dict[str, Any]


def network_inference(
    name: str,
    file: NetworkFile,
    by: str | None = None,
    level: float = LEVEL,
    permutations: int = 1000,
    seed: int = 0,
    common: bool = False,
    sensitivity: bool = False,
) -> Inference:
    """Zero permutations skip the test."""
    if common and not by:
        raise NetworkError("`--common` is for a comparison. Give `--by …` too.")
    parts = FileAssessment(by, {})
    if by:
        parts = FileAssessment.of(file, Question(level, None, seed), by, common)
    question = Question(level, permutations or None, seed, tolerant=True)
    (whole,) = FileAssessment.of(file, question).solved[""]
    rows = [_row(value, found) for value, found in {"": [whole], **parts.parts}.items()]
    first, choices = rows[0], {}
    methods = [*scenario_sentences(whole.scenario), *analysis_sentences([whole])]
    columns = COLUMNS if whole.analysis.model.is_game else [*COLUMNS, "amplification"]
    if by:
        first["meaning"] = f"{whole.statement} {parts.comparison()}"
        first["notes"] = " ".join([*whole.notes, *parts.membership_notes()])
        methods += parts.comparison_methods()
    if sensitivity and whole.interval:
        varied = Sensitivity.of_file(file, Question(level, None, seed))
        first["sensitivity"], choices = varied.conclusion(), varied.intervals()
        rows += varied.rows()
        methods.append(varied.method())
        columns = [*columns, "index", "min_sightings", "sensitivity"]
    first["methods"] = paragraph(methods)
    table = pd.DataFrame(rows, columns=columns).assign(network=name)
    table = table.fillna(dict.fromkeys(TEXT_COLUMNS, ""))
    counts = {"nodes", "observations", "min_sightings"}.intersection(columns)
    table = table.astype(dict.fromkeys(counts, "Int64"))
    null = whole.null and {
        "observed": float(whole.null.observed),
        "nulls": whole.null.nulls.tolist(),
    }
    panels = {
        "payoff": whole.analysis.model.payoff,
        "effort": list(map(_plain, whole.effort() if whole.interval else ())),
        "null": null,
        "model": whole.analysis.model.description,
        "choices": [[*choice, one and _plain(one)] for choice, one in choices.items()],
        "by": by or "",
        "intervals": {value: one and _plain(one) for value, one in parts.intervals().items()},
    }
    return Inference(table, panels)


def _plain(interval: Interval) -> dict[str, float]:
    return {
        key: np.asarray(value).item() for key, value in vars(interval).items() if key != "model"
    }


def _row(value: str, part: list[Assessment] | NetworkError) -> dict[str, object]:
    if isinstance(part, NetworkError):
        return {"by": value, "notes": f"No result. {part}"}
    (found,) = part
    return {
        "by": value,
        "nodes": found.analysis.size,
        "observations": found.interval.observations if found.interval else None,
        **found.columns,
        "meaning": found.statement,
        "notes": " ".join(found.notes),
    }
