"""Warn if the rows chosen, or their labels, depend on a time zone that the file does not give."""

from dataclasses import replace

import numpy as np
import pandas as pd

from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import Column, ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.header import split
from graph_surgery.reading.tables.selection import chosen_rows, values_of
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

_OFFSETS = (-12, -6, 6, 14)  # hours from UTC: the extremes, and two between for times of day


def check_zones(
    grid: Grid, options: ReadOptions, notes: list[Note], by: Column | None = None
) -> None:
    labels = [one for one in (by, options.block, options.within) if ":" in str(one)]
    if not grid.unzoned or not (labels or options.where):
        return
    table = split(grid, options)
    in_utc = _outcome(table, options, labels)
    for name in filter(table.names.__contains__, grid.unzoned):
        others = (_shifted(table, table.find(name), hours) for hours in _OFFSETS)
        if any(_outcome(other, options, labels) != in_utc for other in others):
            notes.append(Note("no zone", column=name))


def _shifted(table: Table, column: int, hours: int) -> Table:
    used, words = np.setdiff1d(table.rows.column_codes(column), [0]), table.rows.words.copy()
    moments = pd.to_datetime(words[used], format="ISO8601", errors="coerce")
    words[used] = list(map(str, moments + pd.Timedelta(hours=hours)))
    return replace(table, rows=replace(table.rows, words=words))


def _outcome(table: Table, options: ReadOptions, labels: list[Column | None]) -> object:
    """The rows that meet the conditions, with their labels, or None if that is an error."""
    try:
        kept = chosen_rows(table, options, [])
        found = [values_of(table.take(kept), str(label)) for label in labels]
    except NetworkError:
        return None
    return kept.tolist(), [[values[code] for code in codes] for codes, values in found]
