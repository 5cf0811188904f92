"""Rows that list several names, across columns or in one cell: groups and adjacency lists."""

import re

import numpy as np
import pandas as pd

from graph_surgery.reading.layouts.memberships import Members
from graph_surgery.reading.layouts.named_rows import check_single_names
from graph_surgery.reading.names import ANY_MARK, FILLERS, NOT_AVAILABLE, split_lists, unavailable
from graph_surgery.reading.notes import Note, first_few
from graph_surgery.reading.numerals import is_number, numbered
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.arrays import Indices


def list_members(
    table: Table, columns: list[Profile], options: ReadOptions, notes: list[Note]
) -> Members:
    """The names in the columns, row by row. In each row, the first column's names come first."""
    positions = [column.position for column in columns]
    if table.names and not options.transpose:
        notes.append(Note("members", columns=first_few(map(table.title, positions))))
        for other in table.unassigned(options):
            if (
                other.position > positions[0]
                and other not in columns
                and not other.role
                and other.lists
            ):
                notes.append(Note("other lists", column=table.title(other.position)))
    table.note_unused([*positions, *(c.position for c in table.given(options.focal_column))], notes)
    row, column, codes = table.rows.cells()
    inside = np.flatnonzero(np.isin(column, positions))
    inside = inside[np.argsort(2 * row[inside] + (column[inside] != positions[0]), kind="stable")]
    row, column, (cell, distinct) = row[inside], column[inside], pd.factorize(codes[inside])
    parts = _parts(table.rows.words[distinct].tolist(), cell, column, columns, options, notes)
    sizes = np.array(list(map(len, parts)), np.intp)
    coded, names = numbered([name for part in parts for name in part])
    entry = np.repeat(np.arange(len(cell)), sizes[cell])
    before = (sizes.cumsum()[cell] - sizes[cell].cumsum())[entry]
    individuals = coded[before + np.arange(len(entry))]
    groups = column if options.transpose else row

    fillers = _fillers(names, individuals, groups[entry])
    if shown := sorted(fillers - {""}):
        notes.append(Note("fillers", cells=first_few(map(repr, shown))))
    real = np.array([name not in fillers for name in names], bool)[individuals]
    individuals, kept = pd.factorize(individuals[real])
    names = [names[k] for k in kept]
    check_single_names(names, table.rows, options, notes)
    return Members(names, individuals, row[entry][real], groups[entry][real])


def _parts(
    texts: list[str],
    cell: Indices,
    column: Indices,
    columns: list[Profile],
    options: ReadOptions,
    notes: list[Note],
) -> list[list[str]]:
    """Split each distinct cell into names, if its column may hold lists."""
    first = set(cell[column == columns[0].position].tolist())
    lists = set(cell[np.isin(column, [c.position for c in columns if c.lists])].tolist())
    adjacency = options.layout == "adjacency"
    if len(columns) == 1:
        lists = first
    elif len(columns) == 2 and (adjacency or _recur_in_lists({texts[k] for k in first}, texts)):
        lists |= set(cell.tolist()) - first  # "Mary-Ann" is no list if it also heads a row
    parts = split_lists([text if k in lists else "" for k, text in enumerate(texts)])
    if several := [text for text, part in zip(texts, parts, strict=True) if len(part) > 1]:
        notes.append(Note("lists", cell=several[0]))
    parts = [part or [text] for part, text in zip(parts, texts, strict=True)]
    if adjacency:  # as in "Ann: Bo Cy"
        return [re.split(r":\s+", head.rstrip(":,;"), maxsplit=1) + rest for head, *rest in parts]
    return parts


def _recur_in_lists(heads: set[str], cells: list[str]) -> bool:
    """Whether the first column has single names, such as focal animals, that recur in lists."""
    lists = (parts for parts in map(ANY_MARK.split, cells) if len(parts) > 1)
    return not any(map(ANY_MARK.search, heads)) and sum(bool(heads & {*x}) for x in lists) > 1


def _fillers(names: list[str], individuals: Indices, groups: Indices) -> set[str]:
    """The values that only pad short rows, such as NA or 0."""
    found = (set(names) & FILLERS) | unavailable(names)
    for name in set(names) & {"0", *NOT_AVAILABLE}:
        holders = groups[individuals == names.index(name)]
        wordy = name == "0" and not any(is_number(other) for other in names if other != "0")
        if wordy or len(np.unique(holders)) < len(holders):
            found.add(name)
    return found
