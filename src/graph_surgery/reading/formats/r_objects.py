"""The program that `isolation.py` runs on R's files: their data frames and matrices, as JSON.

It walks the tree that `rdata` parses, since rdata's own conversion drops the shape of a matrix of
text, and fails on a whole workspace if it cannot convert one object. Nothing is evaluated.
"""

import json
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_DEEPEST = 60


def target(item: Any) -> Any:
    return item.referenced_object or item


def pairs(item: Any) -> dict[str, Any]:
    """A pairlist, which holds the objects of a workspace, or the attributes of an object."""
    found = {}
    while item is not None and item.info.type.name == "LIST":
        value, rest = item.value
        if item.tag is not None:
            found[text(target(item.tag).value)] = target(value)
        item = rest
    return found


def text(item: Any) -> Any:
    if item.value is None:
        return None
    try:
        return item.value.decode()
    except UnicodeDecodeError:
        return item.value.decode("cp1252", "replace")


def cells(item: Any) -> list[Any]:
    """A vector as plain values, with None for NA. A list gives the names in each element."""
    import numpy as np

    kind, attributes = item and item.info.type.name, pairs(item and item.attributes)
    if kind == "STR":
        return list(map(text, item.value))
    if kind == "VEC":
        return ["; ".join(map(str, cells(target(one)))) for one in item.value]
    if kind not in ("LGL", "INT", "REAL"):
        return []
    classes, values = cells(attributes.get("class")), item.value
    if "integer64" in classes:  # the bits of a 64-bit integer, stored as a double
        values = np.ma.masked_equal(np.asarray(values, float).view(np.int64), -(2**63))
    plain = [None if x != x else x for x in values.tolist()]
    if "factor" in classes:
        levels = cells(attributes["levels"])
        return [code and levels[int(code) - 1] for code in plain]
    if "Date" in classes or "POSIXct" in classes:
        return moments(plain, "Date" in classes, cells(attributes.get("tzone")))
    return plain


def moments(values: list[Any], days: bool, zone: list[str]) -> list[Any]:
    """Days or seconds from 1970 as text, in the vector's time zone if it names one."""
    import pandas as pd

    found = pd.to_datetime(pd.Series(values, dtype=float), unit="D" if days else "s", utc=True)
    with suppress(LookupError, ValueError):
        found = found.dt.tz_convert(zone[0] or "UTC")
    texts = found.dt.strftime("%Y-%m-%d" if days else "%Y-%m-%d %H:%M:%S.%f").tolist()
    return [one.removesuffix(".000000") if isinstance(one, str) else None for one in texts]


def tables(name: str, item: Any, depth: int, depths: list[int]) -> Iterator[dict[str, Any]]:
    """The data frames and matrices in an object, each with its columns and its labels."""
    depths.append(depth)
    attributes = pairs(item.attributes)
    names, shape = cells(attributes.get("names")), cells(attributes.get("dim"))
    if "data.frame" in cells(attributes.get("class")):
        columns = [cells(target(column)) for column in item.value]
        side = attributes.get("row.names")
        down = cells(side) if side and side.info.type.name == "STR" else []
        if columns and len(set(map(len, columns))) == 1:
            yield {"name": name, "columns": columns, "across": names, "down": down}
    elif len(shape) == 2 and min(shape) > 1 and (values := cells(item)):
        height = int(shape[0])
        columns = [values[start : start + height] for start in range(0, len(values), height)]
        labels = attributes.get("dimnames")
        down, across = [cells(target(one)) for one in labels.value] if labels else ([], [])
        yield {"name": name, "columns": columns, "across": across, "down": down}
    elif item.info.type.name == "VEC" and depth < _DEEPEST:
        for k, inner in enumerate(item.value):
            own = names[k] if names and names[k] else str(k + 1)
            yield from tables(f"{name}.{own}" if name else own, target(inner), depth + 1, depths)


def convert(data: bytes) -> bytes:
    from rdata.parser import parse_data

    with warnings.catch_warnings(action="ignore"):
        top = parse_data(data).object
    objects = pairs(top) if data.startswith(b"RD") else {"": top}
    depths = [0]
    found = [one for name, item in objects.items() for one in tables(name, item, 1, depths)]
    return json.dumps({"tables": found, "depth": max(depths)}).encode()


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
    sys.setrecursionlimit(20_000)  # the parser recurses once for each object of a workspace
    sys.stdout.buffer.write(convert(sys.stdin.buffer.read()))
