"""The links that a file lists, before any cleaning."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from graph_surgery.reading.notes import Note
from graph_surgery.reading.observations.record import Effort, Observations
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.arrays import Floats, Indices, Mask


@dataclass(frozen=True, eq=False)
class Links:
    """Rows, cells or elements that each join two of the `nodes`, given by their positions."""

    nodes: list[str]  # in the order in which the file first names them
    sources: Indices
    targets: Indices
    weights: Floats
    places: Indices  # their numbers in the file, for messages

    @classmethod
    def named(
        cls,
        sources: Sequence[str],
        targets: Sequence[str],
        weights: ArrayLike,
        places: ArrayLike,
        declared: Sequence[str] = (),
    ) -> "Links":
        """Build links from the names of their ends. `declared` nodes come first, linked or not."""
        start = len(declared)
        names = np.empty(start + 2 * len(sources), object)
        names[:start], names[start::2], names[start + 1 :: 2] = declared, sources, targets
        codes, nodes = pd.factorize(names)
        ends = codes[start::2], codes[start + 1 :: 2]
        return cls(nodes.tolist(), *ends, np.asarray(weights, float), np.asarray(places, np.intp))

    def __len__(self) -> int:
        return len(self.sources)

    def pairs(self) -> list[tuple[str, str]]:
        """The names of each link's ends."""
        ends = zip(self.sources.tolist(), self.targets.tolist(), strict=True)
        return [(self.nodes[source], self.nodes[target]) for source, target in ends]

    def keys(self) -> Indices:
        """A number for each ordered pair."""
        return self.sources * len(self.nodes) + self.targets

    def take(self, which: Indices | Mask) -> "Links":
        parts = self.sources[which], self.targets[which], self.weights[which], self.places[which]
        return Links(self.nodes, *parts)

    def among(self, kept: Mask) -> "Links":
        """Keep only these nodes, which must include the ends of every link."""
        position = kept.cumsum() - 1
        nodes = [node for node, keep in zip(self.nodes, kept, strict=True) if keep]
        ends = position[self.sources], position[self.targets]
        return Links(nodes, *ends, self.weights, self.places)

    def reversed(self) -> "Links":
        return replace(self, sources=self.targets, targets=self.sources)

    def undirected(self) -> "Links":
        """Put the earlier node of each link first."""
        ends = self.sources, self.targets
        return replace(self, sources=np.minimum(*ends), targets=np.maximum(*ends))

    def repeat_a_pair(self) -> bool:
        """Whether some pair comes twice in the same direction."""
        return len(pd.unique(self.keys())) < len(self)

    def go_both_ways(self) -> bool:
        """Whether some pair is listed in both directions."""
        apart = self.take(self.sources != self.targets)
        return bool(np.isin(apart.keys(), apart.reversed().keys()).any())

    def is_symmetric(self) -> bool:
        """Whether every pair has the same total weight in both directions."""
        ties = sparse.csr_array(
            (self.weights, (self.sources, self.targets)), (len(self.nodes),) * 2
        )
        return not (ties != ties.T).nnz

    def mirrored(self, which: Mask) -> "Links":
        """Add the reverse of the chosen links."""
        back = self.take(which & (self.sources != self.targets))
        return Links(
            self.nodes,
            np.r_[self.sources, back.targets],
            np.r_[self.targets, back.sources],
            np.r_[self.weights, back.weights],
            np.r_[self.places, back.places],
        )

    def renamed(self, names: list[str]) -> "Links":
        """Rename the nodes, and merge those that get the same name."""
        codes, nodes = pd.factorize(np.array(names, object))
        ends = codes[self.sources], codes[self.targets]
        return Links(nodes.tolist(), *ends, self.weights, self.places)


@dataclass
class Listing:
    """The links of a file. If it is `directed`, a direction that is not listed has weight zero."""

    format: str
    links: Links
    weight: str | None  # a description of where the weights came from
    directed: bool = False
    unit: str = "row"  # what `Links.places` counts
    both_ways: Mask | None = None  # the undirected links among directed ones
    parallel: bool = False  # whether links that repeat a pair are meant to add up
    hint: str = ""  # the likely misreading, if the graph turns out to be disconnected
    observations: Observations | None = None
    effort: Effort | None = None  # which the weights are still to be divided by
    end_columns: Sequence[int] = ()  # of an edge list
    ordered: bool = False  # whether source and target may give a direction, though none is declared
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)  # of each node
    origins: tuple[Indices, Indices] | None = None  # numbers of rows, and the observation of each
    labels: dict[str, Any] = field(default_factory=dict)  # for the fields of `Observations`

    def take(self, which: Mask) -> "Listing":
        """Keep some links, with their labels. Labels of separate observations all stay."""
        labels = {
            name: value[which] if isinstance(value, np.ndarray) and not self.observations else value
            for name, value in self.labels.items()
        }
        both_ways = None if self.both_ways is None else self.both_ways[which]
        return replace(self, links=self.links.take(which), both_ways=both_ways, labels=labels)

    def direct_unless_triangular(self, options: ReadOptions, notes: list[Note]) -> None:
        """Treat a matrix of undeclared symmetry as directed, unless one triangle is empty."""
        links = self.links
        sides = np.unique((links.sources < links.targets)[links.sources != links.targets])
        self.directed = len(sides) == 2 or options.directed
        if len(sides) == 1 and not self.directed:
            notes.append(Note("triangle"))

    def count_parallel_links(self, options: ReadOptions) -> None:
        """Make parallel links add up, for a file that declares itself a multigraph."""
        self.parallel = True
        links = self.links if self.directed else self.links.undirected()
        counted = not (self.weight or options.unweighted or options.layout == "events")
        if counted and links.repeat_a_pair():
            self.weight = "the number of parallel edges"


# Each value of a column, with a function that lists its links and adds to a list of notes.
Parts = Iterator[tuple[str, Callable[[list[Note]], Listing]]]
