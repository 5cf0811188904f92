"""The death-birth process itself, as a Markov chain on all 2^N states."""

import numpy as np

from graph_surgery.replication.checks.outcome import Outcome, small_graphs
from graph_surgery.surgery.measures import fixation_probability, threshold


def fixation(weights: np.ndarray, b: float, c: float, eta: complex) -> complex:
    """ρ_C at any strength of selection."""
    size = len(weights)
    states = np.arange(2**size)
    cooperates = (states[:, None] >> np.arange(size)) & 1
    payoff = -c * cooperates + b * cooperates @ weights / weights.sum(axis=1)
    rate = 1 + eta * payoff
    next_cooperates = ((rate * cooperates) @ weights) / (rate @ weights)
    flips = np.where(cooperates, 1 - next_cooperates, next_cooperates) / size

    # In each mixed state, ρ is the mean of ρ over the next states.
    matrix = np.diag(flips.sum(axis=1))
    for node in range(size):
        matrix[states, states ^ (1 << node)] -= flips[:, node]
    matrix[[0, -1]] = 0
    matrix[[0, -1], [0, -1]] = 1
    probability = np.linalg.solve(matrix, states == states[-1])
    return complex(probability[1 << np.arange(size)].mean())


def derivative(weights: np.ndarray, b: float, c: float) -> float:
    """dρ_C/dη at η = 0, from a complex step, which loses no digits."""
    return fixation(weights, b, c, 1e-30j).imag / 1e-30


def run(seed: int) -> list[Outcome]:
    graphs = small_graphs((4, 5, 6, 7, 8, 8, 9, 9), seed)
    eta, gaps, wrong_signs = 1e-3, [], 0
    for weights in graphs:
        for b, c in ((0, 1), (3, 1), (1, 0), (10, 0.5)):
            formula = (fixation_probability(weights, b=b, c=c, eta=eta) - 1 / len(weights)) / eta
            gaps.append(abs(formula / derivative(weights, b, c) - 1))
        # Past the threshold, whether it is positive or negative, the act is favoured.
        short, past = (derivative(weights, threshold(weights) * k, 1) for k in (1 - 1e-6, 1 + 1e-6))
        wrong_signs += not short < 0 < past
    sign_text = "Graphs whose chain does not change sign within 1e-6 of our threshold"
    return [
        Outcome("chain_derivative", "dρ_C/dη against the Markov chain", len(gaps), max(gaps), 1e-8),
        Outcome("chain_sign", sign_text, len(graphs), wrong_signs, 0),
    ]
