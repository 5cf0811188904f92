"""Choose several changes, one after another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from graph_surgery.support import progress
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError, check_choice, check_count, warn
from graph_surgery.support.words import counted
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.choices import METHODS
from graph_surgery.surgery.moves import EdgeChanges, check_epsilon
from graph_surgery.surgery.ordering import (
    best_first,
    predicted_gains,
    warn_if_tied,
)
from graph_surgery.surgery.shortlist.search import Candidates, Search, completed

# From this many nodes on, a step takes its value from the scan, and not from a new solve.
_COSTLY_SOLVE = 500


class Step(NamedTuple):
    """One change, and the model's quantity after it."""

    move: str
    i: int
    j: int
    epsilon: float
    value: float


@dataclass(frozen=True)
class Rule:
    """How to pick the next change."""

    moves: tuple[str, ...] = ("remove",)
    method: str = "exact"
    search: Search = field(default_factory=lambda: Search(shortlist=0))

    @classmethod
    def checked(cls, names: Sequence[str], method: str, search: Search) -> "Rule":
        check_epsilon(search.epsilon, names)
        check_choice("method", method, METHODS)
        if search.shortlist and method != "exact":
            raise NetworkError("A shortlist only applies to the exact method.")
        return cls(tuple(names), method, search)

    def follow(self, start: NetworkAnalysis, count: int) -> list[Step]:
        """The first `count` steps from this network."""
        count = check_count("steps", count, least=0)
        if start.on == "interactions" and self.method != "exact":
            raise NetworkError("Changes of the interactions are quick, and take the exact method.")
        steps: list[Step] = []
        progress.report("Steps", 0, count)
        for step in islice(self._steps(start), count):
            steps.append(step)
            progress.report("Steps", len(steps), count)
        if len(steps) < count:
            kept = "A bridge" if start.on == "network" else "The last gift"
            warn(
                f"The plan stops after {len(steps)} of {counted(count, 'step')}: there is no pair "
                f"left to {' or '.join(self.moves)}. {kept} is never removed."
            )
        return steps

    def _steps(self, analysis: NetworkAnalysis) -> Iterator[Step]:
        while True:
            shortlists = [self._shortlisted(analysis, move) for move in self.moves]
            moves = np.repeat(self.moves, [len(part.candidates.i) for part in shortlists])
            if not len(moves):
                return
            candidates = EdgeChanges.joined(part.candidates for part in shortlists)
            known = np.concatenate([part.objectives for part in shortlists])
            scores = self._scores(analysis, candidates, known)
            best = best_first(self.search.sign * scores)[0]
            i, j, epsilon = (column[best].item() for column in candidates)
            before, analysis = analysis, analysis.after(i, j, epsilon)
            if np.isnan(known).all() or analysis.population.size < _COSTLY_SOLVE:
                value = analysis.value
            else:
                value = before.values_at(scores[[best]]).item()
            del before  # and with it its N × N matrices
            yield Step(str(moves[best]), i, j, epsilon, value)

    def _shortlisted(self, analysis: NetworkAnalysis, move: str) -> Candidates:
        search = self.search
        if self.method == "exact":
            return search.shortlisted([analysis], move, wanted=1)
        if self.method == "slope":
            return Candidates.of(search.steepest(analysis, move))
        strength = analysis.network.weights.sum(axis=1)

        def first(candidates: EdgeChanges) -> EdgeChanges:
            ends = strength[candidates.i] + strength[candidates.j]
            return candidates.subset(
                best_first(-search.sign * np.sign(candidates.epsilon) * ends)[:1]
            )

        return Candidates.of(first(EdgeChanges.joined(map(first, search.blocks(analysis, move)))))

    def _scores(self, analysis: NetworkAnalysis, candidates: EdgeChanges, known: Floats) -> Floats:
        if len(candidates.i) == 1 and np.isnan(known).all():
            return np.ones(1)
        if self.method == "slope":
            return predicted_gains(analysis, candidates)
        objectives = completed(analysis, candidates, known)
        warn_if_tied(analysis.objective, objectives)
        return objectives
