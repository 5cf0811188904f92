"""An xlsx sheet as rows of cells."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import chain
from typing import Any

import numpy as np

from graph_surgery.reading.choice import read_table
from graph_surgery.reading.decoding import Content, reporting_damage
from graph_surgery.reading.formats.isolation import converted
from graph_surgery.reading.formats.sheets import (
    chosen_sheet,
    filled_rows,
    never_calculated,
    sheet_grid,
    unmerged,
)
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid, Row, cell_text
from graph_surgery.support.errors import NetworkError

# The end of a formula that is not followed by a stored value other than 0.
_UNSURE = re.compile(rb"(</(\w+:)?f>|<(\w+:)?f\b[^>]*/>)(?!\s*<(\w+:)?v>[^<]*[^-0.<\s])")


def read_xlsx(content: Content, options: ReadOptions, notes: list[Note]) -> Grid:
    with reporting_damage("workbook"):
        sheets = {sheet.title: _rows(sheet) for sheet in content.once(_book, True).worksheets}
        name = chosen_sheet(sheets, options.sheet)
        rows, formulas = content.once(_sheet, name), content.once(_uncalculated, name)
    if formulas and _would_matter(rows, formulas, options):
        raise never_calculated(f"Cell {formulas[0].coordinate}")
    return sheet_grid("xlsx", name, rows)


def _sheet(content: Content, name: str) -> list[Row]:
    rows = list(_rows(content.once(_book, True)[name]))
    return unmerged(rows, content.once(_merged_ranges).get(name, []))


def _book(content: Content, values: bool) -> Any:
    """Open the workbook, with either the stored values of its formulas or the formulas."""
    import openpyxl  # loads slowly

    return openpyxl.load_workbook(BytesIO(content.data), read_only=True, data_only=values)


def _merged_ranges(content: Content) -> dict[str, list[tuple[int, int, int]]]:
    """Read merged ranges with calamine, since openpyxl makes an object of each cell in them."""
    parts = [part for part in content.members if "worksheets/" in part]
    if not any(b"mergeCell " in content.member(part) for part in parts):
        return {}
    return json.loads(converted("merged_ranges", content.data, "workbook"))


def _uncalculated(content: Content, name: str) -> list[Any]:
    """Find formulas never calculated. Scripts store them with no value, or with 0 and a flag."""
    parts = [part for part in content.members if "worksheets/" in part]
    if not any(_UNSURE.search(content.member(part)) for part in parts):
        return []
    pending = re.search(rb'fullCalcOnLoad="(1|true)"', content.member("xl/workbook.xml"))
    sheets = [content.once(_book, values)[name] for values in (True, False)]
    for sheet in sheets:
        sheet.reset_dimensions()
    return [
        written
        for stored, written in zip(*map(chain.from_iterable, sheets), strict=True)
        # A formula that gave empty text has the type "str".
        if written.data_type == "f" and stored.data_type == "n"
        if stored.value is None or (pending and stored.value == 0)
    ]


def _would_matter(rows: list[Row], formulas: list[Any], options: ReadOptions) -> bool:
    """Whether the network depends on these cells, tested by giving them two different values."""
    found = []
    with suppress(NetworkError):
        for value in "01":
            changed = {number: list(cells) for number, cells in rows}
            for formula in formulas:
                cells = changed.setdefault(formula.row, [])
                cells += [""] * (formula.column - len(cells))
                cells[formula.column - 1] = value
            grid = sheet_grid("", "", [Row(*row) for row in sorted(changed.items())])
            found.append(read_table(grid, options, []).links)
        one, other = found
        return one.pairs() != other.pairs() or not np.array_equal(one.weights, other.weights)
    return True


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    return filled_rows(list(map(_text, cells)) for cells in sheet.iter_rows())


def _text(cell: Any) -> str:
    text = cell_text(cell.value)
    if cell.data_type == "n" and text.isdecimal() and re.fullmatch("0+", cell.number_format or ""):
        return text.zfill(len(cell.number_format))  # the number 7, shown as 007
    return text
