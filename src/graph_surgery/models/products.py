"""The algebra in which rules and payoffs are defined: products of W and powers of D.

`D**-1 @ W` is the random walk's step matrix, and `(W + 1)` is W + I. A product is only a
description. Its value, its derivative and its change are worked out from its factors.
"""

from dataclasses import dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scipy import sparse


@dataclass(frozen=True)
class Weights:
    """W + loop·I."""

    loop: float = 0.0


@dataclass(frozen=True)
class Strengths:
    """(D + loop·I) to a power."""

    loop: float = 0.0
    power: float = 1.0


Factor = Weights | Strengths


@dataclass(frozen=True)
class Product:
    """A matrix, as its symmetric factors from left to right."""

    factors: tuple[Factor, ...] = ()

    def __matmul__(self, other: "Product") -> "Product":
        if not isinstance(other, Product):
            return NotImplemented
        return Product(self.factors + other.factors)

    def __add__(self, loop: float) -> "Product":
        """A multiple of I added to W or D. No other sum is a product of factors."""
        if not isinstance(loop, Real):
            return NotImplemented
        if len(self.factors) != 1 or self.degree != 1 or loop < 0:
            raise ValueError(
                "Only W and D take a sum, and only with a number that is not negative."
            )
        return Product((replace(self.factors[0], loop=self.factors[0].loop + loop),))

    def __pow__(self, power: float) -> "Product":
        if self.is_diagonal:
            return Product(tuple(replace(f, power=f.power * power) for f in self.diagonals))
        if power < 0 or power != int(power):
            raise ValueError(f"A product with W has only the powers 0, 1, 2, ..., not {power}.")
        return Product(self.factors * int(power))

    @property
    def is_diagonal(self) -> bool:
        return len(self.diagonals) == len(self.factors)

    @property
    def is_scaled_adjacency(self) -> bool:
        """Whether it is W between diagonal matrices."""
        return len(self.diagonals) == len(self.factors) - 1

    @property
    def diagonals(self) -> list[Strengths]:
        return [factor for factor in self.factors if isinstance(factor, Strengths)]

    @property
    def degree(self) -> float:
        """The power of the unit of weight that the matrix carries."""
        return sum(f.power if isinstance(f, Strengths) else 1 for f in self.factors)

    @property
    def has_self_weight(self) -> bool:
        """Whether it holds a weight that does not scale with the network's."""
        return any(factor.loop for factor in self.factors)

    def complete_graph_entry(self, size: int) -> float:
        """An entry off the diagonal, on the unweighted complete graph.

        There every factor has one eigenvalue on the constant vector, and one on all others.
        """
        constant = others = 1.0
        for factor in self.factors:
            if isinstance(factor, Weights):
                constant, others = constant * (size - 1 + factor.loop), others * (factor.loop - 1)
            else:
                value = (size - 1 + factor.loop) ** factor.power
                constant, others = constant * value, others * value
        return (constant - others) / size


@dataclass(frozen=True, eq=False)
class Fixed:
    """A payoff matrix that does not depend on W. It need not be symmetric."""

    matrix: "sparse.csr_array"
    degree = 0.0


PayoffMatrix = Product | Fixed

W = Product((Weights(),))
D = Product((Strengths(),))
IDENTITY = Product()
