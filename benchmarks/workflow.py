"""The workflow from nothing on two cores, beside released versions.

The data sets must be in `GRAPH_SURGERY_DATA`, ../shared/data or data/raw.
"""

import compileall
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import Row
from benchmarks.release import ROOT, VERSION, released
from graph_surgery.support.files import read_csv

_WORKS = {"paper": "`snakemake paper`", "all": "The default target"}
_TOLERANCE = 1e-7
_TABLES = ("table1", "sequential", "changes/*/*", "curves/*/*")  # whose numbers must agree
_CLAIMS = "results/claims.csv"  # which must be the same to the letter, if the target has it


def against_the_release() -> Iterator[Row]:
    with released() as folder:
        yield _row("paper", folder, VERSION, 1.5)
        yield _row("all", folder, VERSION, 1.5)


def paper_against_version_0_3() -> Iterator[Row]:
    with released("0aa255d") as folder:
        yield _row("paper", folder, "0.3.0", 0.85)


def _row(target: str, release: Path, version: str, most: float) -> Row:
    """The target is met if our time is at most `most` times that of the release."""
    then, now = release / f"{target}-then", release / f"{target}-now"
    theirs, ours = timed_run(release, then, target), timed_run(ROOT, now, target)
    return Row(
        f"{_WORKS[target]}, two cores, against version {version}",
        f"{ours:.0f} s",
        f"{theirs:.0f} s",
        *(f"{ours / theirs:.2f} of its time", f"≤ {most}", ours / theirs <= most),
        disagreement(now, then),
    )


def timed_run(source: Path, folder: Path, target: str, config: str = "") -> float:
    """The seconds that the version in `source` takes in a new folder, with its config or this."""
    mirrors = (ROOT.parent / "shared/data", ROOT / "data/raw")
    data = os.environ.get("GRAPH_SURGERY_DATA") or next(filter(Path.is_dir, mirrors), mirrors[-1])
    # Both versions run from cached bytecode, as an installed package does.
    compileall.compile_dir(source / "src", quiet=1)
    environment = os.environ | {
        "PYTHONPATH": str(source / "src"),
        "GRAPH_SURGERY_DATA": str(Path(data).resolve()),
        "GRAPH_SURGERY_OFFLINE": "1",
    }

    def python(*arguments: str) -> None:
        command = [sys.executable, "-m", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr[-3000:])

    folder.mkdir()
    python("graph_surgery", "init", ".")
    if config:
        (folder / "config.yaml").write_text(config, encoding="utf-8")
    start = time.perf_counter()
    python("snakemake", target, "--cores", "2", "--config", "require_all_data=true")
    return time.perf_counter() - start


def disagreement(now: Path, then: Path) -> float:
    """The largest difference of any number, relative to it if it is above 1.

    A change is a difference of thresholds, and so is accurate relative to those.
    """
    if (then / _CLAIMS).exists() and (then / _CLAIMS).read_bytes() != (now / _CLAIMS).read_bytes():
        raise SystemExit(f"{_CLAIMS} differs from that of the release.")
    worst = 0.0
    for path in (path for name in _TABLES for path in then.glob(f"results/{name}.csv")):
        theirs = read_csv(path).select_dtypes("number")
        ours = read_csv(now / path.relative_to(then))[theirs.columns]
        scale = theirs.abs().clip(lower=1)
        if "change" in scale:
            scale["change"] = scale["threshold"]
        if ours.shape != theirs.shape or not np.allclose(
            ours / scale, theirs / scale, 0, _TOLERANCE, equal_nan=True
        ):
            raise SystemExit(f"{path.relative_to(then)} differs from that of the release.")
        worst = max(worst, float(((ours - theirs).abs() / scale).max(axis=None)))
    return worst
