"""Figure 6: edges removed one after another."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from graph_surgery.models.names import ModelName
from graph_surgery.plots import style
from graph_surgery.support.words import counted

_LINES: dict[str, dict[str, Any]] = {
    "degree": {
        "color": style.BLUE,
        "linewidth": 0.7,
        "marker": "s",
        "markersize": 6,
        "markerfacecolor": "none",
        "markeredgewidth": 0.7,
        "label": "Largest degree sum, every tie",
    },
    "slope": {
        "color": style.VERMILION,
        "marker": "o",
        "markersize": 3,
        "linewidth": 1,
        "label": "Largest slope",
    },
    "exact": {
        "color": "black",
        "linestyle": (0, (3, 3)),
        "linewidth": 0.9,
        "label": "Exact greedy choice (not in the paper)",
    },
}


class Panel(NamedTuple):
    """`table` has one network's rows of sequential.csv, or is None if its data are missing.

    Its column `change` is that of `quantity`: the threshold, the ease or the amplification.
    """

    label: str
    model: ModelName
    table: pd.DataFrame | None = None
    quantity: str = "threshold"
    capped: bool = False  # the degree-sum paths are a sample
    ratio: float = np.nan  # of the slope rule's final change to theirs


def sequential_figure(panels: Sequence[Panel]) -> Figure:
    figure, grid = style.panels_for(len(panels), 2, 2.4)
    for index, (axes, (label, model, table, quantity, capped, ratio)) in enumerate(
        zip(grid, panels, strict=True)
    ):
        style.title(axes, index, label)
        if table is None:
            style.placeholder(axes)
        elif table.empty:
            style.placeholder(axes, "No edge can be removed")
        else:
            _panel(axes, table, capped, ratio)
            symbol = style.symbol(model, quantity)
            axes.set_ylabel(f"${symbol}(G_k) - {symbol}(G_0)$")
    handles = [Line2D([], [], **_LINES[method]) for method in ("slope", "degree", "exact")]
    figure.legend(handles=handles, loc="outside upper center", ncols=style.fitting(3))
    style.name_models(figure, [(panel.label, panel.model, panel.quantity) for panel in panels])
    return figure


def _panel(axes: Axes, table: pd.DataFrame, capped: bool, ratio: float) -> None:
    for method, look in _LINES.items():
        paths = table[table["method"] == method].pivot(
            index="path", columns="step", values="change"
        )
        changes = np.pad(np.unique(paths.to_numpy().round(10), axis=0), ((0, 0), (1, 0)))
        axes.plot(np.arange(changes.shape[1]), changes.T, **look)
    count = table.loc[table["method"] == "degree", "path"].nunique()
    note = counted(count, "degree-sum path") + (" (a sample)" if capped else "")
    if not np.isnan(ratio):
        note = f"slope / degree = {ratio:.3f}\n{note}"
    # The lines start at the left, so one of the two corners there is free.
    falls = table["change"].mean() <= 0
    corner: dict[str, Any] = {"y": 0.05, "va": "baseline"} if falls else {"y": 0.95, "va": "top"}
    axes.text(0.04, s=note, transform=axes.transAxes, **corner)
    axes.set_xlabel("Edges removed, $k$")
    axes.locator_params(axis="x", integer=True)
