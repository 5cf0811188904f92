"""Convert a graph in any form that the public functions accept. The input is never modified."""

from collections.abc import Hashable
from typing import TypeAlias

import networkx as nx
import pandas as pd
from scipy import sparse

from graph_surgery.core.weights import Matrix, network_of, weights_of
from graph_surgery.surgery.network import Network

Graph: TypeAlias = nx.Graph | pd.DataFrame | Matrix


def as_network(graph: Graph, weight: str | None) -> Network:
    return network_of(*_without_frame(graph, weight, directed=False))


def checked_weights(
    graph: Graph, weight: str | None, directed: bool = False
) -> tuple[list[Hashable] | None, sparse.csr_array]:
    """As `weights_of`. With `directed`, an edge list keeps its direction."""
    return weights_of(*_without_frame(graph, weight, directed))


def is_edge_list(graph: Graph) -> bool:
    """Whether the graph is a DataFrame that is no labelled matrix."""
    if not isinstance(graph, pd.DataFrame):
        return False
    from graph_surgery.reading.frames import labelled_matrix

    return labelled_matrix(graph) is None


def _without_frame(
    graph: Graph, weight: str | None, directed: bool
) -> tuple[nx.Graph | Matrix, str | None, list[Hashable] | None]:
    """A graph or a matrix in place of a DataFrame, the name of its weights, and any labels."""
    if not isinstance(graph, pd.DataFrame):
        return graph, weight, None
    # Imported here, because nothing else in a computation needs the readers.
    from graph_surgery.reading.frames import frame_graph, labelled_matrix

    if (matrix := labelled_matrix(graph)) is not None:
        return matrix, weight, graph.index.tolist()
    return frame_graph(graph, weight, directed), "weight", None
