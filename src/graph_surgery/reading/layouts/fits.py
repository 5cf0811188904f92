"""A reading that a layout proposes."""

from dataclasses import replace
from typing import Any, NamedTuple

from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import OPTIONS, Column, ReadOptions

# A score adds up evidence. Only differences of a point or more mean much.
CERTAIN = 10  # the format says so: Source and Target, or a matrix's symmetry or labels
LIKELY = 4  # the values are as the layout expects; the right shape alone gives about 1
HOPELESS = -3.5  # the values contradict the layout, so it is not offered


class Fit(NamedTuple):
    """A scored reading. `options` name the layout and its columns.

    Only an `assumed` one is taken without asking. `doubt` is the question or warning about it.
    """

    options: ReadOptions
    score: float
    assumed: bool = False
    doubt: Note | None = None

    @property
    def ends(self) -> tuple[Column | None, Column | None]:
        return self.options.source_column, self.options.target_column


def as_layout(options: ReadOptions, layout: str, **changes: Any) -> ReadOptions:
    """Set the layout and the `changes`, and reset the options that this layout does not take."""
    useless = {
        name: getattr(ReadOptions, name)
        for name, option in OPTIONS.items()
        if option.layouts and layout not in option.layouts
    }
    if "source_column" in useless:
        useless["target_column"] = None
    return replace(options, **(useless | changes), layout=layout)
