"""The `simulate` command."""

from pathlib import Path

import pandas as pd

from graph_surgery.cli.options import Format
from graph_surgery.cli.printing import print_remarks, print_table
from graph_surgery.cli.terminal import note, watched
from graph_surgery.core.arguments import checked_game, first_model
from graph_surgery.core.files import NetworkFile
from graph_surgery.core.fixation import simulated_fixation
from graph_surgery.core.settings import ModelSettings
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.arrays import ROUNDING
from graph_surgery.surgery.messages import described


def show_simulation(
    file: Path,
    reader: ReadOptions,
    options: ModelSettings,
    output: Format,
    game: tuple[float | None, float | None, float],
    runs: int,
    seed: int | None,
) -> None:
    """Print the estimate for the given b, c and η, and what it means."""
    model, source = first_model(options), NetworkFile(file, reader, options, note)
    checked_game(model, *game)
    scenario = watched(lambda: source.scenario(source.graph()))
    note(described(scenario.analyses, with_rho=True))
    table = watched(lambda: simulated_fixation(scenario.analysis, *game, runs, seed))
    if seed is None:
        note(f"To repeat this result, add --seed {table.attrs['seed']}.")
    print_table(table, output)
    if output == Format.table:
        who = "cooperation" if model.is_game else "the mutant"
        print_remarks(_meaning(table, len(scenario.network.labels), who))


def _meaning(table: pd.DataFrame, size: int, who: str) -> str:
    excess, margin = table["rho_c"][0] - 1 / size, 2 * table["error"][0]
    neutral = f"the neutral 1/N = {1 / size:.6g}"
    if abs(excess) <= margin + ROUNDING:
        return f"rho_c is within two errors of {neutral}: these runs show no effect of selection."
    verb, side = ("favours", "above") if excess > 0 else ("opposes", "below")
    return f"Selection {verb} {who}: rho_c is more than two errors {side} {neutral}."
