"""Links as observations: each one interaction (`--layout events`), or several (`--counts`)."""

from dataclasses import replace

import numpy as np

from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.observations.record import Ties
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import is_duration
from graph_surgery.support.errors import NetworkError


def as_events(listing: Listing, options: ReadOptions, notes: list[Note]) -> Listing:
    """Add up each pair's links, in either direction unless --symmetrize says how to join them."""
    origin = f"the sum of {listing.weight}" if listing.weight else f"the number of {listing.unit}s"
    notes.append(Note("events", count=len(listing.links)))
    if not options.directed:
        listing = replace(listing, directed=bool(options.symmetrize), both_ways=None)
    return replace(
        listing,
        format=listing.format.replace("edge list", "events"),
        weight=None if options.unweighted else origin,
        parallel=True,
        observations=ties_of(listing, options.symmetrize_rule, options),
    )


def ties_of(listing: Listing, rule: str | None, options: ReadOptions) -> Ties:
    """Make each link an observation. In a directed file, an undirected link counts both ways."""
    links, rows = listing.links, np.arange(len(listing.links))
    if listing.directed and listing.both_ways is not None:
        rows = np.r_[rows, rows[listing.both_ways & (links.sources != links.targets)]]
        links = links.mirrored(listing.both_ways)
    return Ties(
        nodes=links.nodes,
        count=len(listing.links),
        sources=links.sources,
        targets=links.targets,
        amounts=links.weights,
        rows=rows,
        rule=rule,
        directed=options.directed and (listing.directed or listing.ordered),
        counts=options.counts,
        durations=is_duration(listing.weight or ""),
        **listing.labels,
    )


def check_counts(listing: Listing, notes: list[Note]) -> None:
    links = listing.links
    if (broken := links.weights % 1 != 0).any():
        raise NetworkError(
            f"`--counts` needs whole numbers of events, but the weight in {listing.unit} "
            f"{links.places[broken][0]} is {links.weights[broken][0]:.12g}. An index or a rate "
            "does not say how much was observed."
        )
    if is_duration(listing.weight or ""):
        notes.append(Note("counted durations", weight=listing.weight))
