"""`--layout events`: each row is one interaction of a pair."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from graph_surgery.reading.layouts import edges
from graph_surgery.reading.layouts.fits import Fit, as_layout
from graph_surgery.reading.layouts.pairs import Pair, pairs_of
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import parse_weights
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.codes import repeats
from graph_surgery.reading.tables.hints import WEIGHT_ROLES
from graph_surgery.reading.tables.table import Table
from graph_surgery.reading.tables.weights import candidates, may_be_weight
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.spelling import shell_word


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose counting the rows, or summing a column, if the pairs of an edge list repeat."""
    for pair in _pairs(table, options):
        chosen, (source, target) = as_layout(options, "events", **pair.columns(table)), pair.ends
        if options.layout:
            evident = pair.named or options.source_column or source.overlap(target)
            yield Fit(chosen, pair.score, pair.assumed, None if evident else Note("which columns"))
            continue
        columns, codes = candidates(table, pair.ends).columns, [source.codes, target.codes]
        summed = [c for c in columns[:12] if not c.is_binary and may_be_weight(c, pair.ends)][:2]
        if not repeats(np.sort(codes, 0)):
            continue
        score = pair.score + (0.3 if repeats(codes) > 0.1 else -0.8)
        if options.weight_column is not None or options.unweighted:
            yield Fit(chosen, score - 1)
            continue
        counts = any(column.role == "weight" for column in summed)  # These should be summed.
        yield Fit(chosen, score - 0.9 * counts)
        for rank, column in enumerate(summed):
            weighted = replace(chosen, weight_column=table.argument(column))
            yield Fit(weighted, score - (0.1 if column.role in WEIGHT_ROLES else 0.4 + rank / 4))


def _pairs(table: Table, options: ReadOptions) -> list[Pair]:
    """The focal column is one of the pair, unless it repeats the names of two other columns."""
    pairs = pairs_of(table, options)
    if options.focal_column is None or options.source_column is not None:
        return pairs
    (focal,) = table.given(options.focal_column)
    if beside := [pair for pair in pairs if sum(map(focal.agreement, pair.ends)) > 0.5]:
        return beside
    pairs = pairs_of(table, replace(options, focal_column=None))
    return [pair for pair in pairs if focal in pair.ends] or pairs


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    listing = edges.read(table, options, notes)
    ends = [table.columns[k] for k in listing.end_columns]
    columns, sure = candidates(table, [*ends, *table.effort_column(options)])
    if table.names and columns and sure and not (listing.weight or options.unweighted):
        with suppress(NetworkError):  # Suggest the column only if it can be read.
            cells, rows = table.rows.column(columns[0].position), table.rows.numbers
            parse_weights(cells, rows, "row", options.decimal, table.grid.delimiter)
            notes.append(Note("uncounted", column=shell_word(table.argument(columns[0]))))
    return listing
