"""The arguments and options that more than one command takes, besides the reader's."""

from pathlib import Path
from typing import Annotated

import typer

from graph_surgery.cli.options import Format
from graph_surgery.cli.values import new_file, number, one_of, whole
from graph_surgery.surgery.choices import GOALS, LAYERS

File = Annotated[Path, typer.Argument(help="Observations, an edge list, a matrix, GraphML, …")]
Files = Annotated[list[Path], typer.Argument(help="One or more network files.")]
Output = Annotated[Format, one_of(Format, "--format", help="How to print the results.")]
Goal = Annotated[str, one_of(GOALS, help="Whether to help cooperation or to hinder it.")]
On = Annotated[str, one_of(LAYERS, help="Whether to change the network's ties or the gifts.")]
Top = Annotated[int, whole(0, "How many to list; 0 for all.")]
PairFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="An edge list of the only pairs to change.")
]
Among = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CONDITION", help="Change only among nodes whose attributes match, as in 'sex=F'."
    ),
]
Epsilon = Annotated[float | None, number(help="The weight that add and enhance add; else 1.")]
Shortlist = Annotated[
    int | None,
    whole(
        0,
        "Evaluate exactly only this many candidates, chosen by a heuristic; 0 for all. By "
        "default all are evaluated, unless that would take more than a few minutes.",
    ),
]
Save = Annotated[
    Path | None, new_file("Write the changed graph (.graphml, .gexf, .gml), or the rates (.csv).")
]
Benefit = Annotated[
    float | None, number("--b", "-b", help="The benefit, for rho_c; under public goods, r times c.")
]
Cost = Annotated[float | None, number("--c", "-c", help="The cost, for rho_c.")]
Seed = Annotated[int | None, whole(0, "The seed of the random numbers.")]
Methods = Annotated[
    bool, typer.Option("--methods", help="Also print a paragraph of methods, for a paper.")
]
Interval = Annotated[
    bool,
    typer.Option(
        "--interval",
        help="Add 95% confidence intervals for the gains, which hold for all candidates together. "
        "It needs observations, or --counts.",
    ),
]
