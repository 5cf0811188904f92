"""Find the matrix in a table: full or one triangle, with labels on two sides, one, or none."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graph_surgery.reading import limits
from graph_surgery.reading.names import whole_numbers
from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.numerals import counts_rows, is_empty, is_missing, is_weight
from graph_surgery.reading.tables.grid import Grid, Row
from graph_surgery.reading.tables.hints import TOTALS

_MARGIN = 8  # the most rows above a matrix, or columns before it


@dataclass
class Square:
    """`cells[k, m]` is in the row `down[k]` and the column `across[m]`, on line `places[k]`."""

    down: list[str]
    across: list[str]
    cells: NDArray[Any]
    places: list[int]
    labelled: bool = False  # on both sides, which rules out an edge list
    ragged: bool = False  # without labels, so that a row's first cell may be on the diagonal
    skipped: int = 0

    def triangles(self) -> tuple[list[str], list[str]]:
        """The cells above the diagonal, and their mirror images."""
        above = np.triu_indices(len(self.down), 1)
        return self.cells[above].tolist(), self.cells.T[above].tolist()

    def is_undirected(self) -> bool:
        upper, lower = self.triangles()
        return upper == lower or is_empty(upper) or is_empty(lower)

    def has_no_loops(self) -> bool:
        return is_empty(self.cells.diagonal().tolist())


def find_square(grid: Grid) -> Square | None:
    """Find a matrix below any title. A labelled one may also lie below rows of categories."""
    if len(grid.rows) > grid.rows.width + _MARGIN:
        return None
    limits.check_cells(len(grid.rows) * grid.rows.width)
    rows = _labels_on_top(list(grid.rows))
    tops = range(min(_MARGIN, len(rows) - 1))
    title = next((top for top in tops if not _is_title(rows[top].cells, rows[-1].cells)), _MARGIN)
    for top in tops:
        if _are_names(rows[top].cells) and (square := _labelled(rows[top:], grid.header)):
            return replace(square, skipped=top)
    for top in tops[: title + 1]:
        square = _labelled(rows[top:], grid.header) or _half_labelled(rows[top:], grid.header)
        if square := square or _unlabelled(rows[top:]):
            return replace(square, skipped=top)
    return None


def _is_title(cells: list[str], last: list[str]) -> bool:
    filled = list(filter(None, cells))
    return len(filled) < 2 or not (len(filled) == len(last) or _are_entries(filled))


def _are_entries(cells: list[str]) -> bool:
    """Whether at least 70% of the filled cells are numbers."""
    filled = [cell for cell in cells if not is_missing(cell) and cell != "x"]
    return bool(filled) and sum(map(is_weight, filled)) >= 0.7 * len(filled)


def _are_names(cells: Collection[str]) -> bool:
    return 2 * sum(is_weight(cell) or is_missing(cell) for cell in cells) <= len(cells)


def _labels_on_top(rows: list[Row]) -> list[Row]:
    """Move the column labels to the top if they are below the triangle, as in SOCPROG."""
    labels = list(filter(None, rows[-1].cells))
    above, body = rows[: -1 - len(labels)], rows[-1 - len(labels) : -1]
    lower = not any(cell for k, row in enumerate(body) for cell in row.cells[k + 2 :])
    if lower and len(labels) > 2 and labels == [row.cells[0] for row in body]:
        return [*above, Row(body[0].number, ["", *labels]), *body]
    return rows


def _cropped(rows: list[Row]) -> list[Row]:
    """Remove empty margins, and any attributes, row numbers or totals beside a labelled matrix."""
    columns = list(zip_longest(*(row.cells for row in rows), fillvalue=""))
    used = [k for k, column in enumerate(columns) if any(column)]
    kept = list(range(used[0], used[-1] + 1))
    for side in used[:_MARGIN]:
        labels = set(columns[side][1:])
        named = [k for k in used if k > side and columns[k][0] in labels]
        others = [columns[k] for k in {*used} - {side, *named}]
        complete = len(named) == len(labels) == len(rows) - 1 and all(map(_is_margin, others))
        # Numbers without a heading are entries, if names come before them.
        worded = _are_names(columns[side][:1]) or _are_names(labels)
        if complete and (worded or not _are_names(columns[used[0]])):
            kept = [side, *named]  # The last such column wins, so ids beat row numbers.
    return [Row(number, [cells[k] for k in kept if k < len(cells)]) for number, cells in rows]


def _is_margin(column: tuple[str, ...]) -> bool:
    """Whether a column holds totals, row numbers or words, and so cannot belong to a node."""
    heading, *cells = column
    return heading.lower() in TOTALS or counts_rows(cells) or not any(map(is_weight, cells))


def _square(labels: list[str], rows: list[Row], start: int = 0) -> Square | None:
    """Build a square from column `start` on, if it holds numbers. A triangle may be ragged."""
    lines, size = [row.cells[start:] for row in rows], len(labels)
    fitting = len(lines) == size and not any(any(line[size:]) for line in lines)
    if not (fitting and _are_entries([cell for line in lines[:60] for cell in line])):
        return None
    if all(len(line) == len(lines[0]) - k for k, line in enumerate(lines)):
        lines = [[""] * (size - len(line)) + line for line in lines]
    cells = np.array([(line + [""] * size)[:size] for line in lines], object)
    return Square(labels, labels, cells, [row.number for row in rows])


def _labelled(rows: list[Row], header: bool | None) -> Square | None:
    """Find a matrix with both row and column labels. R writes no cell for the corner."""
    if header is False:
        return None
    (_, head), *body = _cropped(rows)
    down = ["".join(row.cells[:1]) for row in body]
    head = head[: max((k + 1 for k, cell in enumerate(head) if cell), default=0)]
    corner, across = head[: -len(down)], head[-len(down) :]
    if len(across) != len(down) or len(corner) > 1 or not all(down + across):
        return None
    # If only the columns are labelled, a triangle's first entries could be mistaken for row labels.
    distinct = corner or across == down or max(len(row.cells) for row in body) > len(across)
    square = _square(down, body, 1) if distinct and (down[2:] or corner == [""]) else None
    if not square:
        return None
    square.across, square.labelled = across, True
    worded = header or _are_names(across) or _are_names(down)
    return _matched(square) if worded or _numbers_are_labels("".join(corner), square) else None


def _matched(square: Square) -> Square | None:
    """Match the column labels to the row labels. R and pandas number a side without names."""
    down, across = square.down, square.across
    if across == [f"V{k + 1}" for k in range(len(down))] and not {*across} & {*down}:
        return replace(square, across=down)
    spelt = dict(zip(_keys(down), down, strict=True))
    if len(spelt) == len(down):
        across = [spelt.get(key, label) for key, label in zip(_keys(across), across, strict=True)]
    if len({*down} & {*across}) >= 0.8 * len(down) - 1:  # any that differ are reported later
        return replace(square, across=across)
    # A table of groups by individuals may be square, but is asymmetric and has a filled diagonal.
    if len(spelt) < max(3, len(down)) or not (square.is_undirected() or square.has_no_loops()):
        return None
    numbered = counts_rows(_keys(down)) or all(map(str.endswith, across, down))  # 7 under "ID_7"
    return replace(square, down=square.across) if numbered else square


def _keys(labels: list[str]) -> list[str]:
    """R turns the column labels "7" and "Mary Ann" into "X7" or "V7" and "Mary.Ann".

    R and pandas read the row label "007" as 7, and leave the one on top as it is.
    """
    bare = [re.sub(r"^[XV](?=\d)", "", label) for label in labels]
    bare = [re.sub(r"(?<=\de)\.(?=\d\d$)", "+", label) for label in bare]  # X1e.05
    return [
        re.sub(r"^0+(?=\d)|[\W_]", "", unicodedata.normalize("NFC", label)).casefold()
        for label in whole_numbers(bare, [], mixed=True)
    ]


def _numbers_are_labels(corner: str, square: Square) -> bool:
    """Whether a numeric first row and column are labels. Raise if they may be weights too."""
    labels = whole_numbers(square.down, [], mixed=True)
    if len({*labels}) < len(labels):
        return False
    if not is_weight(corner) and corner not in square.cells.diagonal():
        return True  # The corner is neither a weight nor the diagonal's blank or dash.
    odd = {*_keys(square.across)} ^ {*_keys(labels)}  # two, if a triangle lacks its empty row
    if not all(map(str.isdecimal, labels)) or len(odd) > 2:
        return False
    # With a blank diagonal, labels are known by counting up, or by exceeding every entry.
    counting = counts_rows(_keys(labels))
    digits = max((len(cell) for cell in square.cells.flat if cell.isdecimal()), default=0)
    if not corner and len(labels) > 3 and (counting or min(map(len, labels)) > digits):
        return True
    if (counting or not corner) and not odd:
        raise UnclearError(Note("labels or weights"), {"header": True}, {"header": False})
    return False


def _strict_square(labels: list[str], rows: list[Row], start: int = 0) -> Square | None:
    """Like `_square`, but stricter about the shape and first row, since labels are lacking."""
    first, width = rows[0].cells[start:], max(len(row.cells) for row in rows) - start
    wide = width >= len(rows) - (not any(first))  # a lower triangle may lack its diagonal
    entries = all(is_weight(cell) or is_missing(cell) or cell == "x" for cell in first)
    distinct = len({*labels} - {""}) == len(labels) > 2
    return _square(labels, rows, start) if wide and entries and distinct else None


def _half_labelled(rows: list[Row], header: bool | None) -> Square | None:
    """Find a matrix that has only column labels, or only row labels."""
    rows = _cropped(rows)
    top, side = rows[0].cells, ["".join(row.cells[:1]) for row in rows]
    if header is not False and (square := _strict_square(top, rows[1:])):
        numbered = top[0] == "0" and counts_rows(top)  # as pandas numbers the columns
        if header or _are_names(top) or (len(top) > 3 and (numbered or square.is_undirected())):
            return square
    return _strict_square(side, rows, 1) if _are_names(side) else None


def _unlabelled(rows: list[Row]) -> Square | None:
    """Find a matrix without labels, restoring the blank row of a triangle with no diagonal."""
    lengths = sorted(len(row.cells) for row in rows)
    ragged = lengths == list(range(1, len(rows) + 1))
    if lengths[-1] == len(rows) + 1:
        if not any(cell for k, row in enumerate(rows) for cell in row.cells[k + 1 :]):
            rows = [Row(0, []), *rows]
        elif not any(cell for k, row in enumerate(rows) for cell in row.cells[: k + 1]):
            rows = [*rows, Row(0, [])]
    if lengths[0] < lengths[-1] < 5 and not ragged:  # an edge list that lacks a weight
        return None
    square = _strict_square([str(k + 1) for k in range(len(rows))], rows)
    return square and replace(square, ragged=ragged)
