"""The changes to evaluate exactly: all of them, or a shortlist where that would take long."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.slopes import slope_matrix
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError, check_count, warn
from graph_surgery.surgery.analysis import NetworkAnalysis, objectives_after
from graph_surgery.surgery.moves import Move
from graph_surgery.surgery.network import Pairs
from graph_surgery.surgery.ordering import best_first
from graph_surgery.surgery.shortlist.candidate_search import Batch, search_candidates

# Pairs × N² beyond which a full scan in the paper's model takes more than a few minutes.
LONG_SCAN = 5e10
_LISTABLE = 200_000  # more additions than this are handled in blocks


class Candidates(NamedTuple):
    """Changes, their objectives under the first model (NaN if unknown), and whether that is all."""

    candidates: EdgeChanges
    objectives: Floats
    complete: bool

    @classmethod
    def of(cls, candidates: EdgeChanges, complete: bool = True) -> "Candidates":
        return cls(candidates, np.full(len(candidates), np.nan), complete)


def completed(analysis: NetworkAnalysis, candidates: EdgeChanges, known: Floats) -> Floats:
    """The exact objective after each change. Those in `known` that are not NaN are reused."""
    objectives, missing = known.copy(), np.isnan(known)
    objectives[missing] = analysis.objectives_after(candidates.subset(missing))
    return objectives


@dataclass(frozen=True)
class Search:
    """Which changes are allowed, the sign of the goal, and how many are evaluated exactly."""

    sign: float = 1.0
    pairs: Pairs | None = None
    epsilon: float | None = None  # the weight that "add" and "enhance" add, if not 1
    shortlist: int | None = None  # 0 for all candidates, and None for all unless that takes long
    named: bool = False  # whether the user listed the pairs one by one

    def __post_init__(self) -> None:
        if self.shortlist is not None:
            object.__setattr__(self, "shortlist", check_count("shortlist", self.shortlist, least=0))

    def candidates(self, analysis: NetworkAnalysis, move: Move) -> EdgeChanges:
        """Every change of this kind that is allowed."""
        return move.candidates(analysis.layer, self.pairs, self.epsilon)

    def count(self, analysis: NetworkAnalysis, move: Move) -> int:
        """How many there are."""
        if self._are_all_additions(move):
            return analysis.layer.count_non_edges()
        return len(self.candidates(analysis, move))

    def blocks(self, analysis: NetworkAnalysis, move: Move) -> Iterable[EdgeChanges]:
        """The same, in one block or more."""
        if self._needs_blocks(analysis, move):
            return move.blocks(analysis.network, self.epsilon)
        return [self.candidates(analysis, move)]

    def steepest(self, analysis: NetworkAnalysis, move: Move) -> EdgeChanges:
        """A few changes, which include the best by slope."""
        population, model = analysis.population, analysis.model
        if not self._needs_blocks(analysis, move) or population.problem(model.rule).ill_conditioned:
            return self.candidates(analysis, move)
        slopes = slope_matrix(population, model, analysis.selection)
        # The first of a block is kept too, since it wins where all slopes are only rounding.
        return EdgeChanges.joined(
            block.subset(np.unique([0, best_first(self.sign * slopes[block.i, block.j])[0]]))
            for block in self.blocks(analysis, move)
        )

    def evaluated(
        self, analyses: Sequence[NetworkAnalysis], move: Move, wanted: int
    ) -> tuple[EdgeChanges, bool, Floats]:
        """The shortlisted changes, whether that is all, and their objectives under each model."""
        candidates, known, complete = self.shortlisted(analyses, move, wanted)
        if len(analyses) > 1:
            return candidates, complete, objectives_after(analyses, candidates)
        return candidates, complete, completed(analyses[0], candidates, known)[None]

    def shortlisted(
        self, analyses: Sequence[NetworkAnalysis], move: Move, wanted: int
    ) -> Candidates:
        """The changes in which to look for the best `wanted`; 0 asks for all.

        With several models, each has a shortlist of its own. A warning says when any are left out.
        """
        if analyses[0].has_quick_changes:
            if self.shortlist:
                raise NetworkError("Changes of the interactions are quick, and need no shortlist.")
            return Candidates.of(self.candidates(analyses[0], move))
        listed = None if self._are_all_additions(move) else self.candidates(analyses[0], move)
        count = analyses[0].network.count_non_edges() if listed is None else len(listed)
        length, models = self.shortlist, [analysis.model for analysis in analyses]
        if length is None and count * analyses[0].engine.cost_per_candidate(models) > LONG_SCAN:
            length = max(move.shortlist, 2 * wanted) if wanted else 0
            if not wanted:
                warn(
                    f"All {count:,} candidates to {move.name} are evaluated exactly, since top is "
                    "0, and that takes long. Set `--top …` or `--shortlist …` for a quick "
                    "heuristic answer."
                )
        # The heuristic's estimates hold for a single edit.
        if not length or count <= length or (listed is not None and listed.further):
            return Candidates.of(self.candidates(analyses[0], move) if listed is None else listed)
        warn(self._warning(analyses, move, length))
        found = [
            search_candidates(analysis, move, listed, self.epsilon, self.sign, length)
            for analysis in analyses
        ]
        if len(analyses) > 1:
            return Candidates.of(
                Batch.union(batch for batch, _ in found).candidates, complete=False
            )
        return Candidates(found[0][0].candidates, found[0][1], complete=False)

    def _are_all_additions(self, move: Move) -> bool:
        return not move.on_edges and self.pairs is None

    def _needs_blocks(self, analysis: NetworkAnalysis, move: Move) -> bool:
        return self._are_all_additions(move) and analysis.network.count_non_edges() > _LISTABLE

    def _warning(self, analyses: Sequence[NetworkAnalysis], move: Move, length: int) -> str:
        each, ranks = (
            (" for each model", ", and ranks count only those") if analyses[1:] else ("", "")
        )
        why = ", since all would take more than a few minutes" if self.shortlist is None else ""
        guide = "an estimate" if all(one.model.is_papers for one in analyses) else "the slope"
        return (
            f"Only a shortlist of {length:,} candidates to {move.name}{each} was evaluated exactly"
            f"{why}. It is chosen by {guide} and by the exact values found on the way. That is a "
            f"heuristic, which can miss the best{ranks}. For the full scan, pass `--shortlist 0`."
        )
