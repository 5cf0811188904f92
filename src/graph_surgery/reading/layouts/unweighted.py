"""Which rows of an edge list are ties, if no weights are read."""

import numpy as np
import pandas as pd

from graph_surgery.reading.cells import kind_of
from graph_surgery.reading.listing import Links
from graph_surgery.reading.notes import UnclearError
from graph_surgery.reading.numerals import are_answers, is_missing, presence
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import OCCASION_ROLES, role_of, series
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.reading.tables.weights import candidates, is_log_time
from graph_surgery.support.arrays import Floats


def binary_weights(table: Table, ends: list[Profile], links: Links, options: ReadOptions) -> Floats:
    """Return 1 for each row, or 0 if its numbers say that the pair never met."""
    columns, sure = candidates(table, ends)
    occasions = [column for column in _occasions(table) if column not in ends]
    if len(occasions) > 1 and not (sure and columns):
        if not options.unweighted:
            raise UnclearError(
                "Each row has a pair, and then a column for each occasion. Add a column 'weight' "
                "that sums them, or pass `--unweighted` for an edge wherever a pair was ever seen.",
                {"unweighted": True},
            )
        return _seen(table, occasions)
    values = links.weights
    if sure and columns and not is_log_time(columns[0], ends, bool(options.symmetrize)):
        values = presence(table.rows.column(columns[0].position))
    size, apart = len(links.nodes), links.take(links.sources != links.targets).undirected()
    complete = size > 3 and 2 * len(pd.unique(apart.keys())) == size * (size - 1)
    if complete and not options.layout:
        answers = [column for column in table.columns if are_answers(column.cells)]
        _refuse_unseen_pairs(table, columns or answers, links, values)
    elif not (complete or values.all()) and columns[0].role == "duration" and links.repeat_a_pair():
        raise UnclearError(
            f"It is ambiguous whether row {links.places[values.argmin()]}, whose "
            f"{columns[0].name} is 0, is an instant event or no tie.",
            {"layout": "events"},
            {"where": (*options.where, f"{columns[0].name}>0")},
        )
    return values


def _occasions(table: Table) -> list[Profile]:
    """The columns that are headed by dates, or are numbered as surveys or days."""
    found = [k for k, name in enumerate(table.names) if kind_of(name) == "time"]
    for stem, columns in series(table.names).items():
        if len(columns) > 2 and (not stem or role_of(stem) in OCCASION_ROLES):
            found += columns
    return [table.columns[k] for k in found]


def _seen(table: Table, columns: list[Profile]) -> Floats:
    """1 for the rows that have something other than zero or a blank in one of the columns."""
    cells = (table.rows.column(column.position) for column in columns)
    return np.max([presence(["0" if is_missing(x) else x for x in one]) for one in cells], axis=0)


def _refuse_unseen_pairs(table: Table, columns: list[Profile], links: Links, tied: Floats) -> None:
    """Refuse a list of all possible pairs if some that never met would become edges."""
    if not columns:
        return
    pair, apart = pd.factorize(links.undirected().keys())[0], links.sources != links.targets
    unseen = (np.bincount(pair, _seen(table, columns))[pair] == 0) & (tied > 0) & apart
    # A small group's log also has every pair, but some more often than others.
    listed = np.ptp(np.bincount(pair)[pair[apart]]) == 0 or not all(presence([*columns[0].counts]))
    if listed and unseen.any():
        occasions = len(columns) > 1 and all(column.is_binary for column in columns)
        remedy = {"unweighted": False, "weight_column": table.argument(columns[0])}
        raise UnclearError(
            f"The table lists every possible pair, even those such as row "
            f"{links.places[unseen.argmax()]} that have nothing, or a no, under "
            f"{table.title(columns[0].position)}. It needs a column 'weight', with 0 for no tie.",
            *([] if occasions else [remedy]),
        )
