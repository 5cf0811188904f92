"""Graphs that are hard for the engine, as weight matrices."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

SHAPES = {
    "cycle": nx.cycle_graph(9),
    "barbell": nx.barbell_graph(4, 1),
    "tree": nx.random_labeled_tree(9, seed=1),
    "grid": nx.grid_2d_graph(3, 3),
    "dense": nx.gnm_random_graph(7, 17, seed=1),
}


def weighted(graph, decades=0, loops=False, seed=0):
    """The graph with weights spread evenly over that many orders of magnitude."""
    random = np.random.default_rng(seed)
    links = nx.to_numpy_array(graph, weight=None)
    if loops:
        links += np.diag(random.random(len(links)) < 0.4)
    upper = np.triu(links * 10 ** random.uniform(-decades / 2, decades / 2, links.shape))
    return upper + np.triu(upper, 1).T


@st.composite
def random_weights(draw, largest=8, decades=(0, 1, 3, 6)):
    size, seed = draw(st.integers(3, largest)), draw(st.integers(0, 10**6))
    chords = nx.gnp_random_graph(size, draw(st.sampled_from([0, 0.3, 0.7])), seed=seed)
    graph = nx.compose(chords, nx.random_labeled_tree(size, seed=seed))
    return weighted(graph, draw(st.sampled_from(decades)), draw(st.booleans()), seed)


def weak_barbell(bridge):
    weights = weighted(nx.barbell_graph(4, 0), 1)
    weights[3, 4] = weights[4, 3] = bridge
    return weights
