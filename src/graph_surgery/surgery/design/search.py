"""Search for the weights with the best objective. What it finds is a local optimum.

1. From each start, follow the full gradient in the levels, by L-BFGS-B.
2. Find the exact effect of every flip: moving one edge to its lightest or heaviest weight.
3. Make the flips that help, several at once if they help together, and follow the gradient again.
4. Repeat from 2 with the most promising edges alone, and then with all, until no flip helps.

All limits count work and not time, so that the result does not depend on the machine's load.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from graph_surgery.models.changes.local import is_local
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.models.slopes import objective_slopes
from graph_surgery.support import progress
from graph_surgery.support.arrays import Floats, Indices
from graph_surgery.support.errors import NetworkError, warn
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.design.space import DesignSpace
from graph_surgery.surgery.ordering import best_first, improves, predicted_gains

# Work is counted in flips × N², of which a core does about 1e8 a second.
_COSTLY_ROUND = 1e10  # beyond this, a round tries only a shortlist
_SHORT_ROUND = 2.5e9
_CHEAP_ROUND = 3e7  # up to here, flips are tried from every start
_SHORTEST_LIST = 20
_NEAR_MISSES = 30
_FEW_STARTS = 3
_SHORT_ROUNDS = 8
_GRADIENTS = 20, 100  # the least and the most that one run of L-BFGS-B is allowed
_GRADIENT_BUDGET = 3e9  # a gradient counts as one flip
_TOLERANCE = 1e-7  # a relative gain that is not worth another gradient


class Point(NamedTuple):
    """The weights of a space's edges, and the objective with them."""

    weights: Floats
    objective: float


