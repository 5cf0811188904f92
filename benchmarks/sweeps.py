"""A sweep through the workflow on two cores, beside a bare loop on one."""

import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import yaml

import graph_surgery as gs
from benchmarks.measuring import Row, agreement
from benchmarks.release import ROOT
from benchmarks.workflow import timed_run
from graph_surgery.sources.generators import generated_network
from graph_surgery.support.files import read_csv

_NETWORK = {"generator": "networkx.watts_strogatz_graph", "n": 50, "k": 4}
_REWIRING = [0.2, 0.4, 0.6, 0.8, 1]


def against_a_loop(seeds: int = 400) -> Iterator[Row]:
    """The workflow's time includes its planning and figure. The loop's includes no imports."""
    sweep = {"network": _NETWORK, "vary": {"p": _REWIRING}, "seeds": seeds, "moves": ["remove"]}
    with TemporaryDirectory() as temporary:
        folder = Path(temporary) / "sweep"
        ours = timed_run(ROOT, folder, "sweeps", yaml.safe_dump({"sweeps": {"bench": sweep}}))
        table = read_csv(folder / "results/sweeps/bench.csv")
    start = time.perf_counter()
    rows = [
        _measured(generated_network(_NETWORK | {"p": p, "seed": seed})[0])
        for p, seed in product(_REWIRING, range(1, seeds + 1))
    ]
    theirs = time.perf_counter() - start
    yield Row(
        f"A sweep of {len(rows):,} graphs of 50 nodes, two cores, against a loop on one",
        *(f"{ours:.0f} s", f"{theirs:.0f} s", f"{ours / theirs:.2f} of its time", "≤ 1"),
        ours <= theirs,
        agreement(table[["threshold", "r_remove"]].to_numpy(), rows, 1e-9),
    )


def _measured(graph: nx.Graph) -> tuple[float, float]:
    removals = gs.changes(graph, "remove")
    return gs.threshold(graph), removals["slope"].corr(removals["change"])
