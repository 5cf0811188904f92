"""`--layout incidence`: a 0, a 1 or a count for each group and each individual."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, takewhile
from operator import eq

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from graph_surgery.reading.cells import ABSENT, OTHER, PRESENT, UNKNOWN, kind_of, mark_of
from graph_surgery.reading.layouts.fits import Fit, as_layout
from graph_surgery.reading.layouts.memberships import Members, list_groups
from graph_surgery.reading.layouts.named_rows import check_widths, complete_rows, drop_incomplete
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.names import unavailable
from graph_surgery.reading.notes import Note, UnclearError, first_few
from graph_surgery.reading.numerals import counts_rows, is_number
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Rows
from graph_surgery.reading.tables.hints import (
    NODE_ROLES,
    OCCASION_ROLES,
    WEIGHT_ROLES,
    role_of,
    roles_of,
    series,
)
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

# A whole number above 1, also as numpy writes it.
_COUNT = re.compile(r"([2-9]|[1-9]\d+)(\.0+)?(e\+00)?|[1-9]\.\d+e\+0[1-9]", re.I)


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose both orientations, if many columns hold only marks for present and absent."""
    chosen, asked = as_layout(options, "incidence"), options.layout is not None
    filled = [column for column in table.columns if column.counts]
    others = [column for column in filled if not column.is_binary]
    if not asked and len(filled) - len(others) < max(3, len(filled) / 3):
        return
    # If two other columns share names, the rows are more likely events that the marks describe.
    paired = (a.overlap(b) for a, b in pairwise(c for c in others if not c.is_unique))
    score = 8 - 5 * len(others) / max(len(filled), 1) - 4 * max(paired, default=0)
    if options.transpose or options.group_column or options.individual_column is not None:
        yield Fit(chosen, score, assumed=True)
        return
    labels = _label_columns(table, chosen)
    side = next((c for c in labels if c.is_unique and c.name not in ("", "X")), None)
    side = side or next((c for c in labels[:1] if c.is_unique), None)  # the numbers of the rows
    top = [column.name for column in table.columns if column.name and column not in labels]
    # It is positive if the columns are more like groups than the rows are.
    lean = 0.7 * (_group_score(top) - _group_score(side.cells, side.name)) if side else -1
    yield Fit(replace(chosen, transpose=True), score + min(max(lean, -1), 2))
    # Naming the column of groups fixes the orientation, unless its number is also a heading.
    if side and lean > -0.5 and table.given(table.argument(side)) == [side]:
        chosen = replace(chosen, group_column=(table.argument(side),))
    yield Fit(chosen, score, asked)


def _group_score(labels: list[str], heading: str = "ID") -> float:
    """Score labels as those of groups, which are dated or numbered, against individuals' names."""
    occasions = sum(role_of(x) in OCCASION_ROLES or kind_of(x) == "time" for x in labels)
    if role_of(heading) == "individual" and heading.lower() != "id":
        return -3
    if role_of(heading) in OCCASION_ROLES or 2 * occasions > len(labels):
        return 3
    if counts_rows(labels) and heading in ("", "X"):  # as R and pandas number the rows
        return 2
    if counts_rows(labels) or any(stem and run[1:] for stem, run in series(labels).items()):
        return 1
    return 0 if re.search(r"\d", "".join(labels)) else -0.5


def _has_few_marks(column: Profile) -> bool:
    """Whether most of a column's cells are not marks for present or absent."""
    odd = sum(count for cell, count in column.counts.items() if mark_of(cell) == OTHER)
    return 2 * odd > len(column.cells)


def _label_columns(table: Table, options: ReadOptions) -> list[Profile]:
    """The columns that describe the rows: those of text, and label-like ones at either edge."""
    named = (*options.group_column, options.individual_column, options.focal_column)
    labels = {column for one in named for column in table.given(one)}
    labels |= {c for c in table.columns if not c.is_numeric and _has_few_marks(c)}
    for columns in (table.columns, table.columns[::-1]):
        labels.update(takewhile(lambda c: c in labels or _is_label(table, c), columns))
    return [column for column in table.columns if column in labels]


def _is_label(table: Table, column: Profile) -> bool:
    """Whether a column describes the rows. One headed "Day 1" or "Ann Day" holds marks instead."""
    worded = all(roles_of(column.name)) and column.role not in WEIGHT_ROLES  # N and W are names
    known = worded or column.role == "trait" or not column.is_binary
    headed = (known and column.role not in NODE_ROLES) or column.name.lower() in ("", "id", "sum")
    return _has_few_marks(column) or bool(
        table.names and headed and not re.search(r"\d", column.name)
    )


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    if options.group_column if options.transpose else options.individual_column is not None:
        raise NetworkError(
            "The rows of this layout are groups, named by `--group-column …`, or else with "
            "`--transpose` individuals, named by `--individual-column …`."
        )
    check_widths(table)
    labels = _label_columns(table, options)
    entries = [
        c for c in table.columns if c not in labels and (c.name if table.names else not c.is_blank)
    ]
    if not entries or not all(column.is_binary for column in entries):
        entries = _with_common(table, entries, options, notes)
        labels = [column for column in labels if column not in entries]
    if table.names and not options.transpose:
        entries = _identified(entries, options, notes)
    rows = _without_sums(table.rows, notes)
    used = [column.position for column in entries]
    rows = _known_entries(replace(table, rows=rows), used, options, notes)
    _note_counts(replace(table, rows=rows), used, notes)
    seen = [column.name or str(k + 1) for k, column in enumerate(entries)]
    side = []
    if options.transpose:  # row numbers and traits may come before the names
        ranked = sorted(labels, key=lambda c: (counts_rows(c.cells), not c.name))
        ranked.sort(key=lambda column: (not column.is_unique, column.role not in NODE_ROLES))
        side = [c.position for c in table.given(options.individual_column) or ranked[:1]]
        rows = complete_rows(rows, side, [], options, notes)
        seen = rows.column(side[0]) if side else [str(k + 1) for k in range(len(rows))]
    table.note_unused([*used, *side], notes)
    if len(set(seen)) < len(seen):
        twice = seen[int(pd.Index(seen).duplicated().argmax())]
        raise NetworkError(f"The table has two individuals named {twice!r}.")
    row, entry = np.nonzero(_marks(rows, len(table.columns))[:, used] == PRESENT)
    members = (
        Members(seen, row, row, entry) if options.transpose else Members(seen, entry, row, row)
    )
    return list_groups("incidence", replace(table, rows=rows), members, options, notes)


