"""The members of each group, which the layouts sightings, groups and incidence all produce."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from graph_surgery.reading.layouts.named_rows import complete_rows
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import numbered
from graph_surgery.reading.observations.association import associations
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.arrays import Indices, Mask
from graph_surgery.support.errors import NetworkError


class Members(NamedTuple):
    """Row `rows[k]` of the table puts `names[individuals[k]]` in the group `groups[k]`."""

    names: list[str]
    individuals: Indices
    rows: Indices
    groups: Indices


def list_groups(
    layout: str, table: Table, seen: Members, options: ReadOptions, notes: list[Note]
) -> Listing:
    """List the association indices, after adding any focal animal to each of its groups."""
    focal = None
    if options.focal_column is not None:
        seen, focal = _with_focal(table, seen, layout == "sightings", options, notes)
    if not len(seen.groups):
        raise NetworkError("The file lists nobody in any group.")
    groups = (np.bincount(seen.groups) > 0).cumsum()[seen.groups] - 1  # empty ones are not counted
    name = f"{layout} ({table.grid.format})"
    listing = associations(name, seen.names, seen.individuals, groups, options, notes, focal)
    listing.origins = table.rows.numbers[seen.rows], groups
    return listing


def _with_focal(
    table: Table, seen: Members, long: bool, options: ReadOptions, notes: list[Note]
) -> tuple[Members, Mask]:
    """The members with the focal animals among them, and which entries are those."""
    column = table.find(options.focal_column)
    named = complete_rows(table.rows, [column], [], options, notes)
    rows = np.searchsorted(table.rows.numbers, named.numbers)
    codes, names = numbered([*seen.names, *named.column(column)])
    individuals = np.r_[seen.individuals, codes[len(seen.names) :]]
    groups = np.r_[seen.groups, seen.groups[rows] if long else rows]
    keys = groups * len(names) + individuals
    new = ~pd.Index(keys).duplicated()
    members = Members(names, individuals[new], np.r_[seen.rows, rows][new], groups[new])
    return members, np.isin(keys[new], keys[len(seen.groups) :])
