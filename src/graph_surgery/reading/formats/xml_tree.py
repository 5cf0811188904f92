"""XML for GraphML and GEXF.

Their elements are read directly, because networkx's readers merge repeated edges and forget their
direction, which the cleaning rules must see.
"""

import re
from io import StringIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from graph_surgery.reading import limits
from graph_surgery.reading.notes import Note
from graph_surgery.reading.relations import choose_relation
from graph_surgery.support.errors import NetworkError

# Files written by hand or by a print statement leave the "&" of "Ann & Bo" as it is.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w+;)", re.S)


def parse(text: str) -> Element:
    """Parse the text, and return its root element with namespaces removed from all tags."""
    depth = 0
    if "&" in text:
        text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text)
    try:
        for event, element in iterparse(StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            limits.check_depth(depth)
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException as error:
        raise NetworkError("The file declares XML entities, which are not expanded.") from error
    except ParseError as error:
        raise NetworkError(f"The XML is damaged or cut short: {error}.") from error
    return element


def chosen_graph(root: Element, relation: str | int | None, notes: list[Note]) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise NetworkError("The file holds no <graph>.")
    if len(graphs) == 1:
        return graphs[0]
    names = [graph.get("id") or graph.get("name", "") for graph in graphs]
    return graphs[choose_relation(names, relation, notes)]


def required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise NetworkError(f"An element <{element.tag}> has no {name!r}.")
    return element.attrib[name]
