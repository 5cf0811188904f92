"""Faulty rows: too many cells, a missing name, or several names in one cell."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from graph_surgery.reading.names import (
    ANY_MARK,
    BLANKS,
    LIST_MARK,
    NOT_AVAILABLE,
    lists_of_nodes,
    often_lists,
    unavailable,
)
from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.numerals import is_number
from graph_surgery.reading.options import OBSERVATION_LAYOUTS, ReadOptions
from graph_surgery.reading.tables.grid import WHITESPACE, Rows
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.arrays import Mask
from graph_surgery.support.errors import NetworkError

_MOST_EXCLUDED = 10  # the most names that an offered reading may exclude


def complete_rows(
    rows: Rows,
    individuals: Sequence[int],
    groups: Sequence[int],
    options: ReadOptions,
    notes: list[Note],
) -> Rows:
    """The rows with a name in each of the columns. Any other is an error, or is skipped."""
    codes = {k: rows.column_codes(k) for k in (*individuals, *groups)}
    used = np.zeros(len(rows.words), bool)
    for column in individuals:
        used[codes[column]] = True
    names = set(rows.words[used])
    unknown: set[str] = set()
    if options.skip_incomplete:
        unknown = names & NOT_AVAILABLE
    elif options.layout in OBSERVATION_LAYOUTS:
        unknown = unavailable(names)
    elif options.layout is None and all(map(is_number, names - NOT_AVAILABLE - BLANKS)):
        unknown = names & NOT_AVAILABLE
    unknown -= set(map(str, options.exclude))
    if doubtful := sorted(names & NOT_AVAILABLE - unknown - set(options.exclude)):
        notes.append(Note("na name", name=doubtful[0]))
    words = pd.Index(rows.words, dtype=object)
    lacking = {
        k: words.isin(BLANKS | (NOT_AVAILABLE if k in groups else unknown))[codes[k]] for k in codes
    }
    incomplete = np.any([np.zeros(len(rows), bool), *lacking.values()], axis=0)
    if incomplete.any() and not options.skip_incomplete:
        row = rows[int(incomplete.argmax())]
        advice = "Fill it in, or leave out such rows with `--skip-incomplete`."
        if doubtful:
            advice += f" That also drops the rows of {doubtful[0]!r}: rename it if it is a name."
        fault = (
            f"A name is missing in row {row.number} ({', '.join(row.cells)[:60]!r}). Rows like "
            f"it: {incomplete.sum():,}."
        )
        for column in groups or individuals[:1]:
            written = codes[column][codes[column] > 0]
            once = column in groups or len(np.unique(written)) == len(written)
            if once and codes[column][0] and 4 * len(written) < 3 * len(rows):
                raise NetworkError(
                    f"{fault} If a blank means the same as above, as in merged cells, fill it in."
                )
        raise UnclearError(f"{fault} {advice}", {"skip_incomplete": True})
    return drop_incomplete(rows, incomplete, notes)


def check_widths(table: Table) -> None:
    """Refuse a row with extra cells, which means that it was split in the wrong place."""
    names, rows, delimiter = table.names, table.rows, table.grid.delimiter
    if not delimiter or not (names or delimiter == WHITESPACE):
        return
    usual = len(names) or int(np.bincount(rows.lengths).argmax())
    longer = rows[rows.lengths > usual]
    which, columns, _ = longer.cells()
    if (columns >= usual).any():
        row = longer[int(which[columns >= usual][0])]
        advice = (
            "Put a name or number that contains the separator in double quotes, and give every "
            "column a heading."
        )
        if names and (rows.lengths == usual + 1).all() and is_number(row.cells[0]):
            advice += " R leaves out the heading of its row numbers, unless row.names = FALSE."
        raise NetworkError(
            f"There are {len(row.cells)} cells in row {row.number}, where {usual} were "
            f"expected. {advice}"
        )


def drop_incomplete(rows: Rows, incomplete: Mask, notes: list[Note]) -> Rows:
    if incomplete.all():
        raise NetworkError("Every row is incomplete, so nothing is left.")
    if incomplete.any():
        first = rows.numbers[incomplete.argmax()]
        notes.append(Note("incomplete", count=int(incomplete.sum()), row=first))
    return rows[~incomplete]


def check_single_names(
    names: Sequence[str], rows: Rows, options: ReadOptions, notes: list[Note]
) -> None:
    """Refuse or note a name that lists other nodes, so that it does not become a node unnoticed."""
    names = [name for name in names if name not in options.exclude] if options.exclude else names
    mark = ANY_MARK if often_lists(names) else LIST_MARK
    listed = [names[k] for k in lists_of_nodes(names, mark)]
    if listed and options.layout != "edges":
        number = rows.numbers[rows.counts(listed[:1]).argmax()]
        place = "cell" if options.layout in ("groups", "adjacency") else "row"
        few = len(listed) <= _MOST_EXCLUDED and 20 * rows.counts(listed).sum() <= len(rows)
        raise UnclearError(
            f"The cell {listed[0]!r} in row {number} lists several nodes. Give each a {place} "
            "of its own, or rename it if it is one node.",
            *([{"exclude": (*options.exclude, *listed)}] if few else []),
        )
    known = set(names)
    doubtful = [names[k] for k in lists_of_nodes(names, ANY_MARK)]
    doubtful += [n for n in names if known & (set(re.split(r"\s*[,;]\s*", n)) - {n})]
    if doubtful:
        notes.append(Note("compound name", name=doubtful[0]))
