"""numpy's .npy and .npz, and the .npz of scipy's sparse matrices. Nothing is unpickled."""

import math
from io import BytesIO

import numpy as np
from scipy import sparse

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content, reporting_damage
from graph_surgery.reading.formats.named_arrays import Array, read_arrays
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.support.errors import NetworkError


def read_npy(content: Content, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    with reporting_damage("numpy file"):
        array = _array(content.data)
    if array is None:
        raise NetworkError("The array holds pickled objects, which could run code. Save numbers.")
    return read_arrays("npy", {"": array}, options, notes)


def read_npz(content: Content, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    arrays: dict[str, Array] = {}
    with reporting_damage("numpy file"):
        for member in content.members:
            name = member.removesuffix(".npy")
            if (array := _array(content.member(member))) is not None:
                arrays[name] = array
            else:
                notes.append(Note("pickled", name=name))
        if {"format", "shape", "data"} <= set(arrays):
            arrays = {"": _sparse(content.data, arrays["shape"].tolist())}
    if not arrays:
        raise NetworkError("The arrays hold pickled objects, which could run code. Save numbers.")
    return read_arrays("npz", arrays, options, notes)


def _array(data: bytes) -> np.ndarray | None:
    """Load an array, or None if it is pickled. Check its size first, as numpy trusts the header."""
    file = BytesIO(data)
    version = np.lib.format.read_magic(file)
    readers = np.lib.format.read_array_header_1_0, np.lib.format.read_array_header_2_0
    shape, _, dtype = readers[version > (1, 0)](file)
    if dtype.hasobject:
        return None
    limits.check_size(math.prod(shape) * max(dtype.itemsize, 1))
    return np.load(BytesIO(data), allow_pickle=False)


def _sparse(data: bytes, shape: list[int]) -> sparse.coo_array:
    limits.check_nodes(min(shape))
    limits.check_cells(max(shape))
    matrix = sparse.load_npz(BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # compiled code trusts the indices
    return sparse.coo_array(matrix)
