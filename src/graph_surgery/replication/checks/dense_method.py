"""The method of Meng & Masuda (2023) as they write it, on the N² × N² system.

M has the equation of t_ij in row (i, j) for i > j too. The paper's text puts t_ij = t_ji there, but
its ΔM and Algorithm 1 are those of this M, and both give the same T.
"""

from itertools import combinations

import networkx as nx
import numpy as np
from numpy.linalg import matrix_power

from graph_surgery.api.measures import threshold
from graph_surgery.api.scans import changes, slopes
from graph_surgery.replication.checks.outcome import Outcome, moved, small_graphs, worst_of
from graph_surgery.surgery.choices import PAPERS_MOVES


def system(step: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """M and d, with M vec(T) = d."""
    size = len(step)
    matrix = np.zeros((size,) * 4, step.dtype)
    for k in range(size):
        matrix[k, :, k, :] -= step / 2
        matrix[:, k, k, :] -= step / 2
    matrix[range(size), range(size)] = 0
    matrix = matrix.reshape(size**2, size**2)
    matrix[range(size**2), range(size**2)] += 1
    return matrix, 1 - np.eye(size).ravel()


class DenseTheory:
    """Section 2: P, π, T and τ_k. Complex weights pass through, for exact derivatives."""

    def __init__(self, weights: np.ndarray) -> None:
        self.size, self.strength = len(weights), weights.sum(axis=1)
        self.step = weights / self.strength[:, None]
        self.stationary = self.strength / self.strength.sum()
        self.powers = [matrix_power(self.step, k) for k in (1, 2, 3)]
        self.matrix, right = system(self.step)
        self.times = np.linalg.solve(self.matrix, right).reshape(weights.shape)
        self.taus = np.array([(self.stationary @ (p * self.times)).sum() for p in self.powers])
        self.threshold = self.taus[1] / (self.taus[2] - self.taus[0])


class Perturbation:
    """Section 3, for the pair (i, j)."""

    def __init__(self, theory: DenseTheory, i: int, j: int) -> None:
        self.theory, self.pair = theory, (i, j)
        unit, (p1, p2, p3) = np.eye(theory.size), theory.powers
        self.delta_pi = (unit[i] + unit[j] - 2 * theory.stationary) / theory.strength.sum()
        self.thetas = np.zeros((3, theory.size, theory.size))
        for a, b in ((i, j), (j, i)):  # each printed term has a twin with i and j exchanged
            terms = [
                np.outer(unit[a], unit[b] - p1[a]),
                np.outer(unit[a], p1[b] - p2[a]) + np.outer(p1[:, a], unit[b] - p1[a]),
                np.outer(unit[a], p2[b] - p3[a])
                + np.outer(p1[:, a], p1[b] - p2[a])
                + np.outer(p2[:, a], unit[b] - p1[a]),
            ]
            self.thetas += np.array(terms) / theory.strength[a]

    def delta_m(self) -> np.ndarray:
        """Appendix C, block by block. Entry [a, :, b, :] is Δ_ab."""
        size, theta = self.theory.size, self.thetas[0]
        blocks = np.zeros((size,) * 4)
        for a in range(size):
            blocks[a, :, a, :] = -theta / 2
            blocks[a, a, a, :] = 0
            for b in set(range(size)) - {a}:
                blocks[a, b, b, :] = -theta[a] / 2
        return blocks

    def algorithm1(self, inverse: np.ndarray) -> np.ndarray:
        """Algorithm 1 as printed."""
        (i, j), theta, times = self.pair, self.thetas[0], self.theory.times
        u = np.zeros_like(times)
        for k in set(range(self.theory.size)) - {i, j}:
            u[i, k] = u[k, i] = theta[i] @ times[k]
            u[j, k] = u[k, j] = theta[j] @ times[k]
        u[i, j] = u[j, i] = theta[i] @ times[j] + theta[j] @ times[i]
        used = np.flatnonzero(u)
        return (inverse[:, used] @ u.ravel()[used]).reshape(times.shape)

    def gammas(self, delta_t: np.ndarray) -> list[np.ndarray]:
        """Γ_k as printed."""
        pi, times = self.theory.stationary, self.theory.times
        return [
            self.delta_pi @ (power * times) + pi @ (theta * times) + pi @ (power * delta_t)
            for power, theta in zip(self.theory.powers, self.thetas, strict=True)
        ]

    def slope(self, inverse: np.ndarray) -> float:
        """Δ(b/c)*, with the missing ½ and the missing vector of ones put in."""
        gamma1, gamma2, gamma3 = (row.sum() for row in self.gammas(self.algorithm1(inverse) / 2))
        tau1, tau2, tau3 = self.theory.taus
        return float(((tau3 - tau1) * gamma2 - tau2 * (gamma3 - gamma1)) / (tau3 - tau1) ** 2)


def _gap(found: np.ndarray, expected: np.ndarray) -> float:
    return float(np.abs(found - expected).max() / np.abs(expected).max())


def run(seed: int) -> tuple[list[Outcome], dict[str, float]]:
    """The outcomes, and what the two misprints do."""
    graphs = small_graphs((6, 8, 10, 12, 14, 16), seed)
    karate = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    formulas, misprints = _formulas(graphs)
    return [
        *_against_engine([*graphs, karate]),
        _exact_changes(graphs),
        *formulas,
        _regular(),
    ], misprints


def _against_engine(graphs: list[np.ndarray]) -> list[Outcome]:
    thresholds, slope_gaps, count = [], [], 0
    for weights in graphs:
        theory = DenseTheory(weights)
        inverse = np.linalg.inv(theory.matrix)
        pairs = list(combinations(range(theory.size), 2))
        theirs = np.array([Perturbation(theory, *pair).slope(inverse) for pair in pairs])
        thresholds.append(abs(threshold(weights) / theory.threshold - 1))
        slope_gaps.append(_gap(slopes(weights, pairs)["slope"].to_numpy(), theirs))
        count += len(pairs)
    return [
        worst_of("dense_threshold", "Thresholds against the N² × N² system", thresholds),
        Outcome(
            "dense_slopes",
            "Slopes against the paper's corrected method",
            count,
            max(slope_gaps),
            1e-9,
        ),
    ]


def _exact_changes(graphs: list[np.ndarray]) -> Outcome:
    gaps = [
        abs(
            row.threshold
            / DenseTheory(moved(weights, row.source, row.target, row.epsilon)).threshold
            - 1
        )
        for weights in graphs
        for move in PAPERS_MOVES
        for row in changes(weights, move).itertuples()
    ]
    return worst_of("dense_changes", "Exact changes against the N² × N² system", gaps, 1e-8)


def _formulas(graphs: list[np.ndarray]) -> tuple[list[Outcome], dict[str, float]]:
    """Each printed derivative against the imaginary part of a tiny complex step."""
    tiny, theta_gaps, matrix_gaps, factors = 1e-30, [], [], []
    for weights in graphs:
        size, theory = len(weights), DenseTheory(weights)
        printed, stepped = Perturbation(theory, 0, 2), DenseTheory(moved(weights, 0, 2, tiny * 1j))
        theta_gap = _gap(printed.thetas, np.imag(stepped.powers) / tiny)
        theta_gaps.append(max(theta_gap, _gap(printed.delta_pi, stepped.stationary.imag / tiny)))
        blocks = printed.delta_m()
        counted = blocks.any(axis=(1, 3)).sum(), blocks.any(axis=(2, 3)).sum()
        gap = _gap(blocks.reshape(size**2, -1), stepped.matrix.imag / tiny)
        matrix_gaps.append(gap if counted == (3 * size - 2, 4 * size - 6) else np.inf)
        result, delta_t = (
            printed.algorithm1(np.linalg.inv(theory.matrix)),
            stepped.times.imag / tiny,
        )
        factors.append(np.sum(result * delta_t) / np.sum(delta_t**2))
    outcomes = [
        worst_of("theta", "Printed Δπ and Θ against exact derivatives", theta_gaps),
        worst_of("delta_m", "Printed ΔM against the exact derivative", matrix_gaps),
    ]
    size = printed.gammas(delta_t)[0].size
    return outcomes, {"algorithm1_factor": float(np.mean(factors)), "gamma_size": size}


def _regular() -> Outcome:
    gaps = []
    for graph in (nx.cycle_graph(9), nx.petersen_graph(), nx.complete_graph(6)):
        size, degree = len(graph), graph.degree[0]
        expected = np.array([size - 1, size - 2, size + size / degree - 3])
        gaps.append(_gap(DenseTheory(nx.to_numpy_array(graph)).taus, expected))
    return worst_of("regular", "Printed τ_k of regular graphs", gaps)
