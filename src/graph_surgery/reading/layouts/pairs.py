"""Which two columns hold the ends of each edge or event."""

from dataclasses import dataclass
from itertools import combinations

from graph_surgery.reading.layouts.declarations import konect_kind
from graph_surgery.reading.layouts.fits import CERTAIN
from graph_surgery.reading.numerals import counts_rows
from graph_surgery.reading.options import Column, ReadOptions
from graph_surgery.reading.tables.hints import NODE_ROLES, declared_ends, named_ends, words_of
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

_ROW_NUMBERS = ("x", "...1", "unnamed: 0", "#", "index", "row", "no", "no.", "nr", "nr.")
_COLUMNS = 30  # the most that are paired with each other
Ends = tuple[Profile, Profile]


@dataclass
class Pair:
    """Two columns. They are `named` if their headings suggest the two ends of an edge."""

    ends: Ends
    score: float
    named: bool = False
    assumed: bool = True

    def columns(self, table: Table) -> dict[str, Column]:
        source, target = map(table.argument, self.ends)
        return {"source_column": source, "target_column": target}


def pairs_of(table: Table, options: ReadOptions) -> list[Pair]:
    """The likeliest pairs of columns. The best that is named or leftmost may be assumed."""
    if options.source_column is not None:
        (source,), (target,) = map(table.given, (options.source_column, options.target_column))
        if source is target:
            raise NetworkError("`--source-column …` and `--target-column …` name the same column.")
        return [Pair((source, target), max(3, 2 + _evidence(source, target)))]
    konect, headings = konect_kind(table.grid) and table.columns[1:], named_ends(table.names)
    for i, j in [(0, 1)] if konect else declared_ends(table.names):
        source, target = table.columns[i], table.columns[j]
        # "From" and "To" may be times, or years if other headings name a pair too.
        if source.kind != "time" and not (source.is_timelike and len(headings) > 1):
            return [Pair((source, target), CERTAIN, named=True)]
    usable = table.unassigned(options)[:_COLUMNS]
    if usable[2:] and usable[0].name.lower() in _ROW_NUMBERS and counts_rows(usable[0].cells):
        usable = usable if usable[1].name == "Y" else usable[1:]  # X and Y are data.
    named = [(table.columns[i], table.columns[j]) for i, j in headings]
    found = [_scored(ends, usable, named) for ends in combinations(usable, 2)]
    found.sort(key=lambda pair: -pair.score)
    best = next((pair for pair in found if pair.assumed), None)
    for pair in found:
        pair.assumed = pair is best and (pair.score > 0 or options.layout is not None)
    return [pair for rank, pair in enumerate(found) if rank < 5 or pair is best]


def _scored(ends: Ends, usable: list[Profile], named: list[Ends]) -> Pair:
    """Score a pair of columns. Those that come first, or side by side, score higher."""
    one, other = ends
    first = [one, other] == usable[:2]
    score = _evidence(one, other) + (first + (other.position == one.position + 1)) / 2
    score -= 0 if first else 1 / len(one.names | other.names) ** 0.5  # Few values suggest codes.
    if ends in named or (other, one) in named:
        bonus = 2 if one.is_named or other.is_named or one.run else 1
        bonus -= len(named) > 1 and (one.is_serial or other.is_serial)  # an "id" of the rows
        return Pair(ends if ends in named else (other, one), score + bonus, named=True)
    # Numbers of rows or places, and 0 and 1, share their values with any small numbers by chance.
    counting = one.is_serial and not other.is_serial if first else one.is_serial or other.is_serial
    chance = counting or (other.is_binary and len(other.cells) > 8) or (one.is_binary and not first)
    chance |= one.is_numeric and one.role == "place" != other.role
    return Pair(ends, score - 2 * (chance and len(usable) > 2), assumed=first)


def _evidence(one: Profile, other: Profile) -> float:
    """Score two columns as an edge's ends, which share names but seldom agree within a row."""
    shared = (3 if one.is_numeric and other.is_numeric else 4) * one.overlap(other)
    trait = 2 * len(one.counts) < len(one.cells) and other.is_trait_of(one)  # such as a mother's id
    against = 4 * one.agreement(other) + 3 * trait + (one.is_numeric != other.is_numeric) / 2
    against += _penalty(one, other) + _penalty(other, one)
    return shared + (one.is_named + other.is_named) / 3 - against


def _penalty(column: Profile, partner: Profile) -> float:
    """A penalty for values and a heading that do not look like the names of nodes."""
    measured = (0.5 if partner.kind == "real" else 2) * (column.kind == "real")
    constant = len(column.counts) == 1 and not partner.is_unique  # A star's hub is exempt.
    # Ties between groups or places have such a heading over both columns, or share names.
    alike = {*words_of(column.name)} & {*words_of(partner.name)} and column.role == partner.role
    alike = alike and column.role not in ("time", "trait")
    numeric = column.is_numeric and partner.is_numeric
    plausible = alike or (not numeric and column.overlap(partner) >= 0.5)
    headed = column.role not in (*NODE_ROLES, "place") and not plausible
    return 6 * (column.kind == "time") + 3 * headed + 2 * (constant + bool(column.lists)) + measured
