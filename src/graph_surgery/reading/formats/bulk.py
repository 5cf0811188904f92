"""Split plain delimited text with array operations, making a string only of each distinct cell."""

import re

import numpy as np
import pandas as pd

from graph_surgery.reading.numerals import is_number
from graph_surgery.reading.tables.grid import WHITESPACE, Rows
from graph_surgery.support.arrays import Indices

_LONGEST_CELL = 400  # in bytes; every eight bytes cost one pass over the cells
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)


def split_at_once(text: str, delimiter: str, first_number: int) -> Rows | None:
    """Split all rows together. Return None if comments or quotes need line-by-line parsing."""
    data = text.encode(errors="surrogatepass") + b"\n" + bytes(8)
    octets = np.frombuffer(data, np.uint8)
    breaks = (octets == ord("\n")) | (octets == ord(delimiter))
    if delimiter == WHITESPACE:
        breaks |= octets == ord("\t")
    elif b'"' in data:
        quoted = np.logical_xor.accumulate(octets == ord('"'))
        if quoted[octets == ord("\n")].any():
            return None
        breaks &= ~quoted
    stops = np.flatnonzero(breaks)
    starts = np.r_[0, stops[:-1] + 1]
    row_stops = np.flatnonzero(octets[stops] == ord("\n")) + 1
    if delimiter == WHITESPACE:
        filled = stops > starts
        row_stops, starts, stops = filled.cumsum()[row_stops - 1], starts[filled], stops[filled]
    if not len(starts) or (stops - starts).max() > _LONGEST_CELL:
        return None
    codes = _numbered(data, starts, stops - starts)
    example = np.empty(codes.max() + 1, np.intp)
    example[codes] = np.arange(len(codes))
    spans = map(slice, starts[example].tolist(), stops[example].tolist())
    words = _plain(
        b"\n".join(map(data.__getitem__, spans)).decode(errors="surrogatepass"), delimiter
    )
    if words is None:
        return None
    row_starts = np.r_[0, row_stops[:-1]]
    numbers = first_number + np.arange(len(row_stops))
    rows = Rows.coded(words, codes, row_starts, row_stops - row_starts, numbers)
    rows = rows[rows.filled() > 0]
    # Some repositories mix lines of numbers between blanks into a file of tabs.
    lone = rows[rows.lengths == 1].column(0) if delimiter == "\t" else []
    return None if any(all(map(is_number, cell.split())) for cell in lone) else rows


def _numbered(data: bytes, starts: Indices, lengths: Indices) -> Indices:
    """Give equal cells the same code, comparing eight bytes at a time as one integer."""
    eights = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))

    def part(cells: Indices | slice, offset: int) -> Indices:
        kept = _FIRST_BYTES[np.minimum(lengths[cells] - offset, 8)]
        return pd.factorize(eights[starts[cells] + offset] & kept)[0]

    codes = part(slice(None), 0)
    longer, offset = np.flatnonzero(lengths > 8), 8
    while len(longer):
        both = codes[longer] * len(longer) + part(longer, offset)
        codes[longer] = codes.max() + 1 + pd.factorize(both)[0]
        offset += 8
        longer = longer[lengths[longer] > offset]
    return codes if offset == 8 else (np.bincount(codes) > 0).cumsum()[codes] - 1


def _plain(cells: str, delimiter: str) -> list[str] | None:
    """Strip blanks and quotes from cells given one to a line. Return None if any needs parsing."""
    doubtful = r"\s#(\s|$)|^\s*(#|%|//)" + (r"|^'|\{" if delimiter == WHITESPACE else "")
    if any(mark in cells for mark in "#%/'{") and re.search(doubtful, cells, re.M):
        return None
    if delimiter == WHITESPACE and re.search(r"[^\S\n]", cells):
        return None
    if '"' in cells:
        cells = re.sub(r'^"([^"\\\n]*)"$', r"\1", cells, flags=re.M)
    return None if '"' in cells else list(map(str.strip, cells.split("\n")))
