"""Delimited text as rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.bulk import split_at_once
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import is_number
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import WHITESPACE, Grid, Row, Rows
from graph_surgery.support.errors import NetworkError

_NAMES = {"\t": "TSV", ";": "semicolon CSV", "|": "bar-separated", ",": "CSV", " ": "whitespace"}
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//)")  # but not a spreadsheet's #REF!
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_TOKEN = re.compile(r""""((?:[^"\\]|""|\\.)*)"(?!\S)|'([^']*)'(?!\S)|(\{.*\}$|\S+)""")
_SAMPLE_LINES = 3000


def split_whitespace(line: str) -> list[str]:
    """Split at blanks, keeping quoted names whole."""
    if not any(mark in line for mark in "\"'{"):
        return line.split()
    return [
        re.sub(r'""|\\"', '"', double) or single or bare
        for double, single, bare in _TOKEN.findall(line.strip())
    ]


def read_delimited(content: Content, options: ReadOptions, notes: list[Note]) -> Grid:
    """Find the delimiter, and split the text by it."""
    text = content.text
    lines = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?[,; ]*', lines[0], re.I):
        delimiter, text, lines[0] = declared[1], text[len(lines[0]) :], ""
    else:
        delimiter = _delimiter(lines)
    top = next((k for k, line in enumerate(lines) if line and not _COMMENT.match(line)), 0)
    plain = split_at_once(text.split("\n", top)[-1], delimiter, top + 1)
    rows: list[Row] = []
    comments: list[Row] = []
    for row, is_comment in _split(text.split("\n") if plain is None else lines[:top], delimiter):
        if any(row.cells):
            (comments if is_comment else rows).append(row)
    grid = Grid(_NAMES[delimiter], Rows.of(rows) if plain is None else plain, delimiter, comments)
    _restore_marked_names(grid, notes)
    return grid


def _delimiter(lines: list[str]) -> str:
    filled = [line for line in lines[:3000] if line.strip()]
    sample = [line for line in filled if not _COMMENT.match(line)] or filled
    sample = [_QUOTED.sub("x", line) for line in sample[:300]]
    votes = Counter(vote for line in sample if (vote := _vote(line)))
    winner = max(_NAMES, key=lambda delimiter: votes[delimiter]) if votes else ","
    split = [line for line in sample if re.search(r"[\t,;|]", line)]  # This skips plain titles.
    uneven = len({line.count(winner) for line in split[1:]}) > 1
    if winner in ",;|" and uneven and winner not in split[0]:
        # A header without it, over lists of names such as "Ann; Bo" in one of its columns.
        steady = [d for d in "\t,;" if d in split[0] and len({s.count(d) for s in split}) == 1]
        return steady[0] if steady else winner
    if winner == "\t" and any(re.search(r"\d +\d", line) for line in sample):
        # Some repositories mix tabs and blanks between numbers.
        widths = {len(line.split()) for line in sample}
        if len(widths) == 1 and all(is_number(cell) for line in sample for cell in line.split()):
            return WHITESPACE
    return winner


def _vote(line: str) -> str | None:
    line = re.sub(r"\{.*\}\s*$", "x", line)
    counts = {delimiter: line.count(delimiter) for delimiter in "\t;|,"}
    blanks = len(line.split()) - 1
    inner = re.findall(r"(?:^|[\s;|])[+-]?[\d.]+,\d+(?:[eE][+-]?\d+)?(?=$|[\s;|])", line)
    if sum(counts.values()) > counts[","] or blanks >= 2:
        counts[","] -= len(inner)  # decimal commas
    if counts["\t"] and line.strip().count("\t"):
        return "\t"
    if any(counts[delimiter] for delimiter in ";|,"):
        return max(";|,", key=counts.__getitem__)
    return WHITESPACE if blanks else None


def _split(lines: list[str], delimiter: str) -> Iterator[tuple[Row, bool]]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        is_comment = bool(_COMMENT.match(line))
        if not is_comment and "#" in line:
            # Before a tab, the mark may end a heading, as in "Sighting #".
            blank = r"\s" if delimiter == WHITESPACE else " "
            line = re.sub(rf'\s+#{blank}[^",;\t]*$', "", line)
        if delimiter == WHITESPACE:
            cells = split_whitespace(line)
        elif '"' not in line or (is_comment and line.count('"') % 2):
            cells = line.split(delimiter)
            if delimiter == "\t" and len(cells) == 1 and all(map(is_number, line.split())):
                cells = line.split()
        else:
            cells = _quoted_cells(line, numbered, delimiter, number)
        yield Row(number, [cell.strip() for cell in cells]), is_comment


def _quoted_cells(
    line: str, rest: Iterator[tuple[int, str]], delimiter: str, number: int
) -> list[str]:
    def continued() -> Iterator[str]:
        yield line + "\n"
        yield from (more + "\n" for _, more in rest)
        raise csv.Error("a quotation mark is never closed")

    try:
        return next(csv.reader(continued(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise NetworkError(f"Cannot split row {number} into cells: {error}.") from error


def _restore_marked_names(grid: Grid, notes: list[Note]) -> None:
    """Restore a "comment" such as `#7,Ann,2` as data, if `#7` is a name elsewhere in the file."""
    seconds = set(grid.rows.column(1)) if grid.comments else set()
    suspects = [
        row
        for row in grid.comments
        if len(row.cells) > 1 and (re.match(r"[#%]\w", row.cells[0]) or row.cells[0] in seconds)
    ]
    if not suspects:
        return
    width = len((grid.rows or suspects)[-1].cells)
    data = [row for row in suspects if len(row.cells) == width]
    if any(map(_COMMENT.match, [*seconds, *(row.cells[1] for row in suspects)])):
        grid.rows = Rows.of(sorted([*grid.rows, *data]))
        restored = {row.number for row in data}
        grid.comments = [row for row in grid.comments if row.number not in restored]
        notes.append(Note("marked names"))
    elif grid.rows and data:
        _refuse_marked_names(data, seconds | set(grid.rows.column(0)))
        notes.append(Note("comments", count=len(data), row=data[0].number, name=data[0].cells[0]))


def _refuse_marked_names(rows: list[Row], known: set[str]) -> None:
    """Refuse `#Ann Bo` as ambiguous if only Bo is known. If Ann is known, it is a comment."""
    if any(row.cells[0][1:] in known for row in rows):
        return
    marks = Counter(row.cells[0] for row in rows)
    for number, (marked, partner, *_) in rows:
        # A single "#nodes 8" is a remark.
        if partner in known and (marks[marked] > 1 or not is_number(partner)) and len(marked) > 1:
            raise NetworkError(
                f"It is ambiguous whether row {number} is a comment, or an edge of the node "
                f"{marked!r}. Put a name in double quotes, or a blank after a comment's mark."
            )
