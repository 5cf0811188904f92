"""`--layout adjacency`: each row is one node, then its neighbours or those that it nominates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from graph_surgery.reading.aliases import merged_names
from graph_surgery.reading.layouts.fits import Fit, as_layout
from graph_surgery.reading.layouts.member_columns import member_columns, names_in, score_lists
from graph_surgery.reading.layouts.members import list_members
from graph_surgery.reading.layouts.named_rows import complete_rows
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.names import FILLERS, one_spelling, whole_numbers
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import numbered
from graph_surgery.reading.observations.record import Ties
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import NODE_ROLES
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose this layout. It beats `groups` if each row has its own node that other rows name."""
    chosen = as_layout(options, "adjacency")
    if columns := member_columns(table, chosen):
        (node,) = table.given(options.individual_column) or [_node_column(table, columns)]
        start, last = 0 if table.names else node.position, columns[-1]
        others = [column for column in columns if column is not node and column.position >= start]
        known = len(names_in(others) & node.names) / (len(names_in(others)) + 1)
        marked = all(cell.endswith(":") for cell in node.counts) or (
            last.run and last.role == "target"
        )
        bonus = 0.5 if node.is_unique and (known > 0.5 or marked) else 2 * known - 3.5
        chosen = replace(chosen, individual_column=table.argument(node))
        yield Fit(chosen, score_lists(table, [node, *others]) + bonus, options.layout is not None)


def _node_column(table: Table, columns: list[Profile]) -> Profile:
    """The column of each row's own node: the one that shares most names with the neighbours."""
    first, *rest = columns
    if not table.names:  # the numbers of the rows may come first
        named = names_in(rest)
        shifted = first.is_serial and rest and named <= rest[0].names and not named <= first.names
        return rest[0] if shifted else first
    inside = [c for c in columns if c.run or c.lists or c.role == "target"]
    outside = [c for c in table.columns if c.name and c.role in NODE_ROLES and c not in inside]
    named = names_in(inside)
    likely = [c for c in outside if inside and (c.role or c.names & named)]
    return max(likely, key=lambda c: (len(c.names & named), bool(c.role)), default=first)


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    node = table.columns[table.find(options.individual_column)]
    others = member_columns(table, options)
    if others == [node]:  # its neighbours come before it
        others = member_columns(table, replace(options, individual_column=None))
    columns = [node, *(column for column in others if column is not node)]
    table = replace(table, rows=complete_rows(table.rows, [node.position], [], options, notes))
    _refuse_kind_of_tie(columns)
    spelt, individuals, row, _ = list_members(table, columns, options, notes)
    spelt = one_spelling(whole_numbers(spelt, notes), notes)
    merged, nodes = numbered(merged_names(spelt, options, notes))
    first = np.diff(row, prepend=-1) > 0
    heads = merged[individuals[first]][first.cumsum() - 1]
    keys = pd.unique(row[~first] * len(nodes) + merged[individuals[~first]])
    lister, targets = np.divmod(keys, max(len(nodes), 1))
    sources, ones = heads[np.searchsorted(row, lister)], np.ones(len(keys))
    rule, places = options.symmetrize_rule, table.rows.numbers
    observed = Ties(
        nodes=nodes,
        count=len(places),
        sources=sources,
        targets=targets,
        amounts=ones,
        rows=lister,
        rule=rule,
        averaged=True,
        directed=options.directed,
    )
    links = Links(nodes, sources, targets, ones, places[lister])
    name = f"adjacency list ({table.grid.format})"
    listing = Listing(name, links, None, bool(rule), parallel=True, observations=observed)
    return replace(listing, ordered=True, origins=(places, np.arange(len(places))))


def _refuse_kind_of_tie(columns: list[Profile]) -> None:
    """Refuse Cytoscape's SIF, which has a word such as "pp" between a node and its neighbours."""
    if len(columns) > 2 and len(columns[0].cells) > 4 and len(columns[1].counts) == 1:
        (word,) = columns[1].counts
        if word not in FILLERS and word not in columns[0].counts:
            raise NetworkError(
                f"It is ambiguous whether {word!r}, which follows every node, is a neighbour or "
                "the kind of tie, as in Cytoscape's SIF. Delete it, or give a node its own row."
            )
