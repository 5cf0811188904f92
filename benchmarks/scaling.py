"""Time and memory against N."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from threadpoolctl import threadpool_limits

import graph_surgery as gs
from benchmarks import baselines
from benchmarks.measuring import agreement, ba, in_fresh_process, timed
from benchmarks.targets import check_changes
from graph_surgery.plots import style

_SOLVERS: dict[str, tuple[Callable[..., Any], tuple[int, ...]]] = {
    "Dense solve": (baselines.dense, (35, 50, 70, 85)),
    "Sparse direct": (baselines.sparse_direct, (35, 50, 70, 85)),
    "Plain CG": (baselines.plain_cg, (100, 200, 500, 1000, 2000)),
    "graph-surgery": (gs.threshold, (100, 200, 500, 1000, 2000, 4000)),
}
_SCAN_SIZES = (200, 300, 500, 700, 1000)
_SCAN_ROWS = 50
_PER_PAIR, _PEAK = "Exact scan, per pair", "Exact scan, peak GiB"


def _scan_rows(size: int) -> tuple[float, float]:
    """Additions between the first nodes and all others: whole tiles, as in a full scan."""
    weights = ba(size)
    pairs = np.argwhere(np.triu(weights.toarray() == 0, 1)[:_SCAN_ROWS])
    with threadpool_limits(1):
        start = time.perf_counter()
        table = gs.changes(weights, "add", pairs)
        return (time.perf_counter() - start) / len(table), check_changes(weights, table, 3)


def measure() -> pd.DataFrame:
    """`series, nodes, value`."""
    rows = []
    for name, (solver, sizes) in _SOLVERS.items():
        for size in sizes:
            seconds, result = timed(partial(solver, weights := ba(size)))
            agreement(gs.threshold(weights), result, 1e-9)
            rows.append((name, size, seconds))
    for size in _SCAN_SIZES:
        (seconds, _), peak = in_fresh_process(_scan_rows, size)
        rows += [(_PER_PAIR, size, seconds), (_PEAK, size, peak)]
    return pd.DataFrame(rows, columns=["series", "nodes", "value"])


def exponent(rows: pd.DataFrame) -> float:
    return float(np.polyfit(np.log(rows["nodes"]), np.log(rows["value"]), 1)[0])


def plot(table: pd.DataFrame) -> Figure:
    figure, (solves, pairs, memory) = style.panel_grid(1, 3, 3.0)
    series = dict(list(table.groupby("series")))
    colours = (style.VERMILION, style.ORANGE, style.GREEN, style.BLUE)
    lines = [(solves, name, colour) for name, colour in zip(_SOLVERS, colours, strict=True)]
    for axes, name, colour in (*lines, (pairs, _PER_PAIR, style.BLUE)):
        rows = series[name]
        label = f"{name}: $N^{{{exponent(rows):.1f}}}$"
        axes.loglog(rows["nodes"], rows["value"], "o-", color=colour, markersize=3, label=label)
        axes.set_ylabel("Seconds")
    pairs.set_xticks([200, 500, 1000])
    pairs.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    for axis in (pairs.xaxis, pairs.yaxis):
        axis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    memory.plot(
        series[_PEAK]["nodes"], series[_PEAK]["value"], "o-", color=style.BLUE, markersize=3
    )
    memory.set(ylabel="GiB, whole process", ylim=(0, None))
    for index, axes in enumerate(figure.axes):
        style.title(
            axes, index, ("One threshold", "Exact change of a pair", "Memory of a scan")[index]
        )
        axes.set_xlabel("Nodes, $N$")
    for axes in (solves, pairs):
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.25))
    return figure
