"""A weight matrix, with the matrices and solves that models derive from it, cached and shared."""

from collections.abc import Sequence
from functools import cached_property
from math import frexp
from typing import TypeAlias, TypeVar

import numpy as np
from scipy import sparse

from graph_surgery.models.edits import Edit, edited
from graph_surgery.models.products import Factor, Fixed, PayoffMatrix, Product, Strengths, W
from graph_surgery.models.rules import UpdateRule
from graph_surgery.solvers.coalescence import Coalescence
from graph_surgery.solvers.dense_solve import LARGEST_DENSE, DenseSolution, dense_solution
from graph_surgery.solvers.walk import Walk
from graph_surgery.support.arrays import Floats, Indices, entries
from graph_surgery.support.errors import NetworkError

Matrix: TypeAlias = Floats | sparse.csr_array
Solution: TypeAlias = Coalescence | DenseSolution
Operand = TypeVar("Operand", Floats, sparse.csr_array)

ASYMMETRY = 1e-12  # relative; what rounding leaves in a computed matrix
# Dense products win on small graphs, where a sparse one is all overhead, and on full ones.
_SMALLEST_SPARSE = 150
_DENSEST_SPARSE = 0.05


class Population:
    """Symmetric, positive weights on a connected graph, and each node's update rate, if any.

    Weights are held in multiples of `unit`, a power of two near the largest. That changes no
    digit of any result, and keeps products of strengths from overflowing.
    """

    def __init__(
        self, weights: sparse.csr_array, rates: Floats | None = None, unit: float | None = None
    ) -> None:
        self._given, self.rates = weights, rates
        self.size: int = weights.shape[0]
        self.unit = unit or 2.0 ** (frexp(weights.data.max())[1] - 1)
        self.values: Floats = weights.data / self.unit  # at `rows` and `columns`
        self.rows = np.arange(self.size).repeat(weights.indptr[1:] - weights.indptr[:-1])
        self.columns: Indices = weights.indices
        self._check_symmetry()
        self.strength = self.row_sums(self.values)
        self._problems: dict[tuple[Product, Product], Coalescence] = {}
        self._solutions: dict[tuple[Product, Product], Solution] = {}
        self._competitions: dict[Product, Matrix] = {}
        self._effects: dict[tuple[UpdateRule, PayoffMatrix, Solution], tuple[float, float]] = {}

    def _check_symmetry(self) -> None:
        """All formulas assume w_ij = w_ji, and would give a wrong number otherwise."""
        by_column = self.columns.argsort(kind="stable")  # the entries in the order of the transpose
        same_places = np.array_equal(self.rows[by_column], self.columns)
        if same_places and np.array_equal(self.values[by_column], self.values):
            return
        if (abs(self.weights - self.weights.T) - ASYMMETRY * self.weights).max() > 0:
            raise NetworkError("This method needs an undirected network, with symmetric weights.")

    @cached_property
    def weights(self) -> sparse.csr_array:
        return self._given if self.unit == 1 else self._given / self.unit

    def row_sums(self, values: Floats) -> Floats:
        """Sum by row an array that has one number for each weight."""
        return np.bincount(self.rows, values, self.size).astype(float, copy=False)

    def after(self, *edits: Edit) -> "Population":
        """The same after the edits, whose ε is in the user's unit."""
        return Population(edited(self._given, edits), self.rates)

    def in_other_unit(self, factor: float) -> "Population":
        """The same population, held in a unit that makes all rounding errors fall differently."""
        return Population(self._given, self.rates, self.unit * factor)

    def weight_of(self, i: Indices, j: Indices) -> Floats:
        return entries(self.weights, i, j)

    @cached_property
    def adjacency(self) -> Matrix:
        """W, in the form whose products are faster."""
        dense = self.size < _SMALLEST_SPARSE or len(self.rows) > _DENSEST_SPARSE * self.size**2
        return self._given.toarray() / self.unit if dense else self.weights

    def loop(self, factor: Factor) -> float:
        return factor.loop / self.unit

    def diagonal(self, factor: Strengths) -> Floats:
        """The factor's entries."""
        return (self.strength + self.loop(factor)) ** factor.power

    def log_change(self, factor: Strengths, nodes: Indices, epsilon: Floats) -> Floats:
        """The change of their logarithms at these nodes, accurate for a tiny ε too."""
        with np.errstate(divide="ignore"):  # a strength may drop to what rounds to nothing
            return factor.power * np.log1p(epsilon / (self.strength[nodes] + self.loop(factor)))

    def relative_change(self, diagonal: Product, nodes: Indices, epsilon: Floats) -> Floats:
        """The relative change of a diagonal product's entries at these nodes."""
        logarithms = (self.log_change(factor, nodes, epsilon) for factor in diagonal.diagonals)
        return np.expm1(sum(logarithms, np.zeros(nodes.shape)))

    def growth(self, factor: Strengths) -> Floats:
        """The derivative of their logarithms in the strengths."""
        return factor.power / (self.strength + self.loop(factor))

    def apply(self, factors: Sequence[Factor], operand: Operand) -> Operand:
        """The product of the factors, times a matrix."""
        for factor in reversed(factors):
            if isinstance(factor, Strengths):
                operand = scaled_rows(self.diagonal(factor), operand)
            elif factor.loop:
                operand = self.adjacency @ operand + self.loop(factor) * operand
            else:
                operand = self.adjacency @ operand
        return operand

    def multiply(self, product: PayoffMatrix, operand: Floats) -> Floats:
        if isinstance(product, Fixed):
            return product.matrix @ operand
        return self.apply(product.factors, operand)

    def matrix(self, product: PayoffMatrix) -> Matrix:
        """Dense or sparse, as `adjacency` is."""
        if isinstance(product, Fixed):
            dense = isinstance(self.adjacency, np.ndarray)
            return product.matrix.toarray() if dense else product.matrix
        if isinstance(self.adjacency, np.ndarray):
            if product.factors[-1:] == W.factors:  # spares a product with I
                return self.apply(product.factors[:-1], self.adjacency.copy())
            return self.apply(product.factors, np.eye(self.size))
        return self.apply(product.factors, sparse.eye_array(self.size, format="csr"))

    def masses(self, rule: UpdateRule) -> Floats:
        """a. Only the ratios of the rates matter."""
        masses = np.ones(self.size) if self.rates is None else self.rates.max() / self.rates
        for factor in rule.mass.diagonals:
            masses *= self.diagonal(factor)
        return masses

    def conductance_of(self, rule: UpdateRule, i: Indices, j: Indices, weights: Floats) -> Floats:
        """κ at pairs of these weights. It is W with its rows and columns scaled."""
        ends = i
        for factor in rule.conductance.factors:
            if isinstance(factor, Strengths):
                weights = weights * self.diagonal(factor)[ends]
            else:
                ends = j
        return weights

    def walk(self, rule: UpdateRule) -> Walk:
        values = self.conductance_of(rule, self.rows, self.columns, self.values)
        pattern = self.columns, self._given.indptr
        return Walk(sparse.csr_array((values, *pattern), self._given.shape), self.masses(rule))

    def problem(self, rule: UpdateRule) -> Coalescence:
        """The rule's linear problem."""
        key = rule.conductance, rule.mass
        if key not in self._problems:
            self._problems[key] = Coalescence(self.walk(rule))
        return self._problems[key]

    def solution(self, rule: UpdateRule) -> Solution:
        """What a threshold needs of the problem's solution. On a small network, that is quicker."""
        key = rule.conductance, rule.mass
        if (found := self._solutions.get(key)) is None:
            if self.size <= LARGEST_DENSE:
                found = dense_solution(self.matrix(rule.conductance), self.masses(rule))
            found = self._solutions[key] = found or self.problem(rule)
        return found

    def competition(self, rule: UpdateRule) -> Matrix:
        """The competition matrix without its diagonal, which would only cancel in R."""
        if rule.competition not in self._competitions:
            matrix = self.matrix(rule.competition)
            if isinstance(matrix, np.ndarray):
                np.fill_diagonal(matrix, 0.0)
            else:
                matrix = (matrix - sparse.diags_array(matrix.diagonal())).tocsr()
            self._competitions[rule.competition] = matrix
        return self._competitions[rule.competition]

    def effect(
        self, rule: UpdateRule, product: PayoffMatrix, solution: Solution
    ) -> tuple[float, float]:
        """−⟨RΠ, T⟩, and the larger of the two positive sums that it is the difference of."""
        if (rule, product, solution) not in self._effects:
            competition, payoffs = self.competition(rule), self.matrix(product)
            times = solution.times
            gain = inner(competition @ payoffs, times)
            loss = inner(scaled_rows(competition.sum(axis=1), payoffs), times)
            self._effects[rule, product, solution] = gain - loss, max(gain, loss)
        return self._effects[rule, product, solution]

    def apply_competition(self, rule: UpdateRule, operand: Operand) -> Operand:
        """R times a matrix."""
        competition = self.competition(rule)
        return scaled_rows(competition.sum(axis=1), operand) - competition @ operand


def scaled_rows(factors: Floats, matrix: Operand) -> Operand:
    if isinstance(matrix, np.ndarray):
        return factors[:, None] * matrix
    values = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((values, matrix.indices.copy(), matrix.indptr), matrix.shape)


def inner(matrix: Matrix, dense: Floats) -> float:
    """⟨matrix, dense⟩."""
    if isinstance(matrix, np.ndarray):
        return float(np.vdot(matrix, dense))
    rows = np.repeat(np.arange(len(dense)), np.diff(matrix.indptr))
    return float(matrix.data @ dense[rows, matrix.indices])
