"""Read a table that gives each node a number, or attributes."""

from collections.abc import Container
from pathlib import Path

import networkx as nx

from graph_surgery.reading.decoding import Content, read_bytes
from graph_surgery.reading.formats.catalogue import format_of
from graph_surgery.reading.numerals import counts_rows, is_number, parse_weights, typed_attributes
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.header import split
from graph_surgery.support.errors import NetworkError


def read_node_values(
    path: Path, nodes: Container[str], what: str, options: ReadOptions
) -> dict[str, float]:
    """Two columns, a name and a positive number, with or without a header and R's row numbers.

    Of the options, the encoding and the decimal mark apply.
    """
    grid = grid_in(path, options, f"a table of two columns: each node, and its {what}")
    rows = list(grid.rows)
    if rows and not is_number(rows[0].cells[-1]) and rows[0].cells[0] not in nodes:
        rows = rows[1:]
    if all(len(row.cells) == 3 for row in rows) and counts_rows([row.cells[0] for row in rows]):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
    texts: dict[str, str] = {}
    for number, (name, *rest) in rows:
        text, *more = rest or [""]
        if any(more):
            raise NetworkError(f"Row {number} must hold a node and its {what}, and nothing else.")
        if name in texts:
            raise NetworkError(f"Row {number} gives {name!r} a second {what}.")
        if not is_number(text) or text.startswith(("-", "−")):
            raise NetworkError(f"The {what} of {name!r} must be a positive number, not {text!r}.")
        texts[name] = text
    places = [row.number for row in rows]
    values = parse_weights(list(texts.values()), places, "row", options.decimal, grid.delimiter)
    return dict(zip(texts, values.tolist(), strict=True))


def read_node_attributes(path: Path, graph: nx.Graph, options: ReadOptions) -> list[str]:
    """Put a table's columns on the graph's nodes, and return the nodes that it has no row for.

    The names are in the column that has most of them. Rows of other individuals are passed over.
    """
    grid = grid_in(path, options, "a table with a header, and a row for each node")
    nodes = {str(node): node for node in graph}
    table = split(grid, ReadOptions(header=True))
    names, rows = table.names, table.rows
    # Of columns that name equally many, as a mother's may, one headed "id" or the first.
    found = [len(nodes.keys() & rows.column(k)) for k in range(len(names))]
    headed = [name.lower() in ("id", "name", "node") for name in names]
    own = max(
        range(len(names)),
        key=lambda k: (headed[k] and found[k] > 0, bool(names[k] and found[k]), found[k]),
    )
    if not found[own]:
        shown = ", ".join(map(repr, list(nodes)[:3]))
        raise NetworkError(f"No column holds the names of the nodes, such as {shown}.")
    texts: dict[str, dict[str, str]] = {}
    for (number, cells), node in zip(rows, rows.column(own), strict=True):
        given = {n: c for n, c in zip(names, cells, strict=False) if n and n != names[own]}
        if node in nodes and texts.setdefault(node, given) != given:
            raise NetworkError(f"Row {number} gives {node!r} other attributes than an earlier row.")
    for node, attributes in typed_attributes(texts, options.decimal, grid.delimiter).items():
        graph.nodes[nodes[node]].update(attributes)
    return [node for node in nodes if node not in texts]


def grid_in(path: Path, options: ReadOptions, expected: str) -> Grid:
    content = Content(read_bytes(path), options.encoding, [])
    grid = format_of(content).read(content, ReadOptions(), [])
    if not isinstance(grid, Grid) or not grid.rows:
        raise NetworkError(f"Expected {expected}.")
    return grid
