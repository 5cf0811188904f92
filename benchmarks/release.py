"""The library in the paper's model, beside the released version."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import graph_surgery as gs
from benchmarks.measuring import Row, Timing, agreement, ba, duration, timed

ROOT = Path(__file__).resolve().parents[1]
RELEASE, VERSION = "5746f8c", "0.2.0"
_ROUNDS = 5
_WORKS: dict[str, tuple[int, Callable[[Any], Any]]] = {
    "Threshold, N = 100": (100, lambda weights: [gs.threshold(weights)]),
    "Threshold, N = 1,000": (1000, lambda weights: [gs.threshold(weights)]),
    "Every edge's slope, N = 100": (100, lambda weights: gs.slopes(weights)["slope"]),
    "All slopes, N = 1,000": (1000, lambda weights: gs.slopes(weights, "all")["slope"][::100]),
    "Every addition, N = 100": (100, lambda weights: gs.changes(weights, "add")["threshold"]),
    "A plan of five removals, N = 100": (100, lambda weights: gs.plan(weights)["threshold"]),
}


@contextmanager
def released(commit: str = RELEASE) -> Iterator[Path]:
    """A temporary folder with the release's files, from git's history."""
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
        yield Path(folder)


def papers_model() -> Iterator[Row]:
    """Each version runs in processes of its own, and the two take turns."""
    with released() as folder:
        rounds = [[_timings(source) for source in (ROOT, folder)] for _ in range(_ROUNDS)]
    for work in _WORKS:
        ours, theirs = (median(both[k][work].seconds for both in rounds) for k in (0, 1))
        yield Row(
            f"{work}, against version {VERSION}",
            *(duration(ours), duration(theirs), f"{ours / theirs:.2f} of its time", "≤ 1"),
            ours <= theirs,
            agreement(rounds[0][0][work].result, rounds[0][1][work].result, 1e-8),
        )


def _timings(source: Path) -> dict[str, Timing]:
    environment = os.environ | {"PYTHONPATH": str(source / "src")}
    said = subprocess.check_output([sys.executable, "-m", __name__], cwd=ROOT, env=environment)
    return {work: Timing(*timing) for work, timing in json.loads(said).items()}


def _time(size: int, work: Callable[[Any], Any]) -> Timing:
    weights = ba(size)
    result = list(work(weights))  # which also imports what is needed
    return timed(lambda: work(weights))._replace(result=result)


if __name__ == "__main__":
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        print(json.dumps({work: _time(*case) for work, case in _WORKS.items()}))
