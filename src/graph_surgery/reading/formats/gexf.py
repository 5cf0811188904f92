"""GEXF 1.0 to 1.3 (gexf.net)."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.declared import Declared, Edge, changing_weights
from graph_surgery.reading.formats.xml_tree import chosen_graph, parse, required
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation, has_relation
from graph_surgery.reading.tables.hints import WEIGHT_ROLES, role_of

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read_gexf(content: Content, options: ReadOptions, notes: list[Note]) -> Declared:
    graph = chosen_graph(parse(content.text), options.relation, notes)
    titles, defaults = _declarations(graph, "edge")
    titles["weight"] = "weight"  # this id stands for the edges' own weight, whatever its title
    labels = {required(node, "id"): node.get("label", "") for node in graph.iter("node")}
    elements = list(enumerate(graph.iter("edge"), 1))
    kinds = list(dict.fromkeys(edge.get("kind", "") for _, edge in elements))
    if len(kinds) > 1:
        wanted = None if has_relation(notes) else options.relation
        kind = kinds[choose_relation(kinds, wanted, notes)]
        elements = [(place, edge) for place, edge in elements if edge.get("kind", "") == kind]
    edges = []
    for place, edge in elements:
        directed = edge.get("type", graph.get("defaultedgetype", "")).lower() == "directed"
        ends = required(edge, "source"), required(edge, "target")
        edges.append(Edge(*ends, defaults | _values(edge, titles, options), place, directed))
    timed = any(_TIMES & set(part.attrib) for _, edge in elements for part in edge.iter())
    found = Declared("GEXF", labels, edges, default_weight="1", timed=timed)
    found.multigraph = "networkx_key" in titles.values()
    found.containers = _containers(graph)
    titles, defaults = _declarations(graph, "node")
    for node in graph.iter("node"):
        given = _attvalues(node.findall("attvalues/attvalue"), titles)
        found.attributes[node.attrib["id"]] = defaults | {k: "; ".join(v) for k, v in given.items()}
    return found


def _declarations(graph: Element, kind: str) -> tuple[dict[str | None, str], dict[str, str]]:
    """The titles of the attributes of nodes or of edges, by id, and their defaults, by title."""
    declared = graph.findall(f"attributes[@class='{kind}']/attribute")
    titles = {item.get("id"): item.get("title", "") for item in declared}
    defaults = {
        "weight" if item.get("id") == "weight" else titles[item.get("id")]: default
        for item in declared
        if (default := item.findtext("default", "").strip())
    }
    return titles, defaults


def _attvalues(items: Iterable[Element], titles: dict[str | None, str]) -> dict[str, list[str]]:
    given: dict[str, list[str]] = {}
    for item in items:
        key = item.get("for", item.get("id", ""))  # "id" in version 1.0
        given.setdefault(titles.get(key, key), []).append(item.get("value", "").strip())
    return given


def _values(edge: Element, titles: dict[str | None, str], options: ReadOptions) -> dict[str, str]:
    given = _attvalues(edge.iter("attvalue"), titles)
    for title in (title for title, values in given.items() if len(values) > 1):
        if options.weight_column is not None:
            if str(options.weight_column).lower() == title.lower():
                raise changing_weights()
        elif role_of(title) in WEIGHT_ROLES and not options.unweighted:
            raise changing_weights()
    own = {key: edge.attrib[key].strip() for key in ("weight", "cardinal") if key in edge.attrib}
    return own | {title: "; ".join(values) for title, values in given.items()}


def _containers(graph: Element) -> set[str]:
    """The nodes that contain others, whether by nesting, by `pid` or by <parents>."""
    nodes = list(graph.iter("node"))
    found = {node.attrib["id"] for node in nodes if node.find("nodes/node") is not None}
    found |= {node.attrib["pid"] for node in nodes if "pid" in node.attrib}
    return found | {parent.get("for", "") for parent in graph.iter("parent")}
