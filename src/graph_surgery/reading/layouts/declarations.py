"""Metadata in an edge list: KONECT's first line, SNAP's comments and Gephi's Type column."""

import re

import numpy as np

from graph_surgery.reading.listing import Listing
from graph_surgery.reading.numerals import numbered
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

_DIRECTION = re.compile(r"(edge[ _.]?)?(type|direction)|directed", re.I)


def konect_kind(grid: Grid) -> list[str]:
    """The two words of KONECT's first line, such as `% sym unweighted`, or nothing."""
    line = " ".join(grid.comments[0].cells) if grid.comments else ""
    found = re.match(r"%\s*(sym|asym|bip)\s+(\w+)", line)
    if found and found[1] == "bip":
        raise NetworkError(
            "This KONECT network is bipartite: its two columns number different kinds of node. If "
            "they are individuals and their groups, remove the first line, and pass `--layout "
            "sightings --individual-column 1 --group-column 2`."
        )
    if found and found[2] == "dynamic":
        raise NetworkError("This KONECT file lists edges coming and going, not one network.")
    return list(found.groups()) if found else []


def apply_declarations(listing: Listing, table: Table, options: ReadOptions) -> None:
    """Set the listing's format, direction and multiplicity from the file's metadata."""
    grid, listing.ordered = table.grid, True
    comments = " ".join(cell for row in grid.comments[:10] for cell in row.cells)
    if kind := konect_kind(grid):
        listing.format, listing.directed = "edge list (KONECT)", kind[0] == "asym"
        listing.ordered = False
        if kind[1] == "positive" or kind[1].startswith("multi"):
            listing.count_parallel_links(options)
    elif "FromNodeId" in comments:
        # SNAP also says "Directed" of graphs whose "unordered pair of nodes is saved once".
        listing.format, listing.ordered = "edge list (SNAP)", "Undirected" not in comments
        listing.directed = "Directed graph" in comments and (
            "unordered" not in comments or listing.links.go_both_ways()
        )
    else:
        for column in (c for c in table.columns if _DIRECTION.fullmatch(c.name)):
            yes = ("true", "yes", "1") if column.name.lower() == "directed" else ("directed",)
            codes, kinds = numbered(table.rows.column(column.position))
            arcs = np.array([kind.lower() in yes for kind in kinds])[codes]
            listing.ordered &= not {kind.lower() for kind in kinds} <= {"undirected", "false"}
            if arcs.any():
                listing.directed, listing.both_ways = True, ~arcs
