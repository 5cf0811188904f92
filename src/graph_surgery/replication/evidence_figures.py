"""The figures behind the verdicts: the ensembles, and the simulation."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graph_surgery.plots import style
from graph_surgery.replication.spreads import Spread


def ensemble_figure(panels: Mapping[str, Sequence[Spread]]) -> Figure:
    """One panel for each quantity, with a strip for each model."""
    figure, grid = style.panel_grid(-(-len(panels) // 2), 2, 2.0)
    for index, (axes, (quantity, spreads)) in enumerate(zip(grid, panels.items(), strict=False)):
        style.title(axes, index, quantity)
        if spreads:
            _strips(axes, spreads)
        else:
            style.placeholder(axes, "No ensemble")
    drawn = [axes for axes in grid if axes.get_legend_handles_labels()[0]]
    if drawn:
        handles, labels = drawn[0].get_legend_handles_labels()
        figure.legend(handles[:4], labels[:4], loc="outside upper center", ncols=style.fitting(4))
    return figure


def _strips(axes: Axes, spreads: Sequence[Spread]) -> None:
    jitter = np.random.default_rng(0)
    for row, (_, values, (low, high), paper, rounding, ours) in enumerate(spreads):
        axes.fill_betweenx([row - 0.3, row + 0.3], low, high, color="#e3e3e3", label="Central 95%")
        heights = row + jitter.uniform(-0.22, 0.22, len(values))
        axes.plot(values, heights, ".", color=style.GREY, markersize=2.5, label="One seed")
        axes.plot(ours, row, "o", color=style.BLUE, markersize=5, label="Our instance")
        axes.plot(paper, row, "|", color=style.VERMILION, markersize=18, mew=2, label="Paper")
        axes.plot([paper - rounding, paper + rounding], [row - 0.36] * 2, color=style.VERMILION)
    axes.set_yticks(range(len(spreads)), [label for label, *_ in spreads], parse_math=False)
    axes.set_ylim(len(spreads) - 0.5, -0.5)
    axes.locator_params(axis="x", nbins=6, integer=not any(rounding for *_, rounding, _ in spreads))


def simulation_figure(points: pd.DataFrame) -> Figure:
    """Simulated fixation probabilities against the weak-selection line."""
    figure, (axes,) = style.panel_grid(1, 1, 3.4)
    size, threshold, eta = (points[name].iloc[0] for name in ("nodes", "threshold", "eta"))
    axes.axhline(1, color=style.GREY, linewidth=0.6)
    axes.axvline(threshold, color=style.GREY, linestyle=":", label=f"$(b/c)^* = {threshold:.2f}$")
    axes.plot(
        points["b"], size * points["predicted"], color=style.VERMILION, label="Weak selection"
    )
    axes.errorbar(
        points["b"],
        size * points["simulated"],
        size * np.abs(points[["low", "high"]].to_numpy().T - points["simulated"].to_numpy()),
        fmt="o",
        color=style.BLUE,
        markersize=4,
        capsize=3,
        label=f"{points['runs'].iloc[0]:,} runs each, with 99.9% intervals",
    )
    axes.set_title(rf"Karate club, $c = 1$, $\eta = {eta:g}$", loc="left")
    axes.set_xlabel("$b/c$")
    axes.set_ylabel(r"$N\rho_\mathrm{C}$")
    if style.fitting(2) == 2:
        axes.legend(loc="upper left")
    else:  # it would cross the line in a narrow figure
        figure.legend(loc="outside upper center")
    return figure
