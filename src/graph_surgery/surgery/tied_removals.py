"""Figure 6's rule of thumb: remove the edge of largest degree sum, and follow every tie."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from graph_surgery.surgery.moves import possible_trials
from graph_surgery.surgery.network import Network
from graph_surgery.surgery.plans import Step
from graph_surgery.surgery.solved import Solved

Removal = tuple[int, int, float]
_TIE = 1e-12


@dataclass(frozen=True)
class TiedPaths:
    """Every order of removals that the rule allows."""

    paths: list[list[Step]]
    capped: bool  # there were more paths than the cap, and these are a sample
    product_agrees: bool  # the degree product picks the same edges at every state visited
    product_within: bool  # or at least some of them, and no other


def degree_sum_paths(start: Solved, steps: int, max_paths: int) -> TiedPaths:
    """Follow all ties for `steps` removals. Each distinct set of removed edges is solved once.

    Whenever there are more than `max_paths` paths, a uniform sample of that many goes on.
    """

    @cache
    def network(removed: frozenset[Removal]) -> Network:
        solved = start
        for removal in removed:
            solved = solved.after(*removal)
        return solved.network

    choices = cache(lambda removed: _top_edges(network(removed)))
    threshold = cache(lambda removed: Solved(network(removed)).threshold)
    sampler = np.random.default_rng(0)
    paths: list[tuple[Removal, ...]] = [()]
    capped, product_agrees, product_within = False, True, True
    for _ in range(steps):
        options = [choices(frozenset(path)) for path in paths]
        product_agrees &= all(by_sum == by_product for by_sum, by_product in options)
        product_within &= all(set(by_product) <= set(by_sum) for by_sum, by_product in options)
        longer = [
            (*path, edge) for path, (edges, _) in zip(paths, options, strict=True) for edge in edges
        ]
        if not longer:
            break
        paths = longer
        if len(paths) > max_paths:
            capped = True
            paths = [
                paths[k] for k in np.sort(sampler.choice(len(paths), max_paths, replace=False))
            ]
    taken = [
        [Step("remove", *edge, threshold(frozenset(path[: k + 1]))) for k, edge in enumerate(path)]
        for path in paths
    ]
    return TiedPaths(taken, capped, product_agrees, product_within)


def _top_edges(network: Network) -> tuple[list[Removal], list[Removal]]:
    """The removable edges with the largest degree sum, and those with the largest product."""
    trials = possible_trials(network, "remove")
    degree = network.weights.sum(axis=1)
    first, second = degree[trials.i], degree[trials.j]
    by_sum, by_product = (
        trials.subset(score >= score.max(initial=0) * (1 - _TIE))
        for score in (first + second, first * second)
    )
    return _removals(*by_sum), _removals(*by_product)


def _removals(*columns: np.ndarray) -> list[Removal]:
    return list(zip(*(column.tolist() for column in columns), strict=True))
