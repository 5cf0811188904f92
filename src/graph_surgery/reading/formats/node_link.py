"""Node-link JSON, as networkx, D3, Cytoscape.js, graphology and the JSON Graph Format have it."""

import json
import re
from itertools import accumulate
from typing import Any

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.declared import Declared, Edge
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.support.errors import NetworkError

START = r'[\[{]\s*(["\[{]|[\]}]\s*\Z)'
_ENDS = (("source", "target"), ("from", "to"))
_STRUCTURE = ("directed", "undirected", "key", "index")  # D3 adds the last
_HOLDERS = ("data", "attributes", "metadata", "properties")
_NO_GRAPH = (
    'This is JSON, but no node-link graph: that has "nodes", and "links" or "edges" with a '
    '"source" and a "target" each.'
)
Item = dict[str, Any]


def read_json(content: Content, options: ReadOptions, notes: list[Note]) -> Declared:
    top = _parse(content.text)
    if isinstance(top, dict) and "adjacency" in top and not {"links", "edges"} & set(top):
        top = _from_adjacency(top)
    graph = _chosen_graph(top, options, notes)
    if graph.get("hyperedges"):
        raise NetworkError("The graph has hyperedges, and only pairs can be read.")
    listed = graph.get("links", graph.get("edges"))
    if not isinstance(listed, list) or not all(isinstance(item, dict) for item in listed):
        raise NetworkError(_NO_GRAPH)
    settings = _flat(graph, ("options",))
    # In the JSON Graph Format, a graph is directed unless it says otherwise.
    wrapped = isinstance(top, dict) and graph is not top and "elements" not in top
    usual = settings.get("directed", wrapped and "edges" in graph) is True
    usual |= settings.get("type") in ("directed", "mixed")
    edges = [_edge(_flat(item), place, usual) for place, item in enumerate(listed, 1)]
    nodes = _keyed(_nodes(graph.get("nodes", [])), edges, notes)
    labels = {
        k: _label(node) or _text(node.get("id", node.get("key"))) for k, node in nodes.items()
    }
    found = Declared("node-link JSON", labels, edges)
    found.multigraph = settings.get("multigraph", settings.get("multi")) is True
    found.attributes = {
        k: {name: _text(v) for name, v in node.items() if name != "id" and not isinstance(v, dict)}
        for k, node in nodes.items()
    }
    return found


def _parse(text: str) -> Any:
    """Parse JSON, keeping numbers as they are written, except that 3.0 becomes 3."""
    brackets = re.findall(r"[\[\]{}]", re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text))
    limits.check_depth(max(accumulate(1 if mark in "[{" else -1 for mark in brackets), default=0))
    try:
        return json.loads(
            text,
            parse_float=lambda number: number.removesuffix(".0"),
            parse_int=str,
            parse_constant=str,
            strict=False,
        )
    except ValueError as error:
        raise NetworkError(f"The JSON is damaged or cut short: {error}.") from error


def _from_adjacency(graph: Item) -> Item:
    """Convert networkx's adjacency_data, which lists an undirected edge at both its ends."""
    try:
        links = [
            {key: value for key, value in end.items() if key != "id"}
            | {"source": node["id"], "target": end["id"]}
            for node, ends in zip(graph["nodes"], graph["adjacency"], strict=True)
            for end in ends
        ]
    except (AttributeError, KeyError, TypeError, ValueError):
        raise NetworkError(_NO_GRAPH) from None
    return graph | {"links": links, "directed": True}


def _chosen_graph(top: Any, options: ReadOptions, notes: list[Note]) -> Item:
    if isinstance(top, dict) and not {"links", "edges"} & set(top):
        top = next((top[key] for key in ("elements", "graphs", "graph") if top.get(key)), None)
    if isinstance(top, dict):
        return top
    if not isinstance(top, list) or not top or not all(isinstance(item, dict) for item in top):
        raise NetworkError(_NO_GRAPH)
    if all({"links", "edges"} & set(item) for item in top):
        names = [_label(_flat(item, ("graph",))) or _text(item.get("id")) for item in top]
        return top[choose_relation(names, options.relation, notes)]
    # One list of nodes and edges alike, or of edges alone.
    linking = [any(source in _flat(item) for source, _ in _ENDS) for item in top]
    if not any(linking):
        raise NetworkError(_NO_GRAPH)
    return {
        kind: [item for item, link in zip(top, linking, strict=True) if link == (kind == "edges")]
        for kind in ("nodes", "edges")
    }


def _flat(item: Item, holders: tuple[str, ...] = _HOLDERS) -> Item:
    """Lift the attributes that some writers nest one level down."""
    inner = [item[key] for key in holders if isinstance(item.get(key), dict)]
    return {key: value for part in (*inner, item) for key, value in part.items()}


def _text(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def _label(item: Item) -> str:
    return _text(item.get("name", item.get("label")))


def _edge(item: Item, place: int, usual: bool) -> Edge:
    keys = next((pair for pair in _ENDS if all(item.get(k) is not None for k in pair)), None)
    if keys is None:
        raise NetworkError(f"Edge {place} of the JSON lacks a source or a target.")
    # Once D3 has laid a graph out, each end is the whole node.
    source, target = (
        _text(end.get("id", end.get("name"))) if isinstance(end, dict) else _text(end)
        for end in (item[key] for key in keys)
    )
    attributes = {
        key: _text(value)
        for key, value in item.items()
        if key not in (*keys, *_STRUCTURE) and not isinstance(value, dict)
    }
    directed = item.get("directed", usual) is True and item.get("undirected") is not True
    return Edge(source, target, attributes, place, directed)


def _nodes(nodes: Any) -> list[Item]:
    if isinstance(nodes, dict):
        nodes = [(n if isinstance(n, dict) else {}) | {"id": key} for key, n in nodes.items()]
    if not isinstance(nodes, list):
        raise NetworkError(_NO_GRAPH)
    limits.check_nodes(len(nodes))
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _keyed(nodes: list[Item], edges: list[Edge], notes: list[Note]) -> dict[str, Item]:
    """Key the nodes by what the edges refer to: their ids, their names or their positions."""
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    ids = [_text(node.get("id", node.get("key"))) for node in nodes]
    names = [_label(node) for node in nodes]
    positions = [str(k) for k in range(len(nodes))]
    if parents := {_text(node["parent"]) for node in nodes if "parent" in node} & set(ids) - ends:
        notes.append(Note("nested", count=len(parents)))
    for keys in (ids, names, positions, [str(k + 1) for k in range(len(nodes))]):
        if ends <= set(keys) and all(keys):
            if len(set(keys)) < len(keys):
                raise NetworkError("The JSON has two nodes with the same id.")
            if keys != positions and ends <= set(positions):
                if keys is names:
                    raise NetworkError(
                        "It is ambiguous whether the ends of the edges are the nodes' names, or "
                        'their places in the list. Give each node the "id" that its edges use.'
                    )
                notes.append(Note("ids"))
            return {k: node for k, node in zip(keys, nodes, strict=True) if k not in parents}
    # Some end matches no node. A later check reports it by name.
    return {k: {} for k in max((ids, names, positions), key=lambda k: len(ends.intersection(k)))}
