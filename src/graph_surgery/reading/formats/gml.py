"""GML: nested lists of keys and values.

networkx's parser refuses much that other programs write, such as keys that start with an
underscore, accented letters and repeated edges, and reads 1e-05 as 1.
"""

import html
import re
from typing import TypeAlias

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.declared import Declared, Edge
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.support.errors import NetworkError

Items: TypeAlias = "list[tuple[str, str | Items]]"

# GML has no escapes, but some writers put \" inside a string all the same.
_TOKEN = re.compile(r'"(?:[^"]++|(?<=\\)"(?![ \t]*[\n\]]))*+"|#.*|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#\d{1,7}|#x[\da-fA-F]{1,6}|\w+);")
_STRUCTURE = ("source", "target", "directed", "key")
_ARROWS = (("sourceArrow", "first"), ("targetArrow", "last"))  # yEd's key, and GML's value


def is_gml(content: Content) -> bool:
    start = re.sub(r'"[^"\n]*"|#.*', "", content.start)
    return bool(re.match(r"(?:\s*+[A-Za-z_]\w*+[ \t]*+[\d.]*+\s)*?\s*graph\s*\[", start[:2000]))


def read_gml(content: Content, options: ReadOptions, notes: list[Note]) -> Declared:
    top = _parse(content.text)
    graphs = _lists(top, "graph")
    if not graphs:
        raise NetworkError("The GML holds no graph.")
    names = [_label(_values(graph)) for graph in graphs]
    graph = graphs[choose_relation(names, options.relation, notes) if len(graphs) > 1 else 0]
    settings = _values(graph)
    found = Declared("GML", {}, [], multigraph=_is_set(settings.get("multigraph")))
    found.drawn = _values(top).get("Creator") == "yFiles"
    for place, node in enumerate(_lists(graph, "node"), 1):
        values = _values(node)
        identifier = _id(values, "id", f"node {place}")
        if identifier in found.labels:
            raise NetworkError(f"The GML has two nodes with the id {identifier}.")
        if _lists(node, "graph"):
            raise NetworkError(f"The GML's node {identifier} holds a nested graph. Flatten it.")
        found.labels[identifier] = _label(values)
        found.attributes[identifier] = {k: v for k, v in values.items() if k not in ("id", "label")}
        if _is_set(values.get("isGroup")):  # yEd
            found.containers.add(identifier)
    for place, edge in enumerate(_lists(graph, "edge"), 1):
        values = _values(edge)
        source, target = (_id(values, end, f"edge {place}") for end in ("source", "target"))
        directed = _is_set(values.get("directed", settings.get("directed")))
        attributes = {key: value for key, value in values.items() if key not in _STRUCTURE}
        one = Edge(source, target, attributes, place, directed)
        for style in map(_values, _lists(edge, "graphics")[:1] if found.drawn and directed else ()):
            one = one.as_drawn(*(_has_arrow(style, *names) for names in _ARROWS))
        found.edges.append(one)
    return found


def _parse(text: str) -> Items:
    open_lists: list[Items] = [[]]
    key = None
    for token in _TOKEN.findall(text):
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and re.match(r"[^\W\d]", token):
            key = token
        elif key is None or token in ']"':
            raise NetworkError(f"The GML cannot be read: {token[:40]!r} is out of place.")
        elif token == "[":
            inner: Items = []
            open_lists[-1].append((key, inner))
            open_lists.append(inner)
            limits.check_depth(len(open_lists) - 1)
            key = None
        else:
            open_lists[-1].append((key, _text(token)))
            key = None
    if key or len(open_lists) > 1:
        raise NetworkError("The GML is cut short: a list is never closed.")
    return open_lists[0]


def _text(token: str) -> str:
    if token.startswith('"'):
        plain = token[1:-1].replace("\n", " ").replace('\\"', '"')
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), plain)
    return re.sub(r"^NP\.\w+\((.*)\)$", r"\1", token)  # how networkx writes numpy's numbers


def _lists(items: Items, key: str) -> list[Items]:
    return [value for name, value in items if name == key and isinstance(value, list)]


def _values(items: Items) -> dict[str, str]:
    """The values by key. A repeated key keeps both values, so that it is not read as a number."""
    values: dict[str, str] = {}
    for key, value in items:
        if isinstance(value, str):
            values[key] = f"{values[key]}; {value}" if values.get(key, value) != value else value
    return values


def _label(values: dict[str, str]) -> str:
    return values.get("label", values.get("name", ""))


def _has_arrow(style: dict[str, str], key: str, end: str) -> bool:
    return style.get(key, "none") != "none" or style.get("arrow") in (end, "both")


def _is_set(flag: str | None) -> bool:
    return flag is not None and flag.lower() not in ("0", "false")


def _id(values: dict[str, str], key: str, owner: str) -> str:
    if key not in values:
        raise NetworkError(f"The GML's {owner} has no {key}.")
    return str(int(values[key])) if re.fullmatch(r"[+-]?\d{1,30}", values[key]) else values[key]
