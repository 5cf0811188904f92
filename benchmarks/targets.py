"""The rows of the benchmark table."""

import time
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from threadpoolctl import threadpool_limits

import graph_surgery as gs
from benchmarks import baselines
from benchmarks.measuring import (
    Row,
    agreement,
    ba,
    duration,
    in_fresh_process,
    product,
    side_by_side,
)
from graph_surgery.models.edits import Edit, edited


def against_solvers() -> Iterator[Row]:
    grid = nx.to_scipy_sparse_array(nx.grid_2d_graph(45, 45), dtype=float)
    for work, weights, baseline, least in (
        ("N = 100, against the dense solve", ba(100), baselines.dense, 3000),
        ("N = 100, against the sparse direct solve", ba(100), baselines.sparse_direct, 0),
        ("N = 2,000, against plain CG", ba(2000), baselines.plain_cg, 2),
        ("45 × 45 grid, against plain CG", grid, baselines.plain_cg, 2),
    ):
        ours, theirs = side_by_side(partial(gs.threshold, weights), partial(baseline, weights))
        ratio = theirs.seconds / ours.seconds
        yield Row(
            f"One threshold, {work}",
            duration(ours.seconds),
            duration(theirs.seconds),
            f"{ratio:,.{0 if ratio > 100 else 1}f}×",
            f"≥ {least:,}×" if least else "none",
            ratio >= least,
            agreement(ours.result, theirs.result, 1e-9),
        )


def small_networks() -> Iterator[Row]:
    """`threshold` on an array, with its checks of the input, against `eigh` of that array."""
    for size, most in ((30, 5), (60, 3)):
        weights = ba(size).toarray()
        ours, unit = side_by_side(partial(gs.threshold, weights), partial(np.linalg.eigh, weights))
        ratio = ours.seconds / unit.seconds
        yield Row(
            f"One threshold, N = {size}, against an eigendecomposition",
            *(duration(ours.seconds), duration(unit.seconds), f"{ratio:.1f}×", f"≤ {most}×"),
            ratio <= most,
            agreement(ours.result, baselines.plain_cg(ba(size)), 1e-9),
        )


def every_pair(weights: sparse.csr_array) -> pd.DataFrame:
    """Each non-edge added and each edge removed."""
    return pd.concat([gs.changes(weights, "add"), gs.changes(weights, "remove")])


def check_changes(weights: sparse.csr_array, table: pd.DataFrame, count: int) -> float:
    sample = table.sample(count, random_state=0)
    fresh = [
        baselines.plain_cg(edited(weights, [Edit(row.source, row.target, row.epsilon)]))
        for row in sample.itertuples()
    ]
    return agreement(sample["threshold"], fresh, 1e-8)


def exact_scan() -> Iterator[Row]:
    weights = ba(300)

    def on_two_cores() -> pd.DataFrame:
        with threadpool_limits(2):
            return every_pair(weights)

    one, unit, two = side_by_side(partial(every_pair, weights), product(300), on_two_cores)
    per_pair = one.seconds / len(one.result)
    cost, gain = per_pair / (unit.seconds / 300), one.seconds / two.seconds
    yield Row(
        "Exact change of every pair, N = 300, per pair",
        duration(per_pair),
        f"G = {duration(unit.seconds)}",
        f"{cost:.0f} G/N",
        "≤ 50 G/N",
        cost <= 50,
        check_changes(weights, one.result, 30),
    )
    yield Row(
        "Exact scan of every pair, N = 300, two cores against one",
        duration(two.seconds),
        duration(one.seconds),
        f"{gain:.2f}×",
        "≥ 1.6×",
        gain >= 1.6,
        agreement(two.result["threshold"].to_numpy(), one.result["threshold"].to_numpy(), 1e-8),
    )


def _check_slope(weights: sparse.csr_array, table: pd.DataFrame) -> float:
    """The largest slope against a central difference, whose own error is about 1e-6."""
    row, step = table.loc[table["slope"].abs().idxmax()], 2e-3
    i, j = int(row["source"]), int(row["target"])
    up, down = (gs.threshold(edited(weights, [Edit(i, j, e)])) for e in (step, -step))
    return agreement(row["slope"], (up - down) / (2 * step), 1e-5)


def all_slopes() -> Iterator[Row]:
    weights = ba(1000)
    ours, unit = side_by_side(partial(gs.slopes, weights, "all"), product(1000), rounds=5)
    cost = ours.seconds / unit.seconds
    edges = ours.result[weights[ours.result["source"], ours.result["target"]] > 0]
    yield Row(
        "Threshold and all N² slopes, N = 1,000",
        duration(ours.seconds),
        f"G = {duration(unit.seconds)}",
        f"{cost:.1f} G",
        "≤ 22 G",
        cost <= 22,
        _check_slope(weights, edges),
    )


def _edge_slopes(size: int) -> tuple[float, pd.DataFrame]:
    weights, start = ba(size), time.perf_counter()
    with threadpool_limits(1):
        table = gs.slopes(weights)
    return time.perf_counter() - start, table


def large_graph() -> Iterator[Row]:
    (seconds, table), peak = in_fresh_process(_edge_slopes, 10_000)
    # Scaling every weight changes nothing, so the slopes of an unweighted graph sum to zero.
    agreement(
        table["slope"].sum() + np.abs(table["slope"]).sum(), np.abs(table["slope"]).sum(), 1e-9
    )
    yield Row(
        "Threshold and every edge's slope, N = 10,000",
        duration(seconds),
        "none",
        f"{peak:.1f} GiB",
        "≤ 6 GiB",
        peak <= 6,
        _check_slope(ba(10_000), table),
    )
