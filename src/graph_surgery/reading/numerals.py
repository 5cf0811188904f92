"""Parse numbers in the many forms in which people and programs write them."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from graph_surgery.reading.conditions import MISSING
from graph_surgery.support.arrays import Floats, Indices
from graph_surgery.support.errors import NetworkError

_NUMERAL = re.compile(r"[+\-−]?(\d[\d.,'’ \xa0\u202f]*|[.,]\d+)([eE][+-]?\d+)?%?")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)['’ \xa0\u202f](?=\d{3}(?!\d))")
_ZERO = re.compile(r"[+-]?0*[.,]?0+\.?([eEdD][+-]?\d+)?%?|-?0x0\.?0*p[+-]?\d+|false|no", re.I)
# Fortran writes 3.0D+00, and graph-tool 0x1.8p+1. Neither could be a name such as 3D1 or 0x1f.
_FORTRAN = re.compile(r"[+-]?(\d+\.\d*|\.\d+|\d+(?=[dD][+-]))[dD][+-]?\d+")
_HEXADECIMAL = re.compile(r"[+-]?0x[\da-f]+\.?[\da-f]*p[+-]?\d{1,3}", re.I)
_SERIAL_ROWS = 5  # Fewer rows may be consecutive by chance.
_TRUTH = {"true": "1", "false": "0"}
_ANSWERS = _TRUTH | {"yes": "1", "no": "0"}  # Outside the weights, these may be names.
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


def is_number(cell: str) -> bool:
    return bool(
        _NUMERAL.fullmatch(cell) or _FORTRAN.fullmatch(cell) or _HEXADECIMAL.fullmatch(cell)
    )


def has_value(cell: str) -> bool:
    """Whether the cell is a single number, with either decimal mark. "3, 6, 7" is not."""
    return any(math.isfinite(_value(_SPACED_THOUSANDS.sub("", cell), mark)) for mark in ".,")


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_weight(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _TRUTH


def are_answers(cells: Sequence[str]) -> bool:
    """Whether all cells are words for yes or no, and both answers occur."""
    return {_ANSWERS.get(cell.lower()) for cell in set(cells) if not is_missing(cell)} == {"0", "1"}


def mostly_numbers(cells: Sequence[str]) -> bool:
    """Whether at least half of the filled cells are numbers."""
    filled = [cell for cell in cells[:2000] if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(is_number, filled)) >= len(filled)


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in (0, 1))


def is_serial(cells: Sequence[str]) -> bool:
    """Whether the cells go up, or down, in steps of one."""
    if len(cells) < _SERIAL_ROWS or not re.fullmatch(r"-?\d{1,18}", cells[0]):
        return False
    start = int(cells[0])
    return any(
        all(cell == str(start + step * k) for k, cell in enumerate(cells)) for step in (1, -1)
    )


def numbered(cells: Sequence[str]) -> tuple[Indices, list[str]]:
    """Return a code for each cell, and the distinct cells in order of first appearance."""
    codes, distinct = pd.factorize(np.fromiter(cells, object, len(cells)))
    return codes, distinct.tolist()


def presence(cells: Sequence[str]) -> Floats:
    """Return 0 for each cell that says zero or no, and 1 for any other."""
    codes, distinct = numbered(cells)
    return np.array([not _ZERO.fullmatch(cell) for cell in distinct], float)[codes]


def is_empty(cells: Sequence[str]) -> bool:
    """Whether every cell is zero or missing."""
    return not any(presence([cell for cell in set(cells) if not is_missing(cell)]))


def parse_weights(
    cells: Sequence[str],
    places: Sequence[int] | Indices,
    unit: str,
    decimal: str | None,
    delimiter: str = "",
) -> Floats:
    """The cells as weights. A bad one is an error that gives its place."""
    codes, distinct = numbered(cells)

    def place(position: int) -> str:
        return f"{unit} {places[int((codes == position).argmax())]}"

    values = parse_numbers(distinct, decimal, delimiter, place)
    if (wrong := ~((values >= 0) & (values < math.inf))).any():
        first = int(wrong.argmax())
        problem = "missing" if is_missing(distinct[first]) else "not a finite number"
        advice = "Correct it (0 means no edge)"
        if values[first] < 0:
            problem = "negative"
            advice += ". If every pair listed is a tie, whatever its sign, pass `--unweighted`"
        raise NetworkError(
            f"The weight in {place(first)} is {problem}: {distinct[first]!r}. {advice}."
        )
    return values[codes]


def parse_numbers(
    cells: list[str], decimal: str | None, delimiter: str, place: Callable[[int], str]
) -> Floats:
    """The cells' values, with NaN for what is no number. `place` names a cell in an error."""
    values = _plain_values(cells) if decimal != "comma" and delimiter != ";" else None
    if values is not None:
        return values
    plain = [
        _ANSWERS.get(cell.lower()) or _SPACED_THOUSANDS.sub("", cell).replace("−", "-")
        for cell in cells
    ]
    mark = {"point": ".", "comma": ","}.get(decimal or "") or _decimal_mark(plain, delimiter, place)
    return np.array([_value(text, mark) for text in plain])