def _with_common(
    table: Table, entries: list[Profile], options: ReadOptions, notes: list[Note]
) -> list[Profile]:
    """In a table of counts, add the outer columns that are too seldom 0 to look like marks."""
    found = set(entries)
    for column in table.unassigned(options):
        unheaded = (
            not column.role or column.run or (column.role in NODE_ROLES and not column.is_unique)
        )
        is_label = column.is_serial or column.name.lower() == "sum" or not unheaded
        if column.kind == "whole" and not (is_label or column in entries):
            if ABSENT in map(mark_of, column.cells):
                found.add(column)
            elif column not in table.given(options.individual_column):
                notes.append(Note("never absent", column=table.title(column.position)))
    return [column for column in table.columns if column in found]


def _note_counts(table: Table, used: list[int], notes: list[Note]) -> None:
    """Say that counts mean present. In one column alone, or as nines alone, they are doubtful."""
    _, columns, codes = table.rows.cells()
    counts = [code for code in np.unique(codes) if _COUNT.fullmatch(table.rows.words[code])]
    if (where := np.isin(columns, used) & np.isin(codes, counts)).any():
        cells, columns = table.rows.words[codes[where]], columns[where]
        odd = len(set(columns)) == 1 or set("".join(cells)) == {"9"}
        title = table.title(int(columns[0]))
        notes.append(Note("odd counts" if odd else "counts", cell=cells[0], column=title))


def _marks(rows: Rows, width: int) -> NDArray[np.int8]:
    """Classify each cell as ABSENT, PRESENT, UNKNOWN or OTHER."""
    row, column, codes = rows.cells()
    position, used = pd.factorize(codes)
    marks = np.full((len(rows), width), ABSENT, np.int8)
    kinds = [PRESENT if _COUNT.fullmatch(cell) else mark_of(cell) for cell in rows.words[used]]
    marks[row, column] = np.array(kinds, np.int8)[position]
    return marks


def _without_sums(rows: Rows, notes: list[Note]) -> Rows:
    """Drop the last row if it holds the columns' sums, whatever its label."""
    number, cells = rows[-1]
    large = sum(is_number(cell) and mark_of(cell) == OTHER for cell in cells)
    if len(rows) < 3 or large < max(3, len(cells) / 2):
        return rows
    amounts = [float(w) if _COUNT.fullmatch(w) else mark_of(w) == PRESENT for w in rows.words]
    _, columns, codes = rows[:-1].cells()
    sums = np.bincount(columns, np.array(amounts, float)[codes], rows.width)
    if 2 * sum(map(eq, (f"{total:.0f}" for total in sums), cells)) <= len(cells):
        return rows
    notes.append(Note("totals", row=number))
    return rows[:-1]


def _identified(entries: list[Profile], options: ReadOptions, notes: list[Note]) -> list[Profile]:
    """Keep the columns of identified individuals, and not one headed "unringed", for example."""
    unknown = unavailable([column.name for column in entries]) - set(options.exclude)
    shown = first_few(map(repr, sorted(unknown)))
    if unknown and not options.skip_incomplete:
        raise UnclearError(
            f"The column {shown} stands for unidentified individuals. Leave it out with "
            "`--skip-incomplete`, or rename it if it is one individual.",
            {"skip_incomplete": True},
        )
    if unknown:
        notes.append(Note("unidentified", names=shown))
    return [column for column in entries if column.name not in unknown]


def _known_entries(table: Table, used: list[int], options: ReadOptions, notes: list[Note]) -> Rows:
    """The rows whose entries are all 0, 1 or counts."""
    rows, marks = table.rows, _marks(table.rows, len(table.columns))[:, used]
    if (marks == UNKNOWN).any() and np.isin(marks, (PRESENT, UNKNOWN)).all():
        notes.append(Note("blanks"))
        return rows
    skippable = not options.transpose
    wrong = marks > (UNKNOWN if options.skip_incomplete and skippable else PRESENT)
    if wrong.any():
        row, entry = map(int, np.argwhere(wrong)[0])
        fault = (
            f"Row {rows[row].number} has {rows[row].cells[used[entry]]!r} under "
            f"{table.title(used[entry])}, where 0, 1 or a count is expected."
        )
        if marks[row, entry] == UNKNOWN and skippable:
            advice = (
                "Write 0 if it means absent, or else leave out such rows with `--skip-incomplete`."
            )
            raise UnclearError(f"{fault} {advice}", {"skip_incomplete": True})
        raise NetworkError(f"{fault} Correct it.")
    return drop_incomplete(rows, (marks == UNKNOWN).any(axis=1), notes)
