"""Simulate the death-birth process on the karate club, on both sides of the threshold.

With a million runs the standard error of ρ_C is 0.6%, and at the outer points selection moves it
by about 7%. So the check fails if the formula's scale or the threshold is off by a third.
"""

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.replication.checks.outcome import Outcome
from graph_surgery.surgery.measures import fixation_probability, threshold

BENEFITS = (2.0, 5.0, 8.0, 11.0, 14.0)  # with c = 1
ETA = 0.01
Z = 3.2905  # 99.9% of a normal distribution lies within this many standard deviations
_BATCH = 50_000


def count_fixations(
    graph: nx.Graph, b: float, c: float, eta: float, runs: int, random: np.random.Generator
) -> int:
    """Run the process on an unweighted graph of up to 63 nodes. A state is the bits of a number."""
    links = nx.to_numpy_array(graph, weight=None, dtype=bool)
    size, degree = len(links), links.sum(axis=1)
    neighbours = np.argsort(~links, axis=1, kind="stable").ravel()
    masks = links @ (1 << np.arange(size))
    everyone, highest_rate, fixed = (1 << size) - 1, 1 + eta * b, 0
    for start in range(0, runs, _BATCH):
        states = 1 << random.integers(size, size=min(_BATCH, runs - start))
        dead = random.integers(size, size=len(states))
        while len(states):
            pick, accept, renew = random.random((3, len(states)))
            parent = neighbours[dead * size + (pick * degree[dead]).astype(int)]
            cooperates = (states >> parent) & 1
            payoff = b * np.bitwise_count(states & masks[parent]) / degree[parent] - c * cooperates
            # A neighbour is accepted in proportion to its rate; else the same place is tried again.
            born = accept * highest_rate < 1 + eta * payoff
            states ^= (born & (cooperates != (states >> dead) & 1)) << dead
            dead = np.where(born, (renew * size).astype(int), dead)
            mixed = (states != 0) & (states != everyone)
            if not mixed.all():
                fixed += int((states == everyone).sum())
                states, dead = states[mixed], dead[mixed]
    return fixed


def simulate(runs: int, seed: int) -> pd.DataFrame:
    """A row for each benefit, with Wilson's 99.9% interval and the weak-selection value."""
    graph = nx.karate_club_graph()
    streams = np.random.default_rng(seed).spawn(len(BENEFITS))
    fixed = [
        count_fixations(graph, b, 1, ETA, runs, s) for b, s in zip(BENEFITS, streams, strict=True)
    ]
    share = np.array(fixed) / runs
    centre = (share + Z**2 / (2 * runs)) / (1 + Z**2 / runs)
    half = Z * np.sqrt(share * (1 - share) / runs + Z**2 / (4 * runs**2)) / (1 + Z**2 / runs)
    return pd.DataFrame(
        {
            "b": BENEFITS,
            "eta": ETA,
            "nodes": len(graph),
            "threshold": threshold(graph, weight=None),
            "runs": runs,
            "fixations": fixed,
            "simulated": share,
            "low": centre - half,
            "high": centre + half,
            "predicted": [
                fixation_probability(graph, b=b, c=1, eta=ETA, weight=None) for b in BENEFITS
            ],
        }
    )


def judge(points: pd.DataFrame) -> list[Outcome]:
    """The line must pass through every interval, and the outer intervals must exclude 1/N."""
    predicted, neutral = points["predicted"], 1 / points["nodes"].iloc[0]
    errors = (points["simulated"] - predicted) / np.sqrt(
        predicted * (1 - predicted) / points["runs"]
    )
    unclear = int(points["high"].iloc[0] >= neutral) + int(points["low"].iloc[-1] <= neutral)
    line = "Simulation against the weak-selection line, in standard errors"
    sides = "Outer points of the simulation that are not clearly on their side of 1/N"
    return [
        Outcome("simulation_line", line, len(points), errors.abs().max(), Z),
        Outcome("simulation", sides, 2, unclear, 0),
    ]
