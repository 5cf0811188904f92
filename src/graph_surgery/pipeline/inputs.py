"""Find each network's files among a job's inputs.

An empty file stands for a network whose data are unavailable, and is left out.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graph_surgery.support.files import read_csv, read_json

if TYPE_CHECKING:
    import pandas as pd


def available(paths: Iterable[str]) -> list[Path]:
    return [path for path in map(Path, paths) if path.stat().st_size]


def by_stem(paths: Iterable[str]) -> dict[str, Path]:
    return {path.stem: path for path in available(paths)}


def missing_labels(labels: Mapping[str, str], paths: Iterable[str]) -> list[str]:
    """The labels of the networks that have no file among the paths."""
    present = by_stem(paths)
    return [label for name, label in labels.items() if name not in present]


def read_records(paths: Iterable[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The record of each network that is available, and the missing files of each other one."""
    records = {name: read_json(path) for name, path in by_stem(paths).items()}
    missing = {name: record["missing"] for name, record in records.items() if "missing" in record}
    return {name: record for name, record in records.items() if name not in missing}, missing


def read_scans(paths: Iterable[str]) -> Iterator[tuple[str, dict[str, "pd.DataFrame"]]]:
    """Each network's name and its table for each move, one network at a time."""
    for name, files in groupby(available(paths), key=lambda path: path.parent.name):
        yield name, {file.stem: read_csv(file) for file in files}


def read_threshold(path: Path) -> float:
    """The threshold or the amplification. It is stored as text, since JSON has no infinity."""
    stored = read_json(path)
    return float(stored["amplification" if "amplification" in stored else "threshold"])
