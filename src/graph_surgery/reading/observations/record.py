"""The observations behind a graph, kept so that it can be built again from a resample."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.arrays import Floats, Indices, Mask
from graph_surgery.support.errors import NetworkError

# How --symmetrize joins the two directions of a pair.
JOINS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "mean": lambda a, b: (a + b) / 2,
    "sum": np.add,
    "max": np.maximum,
    "min": np.minimum,
}
# From the number of groups that hold both of a pair, and the sum of the numbers that hold each.
_INDICES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "sri": lambda both, each: both / (each - both),
    "hwi": lambda both, each: 2 * both / each,
    "count": lambda both, each: both,
    "newman": lambda both, each: both,  # in which a group of n counts 1/(n − 1)
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Observations(ABC):
    """`count` groups or rows, in which the `nodes` were seen.

    For each observation, `blocks` and `strata` hold its value of the options `block` and `within`,
    as text, and `places` its first row in the table, if it has one. `time_columns` are the columns
    that look like dates or times, as `block` would take them, such as "date:day".
    """

    nodes: list[str]
    count: int
    unweighted: bool = False
    blocks: NDArray[np.object_] | None = None
    strata: NDArray[np.object_] | None = None
    places: Indices | None = None
    time_columns: tuple[str, ...] = ()

    def reweighted(self, multipliers: ArrayLike) -> sparse.csr_array:
        """The weights over `nodes`, with group or row k counted `multipliers[k]` times."""
        times = np.asarray(multipliers, float)
        if times.shape != (self.count,) or not (np.isfinite(times) & (times >= 0)).all():
            raise NetworkError(f"Expected {self.count} multipliers, finite and not negative.")
        weights = self._weights(times)
        weights.eliminate_zeros()
        if self.unweighted:
            weights.data[:] = 1.0
        return weights

    def cleaned(self, kept: Mask, options: ReadOptions) -> Self:
        """Restrict the observations to the `kept` nodes, to match the cleaned graph."""
        nodes = [node for node, keep in zip(self.nodes, kept, strict=True) if keep]
        return replace(self._among(kept, options), nodes=nodes, unweighted=options.unweighted)

    @abstractmethod
    def _weights(self, times: Floats) -> sparse.csr_array: ...

    @abstractmethod
    def _among(self, kept: Mask, options: ReadOptions) -> Self: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class Groups(Observations):
    """`members` has a row for each group, with a 1 for each node in it.

    `sizes` are those of the groups as they were seen, before anybody was left out.
    """

    members: sparse.csr_array
    sizes: Indices
    index: str

    @cached_property
    def _by_node(self) -> sparse.csr_array:
        return sparse.csr_array(self.members.T)

    def _weights(self, times: Floats) -> sparse.csr_array:
        if self.index == "newman":
            times = times / (self.sizes - 1).clip(1)
        counted = self._by_node.copy()
        counted.data = times[counted.indices]
        # The product is symmetric, and transposing sorts its indices faster than a sort does.
        together = sparse.csr_array((counted @ self.members).T)
        seen = together.diagonal()
        i, j = np.repeat(np.arange(len(seen)), np.diff(together.indptr)), together.indices
        together.data = _INDICES[self.index](together.data, seen[i] + seen[j]) * (i != j)
        return together

    def _among(self, kept: Mask, options: ReadOptions) -> Self:
        return self if kept.all() else replace(self, members=self.members[:, kept])


@dataclass(frozen=True, eq=False, kw_only=True)
class Ties(Observations):
    """Row `rows[k]` gives `amounts[k]` to the tie from `sources[k]` to `targets[k]`.

    Without a `rule` to join them, the two directions add up. If the ties are `averaged`, each is
    the mean of what its rows give. If they are `directed`, the directions stay apart. With
    `counts`, each amount is a number of independent events.
    """

    sources: Indices
    targets: Indices
    amounts: Floats
    rows: Indices
    rule: str | None
    averaged: bool = False
    directed: bool = False
    counts: bool = False

    @cached_property
    def _entries(self) -> tuple[Indices, Indices, Indices, Indices]:
        """The matrix's rows and columns, the entry of each amount, and each entry's mirror."""
        size = len(self.nodes)
        keys = np.r_[self.sources * size + self.targets, self.targets * size + self.sources]
        distinct, entry = np.unique(keys, return_inverse=True)
        i, j = np.divmod(distinct, size)
        return i, j, entry[: len(self.sources)], np.searchsorted(distinct, j * size + i)

    def _weights(self, times: Floats) -> sparse.csr_array:
        i, j, entry, mirror = self._entries
        given = np.bincount(entry, self.amounts * times[self.rows], len(i)).astype(float)
        if self.directed:
            values = (
                given / np.bincount(entry, minlength=len(i)).clip(1) if self.averaged else given
            )
        elif self.averaged:
            listed = np.bincount(entry, minlength=len(i))
            values = (given + given[mirror]) / (listed + listed[mirror])
            if self.rule == "min":
                values *= (listed > 0) & (listed[mirror] > 0)
        elif self.rule:
            values = JOINS[self.rule](given, given[mirror])
        else:
            values = given + given[mirror] * (i != j)
        size = len(self.nodes)
        starts = np.searchsorted(i, np.arange(size + 1))
        return sparse.csr_array((values, j.astype(np.int32), starts.astype(np.int32)), (size, size))

    def _among(self, kept: Mask, options: ReadOptions) -> Self:
        inside = kept[self.sources] & kept[self.targets]
        if options.drop_self_loops:
            inside &= self.sources != self.targets
        position = kept.cumsum() - 1
        return replace(
            self,
            sources=position[self.sources[inside]],
            targets=position[self.targets[inside]],
            amounts=self.amounts[inside],
            rows=self.rows[inside],
        )


class ObservedGraph(nx.Graph):
    """A graph with its observations. They stay out of `graph.graph`, which writers would save."""

    observations: Observations | None = None

    def copy(self, as_view: bool = False) -> "ObservedGraph":
        twin = super().copy(as_view)
        twin.observations = self.observations
        return twin

    def to_undirected_class(self) -> type[nx.Graph]:
        """So that the result still shows that it came from observations, although it lacks them."""
        return ObservedGraph


class ObservedDiGraph(ObservedGraph, nx.DiGraph):
    """A directed graph with its observations."""


def observations_of(graph: object) -> Observations | None:
    """The observations that a graph was read from, unless its nodes or weights have changed."""
    if not isinstance(graph, ObservedGraph) or graph.observations is None:
        return None
    found = graph.observations
    if list(graph) != found.nodes:
        return None
    built = found.reweighted(np.ones(found.count))
    gap = abs(nx.to_scipy_sparse_array(graph, dtype=float) - built) - 1e-9 * built
    return found if gap.max() <= 0 else None
