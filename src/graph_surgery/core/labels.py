"""Convert between the user's node labels and the indices that the layers below use."""

from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd

from graph_surgery.support.arrays import Indices
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.network import Network, Pairs

NodePairs = Iterable[tuple[Hashable, Hashable]]


def node_index(network: Network) -> pd.Index:
    """The labels, each with its own type."""
    uniform = len({type(label) for label in network.labels}) == 1
    return pd.Index(network.labels, dtype=None if uniform else object, tupleize_cols=False)


def pair_columns(network: Network, i: Indices, j: Indices) -> dict[str, pd.Index]:
    """The `source` and `target` columns of a table of pairs."""
    nodes = node_index(network)
    return {"source": nodes.take(i), "target": nodes.take(j)}


def pair_indices(network: Network, pairs: NodePairs) -> Pairs:
    """The positions of the given pairs of nodes."""
    if isinstance(pairs, pd.DataFrame) and {"source", "target"} <= set(pairs):
        pairs = zip(pairs["source"], pairs["target"], strict=True)
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise NetworkError(f"`pairs` must be a list of node pairs, not {pairs!r}.")
    position = {label: k for k, label in enumerate(network.labels)}
    found = []
    for pair in pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise NetworkError(f"`pairs` must be a list of node pairs, but holds {pair!r}.")
        for node in pair:
            if not isinstance(node, Hashable) or node not in position:
                raise NetworkError(f"The node {node!r} is not in the network.")
        i, j = (position[node] for node in pair)
        if i == j:
            raise NetworkError(f"A pair needs two different nodes, not {network.pair_name(i, j)}.")
        found.append((i, j))
    first, second = np.array(found, dtype=np.intp).reshape(-1, 2).T
    return first, second


def annotated(table: pd.DataFrame, analysis: NetworkAnalysis, sign: float = 1.0) -> pd.DataFrame:
    """The table, with `attrs` that record its model, its goal and the value before any change."""
    model = analysis.model
    table.attrs |= {
        "model": model.description,
        "update": model.update,
        "payoff": model.payoff,
        "quantity": model.quantity,
        "before": float(analysis.value),
        "goal": "help" if sign > 0 else "hinder",
        "on": analysis.on,
    }
    return table
