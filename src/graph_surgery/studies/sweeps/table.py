"""A sweep's table, from the rows of its batches."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from graph_surgery.models.names import ModelName


def sweep_table(
    cells: Sequence[Mapping[str, Any]],
    seeds: Sequence[int | None],
    moves: Sequence[str],
    rows: Iterable[Mapping[str, Any]],
) -> pd.DataFrame:
    """A row for each cell and seed, in that order. A cell is one combination of varied values."""
    found = {(row["cell"], row["seed"]): row for row in rows}
    columns = [*cells[0]["values"], "seed", "nodes", "edges", "threshold"]
    if any(ModelName.in_config(cell["model"]).quantity == "amplification" for cell in cells):
        columns.append("amplification")
    columns += [f"{kind}_{move}" for move in moves for kind in ("r", "helps", "best")]
    ordered = [{**found[cell["key"], seed], **cell["values"]} for cell in cells for seed in seeds]
    columns = list(dict.fromkeys([*columns, "note"]))  # `edges` may be a varied key too
    return pd.DataFrame(ordered, columns=columns).astype({"nodes": "Int64", "edges": "Int64"})
