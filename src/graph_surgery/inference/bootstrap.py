"""How a ranking varies when the observations behind the network are resampled.

This is the Bayesian bootstrap (Rubin 1981). For each resample:

1. Give each unit of the sample a weight from the exponential distribution, scaled to a mean of 1.
2. Build the network again. It has the same edges, and so the same candidates.
3. Evaluate every candidate exactly, against that network's own threshold.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from graph_surgery.inference.replicates import changed_objectives, replicates
from graph_surgery.inference.sample import Matrices, Sample
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.model import Model
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError, check_count
from graph_surgery.support.memory import require_memory
from graph_surgery.surgery.analysis import NetworkAnalysis, change_from
from graph_surgery.surgery.ordering import improves, ranks

TASK = "Resamples"
COLUMNS = ["low", "high", "p_helps", "p_best"]
_TAIL = 40  # one resample in this many lies beyond each end of the central 95%
_SAME_WEIGHT = 1e-9  # relative


def check_bootstrap(count: int | None, seed: int | None, several_models: bool) -> None:
    """Refuse what can be refused before the network is known."""
    if count is None:
        if seed is not None:
            raise NetworkError(
                "A seed is for resampling, and nothing else in a ranking is random. Ask for "
                "`--interval`, or for pairs `--bootstrap 200`, or leave out the seed."
            )
        return
    check_count("bootstrap", count)
    if seed is not None:
        check_count("seed", seed, least=0)
    if several_models:
        raise NetworkError(
            "The bootstrap takes one update rule and one payoff, not several or 'all'. Rank across "
            "the models without it, and then resample under each model that matters to you."
        )


@dataclass(frozen=True)
class Bootstrap:
    """`count` resamples of the observations."""

    sample: Sample
    count: int
    seed: int

    @classmethod
    def of(cls, sample: Sample, count: int, seed: int) -> "Bootstrap":
        """Refuses observations that resampling cannot change."""
        bootstrap = cls(sample, int(count), seed)
        weights = sample.matrices(sample.available).weights
        if (abs(weights - bootstrap.matrices(0).weights) - _SAME_WEIGHT * weights).max() <= 0:
            raise NetworkError(
                "Resampling cannot move this network, because all its observations say the same. "
                "The bootstrap needs several groups, rows or blocks that differ."
            )
        return bootstrap

    def matrices(self, k: int) -> Matrices:
        """Resample k, which depends on the seed and on k alone."""
        random = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(k,)))
        return self.sample.matrices(random.standard_gamma(self.sample.available))


@dataclass(frozen=True)
class Resampled:
    """The bootstrap's columns for each candidate, and each resample's objective before a change."""

    bootstrap: Bootstrap
    sign: float  # of the goal
    low: Floats
    high: Floats
    p_helps: Floats
    p_best: Floats
    objectives: Floats


def resample(
    bootstrap: Bootstrap, analysis: NetworkAnalysis, candidates: EdgeChanges, sign: float
) -> Resampled:
    """Evaluate the candidates in every resample. Those that tie for best share that resample."""
    count, model, size = bootstrap.count, analysis.model, analysis.size
    tails = _Tails(max(1, round((count + 1) / _TAIL)), len(candidates))
    helped, best = np.zeros((2, len(candidates)))
    objectives = []
    work = partial(changed_objectives, type(analysis), model, candidates)
    for before, after in replicates(TASK, work, bootstrap.matrices, count, size):
        tails.add(directed_change(model, before, after))
        helped += improves(np.array(before), after, sign)
        if len(after):
            first = ranks(sign * after) == 1
            best += first / first.sum()
        objectives.append(before)
    return Resampled(
        bootstrap, sign, *tails.ends(), helped / count, best / count, np.array(objectives)
    )


def directed_change(model: Model, before: float, after: Floats) -> Floats:
    """The change of the model's quantity between these objectives.

    A threshold that reaches, leaves or passes infinity has moved infinitely far. The difference of
    its two values could have the wrong sign: from 100 to −100 is a rise.
    """
    change = change_from(float(model.value(np.array(before))), model.value(after))
    if not model.is_game:
        return change
    return np.where(np.sign(after) == np.sign(before), change, np.copysign(np.inf, before - after))


class _Tails:
    """The `depth`-th lowest and highest in each column, without keeping the rows between them."""

    def __init__(self, depth: int, columns: int) -> None:
        require_memory(8 * 3 * depth * columns, f"Resampling {columns:,} candidates this often")
        self._depth, self._filled = depth, 0
        self._rows = np.empty((3 * depth, columns))

    def add(self, row: Floats) -> None:
        depth, rows = self._depth, self._rows
        if self._filled == len(rows):
            rows.sort(axis=0)
            rows[depth : 2 * depth] = rows[2 * depth :]
            self._filled = 2 * depth
        rows[self._filled] = row
        self._filled += 1

    def ends(self) -> tuple[Floats, Floats]:
        rows = self._rows[: self._filled]
        rows.sort(axis=0)
        return rows[self._depth - 1].copy(), rows[-self._depth].copy()