@dataclass(frozen=True)
class LocalSearch:
    """Raises the objective if `sign` is 1, and lowers it if it is −1."""

    space: DesignSpace
    sign: float

    @property
    def _flip_work(self) -> float:
        """Without the cross iteration, each flip needs a solve."""
        original = self.space.original
        size = len(original.network.labels)
        return size**2 if is_local(original.model) else size**3 / 8 + 25 * size**2 + 1e5

    @property
    def tries_every_flip(self) -> bool:
        count = len(self.space.i)
        return count <= _SHORTEST_LIST or count * self._flip_work <= _COSTLY_ROUND

    def best(self) -> Point:
        """The best end of all starts; the original, unless that is better by more than rounding."""
        space = self.space
        original = Point(space.light, space.original.objective)
        if space.spread == 1 or not len(space.i):
            return original
        progress.report("Design", 0, 1)
        starts = self._ordered([self._at(space.weights_at(start)) for start in space.starts()])
        cheap = len(space.i) * self._flip_work <= _CHEAP_ROUND
        starts = starts if cheap else starts[:_FEW_STARTS]
        ends = []
        for start in starts:
            end = self.along_gradient(start)
            ends.append(self.by_flips(end) if cheap else end)
            progress.report("Design", len(ends), len(starts) + 1)
        best = max(ends, key=lambda end: self.sign * end.objective)
        best = best if cheap else self.by_flips(best)
        progress.report("Design", 1, 1)
        return best if self._gains(original, best) else original

    def _at(self, weights: Floats) -> Point:
        return Point(weights, self.space.analysis(weights).objective)

    def _ordered(self, points: list[Point]) -> list[Point]:
        return sorted(points, key=lambda point: -self.sign * point.objective)

    def _gains(self, before: Point, after: Point) -> bool:
        return bool(improves(np.array(before.objective), np.array(after.objective), self.sign))

    def along_gradient(self, start: Point) -> Point:
        """The best point that L-BFGS-B meets."""
        space, best, count = self.space, start, 0
        most = int(np.clip(_GRADIENT_BUDGET / self._flip_work, *_GRADIENTS))
        step = float(np.log(space.spread))
        # L-BFGS-B's first step assumes a gradient of order 1.
        unit = space.original.typical_slope * float(space.light.mean()) * step

        def loss(levels: Floats) -> tuple[float, Floats]:
            nonlocal best, count
            progress.report("Gradient steps", min(count, most - 1), most)
            count += 1
            weights = space.weights_at(levels)
            analysis = space.analysis(weights)
            # The slopes only guide the search, so their rounding needs no warning.
            slopes, _ = objective_slopes(
                analysis.population, analysis.model, analysis.selection, space.i, space.j
            )
            if self._gains(best, point := Point(weights, analysis.objective)):
                best = point
            return (
                -self.sign * analysis.objective / unit,
                -self.sign * slopes * weights * step / unit,
            )

        options = {"maxfun": most, "ftol": _TOLERANCE}
        levels = space.levels_of(start.weights)
        minimize(loss, levels, jac=True, method="L-BFGS-B", bounds=Bounds(0, 1), options=options)
        progress.report("Gradient steps", most, most)
        return best

    def by_flips(self, point: Point) -> Point:
        """A point from which no flip helps; where that is too costly, the end of a few rounds."""
        everything = edges = np.arange(len(self.space.i))
        if not self.tries_every_flip:
            for _ in range(_SHORT_ROUNDS):
                if not (flipped := self._round(point, everything)[0]):
                    break
                point = flipped
            return point
        while True:
            flipped, promising = self._round(point, edges)
            if flipped:
                point, edges = self.along_gradient(flipped), promising
            elif len(edges) < len(everything):
                edges = everything
            else:
                return point

    def _round(self, point: Point, among: Indices) -> tuple[Point | None, Indices]:
        """A better point if flips of these edges give one, and the edges that came closest."""
        analysis = self.space.analysis(point.weights)
        edges, targets = self._flips(analysis, point.weights, among)
        objectives = analysis.objectives_after(self._candidates(point.weights, edges, targets))
        order = best_first(self.sign * objectives)
        helpful = order[improves(np.array(point.objective), objectives[order], self.sign)]
        promising = np.unique(edges[order[: 2 * len(helpful) + _NEAR_MISSES]])
        chosen = helpful[self._disjoint(edges[helpful])]
        while len(chosen):
            weights = point.weights.copy()
            weights[edges[chosen]] = targets[chosen]
            if self._gains(point, flipped := self._at(weights)):
                return flipped, promising
            chosen = chosen[: len(chosen) // 2]
        return None, promising

    def _flips(
        self, analysis: NetworkAnalysis, weights: Floats, among: Indices
    ) -> tuple[Indices, Floats]:
        """Edges and their new weights: all, or the most promising by slope."""
        bounds = np.array([self.space.light, self.space.heavy])[:, among]
        sides, positions = np.nonzero(bounds != weights[among])
        edges, targets = among[positions], bounds[sides, positions]
        if self.tries_every_flip:
            return edges, targets
        gains = self.sign * predicted_gains(analysis, self._candidates(weights, edges, targets))
        kept = best_first(gains)[: max(_SHORTEST_LIST, int(_SHORT_ROUND / self._flip_work))]
        return edges[kept], targets[kept]

    def _candidates(self, weights: Floats, edges: Indices, targets: Floats) -> EdgeChanges:
        return EdgeChanges(self.space.i[edges], self.space.j[edges], targets - weights[edges])

    def _disjoint(self, edges: Indices) -> Indices:
        """Positions of edges that share no node, earlier ones first. They hardly interact."""
        taken: set[int] = set()
        kept = []
        for position, edge in enumerate(edges):
            ends = {self.space.i[edge], self.space.j[edge]}
            if taken.isdisjoint(ends):
                taken |= ends
                kept.append(position)
        return np.array(kept, np.intp)


def best_weights(optimiser: LocalSearch) -> Floats:
    """The best weights found. Warns if a flip that was not tried may still improve them."""
    space = optimiser.space
    _ = space.original.objective  # an error here is the network's, and not the spread's
    try:
        weights = optimiser.best().weights
    except NetworkError as error:
        raise NetworkError(
            f"The design failed at a spread of {space.spread:g}; a smaller one may work. {error}"
        ) from error
    if not optimiser.tries_every_flip and space.spread > 1:
        warn(
            f"Trying a flip of each of the {len(space.i):,} edges would take too long, so only a "
            "shortlist, chosen by slope, was tried. Another single flip may still improve this "
            "design."
        )
    return weights
