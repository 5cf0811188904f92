"""What each column holds, measured once: its kind, its distinct values, and their order."""

import re
from collections import Counter
from functools import cached_property

import numpy as np
import pandas as pd

from graph_surgery.reading.cells import OTHER, kind_of, mark_of
from graph_surgery.reading.names import split_lists
from graph_surgery.reading.numerals import is_missing, is_serial
from graph_surgery.reading.tables.codes import combined, is_constant
from graph_surgery.reading.tables.grid import Rows
from graph_surgery.reading.tables.hints import NAME_ROLES, WEIGHT_ROLES, role_of, roles_of
from graph_surgery.support.arrays import Floats

_SAMPLE = 5000  # rows
_STAMP = re.compile(r"(19|20)\d\d|(19|20)\d\d[01]\d[0-3]\d|\d{9,}(\.\d+)?")  # a year, date or time


class Profile:
    """Statistics of a column's first rows (all rows for `is_blank`). `counts` omits NA values."""

    def __init__(self, position: int, name: str, rows: Rows, run: int = 0) -> None:
        self.position, self.name = position, name
        self.run = run  # how many columns are numbered along with it, as Bird1 and Bird2 are
        self.codes = rows[:_SAMPLE].column_codes(position)
        self.cells: list[str] = rows.words[self.codes].tolist()
        self.counts = {cell: n for cell, n in Counter(self.cells).items() if not is_missing(cell)}
        self.kind = _kind(self.counts)
        self.role = role_of(name) or ("date" if self.kind == "time" else "")
        if self.kind == "text" and self.role in WEIGHT_ROLES:  # such as names under "Association"
            self.role = ""
        self.is_named = self.role in NAME_ROLES and all(roles_of(name))  # "Actor", not "Actor rank"
        self.is_blank = not (self.codes.any() or rows.column_codes(position).any())
        self.is_full = sum(self.counts.values()) == len(self.cells)
        self.is_unique = sum(self.counts.values()) == len(self.counts)
        self.is_serial = is_serial(self.cells)
        self.is_numeric = self.kind in ("whole", "real")
        self.is_timelike = self.kind == "time" or all(map(_STAMP.fullmatch, self.counts or "-"))
        above = self.cells[: max(3, len(self.cells) - 1)]  # the last row may hold a total
        self.is_binary = OTHER not in map(mark_of, set(above))

    @cached_property
    def numbers(self) -> Floats:
        return pd.to_numeric(pd.Series(self.cells), errors="coerce").to_numpy(float)

    @cached_property
    def rises(self) -> bool:
        return self.is_numeric and len(self.counts) > 3 and bool((np.diff(self.numbers) >= 0).all())

    @cached_property
    def lists(self) -> list[list[str]]:
        """The cells as lists, if names that start one cell come later in another; else []."""
        if "".join(self.counts).isalnum() or "text" not in map(kind_of, list(self.counts)[:200]):
            return []
        lists = [parts for parts in split_lists(list(self.counts)[:500]) if parts]
        first, later = {names[0] for names in lists}, {x for names in lists for x in names[1:]}
        both, total = len(first & later), sum(map(len, lists))
        # In sorted lists few names come first, but then they all recur.
        mixed = both > 1 and (4 * both > len(first | later) or total > 3 * len(later))
        return lists if mixed and not set.intersection(*map(set, lists)) else []

    @cached_property
    def names(self) -> set[str]:
        """Its distinct values, or the names in its lists."""
        listed = {name for parts in self.lists for name in parts}
        return listed or {cell.removesuffix(".0").removesuffix(":") for cell in self.counts}

    def overlap(self, other: "Profile") -> float:
        """How far two columns share the same names, from 0 to nearly 1."""
        fewer, more = sorted([len(self.names), len(other.names)])
        # Text is seldom shared by chance, so a few focal animals among many names still score well.
        size = more if self.is_numeric or other.is_numeric else (fewer * more) ** 0.5
        return len(self.names & other.names) / (size + 1)

    def agreement(self, other: "Profile") -> float:
        """The share of rows in which two columns have the same value."""
        return float(np.mean(self.codes == other.codes))

    def is_trait_of(self, other: "Profile", least: int = 0) -> bool:
        """Whether `other` determines this column, judging by more than `least` repeated values."""
        groups = combined([other.codes])
        return len(groups) - groups.max() - 1 > least and is_constant(self.codes, groups)


def _kind(counts: dict[str, int]) -> str:
    """The commonest kind of cell. Numbers count as "real" if any has a fraction."""
    kinds: Counter[str] = Counter()
    for cell, count in list(counts.items())[:200]:
        kinds[kind_of(cell)] += count
    if kinds and 2 * (kinds["whole"] + kinds["real"]) >= kinds.total():
        return "real" if kinds["real"] else "whole"
    return max(kinds, key=kinds.__getitem__, default="missing")
