"""The program that `isolation.py` runs on R's files: their data frames and matrices, as JSON.

It walks the tree that `rdata` parses, since rdata's own conversion drops the shape of a matrix of
text, and fails on a whole workspace if it cannot convert one object. Nothing is evaluated.
"""

import json
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import zip_longest
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

_DEEPEST = 60
_LISTS = {"list", "AsIs", "by", "listof", "vctrs_list_of", "vctrs_vctr"}  # mere containers


def target(item: Any) -> Any:
    return item.referenced_object or item


class Walk:
    """Collects tables. Without an `encoding`, text that is not UTF-8 raises an error."""

    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding
        self.tables: list[dict[str, Any]] = []
        self.skipped: dict[str, str] = {}  # the class of each object that was not entered
        self.depth = 0

    def text(self, item: Any) -> Any:
        from_latin1, from_utf8 = item.info.gp & 4, item.info.gp & 8  # R's marks on one string
        if item.value is None or self.encoding is None:
            return None if item.value is None else item.value.decode()
        own = "cp1252" if from_latin1 else "utf-8" if from_utf8 else self.encoding
        for encoding in (own, "utf-8"):
            with suppress(UnicodeError, LookupError):
                return item.value.decode(encoding)
        return item.value.decode("cp1252", "replace")

    def pairs(self, item: Any) -> dict[str, Any]:
        """A pairlist, which holds the objects of a workspace, or the attributes of an object."""
        found = {}
        while item is not None and item.info.type.name == "LIST":
            value, rest = item.value
            if item.tag is not None:
                found[self.text(target(item.tag).value)] = target(value)
            item = rest
        return found

    def attribute(self, item: Any, name: str) -> list[Any]:
        return self.cells(self.pairs(item.attributes).get(name))

    def cells(self, item: Any) -> list[Any]:
        """A vector as plain values, with None for NA. A list gives the names in each element."""
        kind = item and item.info.type.name
        if kind == "STR":
            return list(map(self.text, item.value))
        if kind not in ("VEC", "LGL", "INT", "REAL"):
            return []
        classes, values = self.attribute(item, "class"), item.value
        if kind == "VEC":
            parts = [self.cells(target(one)) for one in values]
            if "POSIXlt" in classes:
                return clock_readings(parts)
            return ["; ".join(map(str, part)) for part in parts]
        if "integer64" in classes:  # the bits of a 64-bit integer, stored as a double
            values = np.ma.masked_equal(np.asarray(values, float).view(np.int64), -(2**63))
        plain = [None if x != x else x for x in values.tolist()]
        if "factor" in classes:
            levels = self.attribute(item, "levels")
            return [code and levels[int(code) - 1] for code in plain]
        if "Date" in classes or "POSIXct" in classes:
            return moments(plain, "Date" in classes, self.zone(item))
        return plain

    def zone(self, item: Any) -> ZoneInfo | None:
        with suppress(LookupError, ValueError, TypeError, OSError):
            return ZoneInfo(self.attribute(item, "tzone")[0])
        return None

    def matrix(self, item: Any, height: int) -> dict[str, Any]:
        values, labels = self.cells(item), self.pairs(item.attributes).get("dimnames")
        columns = [values[start : start + height] for start in range(0, len(values), height)]
        down, across = [self.cells(target(one)) for one in labels.value[:2]] if labels else ([], [])
        return {"columns": columns, "across": across, "down": down}

    def columns(self, name: str, item: Any, height: int) -> Iterator[tuple[str, list[Any], bool]]:
        """Each heading, its cells, and whether they are times without a zone.

        As in R's write.csv, a matrix or a data frame in a column gives a column for each of its
        own. A column that cannot be read is blank, so that the others keep their numbers.
        """
        classes, shape = self.attribute(item, "class"), self.attribute(item, "dim")
        if "data.frame" in classes:
            for own, inner in zip_longest(self.attribute(item, "names"), item.value):
                yield from self.columns(joined(name, own or ""), target(inner), height)
        elif shape[1:] and shape[1] > 1 and (inner := self.matrix(item, height))["columns"]:
            headings = inner["across"] if len(shape) == 2 else []
            for k, (own, cells) in enumerate(zip_longest(headings, inner["columns"]), 1):
                yield joined(name, own or str(k)), cells, False
        else:
            cells, unzoned = self.cells(item), "POSIXct" in classes and not self.zone(item)
            yield name, cells if len(cells) == height else [None] * height, unzoned

    def frame(self, item: Any) -> dict[str, Any]:
        down = self.attribute(item, "row.names")
        height = len(down)
        if height == 2 and down[0] is None and not isinstance(down[1], str):
            # R stores the row names 1 to n as (NA, n), or as (NA, -n) if nobody set them.
            height, down = abs(int(down[1])), list(range(1, int(down[1]) + 1))
        columns = list(self.columns("", item, height)) if height else [("", [], False)]
        return {
            "columns": [cells for _, cells, _ in columns],
            "across": [heading for heading, _, _ in columns],
            "down": down,
            "unzoned": [heading for heading, _, unzoned in columns if unzoned],
        }

    def visit(self, name: str, item: Any, depth: int) -> None:
        """Collect the data frames and matrices in an object."""
        self.depth = max(self.depth, depth)
        kind, shape = item.info.type.name, self.attribute(item, "dim")
        classes = self.attribute(item, "class")
        if kind == "VEC" and "data.frame" in classes:
            self.tables.append({"name": name, **self.frame(item)})
        elif kind in ("VEC", "S4", "ENV") and not _LISTS.issuperset(classes):
            self.skipped[name] = classes[0]
        elif len(shape) == 2 and min(shape) > 1:
            self.tables.append({"name": name, **self.matrix(item, int(shape[0]))})
        elif kind == "VEC" and depth < _DEEPEST:
            names = self.attribute(item, "names")
            for k, (own, inner) in enumerate(zip_longest(names, item.value), 1):
                self.visit(joined(name, own or str(k)), target(inner), depth + 1)


