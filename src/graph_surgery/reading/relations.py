"""Choose one of the several networks that a file may hold."""

from collections.abc import Sequence

import numpy as np

from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.numerals import numbered
from graph_surgery.support.arrays import Mask
from graph_surgery.support.errors import NetworkError, suggestion
from graph_surgery.support.spelling import shell_quoted


def choose_relation(names: Sequence[str], wanted: str | int | None, notes: list[Note]) -> int:
    """The position of the relation asked for by name or number, or else of the only one."""
    shown = [name or str(number) for number, name in enumerate(names, 1)]
    if wanted is None:
        if len(names) > 1:
            raise UnclearError(
                f"The file holds {len(names)} networks or relations: "
                f"{', '.join(map(repr, shown[:12]))}. Choose one, as in "
                f"`--relation {shell_quoted(shown[0])}`.",
                *({"relation": name} for name in shown),
            )
        return 0
    found = [k for k, name in enumerate(shown) if name == str(wanted)]
    found = found or [k for k, name in enumerate(shown) if name.lower() == str(wanted).lower()]
    if not found and not all(map(str.isdecimal, shown)):
        found = [k for k in range(len(names)) if str(k + 1) == str(wanted)]
    if not found:
        raise NetworkError(f"There is no relation {wanted!r}. {suggestion(wanted, shown[:50])}")
    if len(found) > 1:
        raise NetworkError(
            f"Several relations are called {wanted!r}. Choose one by its number, as in "
            f"`--relation {found[0] + 1}`."
        )
    notes.append(Note("relation", name=shown[found[0]], count=len(names)))
    return found[0]


def of_relation(columns: dict[str, list[str]], wanted: str | int | None, notes: list[Note]) -> Mask:
    """Choose the edges of a relation, given the columns that may name each edge's relation.

    The first column with the wanted value is used, or else the first with several values.
    """

    def fitness(title: str) -> tuple[bool, bool]:
        values = {value.lower() for value in set(columns[title])} - {""}
        return wanted is not None and str(wanted).lower() in values, len(values) > 1

    is_spent = has_relation(notes)  # The option has chosen one of the file's objects already.
    wanted = None if is_spent else wanted
    title = max(columns, key=fitness)
    codes, kinds = numbered(columns[title])
    if wanted is not None:
        return codes == choose_relation([kind or "(blank)" for kind in kinds], wanted, notes)
    if len(set(kinds) - {""}) > 1:
        example = shell_quoted(next(filter(None, kinds)))
        code = "further relations" if is_spent else "relations"
        notes.append(Note(code, column=title, count=len(kinds), name=example))
    return np.ones(len(codes), bool)


def has_relation(notes: list[Note]) -> bool:
    """Whether the notes show that `--relation` has been applied already."""
    return any(note.code == "relation" for note in notes)
