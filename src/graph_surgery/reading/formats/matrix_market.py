"""Matrix Market files.

The entries go through the same checks as any table's, since scipy's reader takes the weight 0,5
for 0 and gives no row for a negative one.
"""

import re
from itertools import product

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import parse_weights, presence
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.errors import NetworkError


def read_matrix_market(content: Content, options: ReadOptions, notes: list[Note]) -> Listing:
    text = content.text
    banner = "".join(re.findall(r"matrixmarket.*", content.start.lower())[:1]).split()
    if {"complex", "skew-symmetric", "hermitian"} & set(banner):
        raise NetworkError("A complex or skew-symmetric matrix cannot hold weights.")
    if str(options.weight_column or 3) != "3":
        raise NetworkError("This is a matrix, whose only `--weight-column …` is 3.")
    lines = ((number, _cells(line)) for number, line in enumerate(text.split("\n"), 1))
    rows = [(number, cells) for number, cells in lines if cells and cells[0][0] not in "%#"]
    dense, symmetric = "array" in banner, "symmetric" in banner
    shape = rows.pop(0)[1] if rows else []
    if len(shape) != 3 - dense or not all(re.fullmatch(r"\d{1,18}", cell) for cell in shape):
        raise NetworkError("The Matrix Market file lacks the line that gives its size.")
    size = int(shape[0])
    if size != int(shape[1]):
        raise NetworkError(
            f"A matrix must be square, but this one is {size} × {shape[1]}: it has two modes."
        )
    limits.check_nodes(size)
    declared = int(shape[2]) if not dense else size * (size + 1) // 2 if symmetric else size**2
    if len(rows) != declared:
        raise NetworkError(f"The file declares {declared} entries, but holds {len(rows)}.")
    nodes = [str(k + 1) for k in range(size)]
    if dense:
        spots = ((i, j) for j, i in product(range(size), repeat=2) if i >= j or not symmetric)
        rows = [
            (number, [nodes[i], nodes[j], *cells])
            for (number, cells), (i, j) in zip(rows, spots, strict=True)
        ]
    known = set(nodes)
    for number, cells in rows:
        if len(cells) < 2 or not known.issuperset(cells[:2]):
            raise NetworkError(f"Two node numbers from 1 to {size} must start row {number}.")

    values = {"".join(cells[2:3]) for _, cells in rows}
    pattern = values == {""} or ("pattern" in banner and options.weight_column is None)
    if pattern and not values <= {"", "1"} and not options.unweighted:
        raise NetworkError(
            'The first line says "pattern", which has no weights, but the rows have a third '
            "number. Pass `--weight-column 3` to use it as the weight, or `--unweighted`."
        )
    entries = ["1" if pattern else "".join(cells[2:3]) for _, cells in rows]
    places = [number for number, _ in rows]
    weighted = not (pattern or options.unweighted)
    weights = (
        parse_weights(entries, places, "row", options.decimal) if weighted else presence(entries)
    )
    sources, targets = ([cells[k] for _, cells in rows] for k in (0, 1))
    links = Links.named(sources, targets, weights, places, nodes)
    listing = Listing("Matrix Market", links, "the entries" if weighted else None)
    if not symmetric:
        listing.direct_unless_triangular(options, notes)
    return listing


def _cells(line: str) -> list[str]:
    """Split a line at blanks, or at the commas that some repositories use."""
    cells = line.split()
    return (
        line.replace(",", " ").split()
        if cells and re.fullmatch(r"\d+,(\d+,.*)?", cells[0])
        else cells
    )
