"""The options of `simulate`."""

from typing import Annotated

from graph_surgery.cli.options import Format, chooses_model, reads_networks
from graph_surgery.cli.parameters import (
    Benefit,
    Cost,
    File,
    Output,
    Seed,
)
from graph_surgery.cli.values import number, whole
from graph_surgery.core.settings import ModelSettings
from graph_surgery.reading.options import ReadOptions


@reads_networks
@chooses_model
def simulate(
    file: File,
    reader: ReadOptions,
    model: ModelSettings,
    eta: Annotated[float, number(help="The strength of selection.")],
    b: Benefit = None,
    c: Cost = None,
    runs: Annotated[int, whole(1, "How often to run the process.")] = 100_000,
    seed: Seed = None,
    output: Output = Format.table,
) -> None:
    """Estimate the chance that one cooperator takes over."""
    from graph_surgery.cli.simulations import show_simulation

    show_simulation(file, reader, model, output, (b, c, eta), runs, seed)
