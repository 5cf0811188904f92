"""Where an edge list's title ends, and whether a header follows."""

from collections import Counter

from graph_surgery.networks import columns
from graph_surgery.networks.formats.grid import WHITESPACE, Grid, Row
from graph_surgery.networks.numerals import is_missing, is_number, mostly_numbers
from graph_surgery.networks.options import ReadOptions

_TITLE_ROWS = 30
_LETTER_HEADERS = ({"i", "j"}, {"u", "v"}, {"v1", "v2"}, {"var1", "var2"}, {"x1", "x2"})


def header_and_rows(
    grid: Grid, options: ReadOptions, notes: list[str]
) -> tuple[list[str], list[Row]]:
    """The names of the columns (none without a header), and the rows of data."""
    named = named_header(grid) if options.header is not False else None
    start = _title_length(grid.rows) if named is None else named
    rows = grid.rows[start:]
    if start:
        notes.append(f"Skipped as a title: everything above row {rows[0].number}.")
    if options.header is False:
        return [], rows
    if named is None and not options.header and not _is_header(rows, options):
        return _commented_header(grid, rows), rows
    names = rows[0].cells
    rows = [row for row in rows if row.cells != names]  # joined files repeat their header
    if _has_row_numbers(names, rows):
        names = ["", *names]
    return names, rows


def named_header(grid: Grid) -> int | None:
    """The position of a row whose names mark the two ends of an edge, and are not nodes."""
    rows = grid.rows
    for position, row in enumerate(rows[:_TITLE_ROWS]):
        if grid.delimiter == WHITESPACE and len(row.cells) > len(rows[-1].cells):
            continue  # a sentence
        if ends := columns.named_ends(row.cells):
            pair = {row.cells[column] for column in ends}
            if not any(pair & set(other.cells) for other in rows if other.cells != row.cells):
                return position
    return None


def _title_length(rows: list[Row]) -> int:
    """Leading rows are a title if they have the wrong shape and name no node."""
    usual = Counter(sum(map(bool, row.cells)) for row in rows[-200:]).most_common(1)[0][0]
    for position, row in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        filled = [cell for cell in row.cells if cell]
        fits = len(filled) == usual or (len(filled) > 1 and len(row.cells) == len(rows[-1].cells))
        if fits or (len(filled) <= usual + 1 and _names_a_node(filled, rows[position + 1 :])):
            return position
    return 0


def _names_a_node(filled: list[str], rows: list[Row]) -> bool:
    ends = set(filled[:2])
    return any(ends.intersection(row.cells) for row in rows)


def _is_header(rows: list[Row], options: ReadOptions) -> bool:
    first, rest = rows[0].cells, rows[1:]
    asked = {str(column) for column in (options.weight_column, options.source_column) if column}
    if any(not name.isdecimal() for name in asked.intersection(first)):
        return True
    over_numbers = [
        cell
        for column, cell in enumerate(first)
        if not (is_number(cell) or is_missing(cell))
        and mostly_numbers([row.cells[column] for row in rest[:200] if column < len(row.cells)])
    ]
    filled = [cell for cell in first if cell]
    if _names_a_node(filled, rest):
        # "a,b,weight" can still head a list that has a node "a".
        return any(columns.is_weight_name(cell) for cell in over_numbers if cell in filled[2:])
    return bool(over_numbers) or {cell.lower() for cell in filled[:2]} in _LETTER_HEADERS


def _commented_header(grid: Grid, rows: list[Row]) -> list[str]:
    """A header written as the last comment above the data, as SNAP and numpy do."""
    above = [comment for comment in grid.comments if comment.number < rows[0].number]
    if above:
        first, *others = above[-1].cells
        names = [*filter(None, [first.lstrip("#%/ ")]), *others]
        if len(names) == len(rows[0].cells) and columns.named_ends(names):
            return names
    return []


def _has_row_numbers(names: list[str], rows: list[Row]) -> bool:
    """R numbers the rows, and gives that column no heading."""
    return all(
        len(row.cells) == len(names) + 1 and row.cells[0] == str(count) and row.cells[-1]
        for count, row in enumerate(rows, 1)
    )
