"""What all workbooks share: choosing a sheet, and its rows as a table."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from graph_surgery.reading import limits
from graph_surgery.reading.notes import UnclearError
from graph_surgery.reading.tables.grid import Grid, Row, Rows
from graph_surgery.support.errors import NetworkError, suggestion


def filled_rows(lines: Iterable[list[str]]) -> Iterator[Row]:
    size = 0
    for number, texts in enumerate(lines, 1):
        size += len(texts) + 1
        if size > limits.MAX_BYTES // 8:
            raise NetworkError(f"The sheet has more than the limit of {size - 1:,} cells.")
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            yield Row(number, texts)


def chosen_sheet(sheets: Mapping[str, Iterable[Row]], wanted: str | None) -> str:
    """The name of the sheet asked for, or else of the only one that holds a table."""
    if not sheets:
        raise NetworkError("The workbook has no sheet.")
    if wanted is not None:
        if wanted not in sheets:
            raise NetworkError(f"There is no sheet {wanted!r}. {suggestion(wanted, sheets)}")
        return wanted
    tables = [name for name, rows in sheets.items() if _holds_table(rows)]
    if len(tables) > 1:
        raise UnclearError(
            f"Several sheets hold a table: {', '.join(map(repr, tables))}. Choose with "
            "`--sheet …`.",
            *({"sheet": name} for name in tables),
        )
    return (tables or list(sheets))[0]


def _holds_table(rows: Iterable[Row]) -> bool:
    """Whether two rows have several cells. No more rows are parsed than it takes to tell."""
    return len(list(islice((row for row in rows if sum(map(bool, row.cells)) > 1), 2))) == 2


def unmerged(rows: list[Row], ranges: Iterable[tuple[int, int, int]]) -> list[Row]:
    """Copy the value of a vertically merged cell into each of its rows.

    A range is its first row, last row and column, from 1. Across columns the value stays in the
    first, so that a merged title is still one cell.
    """
    numbers = [row.number for row in rows]
    for first, last, column in ranges:
        spanned = rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
        if spanned and spanned[0].number == first and len(spanned[0].cells) >= column:
            for _, cells in spanned[1:]:
                cells += [""] * (column - len(cells))
                cells[column - 1] = spanned[0].cells[column - 1]
    return rows


def sheet_grid(format_name: str, name: str, rows: list[Row]) -> Grid:
    width = max((len(row.cells) for row in rows), default=0)
    limits.check_cells(width * len(rows))
    rows = [Row(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    data = [row for row in rows if not re.match(r"[#%]\s", row.cells[0])]
    return Grid(f"{format_name}, sheet {name!r}", Rows.of(data))


def never_calculated(place: str) -> NetworkError:
    return NetworkError(
        f"{place} holds a formula that has never been calculated. Open the workbook in a "
        "spreadsheet program, recalculate it, and save it."
    )
