"""Split a grid into title, header, body and footer, in the same way for every layout."""

import re
from dataclasses import replace
from statistics import mode

import numpy as np

from graph_surgery.reading.cells import OTHER, kind_of, mark_of
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import counts_rows, is_number, is_weight
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import WHITESPACE, Grid, Rows
from graph_surgery.reading.tables.hints import TOTALS, WEIGHT_ROLES, is_heading, named_ends, series
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

_TITLE_ROWS, _FOOTER_ROWS = 30, 10
_SEARCHED_CELLS = 60_000  # the number of cells that are searched for a recurring name


class FirstRow:
    """Evidence on whether the first row is a header. Names of nodes recur, and headings don't."""

    def __init__(self, rows: Rows) -> None:
        (self.number, self.cells), self.below = rows[0], rows[1:]
        self.filled = list(filter(None, self.cells))
        top = rows[: max(100, _SEARCHED_CELLS // len(self.cells))]
        later = top[~top.equal_to(self.cells)]
        known = set(later.words[np.unique(later.cells()[2])])
        self.repeated = [cell for cell in self.filled if cell in known]
        words = {cell for cell in self.filled if not is_number(cell)}
        self.is_distinct = bool(words) and words.isdisjoint(known)
        self.side = Profile(0, "", self.below)
        # R starts each row with its name or number, and gives that column no heading.
        width = len(self.cells)
        longer = (self.below.lengths == width + 1).all() and self.below.column_codes(width).any()
        named = (
            self.side.is_unique and self.side.is_full and (self.side.kind == "whole" or width > 3)
        )
        self.is_short = bool(longer and named and width > 1)


def split(grid: Grid, options: ReadOptions) -> Table:
    """Find the title, header and footer by their words, which do not recur in the body."""
    if not grid.rows:
        raise NetworkError("The file is empty: it lists no edges.")
    notes: list[Note] = []
    rows, start, side = grid.rows, 0, grid.rows[:99].column(0)
    # If most rows look like "Ann: Bo", a colon does not mark a title or footer.
    if sum(":" in cell and kind_of(cell) == "text" for cell in side) <= len(side) / 2:
        rows = _without_footer(rows, notes)
        start = _title_length(rows, grid.delimiter) if grid.header is None else 0
    grid = replace(
        grid, rows=rows, header=grid.header if options.header is None else options.header
    )
    if grid.header is False:
        return _table(grid, start, False, notes)
    if options.layout != "sightings" and _starts_with_sizes(rows):
        question = None if grid.header else Note("sizes", row=rows[0].number)
        return Table.of(grid, [], rows[1:], notes, question)
    if (known := _known_header(grid, options)) is not None:
        return _table(grid, known, True, notes)
    return _table(grid, start, grid.header, notes)


def _table(grid: Grid, start: int, header: bool | None, notes: list[Note]) -> Table:
    """Build the table from row `start` on. If `header` is None, infer it from the cells."""
    rows, first, question = grid.rows[start:], FirstRow(grid.rows[start:]), None
    if start:
        notes.append(Note("title", row=first.number))
    if header is None:
        header, question = _is_header(first), _question(first, notes)
    commented = _commented_header(grid, rows)
    if not header or (commented and len(first.repeated) > 1):  # The comment is the header.
        return Table.of(grid, commented, rows, notes, question)
    body = rows[~rows.equal_to(first.cells)]  # joined files repeat their header
    return Table.of(grid, [""] * first.is_short + first.cells, body, notes, question)


def _without_footer(rows: Rows, notes: list[Note]) -> Rows:
    """Drop remarks and a total below the table. A row that names a node is never dropped."""
    stop = len(rows)
    for k in range(len(rows) - 1, max(1, len(rows) - _FOOTER_ROWS), -1):
        text, *others = filter(None, rows[k].cells)
        total = text.lower() in TOTALS and all(map(is_number, others))
        if (others and not total) or is_weight(text) or rows[:k].counts([text]).any():
            break
        if total or ":" in text or rows[k].number > rows[k - 1].number + 1:
            stop = k
    if stop < len(rows):
        notes.append(Note("footer", row=rows[stop].number))
    return rows[:stop]


def _title_length(rows: Rows, delimiter: str) -> int:
    """Count the leading rows that are a title: they have the wrong shape and name no node."""
    usual = mode(rows[-200:].filled().tolist())
    for k in range(min(_TITLE_ROWS, len(rows) - 1)):
        row = FirstRow(rows[k:])
        count, widths = len(row.filled), (len(rows[-1].cells), row.below.width)
        shaped = count == usual or (count > 1 and len(row.cells) in widths) or _is_r_header(row)
        sentence = delimiter == WHITESPACE and count > usual + 1
        if (
            shaped
            or 2 * len(row.repeated) > count
            or ({*row.repeated} & {*row.filled[:2]} and not sentence)
        ):
            return k
    return 0


def _starts_with_sizes(rows: Rows) -> bool:
    """Whether the first row is "nodes edges", or Matrix Market's "nodes nodes edges"."""
    *nodes, edges = rows[0].cells
    counted = len(rows) > 3 and edges == str(len(rows) - 1) and len(nodes) in (1, 2)
    return counted and {*nodes} == {str(len({*rows[1:].column(0), *rows[1:].column(1)} - {""}))}


def _known_header(grid: Grid, options: ReadOptions) -> int | None:
    """Find the fullest row above the data that has recognised headings and is wide enough."""
    best, needed = None, max(2, grid.rows[-200:].filled().min() - 2)  # two may lack a heading
    for k in range(min(_TITLE_ROWS, len(grid.rows) - 1)):
        row, following = FirstRow(grid.rows[k:]), grid.rows[k + 1]
        if len(row.filled) > 1 and options.named_columns() & set(map(str.lower, row.filled)):
            return k
        stems = [[cell.rstrip("0123456789") for cell in one.cells[:2]] for one in (row, following)]
        apart = following.number > row.number + 1
        # A few headings may recur as the prompts of rows that were never filled in.
        fresh = [cell for cell in row.filled if is_heading(cell) and cell not in row.repeated]
        recurs = row.repeated and not row.is_distinct
        recurs = recurs and (len(fresh) <= len(row.repeated) or stems[0] == stems[1])
        if not apart and (recurs or (k and stems[0] == stems[1])):
            break  # data, such as "bird1, bird2" above "bird3, bird4"
        sentence = grid.delimiter == WHITESPACE and len(row.cells) > row.below.width
        caption = apart and (len(row.filled) < len(following.cells) or not row.is_distinct)
        known = any(map(is_heading, row.filled)) or named_ends(row.cells)
        headed = known and not any(map(is_number, row.filled))
        size = len(row.filled) + (not row.cells[0] and row.side.is_serial)  # Count row numbers too.
        if headed and size >= needed and not (sentence or caption):
            best, needed = k, size
            if named_ends(row.cells):
                break
    return best


def _is_header(row: FirstRow) -> bool:
    """Whether the first row is unlike the columns below it."""
    columns = [Profile(k, cell, row.below[:200]) for k, cell in enumerate(row.cells) if cell]
    words = [c for c in columns if kind_of(c.name) in ("text", "time")]
    unlike = [c for c in words if c.is_numeric or (c.kind == "time" and kind_of(c.name) != "time")]
    numbers = list(filter(is_number, row.filled))
    if len({c.name for c in columns if c.is_binary and c.counts and mark_of(c.name) == OTHER}) > 2:
        return True  # ids over columns of 0 and 1
    if len(row.filled) > 1 and counts_rows(row.filled):  # as pandas numbers the columns
        return not row.cells[0] or row.side.kind in ("text", "time")
    if len(numbers) > 2 and counts_rows(numbers) and row.is_distinct:
        return True  # as in "Group, 1, 2, 3"
    if {*row.repeated} & {*row.filled[:2]} or (
        2 * len(row.repeated) > len(columns) and not row.is_distinct
    ):
        # "a,b,weight" can still head a list that has a node "a", and names can head a matrix.
        entries = sum(all(map(is_weight, column.counts)) for column in unlike)
        return entries > 2 or any(c.role in WEIGHT_ROLES for c in unlike if c.position > 1)
    return bool(unlike) or (words == columns and not row.repeated and _are_headings(columns))


def _are_headings(columns: list[Profile]) -> bool:
    """For an all-text table: whether the names are recognised, numbered or unlike the body."""
    names = [column.name for column in columns]
    below = {_shape(cell) for column in columns for cell in column.counts}
    known = series(names) or any(map(is_heading, names))
    return bool(known or (below and below.isdisjoint(map(_shape, names))))


def _shape(cell: str) -> str:
    """The pattern of capitals, small letters and digits, such as "Aa9" for Bird12."""
    classes = ("9" if x.isdigit() else "A" if x.isupper() else "a" for x in cell)
    return re.sub(r"(.)\1+", r"\1", "".join(classes))


def _is_r_header(row: FirstRow) -> bool:
    """Whether the row is more likely R's header, which lacks its first cell, than a title."""
    if not (row.is_short and row.is_distinct):
        return False
    numbered = row.side.rises and not any(map(is_number, row.cells))
    return bool(row.cells[3:] or series(row.cells) or numbered)


def _question(row: FirstRow, notes: list[Note]) -> Note | None:
    """Return a question, or add a note, if R or pandas may have written this row as a header.

    A row "0, 1, 2" is a common edge, so it is queried only if the other weights have decimals.
    """
    width = len(row.cells)
    if _is_r_header(row) and width < 4 and not series(row.cells):
        return Note("short header", row=row.number)
    likely = row.cells[0] == "0" or (width > 3 and (row.below.lengths == width).all())
    if width > 2 and likely and counts_rows(row.cells) and row.side.is_numeric:
        last = row.below[:200].column(width - 1)
        if all("." in cell for cell in last) and any(cell.endswith(".0") for cell in last):
            return Note("numbered columns", row=row.number)
        notes.append(Note("counting row" if width == 3 else "numbered columns", row=row.number))
    return None


def _commented_header(grid: Grid, rows: Rows) -> list[str]:
    """A header written as the last comment above the data, as SNAP and numpy do."""
    above = [comment.cells for comment in grid.comments if comment.number < rows[0].number]
    first, *others = above[-1] if above else [""]
    numbered = first == "#" and grid.delimiter != WHITESPACE and counts_rows(rows.column(0))
    names = [*filter(None, [first if numbered else first.lstrip("#%/ ")]), *others]
    paired = named_ends(names) and not {"i", "u"} & {*names}
    return names if len(names) == len(rows[0].cells) and (numbered or paired) else []
