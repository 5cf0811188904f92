"""MATLAB's .mat files, of versions 5 to 7."""

import struct
import zlib
from io import BytesIO

import numpy as np
from scipy import sparse

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content, reporting_damage
from graph_surgery.reading.formats.isolation import converted
from graph_surgery.reading.formats.named_arrays import Array, read_arrays
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid

_HEADER_BYTES = 128
_COMPRESSED = 15  # the type of such an element


def read_matlab(content: Content, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    return read_arrays("MATLAB", content.once(_arrays), options, notes)


def _arrays(content: Content) -> dict[str, Array]:
    with reporting_damage("MATLAB file"):
        _check_unpacked_size(content.data)
    arrays: dict[str, Array] = {}
    with np.load(BytesIO(converted("matlab", content.data, "MATLAB file"))) as saved:
        limits.check_depth(int(saved["depth"]))
        for k, name in enumerate(saved["names"].tolist()):
            arrays[name] = saved[f"values{k}"]
            if f"shape{k}" in saved:
                entries = arrays[name], tuple(saved[f"coords{k}"])
                arrays[name] = sparse.coo_array(entries, tuple(saved[f"shape{k}"]))
    return arrays


def _check_unpacked_size(data: bytes) -> None:
    """Check the size of the variables. Each is stored as its type, its length and its bytes."""
    order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    position, size = _HEADER_BYTES, 0
    while position + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, position)
        position += 8 + length
        if kind == _COMPRESSED:
            packed = data[position - length : position]
            size += len(zlib.decompressobj().decompress(packed, limits.MAX_BYTES + 1 - size))
            limits.check_size(size)
