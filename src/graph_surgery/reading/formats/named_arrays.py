"""The arrays of a MATLAB or numpy file: one is the network, and another may name its nodes."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from graph_surgery.reading import limits
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.reading.tables.grid import Grid, Row, Rows, cell_text
from graph_surgery.support.errors import NetworkError

Array: TypeAlias = np.ndarray | sparse.coo_array
_SMALL = 4  # a square array up to this size could also be an edge list


def read_arrays(
    format_name: str, arrays: dict[str, Array], options: ReadOptions, notes: list[Note]
) -> Listing | Grid:
    """A square array is a matrix. Any other is read as a table would be."""
    tables = dict(table for name, array in arrays.items() for table in _tables(name, array))
    square = {name: one for name, one in tables.items() if one.shape[0] == one.shape[1] > 2}
    as_matrix = options.layout in (None, "matrix")
    choices = square if square and as_matrix and options.relation not in tables else tables
    if not choices:
        raise NetworkError("The file holds no matrix or table of real numbers.")
    name = list(choices)[choose_relation(list(choices), options.relation, notes)]
    array = choices[name]
    if name:
        format_name += f", array {name!r}"
    if options.layout in (None, "edges", "events") and (pairs := _pairs(array)) is not None:
        return _edge_grid(format_name, pairs, arrays)
    if name not in square or not as_matrix or _could_be_edges(array):
        return _grid(format_name, array)
    if options.weight_column is not None:
        raise NetworkError("This is a matrix, which has no `--weight-column …`.")
    limits.check_nodes(array.shape[0])
    links = _links(array, _node_names(arrays, array.shape[0], notes), options)
    listing = Listing(f"matrix ({format_name})", links, None if options.unweighted else "the cells")
    listing.direct_unless_triangular(options, notes)
    return listing


def _pairs(array: Array) -> np.ndarray | None:
    """The array as two columns, if it is two columns or two long rows of numbers."""
    if not isinstance(array, np.ndarray) or array.dtype.kind not in "iuf":
        return None
    if array.shape[1] == 2:
        return array
    return array.T if len(array) == 2 and array.shape[1] > _SMALL else None


def _edge_grid(format_name: str, pairs: np.ndarray, arrays: dict[str, Array]) -> Grid:
    """A table of the pairs. Each vector with a number for each pair becomes a further column."""
    beside = {
        name: array.ravel()
        for name, array in arrays.items()
        if isinstance(array, np.ndarray) and array.dtype.kind in "biuf"
        if array.size == max(array.shape, default=0) == len(pairs)
    }
    grid = _grid(format_name, np.column_stack([pairs.astype(object), *beside.values()]))
    if not beside:
        return grid
    rows = Rows.of([Row(0, ["source", "target", *beside]), *grid.rows])
    return Grid(format_name, rows, header=True)


def _could_be_edges(array: Array) -> bool:
    if not isinstance(array, np.ndarray):
        return False
    return array.dtype.kind in "SU" or (len(array) <= _SMALL and bool((array != array.T).any()))


def _tables(name: str, array: Array) -> Iterator[tuple[str, Array]]:
    """The array if it has two dimensions, or the square matrices that it stacks."""
    if array.dtype.kind not in "biufSU" or min(array.shape, default=0) < 1:
        return
    if array.ndim == 2 and min(array.shape) > 1:
        yield name, array
    elif array.ndim == 3 and isinstance(array, np.ndarray):
        if len(set(array.shape)) == 1:
            raise NetworkError(f"It is ambiguous along which axis {name!r} stacks its matrices.")
        stack = np.moveaxis(array, 2, 0) if array.shape[0] == array.shape[1] else array
        limits.check_nodes(len(stack))
        yield from ((f"{name} {k}".strip(), level) for k, level in enumerate(stack, 1))


def _node_names(arrays: dict[str, Array], size: int, notes: list[Note]) -> list[str]:
    """The only list with one distinct text for each node, or else the numbers from 1."""
    lists = {
        name: list(map(_text, array.ravel().tolist()))
        for name, array in arrays.items()
        if isinstance(array, np.ndarray) and array.dtype.kind in "SU" and array.size == size
    }
    fitting = [name for name, texts in lists.items() if len(set(texts) - {""}) == size]
    if len(fitting) != 1:
        return [str(k + 1) for k in range(size)]
    notes.append(Note("names", name=fitting[0]))
    return lists[fitting[0]]


def _links(array: Array, nodes: list[str], options: ReadOptions) -> Links:
    if isinstance(array, np.ndarray):
        i, j = np.nonzero(array)
        values = array[i, j]
    else:
        (i, j), values = array.coords, array.data
    with np.errstate(all="ignore"):
        links = Links(nodes, i.astype(np.intp), j.astype(np.intp), values.astype(float), i + 1)
    links = links.take((links.weights != 0) & ~((i == j) & np.isnan(links.weights)))
    wrong = ~np.isfinite(links.weights) | ((links.weights < 0) & (not options.unweighted))
    if wrong.any():
        raise NetworkError(
            f"The weight in row {links.places[wrong][0]} is {links.weights[wrong][0]}, and must be "
            "finite and not negative. Correct it (0 means no edge)."
        )
    if options.unweighted:
        links.weights[:] = 1.0
    return links


def _grid(format_name: str, array: Array) -> Grid:
    limits.check_cells(array.shape[0] * array.shape[1])
    cells = (array if isinstance(array, np.ndarray) else array.toarray()).tolist()
    rows = [Row(number, list(map(_text, row))) for number, row in enumerate(cells, 1)]
    header = None if array.dtype.kind in "SU" else False
    return Grid(format_name, Rows.of([row for row in rows if any(row.cells)]), header=header)


def _text(value: Any) -> str:
    return cell_text(value.decode(errors="replace") if isinstance(value, bytes) else value)
