"""The weights that a design may choose, and the points from which its search starts."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np
from scipy import sparse

from graph_surgery.support.arrays import Floats, Indices
from graph_surgery.support.errors import NetworkError, as_float, quoted
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.network import Network, Pairs

# By then the objective has reached its limit, and flips differ only by rounding.
WIDEST_SPREAD = 1e6


def check_spread(spread: float) -> None:
    if not 1 <= as_float(spread) <= WIDEST_SPREAD:
        raise NetworkError(
            f"spread must be a number from 1 to {WIDEST_SPREAD:,.0f}, not {quoted(spread)}. It "
            "is the largest factor by which a weight may grow."
        )


@dataclass(frozen=True)
class DesignSpace:
    """Each edge (i, j) may weigh from `light`, its original weight, to `heavy`.

    A weight's *level* is its place between the two, from 0 to 1 on a logarithmic scale.
    """

    original: NetworkAnalysis
    spread: float
    i: Indices
    j: Indices

    @classmethod
    def checked(
        cls, original: NetworkAnalysis, spread: float, pairs: Pairs | None = None
    ) -> "DesignSpace":
        """Of the given edges, whatever their order and however often each is named; or of all."""
        check_spread(spread)
        network = original.network
        if not np.isfinite(float(network.weights.max()) * float(spread)):
            raise NetworkError("spread times the largest weight overflows. Scale the weights down.")
        if pairs is None:
            return cls(original, float(spread), *network.edges())
        if len(absent := np.flatnonzero(network.weight_of(*pairs) == 0)):
            name = network.pair_name(*(ends[absent[0]] for ends in pairs))
            more = f", nor are {len(absent) - 1:,} more of the pairs" if len(absent) > 1 else ""
            raise NetworkError(f"A design only reweights edges, and {name} is not an edge{more}.")
        i, j = np.unique(np.sort(pairs, axis=0), axis=1)
        return cls(original, float(spread), i, j)

    @cached_property
    def light(self) -> Floats:
        return self.original.network.weight_of(self.i, self.j)

    @cached_property
    def heavy(self) -> Floats:
        return self.light * self.spread

    def weights_at(self, levels: Floats) -> Floats:
        between = np.clip(self.light * self.spread**levels, self.light, self.heavy)
        return np.where(levels == 1, self.heavy, between)

    def levels_of(self, weights: Floats) -> Floats:
        return np.where(
            weights == self.heavy, 1, np.log(weights / self.light) / np.log(self.spread)
        )

    @cached_property
    def _positions(self) -> Indices:
        """Where w_ij and w_ji stand among the stored entries of the matrix."""
        size = len(self.original.network.labels)
        rows, columns = self.original.network.weights.tocoo().coords
        keys = rows.astype(np.intp) * size + columns
        order = keys.argsort()
        wanted = np.array([self.i * size + self.j, self.j * size + self.i])
        return order[keys.searchsorted(wanted, sorter=order)]

    def analysis(self, weights: Floats) -> NetworkAnalysis:
        """The network with these weights on the edges."""
        network = self.original.network
        matrix = sparse.csr_array(network.weights, copy=True)
        matrix.data[self._positions] = weights
        return NetworkAnalysis(Network(network.labels, matrix), self.original.model)

    @cached_property
    def _degree_products(self) -> Floats:
        weights = self.original.network.weights
        neighbours = np.diff(weights.indptr) - (weights.diagonal() > 0)
        return neighbours[self.i].astype(float) * neighbours[self.j]

    def degree_inverse(self) -> Floats:
        """Levels that rise linearly with −log(k_i k_j), where k counts a node's neighbours."""
        return unit_range(-np.log(self._degree_products))

    def matching(self) -> Floats:
        """Level 1 on the largest matching of greatest Σ 1/(k_i k_j), and 0 elsewhere."""
        graph = nx.Graph()
        edges = zip(self.i.tolist(), self.j.tolist(), self._degree_products.tolist(), strict=True)
        for k, (i, j, product) in enumerate(edges):
            graph.add_edge(i, j, weight=1 / product, position=k)
        levels = np.zeros(len(self.i))
        for ends in nx.max_weight_matching(graph, maxcardinality=True):
            levels[graph.edges[ends]["position"]] = 1
        return levels

    def starts(self) -> list[Floats]:
        """Distinct levels. The opposites are there for the other goal and the other models."""
        uneven = [self.matching(), self.degree_inverse(), np.zeros(len(self.i))]
        levels = [*uneven, np.full(len(self.i), 0.5), *(1 - start for start in uneven)]
        return list({start.tobytes(): start for start in levels}.values())


def unit_range(values: Floats) -> Floats:
    """Mapped linearly onto the range from 0 to 1."""
    return (values - values.min()) / (np.ptp(values) or 1)
