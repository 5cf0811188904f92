"""How far the observations behind one of the user's networks settle its threshold.

Under the paper's model, with the user's interactions if any: the interval, the null test, and the
comparison among the values of a column. A finished network gets the null test, and the reason
for having no more.
"""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from graph_surgery.api.arguments import ModelChoice
from graph_surgery.api.assessment import Assessment, Parts, assess, intervals_of
from graph_surgery.api.scenario import Scenario
from graph_surgery.inference.jackknife import LEVEL
from graph_surgery.inference.sentences import comparison_sentence
from graph_surgery.plots.inference import inference_figure
from graph_surgery.reading.cleaning import Reading
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import read, read_by
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.files import PathLike
from graph_surgery.support.spelling import spelled

TEXT_COLUMNS = ("network", "by", "meaning", "notes")
COLUMNS = [
    *("network", "by", "nodes", "observations", "threshold", "corrected", "low", "high"),
    *("inverse", "inverse_low", "inverse_high", "singletons"),
    *("null_median", "null_low", "null_high", "p_helps", "p_hinders", "meaning", "notes"),
]


class Inference(NamedTuple):
    """The first row is the whole network's, with an empty `by`; then one for each value.

    `meaning` states a row's result, and in the first row also the comparison. `notes` says what was
    assumed, or why a cell is empty.
    """

    table: pd.DataFrame
    figure: Figure


def network_inference(
    name: str,
    path: PathLike,
    options: ReadOptions,
    by: str | None = None,
    level: float = LEVEL,
    permutations: int = 1000,
    seed: int = 0,
    interactions: tuple[Path, ReadOptions] | None = None,
) -> Inference:
    """Call this, and save the figure, inside `style.styled()`. Zero permutations skip the test."""
    scenario = _scenario(read(Path(path), options), read(*interactions) if interactions else None)
    (whole,), reasons = assess(scenario, None, None, seed), []
    try:
        (whole,) = assess(scenario, level, None, seed)
    except NetworkError as error:
        reasons.append(f"No interval. {error}")
    try:
        whole = replace(whole, null=assess(scenario, None, permutations or None, seed)[0].null)
    except NetworkError as error:
        reasons.append(f"No null test. {error}")
    rows = [_row(whole, reasons)]

    parts: Parts = {}
    gifts = read_by(*interactions, by) if interactions and by else {}
    no_gifts = NetworkError("The interactions have no rows for it.") if interactions else None
    for value, reading in (read_by(Path(path), options, by) if by else {}).items():
        try:
            parts[value] = found = assess(
                _scenario(reading, gifts.get(value, no_gifts)), level, None, seed
            )
            rows.append(_row(found[0], []) | {"by": value})
        except NetworkError as error:
            parts[value] = error
            rows.append({"by": value, "notes": spelled(f"No result. {error}")})
    if by:
        compared = {value: found for value, found in intervals_of(parts).items() if found}
        rows[0]["meaning"] = f"{rows[0]['meaning']} {comparison_sentence(compared, by)}".strip()

    table = pd.DataFrame(rows, columns=COLUMNS).assign(network=name)
    table = table.fillna(dict.fromkeys(TEXT_COLUMNS, ""))
    table = table.astype({"nodes": "Int64", "observations": "Int64"})
    effort = whole.effort() if whole.interval else ()
    return Inference(table, inference_figure(effort, whole.null, by or "", intervals_of(parts)))


def _scenario(reading: Reading | NetworkError, gifts: Reading | NetworkError | None) -> Scenario:
    if isinstance(reading, NetworkError):
        raise reading
    if isinstance(gifts, NetworkError):
        raise gifts
    choice = ModelChoice(interactions=gifts.graph if gifts else None)
    return Scenario.of(reading.graph, "weight", choice)


def _row(found: Assessment, reasons: list[str]) -> dict[str, object]:
    return {
        "by": "",
        "nodes": len(found.analysis.network.labels),
        "observations": found.interval.observations if found.interval else None,
        **found.columns,
        "meaning": f"{found.conclusion} {found.warning}".strip(),
        "notes": spelled(" ".join([*reasons, *found.notes])),
    }
