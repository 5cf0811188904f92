"""Merge the names of one individual (`--ignore-case`, `--aliases`).

The name that results depends on the options alone, so separate files agree on it.
"""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import cell_text
from graph_surgery.support.errors import NetworkError, errors_in


def renamer(options: ReadOptions) -> Callable[[str], str]:
    """A function from any name of an individual to the name of its node."""
    if not options.ignore_case and options.aliases is None:
        return str

    def key(name: str) -> str:
        return unicodedata.normalize("NFC", name.casefold() if options.ignore_case else name)

    targets: dict[str, str] = {}
    for alias, name in _aliases(options):
        if key(first := targets.setdefault(key(alias), name)) != key(name):
            raise NetworkError(
                f"The aliases make {alias!r} both {first!r} and {name!r}. Each row must hold an "
                "alias, and then the one name that it stands for."
            )
    targets = {key(name): name for name in targets.values()} | targets

    def rename(name: str) -> str:
        for _ in range(len(targets) + 2):  # An alias may stand for another alias.
            if name == (name := targets.get(key(name), key(name))):
                return name
        raise NetworkError(f"The aliases lead from {name!r} back to itself. Delete one of them.")

    return rename


def merged_names(names: Sequence[str], options: ReadOptions, notes: list[Note]) -> list[str]:
    """The name of each one's node, with a note on those that change."""
    merged = list(map(renamer(options), names))
    if changed := [(old, new) for old, new in zip(names, merged, strict=True) if old != new]:
        lost = len(set(names)) - len(set(merged))
        notes.append(Note("renamed", count=len(changed), example=changed[0], lost=lost))
    return merged


def _aliases(options: ReadOptions) -> list[list[str]]:
    """Each alias with its name. A header is one more alias, which no individual has."""
    # The parser of workbooks imports the layouts, which import this module.
    from graph_surgery.reading.node_values import grid_in

    if options.aliases is None or isinstance(options.aliases, Mapping):
        return [list(map(cell_text, pair)) for pair in (options.aliases or {}).items()]
    with errors_in(f"the aliases, {options.aliases}"):
        rows = grid_in(Path(options.aliases).expanduser(), options, "a table of two columns").rows
        for row in rows[rows.filled() != 2][:1]:
            raise NetworkError(f"Row {row.number} must hold an alias and a name, and nothing else.")
    return [list(filter(None, row.cells)) for row in rows]
