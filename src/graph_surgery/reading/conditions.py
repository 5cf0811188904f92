"""Conditions such as `beh=groom,play` and `duration>=30`. They are parsed, never evaluated."""

import csv
import operator
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from graph_surgery.support.errors import NetworkError

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(r"\s*([^<>=!]+?)\s*(<=|>=|!=|==|=|<|>)(?![<>=])\s*(.*?)\s*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_MOMENT = re.compile(r"\d{4}-\d\d(-\d\d( \d\d:\d\d(:\d\d)?)?)?|\d\d:\d\d(:\d\d)?")
MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "?"})


@dataclass(frozen=True)
class Condition:
    """`column`, then one of = != < <= > >=, then a value, or for = and != several.

    >>> Condition.parse("sex=F,M").holds("F"), Condition.parse("age >= 3").holds(2.5)
    (True, False)
    """

    column: str
    comparison: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Condition":
        match = _CONDITION.fullmatch(text)
        if not match:
            raise NetworkError(
                f"Cannot read the condition {text!r}. Write a column, one of = != < <= > >=, and "
                "a value, as in 'beh=groom,play' or 'duration>=30'."
            )
        column, comparison, bound = match.groups()
        if comparison not in _ORDERS:
            values = next(csv.reader([bound], skipinitialspace=True)) or [""]
            return cls(column, comparison.replace("==", "="), tuple(map(str.strip, values)))
        if not (_NUMBER.fullmatch(bound) or _MOMENT.fullmatch(bound)):
            raise NetworkError(
                f"In the condition {text!r}, {comparison} needs a number, a date such as "
                "2031-03-01 or a time such as 07:30."
            )
        return cls(column, comparison, (bound,))

    def __str__(self) -> str:
        return f"{self.column}{self.comparison}{','.join(self.values)}"

    @property
    def orders(self) -> bool:
        return self.comparison in _ORDERS

    @property
    def orders_times(self) -> bool:
        return self.orders and not _NUMBER.fullmatch(self.values[0])

    def met_by(self, values: Sequence[str]) -> list[bool]:
        """Which of a column's values meet the condition. Among 1.1 and 1.10, each means itself."""
        if self.orders:
            return list(map(self.holds, values))
        meant = {value for one in self.values for value in spellings(one, values)}
        return [(value in meant) == (self.comparison == "=") for value in values]

    def holds(self, value: object) -> bool:
        """Whether a value meets the condition. A missing value fails every <, <=, > and >=."""
        text = "" if value is None else str(value).strip()
        if not self.orders:
            return any(same(text, one) for one in self.values) == (self.comparison == "=")
        if text.lower() in MISSING:
            return False
        compare, bound = _ORDERS[self.comparison], self.values[0]
        if not (_MOMENT if self.orders_times else _NUMBER).fullmatch(text):
            raise NetworkError(f"The condition '{self}' cannot compare {text!r} with {bound}.")
        if self.orders_times:
            return bool(compare(text[: len(bound)], bound))
        return bool(compare(float(text), float(bound)))


def equality(column: object, comparison: str, value: str) -> str:
    """The text of a condition with = or != on one value, which may hold commas and quotes."""
    quoted = '"' + value.replace('"', '""') + '"'
    return f"{column}{comparison}{quoted if ',' in value or value[:1] == quoted[0] else value}"


def identity(value: str) -> str:
    """What tells the values of one column apart: 3 is 3.0 and TRUE is True, but 1.1 is not 1.10."""
    if value.lower() in ("true", "false"):
        return value.lower()
    return unicodedata.normalize("NFC", re.sub(r"^(-?\d+)\.0+$", r"\1", value))


def spellings(wanted: str, values: Sequence[str]) -> list[str]:
    """The values that `wanted` means: itself, or else the only one that is the same number."""
    equal = [value for value in values if same(value, wanted)]
    exact = [value for value in equal if identity(value) == identity(wanted)]
    return exact or (equal if len(set(map(identity, equal))) == 1 else [])


def same(one: str, other: str) -> bool:
    """Whether two texts are the same value: 3 equals 3.0 and TRUE equals True, but 007 is not 7."""
    if all(_NUMBER.fullmatch(text) and not text.isdecimal() for text in (one, other)):
        return float(one) == float(other)
    if one.lower() in ("true", "false"):
        return one.lower() == other.lower()
    one, other = (
        unicodedata.normalize("NFC", re.sub(r"(?<=\d)\.0+$", "", x)) for x in (one, other)
    )
    return one == other
