"""Designed weights against simple rules and removals, as the spread grows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from graph_surgery.plots import style

_LINES: dict[str, dict[str, Any]] = {
    "original": {"color": style.GREY, "linestyle": (0, (1, 2)), "label": "Original"},
    "degree-inverse": {"color": style.GREEN, "marker": "^", "label": "Degree-inverse weights"},
    "matching": {"color": style.BLUE, "marker": "s", "label": "Heavy matching"},
    "design": {"color": style.VERMILION, "marker": "o", "label": "Design (a local optimum)"},
    "removal": {
        "color": "black",
        "linestyle": (0, (3, 2)),
        "marker": "x",
        "label": "Removing as much weight",
    },
}
_SIZES: dict[str, Any] = {"linewidth": 1, "markersize": 3.5}


def design_figure(table: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """A panel for each network of design.csv.

    Call it inside `style.styled()`. A panel with a negative or infinite threshold shows
    1/threshold, which passes through those smoothly.
    """
    networks = list(table.groupby("network", sort=False))
    figure, panels = style.panels_for(len(networks), 2 if len(networks) in (1, 2, 4) else 3, 2.3)
    for index, (axes, (name, rows)) in enumerate(zip(panels, networks, strict=True)):
        style.title(axes, index, labels[str(name)])
        _panel(axes, rows.pivot(index="spread", columns="method", values="threshold"))
    handles = [Line2D([], [], **look, **_SIZES) for look in _LINES.values()]
    figure.legend(handles=handles, loc="outside upper center", ncols=style.fitting(3))
    return figure


def _panel(axes: Axes, thresholds: pd.DataFrame) -> None:
    ordinary = bool(((thresholds > 0) & np.isfinite(thresholds)).all(axis=None))
    shown = thresholds if ordinary else 1 / thresholds
    for method, look in _LINES.items():
        axes.plot(shown.index, shown[method], **look, **_SIZES)
    axes.set_xscale("log")
    axes.set_xticks(shown.index, [f"{spread:g}" for spread in shown.index])
    axes.minorticks_off()
    axes.set_xlabel("Spread")
    axes.set_ylabel("$(b/c)^*$, lower is better" if ordinary else "$1/(b/c)^*$, higher is better")
    if ordinary:
        axes.set_ylim(0, 1.05 * shown.to_numpy().max())
