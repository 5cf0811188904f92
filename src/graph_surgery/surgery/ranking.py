"""The order of single changes, under one model or under many."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from graph_surgery.models.edits import EdgeChanges
from graph_surgery.support.arrays import Floats, Indices, Mask
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.moves import Move
from graph_surgery.surgery.ordering import best_first, improves, ranks, warn_if_tied
from graph_surgery.surgery.shortlist.search import Search


def favourable(analyses: Sequence[NetworkAnalysis]) -> list[NetworkAnalysis]:
    """The models under which some b/c favours cooperation, so that advice has a meaning."""
    if kept := [analysis for analysis in analyses if analysis.objective > 0]:
        return kept
    raise NetworkError(
        "None of these models has a positive, finite threshold on this network, so there is no "
        "advice for them to agree on. Rank under a single model to see what brings it closest."
    )


@dataclass(frozen=True)
class Ranking:
    """The objective under each model (rows) after each candidate change (columns)."""

    analyses: Sequence[NetworkAnalysis]
    move: Move
    candidates: EdgeChanges
    complete: bool  # False for a shortlist
    sign: float
    objectives: Floats

    @classmethod
    def of(
        cls, analyses: Sequence[NetworkAnalysis], move: Move, search: Search, wanted: int
    ) -> Self:
        """Evaluate the candidates. A shortlist is long enough for the best `wanted` of them."""
        candidates, complete, objectives = search.evaluated(analyses, move, wanted)
        for analysis, after in zip(analyses, objectives, strict=True):
            warn_if_tied(analysis.objective, after)
        return cls(analyses, move, candidates, complete, search.sign, objectives)

    @cached_property
    def helps(self) -> Mask:
        before = np.array([[analysis.objective] for analysis in self.analyses])
        return improves(before, self.objectives, self.sign)

    @cached_property
    def ranks(self) -> Indices:
        return np.array([ranks(self.sign * objectives) for objectives in self.objectives])

    def order(self, k: int = 0) -> Indices:
        """The candidates, best first under model k."""
        return best_first(self.sign * self.objectives[k])

    def common_order(self) -> Indices:
        """The candidates, by the number of models in which they help, then by their worst rank."""
        return np.lexsort((self.ranks.max(axis=0), -self.helps.sum(axis=0)))
