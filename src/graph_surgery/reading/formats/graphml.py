"""GraphML, as networkx, igraph, Gephi, Cytoscape, graph-tool and yEd write it."""

import re
from xml.etree.ElementTree import Element

from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.declared import Declared, Edge
from graph_surgery.reading.formats.xml_tree import chosen_graph, parse, required
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.errors import NetworkError

_UNREAD = {
    "hyperedge": "The graph has hyperedges, and only pairs can be read.",
    "locator": "Part of the graph is in another file (a <locator>), which is not followed.",
}


def read_graphml(content: Content, options: ReadOptions, notes: list[Note]) -> Declared:
    root = parse(content.text)
    graph = chosen_graph(root, options.relation, notes)
    for tag, refusal in _UNREAD.items():
        if graph.find(f".//{tag}") is not None:
            raise NetworkError(refusal)
    containers = {required(n, "id") for n in graph.iter("node") if n.find("graph") is not None}
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    labels, attributes = {}, {}
    for position, node in enumerate(graph.iter("node")):
        identifier, values = required(node, "id"), node_keys.data(node)
        attributes[identifier] = node_keys.defaults | values
        # igraph and yEd number their nodes n0, n1, … and keep the names in an attribute.
        automatic = identifier == f"n{position}" or (
            containers and re.fullmatch(r"n\d+(::n\d+)*", identifier)
        )
        name = values.get("name") or values.get("label") or node.findtext(".//NodeLabel")
        labels[identifier] = (name or "").strip() if automatic else identifier
    # A nested graph has its own default direction.
    usual = {
        edge: inner.get("edgedefault", graph.get("edgedefault", "")).lower() == "directed"
        for inner in graph.iter("graph")
        for edge in inner.iter("edge")
    }
    edges = []
    for place, edge in enumerate(graph.iter("edge"), 1):
        values = edge_keys.defaults | edge_keys.data(edge)
        if label := edge.findtext(".//EdgeLabel", "").strip():
            values.setdefault("label", label)
        if "weight" in edge.attrib:  # as in GEXF
            values.setdefault("weight", edge.attrib["weight"].strip())
        edges.append(_edge(edge, values, place, usual[edge]))
    drawn = graph.find(".//EdgeLabel") is not None
    found = Declared("GraphML", labels, edges, containers=containers, drawn=drawn)
    found.multigraph, found.attributes = _has_keys(graph), attributes
    return found


class _Keys:
    """The names and defaults of the attributes of nodes, or of edges."""

    def __init__(self, root: Element, domain: str) -> None:
        keys = root.findall("key")
        own = [key for key in keys if key.get("for", "all") in (domain, "all")]
        # Some writers use a key outside its domain, and some use one id in both.
        self.names = {
            key.get("id"): key.get("attr.name") or key.get("id", "") for key in keys + own
        }
        self.defaults = {
            self.names[key.get("id")]: default
            for key in own
            if (default := key.findtext("default", "").strip())
        }

    def data(self, element: Element) -> dict[str, str]:
        items = [(item.get("key", ""), item.text or "") for item in element.findall("data")]
        return {self.names.get(key, key): value.strip() for key, value in items}


def _has_keys(graph: Element) -> bool:
    """Whether edge ids are networkx's multigraph keys, which restart for each pair."""
    keyed = [(e.get("id"), e.get("source"), e.get("target")) for e in graph.iter("edge")]
    return sum(key == "0" for key, *_ in keyed) > 1 and len(set(keyed)) == len(keyed)


def _edge(element: Element, values: dict[str, str], place: int, usual: bool) -> Edge:
    directed = element.get("directed", str(usual)).strip().lower() in ("true", "1")
    edge = Edge(required(element, "source"), required(element, "target"), values, place, directed)
    arrows = element.find(".//Arrows")
    if arrows is None or not directed:
        return edge
    return edge.as_drawn(*(arrows.get(end, "none") != "none" for end in ("source", "target")))
