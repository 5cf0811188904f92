"""The options of a map, and the table of the nodes' attributes."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from graph_surgery.cli.options import option_group
from graph_surgery.cli.values import new_file

_PLOT = new_file("Draw the network here: a page (.html) or a picture (.png, .pdf, .svg).")
_TITLE = typer.Option(metavar="TEXT", help="The title of the map; '' for none.")
_COLOUR_BY = typer.Option(
    "--colour-by",
    "--color-by",
    metavar="COLUMN",
    help="Show this attribute of the nodes on the map.",
)
_NODES = typer.Option(
    metavar="FILE",
    help="A table with a header and a row for each node. Its columns, such as sex and age, serve "
    "--colour-by and --among, as do the attributes in a graph file.",
)


@dataclass(frozen=True)
class MapOptions:
    plot: Annotated[Path | None, _PLOT] = None
    title: Annotated[str | None, _TITLE] = None
    colour_by: Annotated[str | None, _COLOUR_BY] = None
    nodes: Annotated[Path | None, _NODES] = None


draws_map = option_group("drawing", MapOptions)
