"""`--layout groups`: each row, or with --transpose each column, lists a group's members."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from graph_surgery.reading.layouts.fits import Fit, as_layout
from graph_surgery.reading.layouts.member_columns import member_columns, score_lists
from graph_surgery.reading.layouts.members import list_members
from graph_surgery.reading.layouts.memberships import list_groups
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import role_of
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose groups as rows and as columns. A column is never taken as labels without asking."""
    chosen = as_layout(options, "groups")
    columns = member_columns(table, chosen)
    told = options.individual_column is not None or (options.group_column and not table.names)
    labels = [] if told or options.transpose else _labels(columns)
    score = score_lists(table, [column for column in columns if column not in labels])
    if labels:
        aside = (*options.group_column, *map(table.argument, labels))
        yield Fit(replace(chosen, group_column=aside), score)
        yield Fit(replace(chosen, individual_column=table.argument(columns[0])), score - 2)
    elif columns:
        yield Fit(chosen, score, assumed=options.layout is not None)
    # Nobody is twice in a group, so if rows have repeats and no column has, columns are groups.
    upright = [column for column in table.columns if column.counts]
    if upright[2:] and all(c.is_unique and not c.lists for c in upright) and not options.transpose:
        rows = [list(filter(None, row.cells)) for row in table.rows[:9]]
        twice = any(len(set(row)) < len(row) for row in rows)
        bonus = 2 if twice or all(column.role == "group" for column in upright) else -1
        yield Fit(replace(chosen, transpose=True), score_lists(table, upright) + bonus)


def _labels(columns: list[Profile]) -> list[Profile]:
    """Columns with unrecognised headings, whose values may describe the group, not its members."""
    seen, found = Counter(name for column in columns for name in column.names), []
    for one in (c for c in columns if not (role_of(c.name) or c.lists or c.run)):
        shared = sum(seen[name] > 1 for name in one.names) / max(len(one.names), 1)
        # A last column, seldom filled, may well have only names that are in no other.
        apart = not shared and (one.is_full or not one.is_unique)
        if apart or one.is_serial or (one.kind in ("time", "real") and shared < 0.2):
            found.append(one)
    return found if found != columns else []


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    seen = list_members(table, member_columns(table, options), options, notes)
    return list_groups("groups", table, seen, options, notes)
