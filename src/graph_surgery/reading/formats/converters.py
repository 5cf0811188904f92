"""The program that `isolation.py` runs: a file on standard input, plain data on standard output.

It imports nothing of the package, so that it starts quickly.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from typing import Any


def workbook(data: bytes) -> bytes:
    """JSON: the rows of each sheet."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(data))
    sheets = {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }
    return json.dumps(sheets, default=str).encode()


def merged_ranges(data: bytes) -> bytes:
    """JSON: for each sheet, the first row, last row and column of its merged cells, from 1."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(data))
    found: dict[str, list[Any]] = {
        name: book.get_sheet_by_name(name).merged_cell_ranges or [] for name in book.sheet_names
    }
    for name, ranges in found.items():
        found[name] = [(top + 1, bottom + 1, left + 1) for (top, left), (bottom, _) in ranges]
    return json.dumps(found).encode()


def matlab(data: bytes) -> bytes:
    """An npz of the arrays and lists of text, wherever in structs and cells they are."""
    import numpy as np
    from scipy import io, sparse

    depths = [0]

    def leaves(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
        depths.append(depth)
        if sparse.issparse(value):
            value.check_format(full_check=True)
            yield name, value.tocoo()
        elif not isinstance(value, np.ndarray):
            return
        elif value.dtype.names:
            for k, record in enumerate(value.flat, 1):
                own = f"{name}({k})" if value.size > 1 else name
                for key in value.dtype.names:
                    yield from leaves(f"{own}.{key}", record[key], depth + 1)
        elif not value.dtype.hasobject:
            yield name, value
        elif all(np.size(cell) == 1 and cell.dtype.kind == "U" for cell in value.flat):
            yield name, np.array([cell.item() for cell in value.flat], str).reshape(value.shape)
        else:
            for k, cell in enumerate(value.flat, 1):
                yield from leaves(f"{name}{{{k}}}", cell, depth + 1)

    variables = io.loadmat(BytesIO(data), spmatrix=False)
    found = dict(
        leaf
        for name, value in variables.items()
        if name[:2] != "__"
        for leaf in leaves(name, value, 1)
    )
    parts: dict[str, Any] = {"names": np.array(list(found), str), "depth": max(depths)}
    for k, value in enumerate(found.values()):
        parts[f"values{k}"] = value.data if sparse.issparse(value) else value
        if sparse.issparse(value):
            parts |= {f"coords{k}": value.coords, f"shape{k}": value.shape}
    saved = BytesIO()
    np.savez(saved, **parts)
    return saved.getvalue()


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
    convert = {one.__name__: one for one in (workbook, merged_ranges, matlab)}[sys.argv[1]]
    sys.stdout.buffer.write(convert(sys.stdin.buffer.read()))
