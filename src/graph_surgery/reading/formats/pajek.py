"""Pajek's .net and .paj files. networkx's reader skips their list sections without a word."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats.declared import Declared, Edge
from graph_surgery.reading.formats.delimited import split_whitespace
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.reading.tables.grid import Row
from graph_surgery.support.errors import NetworkError

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_RELATION = re.compile(r'\s*\*\w+\s*:\s*(\d+)\s*"?([^"]*)')
_TIMES = re.compile(r"\s\[[\d\s,*-]+\]\s*$")
Section = tuple[str, list[Row]]


@dataclass
class _Network:
    """The keys of `relations` and `titles` are the relations' numbers, which may be blank."""

    name: str
    labels: dict[str, str] = field(default_factory=dict)
    first_mode: int = 0  # how many of the vertices are of the first kind, if there are two
    relations: dict[str, list[Section]] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    timed: bool = False

    def add(self, relation: str, section: str, row: Row, fresh: bool) -> None:
        sections = self.relations.setdefault(relation, [])
        if fresh or not sections or sections[-1][0] != section:
            sections.append((section, []))
        sections[-1][1].append(row)


def read_pajek(content: Content, options: ReadOptions, notes: list[Note]) -> Declared:
    networks = _networks(content.text)
    choices = [(network, number) for network in networks for number in network.relations]
    if not choices:
        raise NetworkError("The file lists no edges.")
    names, wanted = [], options.relation
    for network, number in choices:
        title = network.titles.get(number) or number
        several = len(networks) > 1 or not title
        names.append(": ".join(filter(None, [network.name * several, title])))
        if len(networks) == 1 and number == str(options.relation):
            wanted = title if list(network.titles.values()).count(title) == 1 else len(names)
    network, number = choices[choose_relation(names, wanted, notes)]
    if network.first_mode:
        notes.append(Note("pajek modes"))
    labels = network.labels
    limits.check_nodes(len(labels))
    if "0" in labels:
        labels.pop(str(len(labels) - 1), None)  # numbered from 0
    edges = [edge for section in network.relations[number] for edge in _edges(*section, network)]
    found = Declared("Pajek", labels, edges, "row", default_weight="1", timed=network.timed)
    return found


def _networks(text: str) -> list[_Network]:
    networks: list[_Network] = []
    section = name = relation = ""
    fresh = False
    for number, line in enumerate(text.split("\n"), 1):
        untimed = _TIMES.sub("", line) if "[" in line else line
        cells = split_whitespace(
            re.sub(r"^\s*\* +(?=[A-Za-z])", "*", untimed) if "*" in line else untimed
        )
        if not cells or cells[0].startswith(("%", "#")):
            continue
        if cells[0].startswith("*"):
            word = cells[0].lower().partition(":")[0]
            # A partition or a vector has a *Vertices line of its own.
            if section in _OTHER_DATA and word == "*vertices":
                continue
            section, fresh, relation = word, True, ""
            if section == "*network":
                name = " ".join(cells[1:])
            elif section == "*vertices":
                networks.append(_vertices(name, cells, number))
                limits.check_cells(sum(len(network.labels) for network in networks))
                name = ""
            elif section not in (*_EDGE_SECTIONS, *_OTHER_DATA):
                raise NetworkError(f"The Pajek section {cells[0]} in row {number} is not read.")
            elif section in _EDGE_SECTIONS and not networks:
                raise NetworkError(f"{cells[0]} in row {number} comes before *Vertices.")
            elif found := _RELATION.match(line):
                relation = found[1]
                networks[-1].titles[relation] = found[2].strip() or networks[-1].titles.get(
                    relation, ""
                )
        elif section == "*vertices":
            networks[-1].labels[cells[0]] = cells[1] if len(cells) > 1 else ""
        elif section in _EDGE_SECTIONS:
            own = re.fullmatch(r"(\d+):", cells[0])  # "2: 1 3" is an edge of relation 2
            row = Row(number, cells[bool(own) :])
            networks[-1].add(own[1] if own else relation, section, row, fresh)
            networks[-1].timed |= untimed != line
            fresh = False
    return networks


def _vertices(name: str, cells: list[str], number: int) -> _Network:
    counts = [int(cell) for cell in cells[1:3] if cell.isdecimal() and len(cell) < 20]
    if not counts:
        raise NetworkError(f"*Vertices in row {number} must be followed by their number.")
    limits.check_nodes(counts[0])
    first_mode = counts[-1] if counts[-1] < counts[0] else 0
    return _Network(name, dict.fromkeys(map(str, range(1, counts[0] + 1)), ""), first_mode)


def _edges(section: str, rows: list[Row], network: _Network) -> Iterator[Edge]:
    if section == "*matrix":
        yield from _entries(rows, network)
        return
    directed = not section.startswith("*edges")
    for number, cells in rows:
        if section.endswith("list"):
            yield from (Edge(cells[0], target, {}, number, directed) for target in cells[1:])
        elif len(cells) < 2:
            raise NetworkError(f"A node is missing in row {number}, and an edge needs two.")
        else:
            # Drawing options, such as `c Red`, come in pairs after the optional weight.
            weighted = len(cells) > 2 and not (cells[2].isalpha() and len(cells) % 2 == 0)
            attributes = {"weight": cells[2]} if weighted else {}
            yield Edge(cells[0], cells[1], attributes, number, directed)


def _entries(rows: list[Row], network: _Network) -> Iterator[Edge]:
    """The edges of a matrix. With two modes, the rows are the first and the columns the second."""
    size, first = len(network.labels), network.first_mode
    height, width = first or size, size - first
    entries = [(number, cell) for number, cells in rows for cell in cells]
    if len(entries) != height * width:
        raise NetworkError(
            f"The matrix from row {rows[0].number} on must have {height} × {width} entries, but "
            f"has {len(entries):,}."
        )
    for position, (number, cell) in enumerate(entries):
        if cell != "0":
            i, j = divmod(position, width)
            yield Edge(str(i + 1), str(first + j + 1), {"weight": cell}, number, not first)
