"""Cleaned links as a networkx graph, with its observations and the attributes of its nodes."""

from collections.abc import Container

import networkx as nx
import numpy as np

from graph_surgery.reading import limits
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.numerals import typed_attributes
from graph_surgery.reading.observations.record import ObservedDiGraph, ObservedGraph
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.arrays import Mask


def digraph_of(edges: Links, listing: Listing, options: ReadOptions) -> nx.DiGraph:
    limits.check_edges(len(edges), f"A network of {len(edges):,} edges")
    graph = nx.DiGraph()
    if listing.observations:
        graph = ObservedDiGraph()
        graph.observations = listing.observations.cleaned(np.ones(len(edges.nodes), bool), options)
    graph.add_nodes_from(edges.nodes)
    for pair, weight in zip(edges.pairs(), edges.weights.tolist(), strict=True):
        graph.add_edge(*pair, **({"weight": weight} if listing.weight else {}))
    nx.set_node_attributes(graph, typed_attributes(listing.attributes))
    return graph


def among(graph: nx.DiGraph, nodes: Container[object]) -> nx.DiGraph:
    """The interactions among these nodes alone, with their observations."""
    kept, part = np.array([node in nodes for node in graph], bool), graph.copy()
    part.remove_nodes_from([node for node in graph if node not in nodes])
    if isinstance(part, ObservedGraph) and (seen := part.observations):
        part.observations = seen.cleaned(kept, seen.options, "absent from the network")
    return part


def graph_of(edges: Links, kept: Mask, listing: Listing, options: ReadOptions) -> nx.Graph:
    limits.check_edges(len(edges), f"A network of {len(edges):,} edges")
    names = np.array(edges.nodes, object)
    graph = nx.Graph()
    if listing.observations:
        graph = ObservedGraph()
        graph.observations = listing.observations.cleaned(
            kept, options, "outside the largest component"
        )
    graph.add_nodes_from(names[kept].tolist())
    # What add_edges_from would give, with the neighbours in the same order, in a third of the time.
    data = np.empty(len(edges), object)
    data[:] = [{"weight": w} if listing.weight else {} for w in edges.weights.tolist()]
    ends = np.column_stack([edges.sources, edges.targets]).ravel()
    order = np.argsort(ends.astype(np.min_scalar_type(len(names))), kind="stable")
    others, shared = names[ends[order ^ 1]].tolist(), data[order // 2].tolist()
    stops = np.bincount(ends, minlength=len(names))[kept].cumsum().tolist()
    spans = map(slice, [0, *stops], stops)
    for (_, neighbours), span in zip(graph.adjacency(), spans, strict=True):
        neighbours.update(zip(others[span], shared[span], strict=True))
    nx.set_node_attributes(graph, typed_attributes(listing.attributes))
    return graph
