"""Check a user's graph, in any of the accepted forms, and convert it to a `Network`."""

from graph_surgery.models.population import ASYMMETRY
import sys
from collections.abc import Hashable
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from graph_surgery.support.arrays import to_csr
from graph_surgery.support.errors import NetworkError, as_float, component_sizes, warn
from graph_surgery.surgery.network import WIDEST_RANGE, Network

Graph: TypeAlias = nx.Graph | pd.DataFrame | np.ndarray | sparse.sparray | sparse.spmatrix
_NUMBERS = (float, int, Real, np.bool_)  # the quickest to test come first
_CSR_PARTS = ("indptr", "indices", "data")


def as_network(graph: Graph, weight: str | None) -> Network:
    """Convert and check any graph that the public functions accept. The input is not modified."""
    labels, weights = checked_weights(graph, weight)
    network = Network(labels or list(range(weights.shape[0])), weights)
    if (size := len(network.labels)) < 3:
        raise NetworkError(f"The network needs at least three nodes, but has {size}.")
    if not _is_plainly_symmetric(graph):
        network = _symmetric(network)
    count, membership = connected_components(network.weights, connection="strong")
    if count > 1:
        raise NetworkError(
            f"The network must be connected, but has {component_sizes(np.bincount(membership))}. "
            "Analyse one component, such as the largest."
        )
    return network


def checked_weights(
    graph: Graph, weight: str | None, directed: bool = False
) -> tuple[list[Hashable] | None, sparse.csr_array]:
    """The labels (None for a bare array) and weights of a graph of any shape.

    With `directed`, an edge list keeps its direction.
    """
    labels = None
    if isinstance(graph, pd.DataFrame):
        # Imported here, because nothing else in a computation needs the readers.
        from graph_surgery.reading.frames import frame_graph, labelled_matrix

        if (matrix := labelled_matrix(graph)) is not None:
            labels, graph = graph.index.tolist(), matrix
        else:
            graph, weight = frame_graph(graph, weight, directed), "weight"
    if isinstance(graph, nx.Graph):
        labels, weights = list(graph), _graph_weights(graph, weight)
    else:
        weights = _matrix_weights(graph)
    parallel = isinstance(graph, nx.MultiGraph)
    if parallel:  # before a sum hides a negative weight
        _refuse_negative(labels, weights)
    if not isinstance(graph, np.ndarray):
        weights.sum_duplicates()
        weights.eliminate_zeros()
    _check_range(labels, weights)
    if weight is None and not parallel:
        weights.data[:] = 1.0
    return labels, weights


def is_edge_list(graph: Graph) -> bool:
    """Whether the graph is a DataFrame that is no labelled matrix."""
    if not isinstance(graph, pd.DataFrame):
        return False
    from graph_surgery.reading.frames import labelled_matrix

    return labelled_matrix(graph) is None


def _graph_weights(graph: nx.Graph, weight: str | None) -> sparse.csr_array:
    """A multigraph has an entry for each of its parallel edges."""
    position = {node: k for k, node in enumerate(graph)}
    columns, values, starts = [], [], [0]
    weighted, bare = False, None
    adjacency = dict(graph.adjacency())
    for node in position:
        edges = adjacency[node].items()
        if graph.is_multigraph():
            edges = [(other, data) for other, keyed in edges for data in keyed.values()]
        for neighbour, data in edges:
            value = 1.0
            if weight is not None and weight in data:
                value, weighted = data[weight], True
                if not isinstance(value, _NUMBERS):
                    raise NetworkError(
                        f"The weight of ({node!r}, {neighbour!r}) is {value!r}, which is not a "
                        "number. Pass weight=None to ignore weights."
                    )
            elif bare is None:
                bare = node, neighbour
            columns.append(position[neighbour])
            values.append(value)
        starts.append(len(columns))
    if values and not weighted and weight not in (None, "weight"):
        raise NetworkError(f"No edge has the attribute {weight!r}.")
    if weighted and bare:
        warn(f"Some edges, such as {bare}, have no {weight!r}, and count as 1.")
    try:
        numbers = np.array(values, float)
    except OverflowError:  # an integer beyond double precision, which then counts as infinite
        numbers = np.array([as_float(value + 0) for value in values])
    parts = numbers, np.array(columns, np.int32), np.array(starts, np.int32)
    return sparse.csr_array(parts, (len(position),) * 2)


def _matrix_weights(matrix: Any) -> sparse.csr_array:
    if not (isinstance(matrix, np.ndarray) or sparse.issparse(matrix)):
        hint = " Read a file with read_network first." if isinstance(matrix, str) else ""
        raise NetworkError(
            "Expected a networkx graph, a numpy array, a scipy sparse array or a DataFrame, "
            f"not {type(matrix).__name__}.{hint}"
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise NetworkError(f"A weight matrix must be square, but its shape is {matrix.shape}.")
    if matrix.dtype.kind not in "biuf":
        raise NetworkError(f"A weight matrix must hold real numbers, not {matrix.dtype}.")
    if np.ma.is_masked(matrix):
        raise NetworkError("The weight matrix has masked entries. Fill them first.")
    if isinstance(matrix, np.ndarray):
        return to_csr(np.asarray(matrix, float))
    return sparse.csr_array(matrix.astype(float))


def _refuse_negative(labels: list[Hashable] | None, weights: sparse.csr_array) -> None:
    wrong = ~np.isfinite(weights.data) | (weights.data < 0)
    if wrong.any():
        first = wrong.argmax()
        i, j = (ends[first] for ends in weights.tocoo().coords)
        pair = Network(labels or list(range(weights.shape[0])), weights).pair_name(i, j)
        raise NetworkError(
            f"Weights must be finite and not negative, but {pair} has {weights.data[first]}."
        )


def _check_range(labels: list[Hashable] | None, weights: sparse.csr_array) -> None:
    if not len(values := weights.data):
        return
    least, most = float(values.min()), float(values.max())
    if not 0 <= least <= most < np.inf:
        _refuse_negative(labels, weights)
    if most / WIDEST_RANGE > least:
        raise NetworkError(
            f"The weights range from {least:.0e} to {most:.0e}, more than double "
            "precision can follow. Set the negligible ones to zero."
        )
    if least < sys.float_info.min or most * len(values) > sys.float_info.max:
        raise NetworkError(
            f"Weights from {least:.0e} to {most:.0e} lie at the limit of double precision. "
            "Give them in another unit."
        )


def _is_plainly_symmetric(graph: Graph) -> bool:
    """A quick test. Parallel edges fail it, as each end may sum them in another order."""
    if isinstance(graph, np.ndarray):
        return bool((graph == graph.T).all())
    return isinstance(graph, nx.Graph) and not (graph.is_directed() or graph.is_multigraph())


def _symmetric(network: Network) -> Network:
    weights = network.weights
    mirror = weights.T.tocsr()
    if all(np.array_equal(getattr(weights, part), getattr(mirror, part)) for part in _CSR_PARTS):
        return network
    excess = (abs(weights - mirror) - ASYMMETRY * weights).tocoo()
    if excess.nnz and excess.data.max() > 0:
        i, j = (ends[excess.data.argmax()] for ends in excess.coords)
        raise NetworkError(
            f"The network must be undirected (symmetric), but {network.pair_name(i, j)} has weight "
            f"{weights[i, j]} and {network.pair_name(j, i)} has {weights[j, i]}. "
            "Symmetrize it first, for example as (W + W.T) / 2. If the direction says who gives to "
            "whom, also pass the original as interactions=."
        )
    mean = sparse.csr_array(weights / 2 + mirror / 2)
    mean.sort_indices()
    return Network(network.labels, mean)
