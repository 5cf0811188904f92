"""The layouts by name, and the steps that they all share."""

from dataclasses import replace

from graph_surgery.reading.layouts import (
    adjacency,
    edges,
    events,
    groups,
    incidence,
    matrix,
    sightings,
)
from graph_surgery.reading.layouts.fits import Fit
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.follows import with_follows
from graph_surgery.reading.tables.selection import chosen_rows, with_labels
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

LAYOUTS = {
    "matrix": matrix,
    "edges": edges,
    "events": events,
    "sightings": sightings,
    "groups": groups,
    "incidence": incidence,
    "adjacency": adjacency,
}


def apply_layout(table: Table, fit: Fit, options: ReadOptions, notes: list[Note]) -> Listing:
    """List the links of a reading. `options` are the user's own; their layout lifts some checks."""
    chosen = fit.options
    if chosen.layout != "matrix":
        notes += table.notes
        table = table.take(chosen_rows(table, chosen, notes))
    by_rows = chosen.layout != "matrix" and not chosen.transpose
    if (chosen.requires_labels and not by_rows) or (chosen.where and chosen.layout == "matrix"):
        raise NetworkError(
            "`--where …`, `--block …` and `--within …` go by rows that are edges or groups."
        )
    listing = LAYOUTS[str(chosen.layout)].read(table, replace(chosen, layout=options.layout), notes)
    if fit.doubt:
        notes.append(Note(fit.doubt.code, **fit.doubt.details))
    observed = listing.observations or chosen.layout == "events" or chosen.counts
    if by_rows and observed:
        listing = with_labels(listing, table, chosen, notes)
    return with_follows(listing, table, chosen, notes) if by_rows else listing
