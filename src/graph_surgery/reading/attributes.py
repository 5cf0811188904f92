"""Read the attributes of a graph's edges like the columns of a table."""

from collections.abc import Sequence

import numpy as np

from graph_surgery.reading import limits
from graph_surgery.reading.notes import Note, UnclearError, first_few
from graph_surgery.reading.numerals import parse_weights, presence
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid, Row, Rows
from graph_surgery.reading.tables.table import Table
from graph_surgery.reading.tables.weights import Candidates, candidates
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError


def attribute_table(attributes: Sequence[dict[str, str]], places: Sequence[int]) -> Table:
    """The attributes of a graph's edges, with a row for each edge."""
    names = list(dict.fromkeys(name for edge in attributes for name in edge))
    cells = ([edge.get(name, "") for name in names] for edge in attributes)
    limits.check_cells(len(names) * len(attributes))
    rows = Rows.of(list(map(Row, places, cells)))
    return Table.of(Grid("", rows), names, rows, [])


def attribute_weights(
    table: Table, options: ReadOptions, notes: list[Note], unit: str = "edge", default: str = ""
) -> tuple[Floats, str | None]:
    """The edges' weights and the attribute's name. `default` replaces a missing weight."""
    if options.weight_column is not None and not table.names:
        raise NetworkError(f"The edges have no attribute {options.weight_column!r}, nor any.")
    given = table.given(options.weight_column)
    columns, sure = Candidates(given, True) if given else candidates(table)
    if not given and (options.unweighted or options.layout == "events"):
        cells = table.rows.column(columns[0].position) if columns and sure else None
        return (np.ones(len(table.rows)) if cells is None else presence(cells)), None
    if not sure:
        raise UnclearError(
            Note("which weight", columns=first_few(repr(column.name) for column in columns)),
            *({"weight_column": column.name} for column in columns[:3]),
            {"unweighted": True},
        )
    table.note_unused([column.position for column in columns], notes)
    if not columns:
        return np.ones(len(table.rows)), None
    name, cells = columns[0].name, table.rows.column(columns[0].position)
    if name == "weight" and default and (absent := cells.count("")):
        notes.append(Note("default weight", count=absent, weight=default))
        cells = [cell or default for cell in cells]
    return parse_weights(cells, table.rows.numbers, unit, options.decimal), name
