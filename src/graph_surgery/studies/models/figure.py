"""The study of models: the slope's accuracy under each, and what becomes of the paper's advice."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from graph_surgery.plots import style
from graph_surgery.surgery.choices import MOVE_NAMES, PAPERS_MOVES

_ORDER = sorted(PAPERS_MOVES, key=lambda move: move == "add")
_KEYS = ["update", "payoff"]
# Each outcome's fill, the colour of text on that, and the colour of text without a fill.
_OUTCOMES = {
    "Helps, and is the best": (style.BLUE, "white", style.BLUE),
    "Helps": ("#b5dcf2", "black", style.BLUE),
    "No effect": ("#dddddd", "black", style.GREY),
    "Does harm": ("#f3a469", "black", style.VERMILION),
}


def accuracy_figure(models: pd.DataFrame) -> Figure:
    """models.csv: a strip of networks for each model, of which the first is the paper's."""
    strips = dict(list(models.groupby(_KEYS, sort=False)))
    figure, panels = style.panel_grid(1, 3, 1.3 + 0.19 * max(len(strips), 4), rigid=True)
    for index, (axes, move) in enumerate(zip(panels, _ORDER, strict=True)):
        style.title(axes, index, MOVE_NAMES[move].capitalize())
        if models[f"r_{move}"].isna().all():
            style.placeholder(axes, "r is undefined" if len(models) else "No results")
            continue
        _strips(axes, list(strips.values()), move)
        names = [", ".join(key) for key in strips]
        axes.set_yticks(range(len(names)), names if index == 0 else [""] * len(names))
        axes.get_yticklabels()[0].set_fontweight("bold")
    marks = {
        "One network": Line2D([], [], marker="o", ms=3, ls="", color=style.BLUE),
        "One with $r$ of $1/(b/c)^*$": Line2D([], [], marker="x", ms=4, ls="", color=style.GREEN),
        "Median": Line2D([], [], marker="|", ms=9, mew=1.5, ls="", color="black"),
        "Median in the paper's model": Line2D([], [], lw=0.8, color=style.VERMILION),
    }
    figure.legend(marks.values(), marks, loc="outside upper center", ncols=4)
    return figure


def _strips(axes: Axes, strips: list[pd.DataFrame], move: str) -> None:
    for row, strip in enumerate(strips):
        r = strip[f"r_{move}"].to_numpy(float)
        heights = row + (np.arange(len(r)) - (len(r) - 1) / 2) * 0.4 / len(r)
        inverted = (strip[f"correlated_{move}"] == "ease").to_numpy()
        axes.plot(r[~inverted], heights[~inverted], "o", color=style.BLUE, ms=3, alpha=0.55, mew=0)
        axes.plot(r[inverted], heights[inverted], "x", color=style.GREEN, ms=4)
        if np.isfinite(r).any():
            axes.plot(np.nanmedian(r), row, "|", color="black", ms=9, mew=1.5)
            if row == 0:
                axes.axvline(np.nanmedian(r), color=style.VERMILION, linewidth=0.8, zorder=1)
        if row and strip["update"].iloc[0] != strips[row - 1]["update"].iloc[0]:
            axes.axhline(row - 0.5, color="#dddddd", linewidth=0.6, zorder=0)
    axes.set_ylim(len(strips) - 0.5, -0.5)
    if move == "remove":
        axes.invert_xaxis()  # a perfect slope has r = −1 here, and better stays to the right
    axes.set_xlabel("$r$ (more accurate →)")
    axes.locator_params(axis="x", nbins=4)


def transfer_figure(transfer: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """transfer.csv: networks × models. `labels` has every network, with results or without."""
    models = list(transfer[_KEYS].drop_duplicates().itertuples(index=False, name=None))
    figure, panels = style.panel_grid(3, 1, 0.95 + 0.165 * len(labels), rigid=True)
    for index, (axes, move) in enumerate(zip(panels, _ORDER, strict=True)):
        style.title(
            axes, index, f"Rank of the {MOVE_NAMES[move]} that is best in the paper's model"
        )
        rows = transfer[transfer["move"] == move]
        if rows.empty:
            style.placeholder(axes, f"No pair to {move}" if len(transfer) else "No results")
            continue
        _cells(axes, rows, list(labels), models)
        _frame(axes, list(labels.values()), models)
    marks = [Patch(color=fill, label=name) for name, (fill, *_) in _OUTCOMES.items()]
    marks.append(Patch(fc="white", ec="#bbbbbb", label="No positive threshold"))
    figure.legend(handles=marks, loc="outside upper center", ncols=5, columnspacing=1.2)
    return figure


def _cells(
    axes: Axes, rows: pd.DataFrame, networks: list[str], models: list[tuple[str, str]]
) -> None:
    best, helps, neutral, harms = _OUTCOMES.values()
    for row in rows.to_dict("records"):
        x, y = models.index((row["update"], row["payoff"])), networks.index(row["network"])
        ranked = pd.notna(row["rank"])
        fill, ink, bare = harms if row["harms"] else helps if row["helps"] else neutral
        if row["helps"] and ranked and row["rank"] == 1:
            fill, ink, bare = best
        if row["threshold"] < 0 or np.isinf(row["threshold"]):
            fill, ink = "white", bare
        axes.add_artist(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=fill, ec="white", in_layout=False))
        text = f"{row['rank']:.0f}" if ranked else f"{row['share_better']:.0%}"
        axes.text(
            *(x, y, text),
            size=6 if len(text) < 5 else 4.5,
            color=ink,
            style="normal" if ranked else "italic",
            ha="center",
            va="center_baseline",
            in_layout=False,
        )
    pairs = rows.groupby("network")["pairs"].first()
    for y, name in enumerate(networks):
        text = f" of {pairs[name]:,.0f}" if name in pairs else " no result"
        axes.text(len(models) - 0.5, y, text, size=6.5, color=style.GREY, va="center_baseline")


def _frame(axes: Axes, networks: list[str], models: list[tuple[str, str]]) -> None:
    updates = np.array([update for update, _ in models])
    short = {"averaged": "avg.", "accumulated": "acc.", "constant": "const."}
    short |= {"public-goods": "PG", "public-goods-accumulated": "PG acc."}
    axes.set_xticks(range(len(models)), [short.get(kind, kind) for _, kind in models], size=6.5)
    axes.set_yticks(range(len(networks)), networks, size=7, parse_math=False)
    axes.set(xlim=(-0.5, len(models) - 0.5), ylim=(len(networks) - 0.5, -0.5))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    for update in dict.fromkeys(updates):
        columns = np.flatnonzero(updates == update)
        place: dict[str, Any] = {
            "xycoords": axes.get_xaxis_transform(),
            "textcoords": "offset points",
        }
        axes.annotate(update, (columns.mean(), 0), (0, -20), ha="center", size=7.5, **place)
        if columns[0]:
            axes.axvline(columns[0] - 0.5, color="black", linewidth=0.7)
