"""The graphs that moves change: which pairs they have, and which changes they can bear."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from graph_surgery.models.edits import EdgeChanges, Edit, edited
from graph_surgery.support.arrays import Floats, Indices, Mask, blocks, entries
from graph_surgery.support.errors import check_choice
from graph_surgery.support.memory import require_memory
from graph_surgery.surgery.bridges import are_bridges

Pairs = tuple[Indices, Indices]

WIDEST_RANGE = 1e60  # of the weights, and of the rates
_BYTES_PER_ROW = 150


@dataclass(frozen=True)
class Network:
    """A connected graph of three nodes or more, with symmetric, positive weights."""

    labels: list[Hashable]
    weights: sparse.csr_array

    directed: ClassVar[bool] = False  # whether (i, j) and (j, i) are two pairs
    # How messages speak of the edges that `survives` allows to be removed, and of the others.
    removable: ClassVar[str] = "an edge that is no bridge"
    irremovable: ClassVar[str] = "A bridge"
    why_irremovable: ClassVar[str] = "it is a bridge, so the network would be disconnected"

    def pair_name(self, i: int, j: int) -> str:
        return f"({self.labels[i]!r}, {self.labels[j]!r})"

    def weight_of(self, i: Indices, j: Indices) -> Floats:
        return entries(self.weights, i, j)

    def pairs(self, kind: str) -> Pairs:
        """The "edges", "non-edges" or "all" pairs, in node order. A self-loop is no pair."""
        check_choice("set of pairs", kind, ("edges", "non-edges", "all"))
        if kind == "edges":
            return self.edges()
        count, nodes = self._count_pairs(), np.arange(len(self.labels))
        require_memory(_BYTES_PER_ROW * count, f"A table of {count:,} pairs")
        wanted = self._is_pair(nodes[:, None], nodes)
        if kind == "non-edges":
            wanted &= ~self.weights.astype(bool).toarray()
        i, j = np.nonzero(wanted)
        return i, j

    def edges(self) -> Pairs:
        i, j = (ends.astype(np.intp) for ends in self.weights.tocoo().coords)
        return i[self._is_pair(i, j)], j[self._is_pair(i, j)]

    def count_non_edges(self) -> int:
        return self._count_pairs() - len(self.edges()[0])

    def non_edge_blocks(self) -> Iterator[Pairs]:
        """The non-edges in node order, a few rows of the matrix at a time. No block is empty."""
        nodes = np.arange(len(self.labels))
        for rows in blocks(len(nodes), 4 * len(nodes)):
            free = (self.weights[rows].toarray() == 0) & self._is_pair(nodes[rows, None], nodes)
            i, j = np.nonzero(free)
            if len(i):
                yield i + rows.start, j

    def without_repeats(self, i: Indices, j: Indices) -> Pairs:
        """The first mention of each pair."""
        low, high = (i, j) if self.directed else np.sort([i, j], axis=0)
        firsts = np.sort(np.unique(low * len(self.labels) + high, return_index=True)[1])
        return i[firsts], j[firsts]

    def survives(self, candidates: EdgeChanges) -> Mask:
        """Whether the models still apply after each candidate: the network must stay connected."""
        if candidates.further:
            changed = (self.after(candidates.edits(k)) for k in range(len(candidates)))
            return np.array([connected_components(one.weights)[0] == 1 for one in changed], bool)
        i, j, epsilon = candidates.single
        return (self.weight_of(i, j) + epsilon > 0) | ~are_bridges(self.weights, i, j)

    def cut_nodes(self) -> list[int]:
        """The nodes without which the network would be disconnected."""
        import networkx as nx

        return list(nx.articulation_points(nx.from_scipy_sparse_array(self.weights)))

    def after(self, edits: Iterable[Edit]) -> Self:
        return replace(self, weights=edited(self.weights, edits, self.directed))

    def among(self, kept: Mask) -> Self:
        """The network of the kept nodes alone."""
        labels = [label for label, keep in zip(self.labels, kept, strict=True) if keep]
        return replace(self, labels=labels, weights=self.weights[kept][:, kept])

    def _is_pair(self, i: Indices, j: Indices) -> Mask:
        return i != j if self.directed else i < j

    def _count_pairs(self) -> int:
        size = len(self.labels)
        return size * (size - 1) // (1 if self.directed else 2)


class GiftNetwork(Network):
    """`weights[i, j]` is what i gives j. It need not be connected."""

    directed = True
    removable = "a gift that is not the last"
    irremovable = "The last gift"
    why_irremovable = "it is the only gift"

    def survives(self, candidates: EdgeChanges) -> Mask:
        """There is no game without a gift."""
        if self.weights.nnz > 1 + len(candidates.further):
            return np.ones(len(candidates), bool)
        changed = (self.after(candidates.edits(k)) for k in range(len(candidates)))
        return np.array([one.weights.nnz > 0 for one in changed], bool)
