"""Leave individuals out, by name (`--exclude`) or as rarely seen (`--min-sightings`)."""

from dataclasses import replace

import numpy as np

from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.observations.record import Groups
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.errors import NetworkError, suggestion


def leave_out(listing: Listing, options: ReadOptions, notes: list[Note]) -> Listing:
    """Remove individuals. The ties and association indices of the others do not change."""
    nodes, unwanted = listing.links.nodes, set(map(str, options.exclude))
    if not unwanted and options.min_sightings is None:
        return listing
    for name in sorted(unwanted.difference(nodes)):
        absent = Note("no individual", name=name, hint=suggestion(name, nodes)[:200])
        if not (options.where or options.directed):  # which may well leave nothing of it
            raise NetworkError(absent)
        notes.append(absent)
    kept = np.array([node not in unwanted for node in nodes], bool)
    if not kept.all():
        notes.append(Note("excluded", names=", ".join(sorted(unwanted.intersection(nodes)))))
    if options.min_sightings is not None:
        rare = kept & (_sightings(listing, options) < options.min_sightings)
        notes.append(Note("rare", least=options.min_sightings, count=int(rare.sum())))
        kept &= ~rare
    listing = listing.take(kept[listing.links.sources] & kept[listing.links.targets])
    observed = listing.observations and listing.observations.cleaned(kept, options)
    return replace(listing, links=listing.links.among(kept), observations=observed)


def _sightings(listing: Listing, options: ReadOptions) -> np.ndarray:
    """The number of groups or events that each node is in."""
    if isinstance(listing.observations, Groups):
        return listing.observations.members.sum(axis=0)
    if options.layout != "events" and not options.counts:
        subject = "`--min-sightings …` counts groups or events"
        raise NetworkError(str(Note("no observations", subject=subject)))
    links = listing.links
    if options.layout != "events" and links.is_symmetric():  # which lists each event twice
        links = links.take(links.sources <= links.targets)
    events = links.weights if options.counts else np.ones(len(links))
    given = np.bincount(links.sources, events, len(links.nodes))
    return given + np.bincount(links.targets, events * (links.sources != links.targets), len(given))
