"""The estimate beside the slope, and the two half-linearised versions that explain the gap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graph_surgery.plots import style

_PREDICTORS = {
    "slope": ("Predicted by\nthe slope", style.VERMILION),
    "estimate": ("Predicted by\nthe estimate", style.BLUE),
    "exact_returns": ("Returns exact,\ntimes linear", style.GREEN),
    "exact_times": ("Times exact,\nreturns linear", style.ORANGE),
}


class Strip(NamedTuple):
    """One network's `predictions` and `estimate_rows`, or None for both if its data are missing."""

    label: str
    pairs: pd.DataFrame | None
    rows: pd.DataFrame | None


def estimate_figure(strips: Sequence[Strip]) -> Figure:
    """An addition's exact effect against four predictions (columns), for each network (rows).

    A perfect prediction lies on the grey diagonal. A network whose threshold passes through
    infinity is drawn in 1/threshold. Give the counterexample as the last strip.
    """
    width = len(_PREDICTORS)
    figure, grid = style.panels_for(width * len(strips), width, 1.95, rigid=True)
    for index, (label, pairs, rows) in enumerate(strips):
        panels = grid[width * index : width * (index + 1)]
        style.title(panels[0], index, f"{label}, addition")
        panels[0].set_title(panels[0].get_title("left"), loc="left", pad=15, parse_math=False)
        if pairs is None or rows is None or "add" not in set(rows["move"]):
            for axes in panels:
                style.placeholder(axes, "Data missing" if rows is None else "No pair to add")
        else:
            _strip(panels, pairs[pairs["move"] == "add"], rows[rows["move"] == "add"].iloc[0])
    return figure


def _strip(panels: Sequence[Axes], pairs: pd.DataFrame, row: pd.Series) -> None:
    before, inverted = pairs["ease_before"], bool(row["through_infinity"])
    exact = pairs["ease"] - before if inverted else pairs["change"]
    many = len(pairs) > 1000
    for axes, (name, (words, colour)) in zip(panels, _PREDICTORS.items(), strict=True):
        if inverted:
            predicted = pairs[f"ease_{name}"] - before
        elif name == "slope":
            predicted = pairs["epsilon"] * pairs["slope"]
        else:
            predicted = 1 / pairs[f"ease_{name}"] - 1 / before
        axes.scatter(
            predicted,
            exact,
            s=2 if many else 6,
            color=colour,
            alpha=0.3 if many else 0.6,
            linewidths=0,
            rasterized=many,
        )
        limits = axes.get_xlim(), axes.get_ylim()
        axes.axline((0, 0), slope=1, color=style.GREY, linewidth=0.5, zorder=0.5)
        axes.set(xlim=limits[0], ylim=limits[1], xlabel=words)
        r = row[f"r_{name}_ease" if inverted else f"r_{name}"]
        value = r"$r$ undefined" if np.isnan(r) else f"$r = {r:.2f}$"
        axes.text(1, 1.02, value, ha="right", va="bottom", transform=axes.transAxes)
        axes.locator_params(nbins=4)
        axes.tick_params(labelleft=axes is panels[0])
    panels[0].set_ylabel("Exact change of " + (r"$1/(b/c)^*$" if inverted else r"$(b/c)^*$"))
