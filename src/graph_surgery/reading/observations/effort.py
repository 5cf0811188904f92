"""Find the effort behind each pair's weight, and refuse data for which it has no meaning.

A pair can be seen while either of the two is followed, so its effort is the sum of their hours.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note, UnclearError, first_few
from graph_surgery.reading.observations.record import Groups
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.hints import is_ratio
from graph_surgery.support.errors import NetworkError, suggestion
from graph_surgery.support.words import counted


def with_effort(
    listing: Listing, hours: Mapping[str, float] | None, options: ReadOptions
) -> Listing:
    """Attach the effort, from the individuals' `hours` or from the column of the pairs' effort."""
    if hours is not None:
        nodes = listing.links.nodes
        _check_followed(nodes, hours)
        return replace(listing, effort=np.array([hours[node] for node in nodes]))
    if "efforts" in listing.labels:
        labels = {name: value for name, value in listing.labels.items() if name != "efforts"}
        return replace(listing, effort=_of_pairs(listing, options), labels=labels)
    return listing


def check_meaning(listing: Listing, options: ReadOptions, notes: list[Note]) -> None:
    """Refuse weights that cannot be divided by an effort, and columns that were not found."""
    seen, events = listing.observations, options.layout == "events"
    if events and options.focal_column is not None and "focal_is_target" not in listing.labels:
        raise NetworkError("`--focal-column …` needs a table, and this is a graph file.")
    if options.effort_column is not None and "efforts" not in listing.labels:
        if not options.optional_columns:
            raise NetworkError("`--effort-column …` needs a table with a pair in each row.")
        notes.append(Note("no effort column", column=options.effort_column))
    if options.effort is None and "efforts" not in listing.labels:
        return
    if isinstance(seen, Groups):
        if seen.followed is None:
            raise NetworkError(
                "`--effort …` is the time for which each animal was followed, so groups need "
                "`--focal-column …` with it. If nobody was followed, leave it out: the simple "
                "ratio index allows for how often each individual was seen."
            )
    elif seen or not (events or listing.weight):
        raise NetworkError(
            "The effort divides counts or durations, and this network has no weights. If each row "
            "is one event, pass `--layout events`."
        )
    elif is_ratio(listing.weight or ""):
        raise NetworkError(
            f"The weights, from {listing.weight}, are a rate or an index already. Leave out the "
            "effort, or give the counts as `--weight-column …`."
        )


def check_focals(listing: Listing, hours: Mapping[str, float], excluded: Collection[str]) -> None:
    """Refuse a focal animal that the effort says was not followed."""
    links, focals = listing.links, np.zeros(0, np.intp)
    if isinstance(seen := listing.observations, Groups) and seen.followed is not None:
        focals = seen.followed.indices
    elif "focal_is_target" in listing.labels:
        focals = np.where(listing.labels["focal_is_target"], links.targets, links.sources)
    for name in (links.nodes[k] for k in np.unique(focals)):
        if not hours.get(name) and name not in excluded:
            hint = "" if name in hours else suggestion(name, hours.keys() - {*links.nodes})
            raise NetworkError(
                f"{name!r} is a focal animal, but the effort gives it no hours. {hint}".strip()
            )


def _check_followed(nodes: list[str], hours: Mapping[str, float]) -> None:
    missing = [node for node in nodes if node not in hours]
    unfollowed = [node for node in nodes if not hours.get(node)]
    if not missing and len(unfollowed) < 2:
        return
    said = []
    if missing:
        said.append(
            f"The effort does not list {first_few(map(repr, missing))}. Add the hours, which are "
            "0 for an animal that was not followed."
        )
    if pairs := len(unfollowed) * (len(unfollowed) - 1) // 2:
        said.append(
            f"With {len(unfollowed):,} individuals not followed "
            f"({first_few(map(repr, unfollowed))}), {counted(pairs, 'pair')} could never have been "
            "seen. Such a pair is unknown, not absent, so the threshold of the whole group cannot "
            "be had."
        )
    said.append("`--followed-only` keeps only the followed animals.")
    raise UnclearError(" ".join(said), {"followed_only": True})


def _of_pairs(listing: Listing, options: ReadOptions) -> sparse.csr_array:
    """The effort of each pair, from rows that must agree on it."""
    links, efforts = listing.links, listing.labels["efforts"]
    pairs = links.undirected()
    _, first, pair = np.unique(pairs.keys(), return_index=True, return_inverse=True)
    clash = efforts != efforts[first][pair]
    if options.layout != "events":  # Its rows may be of several periods, or may repeat one total.
        clash |= pd.Index(links.keys()).duplicated()
    if clash.any():
        k = clash.argmax()
        raise NetworkError(
            f"`--effort-column …` needs one total effort for each pair, but rows "
            f"{links.places[first[pair[k]]]} and {links.places[k]} each give their own for "
            f"{links.nodes[links.sources[k]]!r} and {links.nodes[links.targets[k]]!r}. Add up the "
            "pair's counts and its effort in one row, or choose rows with `--where …`."
        )
    if (unseen := first[efforts[first] == 0]).size:
        raise NetworkError(
            f"With an effort of 0, as in row {links.places[unseen.min()]}, "
            f"{counted(len(unseen), 'pair')} could never have been seen. Such a pair is unknown, "
            "not absent, so the threshold of the whole group cannot be had. Leave out one "
            "individual of each such pair with `--exclude NAME`."
        )
    ends = pairs.sources[first], pairs.targets[first]
    upper = sparse.csr_array((efforts[first], ends), (len(links.nodes),) * 2)
    return sparse.csr_array(upper.maximum(upper.T))
