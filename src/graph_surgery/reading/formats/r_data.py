"""R's .rds, .rda and .RData files: data frames and matrices, also inside lists.

The `rdata` package parses them, in a process of its own, since a few bytes can declare a vector of
any length. `r_objects.py` turns each object into columns.
"""

import json
import re
from dataclasses import replace
from typing import Any

import pandas as pd

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.data_frames import frame_grid
from graph_surgery.reading.formats.isolation import converted
from graph_surgery.reading.notes import Note, first_few
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.hints import RELATION
from graph_surgery.support.errors import NetworkError

START = rb"RD[ABX][23]\r?\n|[XB]\n(\0\0\0[\2\3]|[\2\3]\0\0\0)|A\r?\n[23]\r?\n\d+\r?\n"
_CONVERT = (
    "Save an igraph graph as igraph::as_data_frame(graph), a sparse matrix as as.matrix(m), and a "
    'table inside another object alone, as in saveRDS(object$table, "table.rds").'
)


def read_r_data(content: Content, options: ReadOptions, notes: list[Note]) -> Grid:
    found = content.once(_objects)
    tables, wanted = found["tables"], options.relation
    if found["skipped"]:
        objects = (f"{name} ({kind})" if name else kind for name, kind in found["skipped"].items())
        notes.append(Note("r classes", objects=first_few(objects)))
        inside = any(f"{wanted}.".startswith(f"{name}.") for name in found["skipped"])
        if not tables or (inside and wanted not in [table["name"] for table in tables]):
            raise NetworkError(f"{notes[-1]} {_CONVERT}")
    if not tables:
        raise NetworkError(f"The R file holds no data frame or matrix. {_CONVERT}")
    names = [table["name"] for table in tables]
    has_kinds = any(RELATION.fullmatch(heading or "") for heading in tables[0]["across"])
    if len(tables) == 1 and has_kinds and str(wanted).lower() not in (names[0].lower(), "1"):
        wanted = None  # There is no object to choose, so the option is left for that column.
    return content.once(_grid, choose_relation(names, wanted, notes))


def _objects(content: Content) -> dict[str, Any]:
    found = json.loads(converted("r_data", content.data, "R file", encoding=content.encoding or ""))
    if "unsupported" in found:
        raise NetworkError(
            "The R file holds an object that cannot be parsed, such as a fitted model or an igraph "
            'graph. Save the table alone, as in saveRDS(table, "table.rds"), and a graph as '
            "igraph::as_data_frame(graph)."
        )
    limits.check_depth(found["depth"])
    return found


def _grid(content: Content, position: int) -> Grid:
    table = content.once(_objects)["tables"][position]
    frame = pd.DataFrame(dict(enumerate(table["columns"])), dtype=object)
    if table["across"]:
        frame.columns = pd.Index(table["across"])
    if labels := _row_labels(table["down"], table["across"], table["columns"]):
        frame.insert(0, "", labels, allow_duplicates=True)
        if not table["across"]:
            frame.columns = pd.RangeIndex(frame.shape[1])
    grid = frame_grid(frame, f"R data, object {table['name']!r}" if table["name"] else "R data")
    return replace(grid, unzoned=tuple(table.get("unzoned", ())))


def _row_labels(down: list[Any], across: list[str], columns: list[list[Any]]) -> list[Any]:
    """The row names, unless they are only the numbers that sorting or subsetting left behind.

    Whole numbers are ids if the headings have them too, or if no column could name the rows.
    """
    if not all(isinstance(name, int) for name in down):
        return down
    if any(isinstance(cell, str) for column in columns for cell in column):
        return []
    if all(re.fullmatch(r"[XV]?\d+", heading) for heading in across):
        headings = {int(heading.lstrip("XV")): heading.removeprefix("X") for heading in across}
        shared = len(headings.keys() & down)
        # R gives the headings V1, V2, … to any table without its own, such as an edge list.
        is_counted = list(headings) == list(range(1, len(across) + 1))
        if (shared == len(down) == len(across) > 3) if is_counted else (2 * shared > len(down)):
            return [headings.get(name, name) for name in down]
    marks = (sum(cell in (0, 1, None) for cell in column) for column in columns)
    # A square table whose headings are other names is a matrix, in the order of its headings.
    is_incidence = len(down) != len(across) and all(3 * count >= len(down) for count in marks)
    return down if is_incidence else []
