"""The paper's 1/(b/c)* after adding an edge, with only one of its two ingredients linear in ε.

    e(m, p) = (m·(p1 + p2) − 2S)/(m·(1 + p1) − 2S)

m holds the coalescence times, and p the return probabilities. This is a diagnosis of the slope,
and no shortcut: a linear m takes an adjoint solve for each node, and an exact m a scan.
"""

from collections.abc import Iterator

import numpy as np

from graph_surgery.models.edits import Edit
from graph_surgery.models.model import PAPERS_MODEL
from graph_surgery.models.paper import shortcuts
from graph_surgery.models.population import Population
from graph_surgery.solvers.low_rank.changes import PairChanges
from graph_surgery.solvers.low_rank.cross_solve import CrossBasis
from graph_surgery.solvers.low_rank.functionals import MultiplierFunctional
from graph_surgery.solvers.low_rank.scan import scan
from graph_surgery.solvers.low_rank.tiles import Tile, tile_pairs
from graph_surgery.solvers.sensitivity import to_conductances, to_masses
from graph_surgery.support.arrays import Floats, Indices


class HalfLinear:
    """The objective after joining each of the non-adjacent pairs i < j by a weight ε."""

    count = 2  # with `tiles` and `batch`, this satisfies `ScanTask`

    def __init__(self, population: Population, i: Indices, j: Indices, epsilon: float) -> None:
        self._population, self._problem = population, population.problem(PAPERS_MODEL.rule)
        self._ends, self._epsilon = np.array([i, j]), epsilon / population.unit
        growth = np.full(self._ends.shape, self._epsilon)
        self._changes = PairChanges(self._ends, growth[0], growth)
        self._squares = population.weights.toarray() ** 2
        self._return1, self._return2, _ = shortcuts.returns(population)
        self._twice_total = 2 * (population.strength.sum() + 2 * self._epsilon)

    def exact_returns(self) -> Floats:
        """With p exact and m linear."""
        sums: Floats = np.full(self._ends.shape, -self._twice_total)
        i, j = self._ends
        for k, remeeting in enumerate(self._linear_remeeting()):
            sums += remeeting * self._factors(k, i, j, linear=False)
        return sums[0] / sums[1]

    def exact_times(self) -> Floats:
        """With m exact and p linear."""
        population, ends, epsilon = self._population, self._ends, self._epsilon
        sums, nodes = np.full(ends.shape, np.nan), np.arange(population.size)
        if ends.size and shortcuts.apply_to(population, PAPERS_MODEL):
            sums = scan(self._problem, self._changes, self)
        for pair in np.flatnonzero(np.isnan(sums).any(axis=0)):
            i, j = ends[:, pair]
            after = population.after(Edit(i, j, epsilon * population.unit))
            problem = after.problem(PAPERS_MODEL.rule)
            remeeting = problem.remeeting * problem.walk.mass_unit * after.unit / population.unit
            sums[:, pair] = self._factors(nodes, i, j, linear=True) @ remeeting - self._twice_total
        return sums[0] / sums[1]

    def _factors(self, k: Indices | int, i: Indices, j: Indices, linear: bool) -> Floats:
        """p1 + p2 and 1 + p1 at the nodes k, after joining i and j. The three broadcast."""
        strength, epsilon = self._population.strength, self._epsilon
        # What 1/s loses, relatively, at a node that gains ε.
        loss = epsilon / (strength if linear else strength + epsilon)
        own = np.where((k == i) | (k == j), loss[k], 0.0)
        gain = -sum(self._squares[k, end] * (loss / strength)[end] for end in (i, j))
        if not linear:  # the term that has no slope: across the new edge and back
            gain += epsilon * ((k == i) * loss[j] + (k == j) * loss[i])
            gain *= 1 - own
        return1 = self._return1[k] * (1 - own)
        return np.array([return1 + self._return2[k] * (1 - own) + gain / strength[k], 1 + return1])

    def _linear_remeeting(self) -> Iterator[Floats]:
        """m_k + ε·dm_k/dε for each node k in turn, where m_k = s_k + Σ_l w_kl t_kl."""
        problem, walk, (i, j) = self._problem, self._problem.walk, self._ends
        time_unit = walk.mass_unit / walk.unit
        at_ends = 1 + time_unit * problem.times[i, j]
        for k in range(walk.size):
            at_node = (walk.rows == k) | (walk.columns == k)
            adjoint = problem.solve(walk.with_entries(walk.conductance * at_node / 2))
            by_mass = to_masses(problem, adjoint)
            slope = time_unit * to_conductances(problem, adjoint, i, j) + by_mass[i] + by_mass[j]
            slope += at_ends * ((i == k) | (j == k))
            yield problem.remeeting[k] * walk.mass_unit + self._epsilon * slope

    def tiles(self, basis: CrossBasis, pairs: Indices) -> list[Tile]:
        tiles = tile_pairs(self._ends[:, pairs], len(basis.mass), len(basis.right), self.count)
        return [tile.among(pairs) for tile in tiles]

    def batch(self, pairs: Indices) -> tuple[PairChanges, MultiplierFunctional]:
        """The two sums with a linear p, as sums over q = 2sm of the changed graphs."""
        strength, ends = self._population.strength, self._ends[:, pairs]
        nodes, (i, j) = np.arange(len(strength)), ends[:, :, None]
        probes = self._factors(nodes, i, j, linear=True)
        probes /= 2 * (strength + self._epsilon * ((nodes == i) | (nodes == j)))
        magnitude = probes @ (2 * strength * self._problem.remeeting)
        at_ends = probes[:, np.arange(len(pairs)), ends]
        functional = MultiplierFunctional(magnitude - self._twice_total, magnitude, probes, at_ends)
        return self._changes.subset(pairs), functional
