"""The paper's conclusions on the animal networks, and where the slope fails for removal."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graph_surgery.plots import style

_GROUPS = {"nodes": "Nodes", "density": "Density"}


def asnr_figure(shares: pd.DataFrame, removals: pd.DataFrame, good: float) -> Figure:
    """Two tables of `shares`, and the r for removal of the slope and the estimate.

    `removals` has a row for each network, with `in_largest_study`. A line marks r = `good`.
    """
    figure = style.new_figure(7.6, rigid=True)
    grid = figure.add_gridspec(2, 1, height_ratios=(4.8, 2.8))
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    tables = zip(top.subplots(2, 1), shares.groupby("weights", sort=False), strict=True)
    for index, (axes, (weights, rows)) in enumerate(tables):
        style.title(axes, index, f"Networks on which it holds (%), with weights {weights}")
        _table(axes, rows)
    panels = bottom.subplots(1, 2, sharey=True)
    predictors = {"slope": -removals["r_remove"], "estimate": removals["r_estimate_remove"]}
    for index, (axes, (name, r)) in enumerate(zip(panels, predictors.items(), strict=True), 2):
        style.title(axes, index, f"The {name}, for removal")
        if removals.empty:
            style.placeholder(axes, "No network")
        else:
            _scatter(axes, removals, r, good)
    if len(removals):
        panels[0].set_ylabel("$r$ of predicted and exact change")
        panels[1].legend(loc="lower right", handletextpad=0.2)
    return figure


def _table(axes: Axes, rows: pd.DataFrame) -> None:
    """The first two columns are for all networks; the second counts each study once."""
    names = rows["conclusion"].unique()
    classes = rows[["by", "class"]].drop_duplicates()
    values, by_study = (
        100 * rows[column].to_numpy().reshape(len(names), -1) for column in ("share", "study_share")
    )
    values = np.insert(values, 1, by_study[:, 0], axis=1)
    axes.imshow(values, cmap="Blues", vmin=0, vmax=115, aspect="auto")
    for (y, x), value in np.ndenumerate(values):
        text, colour = (
            "–" if np.isnan(value) else f"{value:.0f}",
            "white" if value > 65 else "black",
        )
        axes.text(x, y, text, color=colour, ha="center", va="center_baseline", in_layout=False)
    axes.set_yticks(range(len(names)), names)
    axes.set_xticks(range(len(classes) + 1), ["All", "Each\nstudy once", *classes["class"][1:]])
    axes.tick_params(length=0)
    axes.tick_params(axis="x", labelsize=7)
    axes.spines[:].set_visible(False)
    for by, label in _GROUPS.items():
        columns = 1 + np.flatnonzero(classes["by"] == by)
        axes.axvline(columns[0] - 0.5, color="white", linewidth=4)
        axes.text(columns.mean(), len(names) + 0.6, label, ha="center", va="center")


def _scatter(axes: Axes, removals: pd.DataFrame, r: pd.Series, good: float) -> None:
    largest = removals["in_largest_study"]
    looks = {
        "The largest study": (largest, style.ORANGE, "^"),
        "Other studies": (~largest, style.BLUE, "o"),
    }
    for label, (rows, colour, marker) in looks.items():
        gap = removals["spectral_gap"][rows]
        axes.scatter(gap, r[rows], 9, colour, marker=marker, alpha=0.7, linewidths=0, label=label)
    axes.axhline(good, color=style.GREY, linestyle=":", label="The paper's weakest")
    axes.set(xscale="log", xlabel="Spectral gap (faster mixing →)")
