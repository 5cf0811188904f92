"""Which columns list the names in a row, for groups and adjacency lists."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile

from graph_surgery.reading.names import FILLERS, LIST_MARK, NOT_AVAILABLE
from graph_surgery.reading.numerals import is_number
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import (
    NAME_ROLES,
    NODE_ROLES,
    named_ends,
    role_of,
    series,
    words_of,
)
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table

_ROWS = 200  # the number of rows that are examined one by one
_CLASSES = re.compile(r"(adult|subadult|juvenile|yearling|infant|young|calf|calve|cub|pup|kid)s?")


def member_columns(table: Table, options: ReadOptions) -> list[Profile]:
    """The columns that hold members' names, from `--individual-column` on if it is given."""
    start = table.given(options.individual_column)
    aside = [c for one in (*options.group_column, options.focal_column) for c in table.given(one)]
    columns = table.columns[start[0].position if start else 0 :]
    columns = [c for c in columns if c not in aside and (c in start or not c.is_blank)]
    if options.transpose or not table.names:
        return [c for c in columns if c in start or not _holds_sizes(table, c)]
    core = _core(table, columns, start)
    found, pool = {*start, *core}, names_in(core)
    for column in (c for c in columns if c not in found):
        if column.name:
            shares = column.kind == "text" and 2 * len(column.names & pool) > len(column.names)
            joins = (
                column.role in NODE_ROLES
                and (shares or not (core or column.lists))
                and _holds_names(column, [])
            )
        else:  # A column without a heading continues the one before it.
            joins = column.position > 0 and table.columns[column.position - 1] in found
        if joins:
            found.add(column)
    return [column for column in columns if column in found]


def names_in(columns: Sequence[Profile]) -> set[str]:
    return {name for column in columns for name in column.names}


def _core(table: Table, columns: list[Profile], start: list[Profile]) -> list[Profile]:
    """The clearest columns of members: lists, a series (Bird1, Bird2), and those headed as such."""
    lists = [c for c in columns if c.lists and c.role not in ("trait", "label")]
    ranks = {}
    for stem, positions in series(table.names).items():
        run = tuple(column for column in columns if column.position in positions)
        asked, named = bool({*start} & {*run}), role_of(stem) in NAME_ROLES
        possible = named or (role_of(stem) in ("", "weight") and not lists)  # such as N1 and N2
        if asked or (possible and not all(column.is_binary for column in run)):
            words, shared = run[0].kind == "text", run[0].overlap(run[:2][-1])
            ranks[run] = asked, named, words, shared
    run = max(ranks, key=ranks.__getitem__, default=())
    core = [*_lists_of_members(lists, start, [*run]), *run]
    # Beside other columns of individuals, a bare "ID" or "Name" is the group's.
    headed = [c for c in columns if c.is_named and c.name.lower() not in ("id", "name")]
    return core + [column for column in headed if column not in core and _holds_names(column, core)]


def _lists_of_members(
    lists: list[Profile], start: list[Profile], run: list[Profile]
) -> list[Profile]:
    """The lists that were asked for or are headed as individuals, and any that share their names.

    Lists of places or foods look the same, so one is taken on trust only if nothing else lists
    members.
    """
    classes = [c for c in lists if any(map(_CLASSES.fullmatch, words_of(c.name)))]
    sure = [c for c in lists if c in start or c in run or c in classes or c.role in NAME_ROLES]
    if not (sure or run or any(LIST_MARK.search(cell) for c in start for cell in c.counts)):
        known = names_in(start)
        possible = [c for c in lists if c.role != "place" or not start]
        sure = sorted(possible, key=lambda c: (not c.names & known, c.role == "place"))[:1]
    pool = names_in([*start, *run, *sure])
    return [c for c in lists if c in sure or 4 * len(c.names & pool) > min(len(c.names), len(pool))]


def _holds_names(column: Profile, others: list[Profile]) -> bool:
    """Whether a column holds names: not marks, measurements or aliases of one of the `others`."""
    aliases = (column.is_trait_of(other) and other.is_trait_of(column) for other in others[:30])
    return not (column.is_binary or column.kind == "real" or any(aliases))


def _holds_sizes(table: Table, column: Profile) -> bool:
    """Whether this is a leading column that holds each group's size, or each node's degree."""
    if column.position > 3 or len(column.cells) < 5 or len(column.counts) < 2:
        return False
    rests = (row.cells[column.position + 1 :] for row in table.body[:_ROWS])
    sizes = (sum(cell not in FILLERS for cell in rest) for rest in rests)
    return all(str(size) == cell for size, cell in zip(sizes, column.cells, strict=False))


def score_lists(table: Table, columns: list[Profile]) -> float:
    """Score columns as lists of names. It counts if the later ones share the others' names."""
    if any(10 * sum(len(names) > 1 for names in c.lists) > len(c.lists) for c in columns):
        return 6
    if len(columns) < 3:
        return -4
    seen = Counter(name for column in columns for name in column.names)
    later = names_in(columns[2:]) - FILLERS
    shared = sum(seen[name] > 1 for name in later) / (len(later) + 2)
    rows = list(map(_names, zip(*(column.cells[:_ROWS] for column in columns), strict=True)))
    twice = 1 - sum(len(set(row)) for row in rows) / max(sum(map(len, rows)), 1)
    headed = any(column.run > 2 or column.role == "target" for column in columns[2:])
    # A third number may be a weight, and one long row may have a name with a blank in it.
    lengths, numbers = Counter(map(len, rows)), all(map(is_number, later))
    ragged = len(lengths) >= (3 if numbers else 2) and max(lengths.values()) < len(rows) - 1
    clear = (headed or ragged) and shared > 0.35
    entries = any(column.kind == "real" for column in columns[2:]) and shared < 0.7
    paired = len({target for _, target in named_ends(table.names)}) == 1
    return 6 * clear + (2 if numbers else 4) * shared - 14 * twice - 4 * (entries or paired)


def _names(cells: Sequence[str]) -> list[str]:
    """The names in a row, without blanks, missing values and trailing zeros."""
    names = [cell for cell in cells if cell not in FILLERS and cell not in NOT_AVAILABLE]
    return list(dropwhile("0".__eq__, reversed(names)))