def typed_attributes(
    texts: dict[str, dict[str, str]], decimal: str | None = None, delimiter: str = ""
) -> dict[str, dict[str, str | float]]:
    """Drop missing values, and convert an attribute to numbers if all its values are numeric."""
    found: dict[str, dict[str, str | float]] = {node: {} for node in texts}
    for name in dict.fromkeys(name for given in texts.values() for name in given):
        cells = {
            n: given[name] for n, given in texts.items() if not is_missing(given.get(name, ""))
        }
        values: list[Any] = list(cells.values())
        if all(is_number(cell) and not re.match(r"0\d|\d{16}", cell) for cell in set(values)):
            with suppress(NetworkError):  # an ambiguous 1,234 stays text
                numbers = parse_numbers(values, decimal, delimiter, str)
                if np.isfinite(numbers).all():
                    values = [int(x) if x.is_integer() else x for x in numbers.tolist()]
        for node, value in zip(cells, values, strict=True):
            found[node][name] = value
    return found


def _plain_values(cells: list[str]) -> Floats | None:
    """The values if every cell is in plain notation, such as 1.5 or 2e-3; otherwise None."""
    if re.search(r"[^0-9.eE+-]", "".join(cells)):
        return None
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None


def _decimal_mark(texts: list[str], delimiter: str, place: Callable[[int], str]) -> str:
    """Infer the decimal mark from the numbers that can be read in only one way."""
    numerals = list(filter(is_number, texts))
    for text in numerals:
        if "." in text and "," in text:
            return max(".,", key=text.rfind)
    for mark, other in (".,", ",."):
        if any(text.count(mark) == 1 and not _GROUPED[mark].fullmatch(text) for text in numerals):
            return mark
        if any(text.count(mark) > 1 for text in numerals):
            return other
    # Only numbers like 1,234 are left. Semicolons between the cells go with decimal commas.
    usual, unusual = ",." if delimiter == ";" else ".,"
    for text in numerals:
        if unusual in text:
            raise NetworkError(
                f"The number {text!r} in {place(texts.index(text))} is ambiguous: {unusual!r} may "
                "mark decimals or thousands. Say which mark is the decimal one: `--decimal comma` "
                "or `--decimal point`."
            )
    return usual


def _value(text: str, mark: str) -> float:
    if not is_number(text):
        return math.nan
    if _FORTRAN.fullmatch(text):
        return float(text.lower().replace("d", "e"))
    if _HEXADECIMAL.fullmatch(text):
        with suppress(OverflowError):
            return float.fromhex(text)
        return math.inf
    other = "," if mark == "." else "."
    whole, _, fraction = text.removesuffix("%").partition(mark)
    if other in whole and not _GROUPED[other].fullmatch(whole):
        return math.nan
    try:
        value = float(whole.replace(other, "") + (f".{fraction}" if fraction else ""))
    except ValueError:
        return math.nan
    return value / 100 if text.endswith("%") else value
