"""A sheet of an xls or ods workbook as rows of cells, through calamine."""

import json
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.isolation import converted
from graph_surgery.reading.formats.sheets import (
    chosen_sheet,
    filled_rows,
    never_calculated,
    sheet_grid,
    unmerged,
)
from graph_surgery.reading.formats.xml_tree import parse
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid, Row, cell_text

# A FORMULA record: its type and length, a row, a column and a style, then the stored result, two
# bytes of flags, four unused ones, and the length of the expression.
_FORMULA = re.compile(
    rb"\x06\x00(?=([\x17-\xff])\x00...\x00..(.{8})[\x00-\x3f]\x00.{4}(.)\x00)", re.S
)
_FIXED_BYTES = 22
_NO_RESULT = (b"\x03\x00\x00\x00\x00\x00\xff\xff", bytes(8))  # empty text, or 0


def read_xls(content: Content, options: ReadOptions, notes: list[Note]) -> Grid:
    sheets = content.once(_sheets, 0)
    results = [
        result
        for length, result, expression in _FORMULA.findall(content.data)
        if length[0] == _FIXED_BYTES + expression[0]
    ]
    # Spreadsheet programs add a summary to the file, and xlwt, which cannot calculate, does not.
    scripted = "SummaryInformation".encode("utf-16-le") not in content.data
    if scripted and results and all(result in _NO_RESULT for result in results):
        raise never_calculated("The workbook")
    name = chosen_sheet(sheets, options.sheet)
    merged = content.once(_xls_merged_ranges)
    return sheet_grid("xls", name, unmerged(sheets[name], merged.get(name, [])))


def _xls_merged_ranges(content: Content) -> dict[str, list[tuple[int, int, int]]]:
    return json.loads(converted("merged_ranges", content.data, "workbook"))


def _ods_sheets(content: Content) -> tuple[dict[str | None, Element], dict[str, list[Row]]]:
    """Each sheet as XML, and as rows."""
    text = content.member("content.xml").decode(errors="replace")
    tables = {_attributes(table).get("name"): table for table in parse(text).iter("table")}
    for table in tables.values():
        limits.check_cells(_size(table))
    return tables, _sheets(content, len(text))


def read_ods(content: Content, options: ReadOptions, notes: list[Note]) -> Grid:
    tables, sheets = content.once(_ods_sheets)
    name = chosen_sheet(sheets, options.sheet)
    meta = content.member("meta.xml") if "meta.xml" in content.members else b""
    scripted = not re.search(rb"generator>[^<]*Office", meta)
    for cell in tables[name].iter("table-cell") if name in tables else ():
        given = _attributes(cell)
        stored = given.get("value") or given.get("string-value") or "".join(cell.itertext())
        if "formula" in given and scripted and stored in ("", "0", "0.0"):
            raise never_calculated(f"The sheet {name!r}")
    merged = _merged_ranges(tables[name]) if name in tables else []
    return sheet_grid("ods", name, unmerged(sheets[name], merged))


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _count(element: Element, kind: str) -> int:
    count = _attributes(element).get(f"number-{kind}", "")
    return int(count[:18]) if count.isdecimal() else 1


def _merged_ranges(table: Element) -> Iterator[tuple[int, int, int]]:
    number = 1
    for row in table.iter("table-row"):
        column = 1
        for cell in row:
            if (span := _count(cell, "rows-spanned")) > 1:
                yield number, number + span - 1, column
            column += _count(cell, "columns-repeated")
        number += _count(row, "rows-repeated")


def _size(table: Element) -> int:
    """Count the cells up to the last filled row and column, including repeated ones."""
    height = width = rows = 0
    for row in table.iter("table-row"):
        rows, columns = rows + _count(row, "rows-repeated"), 0
        for cell in row:
            columns += _count(cell, "columns-repeated")
            if len(cell) or "value-type" in _attributes(cell):
                height, width = rows, max(width, columns)
    return height * width


def _sheets(content: Content, unpacked: int) -> dict[str, list[Row]]:
    sheets = json.loads(converted("workbook", content.data, "workbook", unpacked))
    return {
        name: list(filled_rows(list(map(cell_text, row)) for row in rows))
        for name, rows in sheets.items()
    }
