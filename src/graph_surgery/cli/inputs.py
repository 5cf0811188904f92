"""The files that a command reads."""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from pathlib import Path

import networkx as nx

from graph_surgery.api.labels import NodePairs, pair_indices
from graph_surgery.cli.terminal import note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import read, read_listing, summary
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.files import unprotect
from graph_surgery.surgery.network import Network


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Start an error of this block with the file's name, unless it does already."""
    try:
        yield
    except NetworkError as error:
        raise NetworkError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from error


def load_graph(path: Path, options: ReadOptions) -> nx.Graph:
    """Read a network, and say what was read."""
    with naming(path):
        reading = read(path, options)
    note(summary(path, reading))
    return reading.graph


def node_named(name: str, nodes: Container[object]) -> str:
    """The node that a name in a file means, which our own CSV may have guarded by an apostrophe."""
    return name if name in nodes else unprotect(name)


def load_pairs(path: Path, network: Network) -> NodePairs:
    """The pairs of an edge list, which may be the CSV that `rank` printed."""
    labels = set(network.labels)
    with naming(path):
        links = read_listing(path, ReadOptions(unweighted=True, layout="edges"), []).links
        pairs = [(node_named(a, labels), node_named(b, labels)) for a, b in links.pairs()]
        pair_indices(network, pairs)  # so that an unknown node is reported with the file's name
    return pairs
