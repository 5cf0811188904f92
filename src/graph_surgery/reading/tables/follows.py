"""The columns of a focal study: who was followed, and each pair's effort."""

from dataclasses import replace

import numpy as np

from graph_surgery.reading.aliases import merged_names
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.names import one_spelling, whole_numbers
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import parse_weights
from graph_surgery.reading.options import GROUP_LAYOUTS, ReadOptions
from graph_surgery.reading.tables.grid import Rows
from graph_surgery.reading.tables.hints import is_ratio, words_of
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.arrays import Mask
from graph_surgery.support.errors import NetworkError, errors_in
from graph_surgery.support.spelling import shell_word


def with_follows(
    listing: Listing, table: Table, options: ReadOptions, notes: list[Note]
) -> Listing:
    """Label each row of pairs with its focal animal and its effort. Warn if effort is lacking."""
    labels, effort = dict(listing.labels), table.effort_column(options)
    if listing.end_columns and (effort or options.focal_column is not None):
        rows = table.rows[np.isin(table.rows.numbers, listing.links.places)]
        if options.focal_column is not None:
            column = table.find(options.focal_column)
            labels["focal_is_target"] = _focal_is_target(rows, column, listing, options)
        if effort:
            labels["efforts"] = _efforts(table, rows, effort[0].position, options)
    headed = (c for c in table.columns[:50] if "focal" in words_of(c.name))
    for focal in (table.given(options.focal_column) or list(headed))[:1]:
        name = shell_word(table.argument(focal))
        if listing.observations or options.layout == "events":
            labels["focal_heading"] = name
        if options.effort is None and not effort and _grows_with_effort(listing, options):
            notes.append(Note("no effort", column=table.title(focal.position)))
    return replace(listing, labels=labels)


def _grows_with_effort(listing: Listing, options: ReadOptions) -> bool:
    """Whether the weights come from observations, or look like counts of them."""
    if options.layout in GROUP_LAYOUTS:
        return not options.unweighted
    counted = bool(listing.weight) and not (listing.links.weights % 1).any()
    plain = not (options.unweighted or is_ratio(listing.weight or ""))
    return plain and (counted or options.layout == "events")


def _efforts(table: Table, rows: Rows, column: int, options: ReadOptions) -> np.ndarray:
    with errors_in(f"the effort, {table.title(column)}"):
        cells = rows.column(column)
        return parse_weights(cells, rows.numbers, "row", options.decimal, table.grid.delimiter)


def _focal_is_target(rows: Rows, column: int, listing: Listing, options: ReadOptions) -> Mask:
    cells = np.column_stack([rows.column_codes(k) for k in (column, *listing.end_columns)])
    used, positions = np.unique(cells, return_inverse=True)
    names = one_spelling(whole_numbers(rows.words[used].tolist(), [], True), [])
    names = merged_names(names, options, [])
    focal, source, target = np.array(names, object)[positions.reshape(cells.shape)].T
    if (neither := (focal != source) & (focal != target)).any():
        k = neither.argmax()
        raise NetworkError(
            f"The focal animal in row {rows.numbers[k]}, {focal[k]!r}, is neither {source[k]!r} "
            f"nor {target[k]!r}. Rows like it: {neither.sum():,}. What others did during a follow "
            "was not sampled with its effort, so take those rows out of the table."
        )
    return focal != source
