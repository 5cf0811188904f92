"""Changes of a weight matrix, by node index."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from graph_surgery.support.arrays import Floats, Indices, Mask


class Edit(NamedTuple):
    """The weight of the pair (i, j) grows by ε, which may be negative."""

    i: int
    j: int
    epsilon: float


@dataclass(frozen=True)
class EdgeChanges:
    """Candidates, which are tried one at a time. Each is one edit or more.

    Candidate k adds `epsilon[k]` to the pair (`i[k]`, `j[k]`). It also makes edit k of each entry
    of `further`.
    """

    i: Indices
    j: Indices
    epsilon: Floats
    further: tuple["EdgeChanges", ...] = ()

    def __len__(self) -> int:
        return len(self.i)

    @property
    def single(self) -> tuple[Indices, Indices, Floats]:
        """i, j and ε, for a formula that holds for one edit only."""
        if self.further:
            raise ValueError("These candidates have more than one edit each.")
        return self.i, self.j, self.epsilon

    def edits(self, k: int) -> tuple[Edit, ...]:
        """The edits of candidate k."""
        parts = (self, *self.further)
        return tuple(Edit(int(p.i[k]), int(p.j[k]), float(p.epsilon[k])) for p in parts)

    def subset(self, keep: Mask | Indices | slice) -> "EdgeChanges":
        further = tuple(part.subset(keep) for part in self.further)
        return EdgeChanges(self.i[keep], self.j[keep], self.epsilon[keep], further)

    def resized(self, epsilon: Floats) -> "EdgeChanges":
        """The same candidates with this first ε. Their further edits change in proportion."""
        further = tuple(p.resized(p.epsilon / self.epsilon * epsilon) for p in self.further)
        return EdgeChanges(self.i, self.j, epsilon, further)

    @classmethod
    def of(cls, candidates: Iterable[tuple[Edit, ...]]) -> Self:
        """From the edits of one or more candidates, which all have equally many."""
        parts = []
        for edits in zip(*candidates, strict=True):
            i, j, epsilon = map(np.array, zip(*edits, strict=True))
            parts.append(cls(i, j, epsilon))
        return replace(parts[0], further=tuple(parts[1:]))

    @classmethod
    def joined(cls, parts: Iterable["EdgeChanges"]) -> "EdgeChanges":
        """One list after the other. Their candidates must have equally many edits."""
        i, j, epsilon, further = zip(
            *((p.i, p.j, p.epsilon, p.further) for p in parts), strict=True
        )
        rest = tuple(map(cls.joined, zip(*further, strict=True)))
        return cls(np.concatenate(i), np.concatenate(j), np.concatenate(epsilon), rest)


def edited(
    weights: sparse.csr_array, edits: Iterable[Edit], directed: bool = False
) -> sparse.csr_array:
    """A copy of the weights after the edits. Unless they are `directed`, w_ji follows w_ij."""
    for i, j, epsilon in edits:
        rows, columns = ([i], [j]) if directed else ([i, j], [j, i])
        change = sparse.csr_array(([epsilon] * len(rows), (rows, columns)), weights.shape)
        weights = weights + change
        weights.eliminate_zeros()
    return weights