def joined(outer: str, inner: str) -> str:
    return f"{outer}.{inner}" if outer else inner


def moments(values: list[Any], days: bool, zone: ZoneInfo | None) -> list[Any]:
    """Days or seconds from 1970 as text, with the offset from UTC if the clocks change."""
    start, found = datetime(1970, 1, 1, tzinfo=UTC), {}
    for value in set(values):
        with suppress(TypeError, OverflowError):  # NA, or an infinite date
            moment = start + (timedelta(days=value) if days else timedelta(seconds=value))
            found[value] = moment if days else moment.astimezone(zone or UTC)
    if len({moment.utcoffset() for moment in found.values()}) == 1:
        found = {value: moment.replace(tzinfo=None) for value, moment in found.items()}
    texts = {value: str(moment.date() if days else moment) for value, moment in found.items()}
    return list(map(texts.get, values))


def clock_readings(parts: list[list[Any]]) -> list[Any]:
    """A POSIXlt vector as text. Its parts are what the clock showed, in whatever zone."""
    size = max(map(len, parts[:6]))
    found: list[Any] = [None] * size
    for k in range(size):
        second, minute, hour, day, month, year = (part[k % len(part)] for part in parts[:6])
        with suppress(TypeError, ValueError, OverflowError):  # NA, or an infinite date
            first = datetime(int(1900 + year + month // 12), int(month % 12 + 1), 1)
            found[k] = str(first + timedelta(day - 1, second, minutes=minute, hours=hour))
    return found


def described(top: Any, is_workspace: bool, encoding: str | None) -> dict[str, Any]:
    walk = Walk(encoding)
    for name, item in (walk.pairs(top) if is_workspace else {"": top}).items():
        walk.visit(name, item, 1)
    tables = [table for table in walk.tables if table["columns"]]
    return {"tables": tables, "skipped": walk.skipped, "depth": walk.depth}


def convert(data: bytes, encoding: str | None) -> dict[str, Any]:
    from rdata.parser import parse_data

    try:
        with warnings.catch_warnings(action="ignore"):
            file = parse_data(data)
    except (NotImplementedError, KeyError, AssertionError, ValueError) as error:
        if isinstance(error, ValueError) and "RObjectType" not in str(error):
            raise
        return {"unsupported": True}  # rdata lacks some of R's types, and cannot skip them
    try:  # R often holds UTF-8 without knowing it, so that is tried before the declared encoding.
        return described(file.object, data.startswith(b"RD"), encoding)
    except UnicodeDecodeError:
        return described(file.object, data.startswith(b"RD"), file.extra.encoding or "utf-8")


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
    sys.setrecursionlimit(20_000)  # the parser recurses once for each object of a workspace
    print(json.dumps(convert(sys.stdin.buffer.read(), sys.argv[3] or None)))
