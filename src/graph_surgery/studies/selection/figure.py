"""The threshold and the best removal as selection grows."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graph_surgery.plots import style

_ERRORS = 2  # half the length of a bar, in standard errors
_LINE: Any = {"markersize": 3.5, "linewidth": 0.9}


def selection_figure(table: pd.DataFrame) -> Figure:
    """A row of three panels for each network of selection.csv."""
    networks = list(table.groupby("network", sort=False))
    figure, panels = style.panels_for(3 * len(networks), 3, 1.45, rigid=True)
    for index, (name, rows) in enumerate(networks):
        row = panels[3 * index : 3 * index + 3]
        simulated = rows["method"].iloc[0] != "chain"
        how = f"simulated, ± {_ERRORS} s.e." if simulated else "exact"
        style.title(row[0], index, f"{name}, {how}")
        for axes, draw in zip(row, (_threshold, _gain, _lead if simulated else _rank), strict=True):
            axes.set_xscale("log")
            draw(axes, rows)
            axes.set_xticks(rows["eta"], [f"{eta:g}" for eta in rows["eta"]])
            axes.set_xlim(rows["eta"].min() / 1.6, rows["eta"].max() * 1.6)
            axes.minorticks_off()
    for axes in panels[-3:]:
        axes.set_xlabel(r"Strength of selection, $\eta$")
    if networks:
        left, middle = (axes.get_legend_handles_labels() for axes in panels[:2])
        figure.legend(left[0] + middle[0], left[1] + middle[1], loc="outside upper center", ncols=4)
        figure.align_ylabels()
    return figure


def _points(axes: Axes, rows: pd.DataFrame, column: str, scale: float, **look: Any) -> None:
    values, errors = scale * rows[column], scale * _ERRORS * rows[f"{column}_error"]
    axes.errorbar(rows["eta"], values, errors, **_LINE, **look)


def _threshold(axes: Axes, rows: pd.DataFrame) -> None:
    weak = rows["weak_threshold"].iloc[0]
    axes.axhline(weak, color=style.GREY, linestyle=":", label="Weak selection")
    _points(
        axes, rows, "threshold", 1, fmt="o-", color=style.BLUE, label=r"$\rho_\mathrm{C} = 1/N$"
    )
    for eta in rows["eta"][rows["threshold"].isna()]:
        where = axes.get_xaxis_transform()
        axes.text(eta, 0.05, "none\nfound", ha="center", color=style.BLUE, transform=where)
    axes.margins(y=0.1)
    low, high = axes.get_ylim()
    axes.set(ylabel="$b/c$", ylim=(min(low, 0.9 * weak), max(high, 1.1 * weak)))


def _gain(axes: Axes, rows: pd.DataFrame) -> None:
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    best = "Best removal under weak selection"
    _points(axes, rows, "gain", 100, fmt="o-", color=style.VERMILION, label=best)
    beside = rows.assign(eta=rows["eta"] * np.where(rows["gain_error"] > 0, 1.12, 1))
    _points(axes, beside, "mean_gain", 100, fmt="s--", color=style.GREY, label="Mean of the others")
    axes.set_ylabel(r"Change of $\rho_\mathrm{C}$ (%)")


def _rank(axes: Axes, rows: pd.DataFrame) -> None:
    count = rows["removals"].iloc[0]
    axes.plot(rows["eta"], rows["rank_low"], "o-", color=style.VERMILION, **_LINE)
    axes.set(ylabel=f"Its rank of {count}", ylim=(count * 1.05, 1 - count * 0.07))
    axes.set_yticks(sorted({1, (count + 1) // 2, count}))


def _lead(axes: Axes, rows: pd.DataFrame) -> None:
    """In place of the rank, which a simulation leaves open."""
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    _points(axes, rows, "lead", 100, fmt="o-", color=style.VERMILION)
    axes.set_ylabel("Its lead (%)")
