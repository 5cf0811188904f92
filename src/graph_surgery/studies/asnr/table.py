"""The form of results/asnr.csv."""

from collections.abc import Iterable

import pandas as pd

from graph_surgery.support.files import PathLike, write_text
from graph_surgery.surgery.choices import PAPERS_MOVES

SIZES = range(10, 301)  # the numbers of nodes that are scanned
WEIGHTS = ("ignored", "used")
_MEASURES = ("r", "share_helping", "share_harming", "r_inverse", "r_estimate")
_PER_MOVE = [f"{name}_{move}" for name in _MEASURES for move in PAPERS_MOVES]
_COUNTED = [
    f"{name}_{move}" for name in ("n", "rank_slope", "rank_estimate") for move in PAPERS_MOVES
]
COUNTS = ["nodes", "edges", *_COUNTED]
COLUMNS = [
    *("network", "weights", "species", "study", "nodes", "edges", "density", "spectral_gap"),
    *("weighted", "epsilon", "threshold", *_PER_MOVE, *_COUNTED),
    *("r_exact_times_remove", "r_square_term_remove", "after_slope_rule", "after_degree_rule"),
    "note",
]


def join_batches(path: PathLike, parts: Iterable[PathLike]) -> None:
    """Join the files as text, in the order of the networks' numbers."""
    table = pd.concat(pd.read_csv(part, dtype=str, keep_default_na=False) for part in parts)
    table = table.sort_values(
        "network", kind="stable", key=lambda names: names.str.removeprefix("Network_").map(int)
    )
    write_text(path, table.to_csv(index=False, lineterminator="\n"))
