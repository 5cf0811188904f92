"""What every check reports, and the small graphs that they run on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd


class Outcome(NamedTuple):
    """A row of checks.csv, without its column `passed`."""

    id: str
    check: str
    cases: int
    disagreement: float
    tolerance: float


def worst_of(id_: str, check: str, gaps: Sequence[float], tolerance: float = 1e-9) -> Outcome:
    """The outcome of a check that measures one gap for each case."""
    return Outcome(id_, check, len(gaps), max(gaps), tolerance)


def outcome_table(outcomes: list[Outcome]) -> pd.DataFrame:
    table = pd.DataFrame(outcomes)
    return table.assign(passed=table["disagreement"] <= table["tolerance"])


def small_graphs(sizes: tuple[int, ...], seed: int) -> list[np.ndarray]:
    """Weighted rings with random chords. Every second one has self-loops."""
    random = np.random.default_rng(seed)
    graphs = []
    for index, size in enumerate(sizes):
        links = np.eye(size, k=1) + np.eye(size, k=size - 1) + (random.random((size, size)) < 0.2)
        upper = np.triu(links > 0, 1) * random.uniform(0.2, 3.0, (size, size))
        loops = random.uniform(0.2, 1.0, size) * (random.random(size) < 0.4) * (index % 2)
        graphs.append(upper + upper.T + np.diag(loops))
    return graphs


def moved(weights: np.ndarray, i: int, j: int, epsilon: complex) -> np.ndarray:
    """The weights with ε added to w_ij and w_ji."""
    bump = np.zeros(weights.shape)
    bump[i, j] = bump[j, i] = 1
    return weights + epsilon * bump
