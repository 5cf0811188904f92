"""Say so if a column that is not used divides the rows into a few kinds, which are pooled."""

import re

import numpy as np
import pandas as pd

from graph_surgery.reading.conditions import equality
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note, first_few
from graph_surgery.reading.numerals import is_missing
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.codes import combined, is_constant
from graph_surgery.reading.tables.hints import WEIGHT_ROLES
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.spelling import shell_quoted

_FEW, _COLUMNS = 8, 3  # the most values that make kinds, and the most columns that get a note
_START = re.compile(r"(state )?(start|begin|onset)(s|ed)?", re.I)
_STOP = re.compile(r"(state )?(stop|end|offset|finish)(s|p?ed)?", re.I)


def note_pooling(listing: Listing, table: Table, options: ReadOptions, notes: list[Note]) -> None:
    """Add a note for each such column, and a warning if its kinds are an event's start and stop."""
    unused = [k for note in notes if note.code == "unused" for k in note.details["positions"]]
    if not unused:
        return
    table = table.take(np.isin(table.rows.numbers, (listing.origins or [listing.links.places])[0]))
    named = options.source_column, options.target_column, options.individual_column
    individuals = [table.rows.column_codes(c.position) for one in named for c in table.given(one)]
    relations = {n.details["column"]: n for n in notes if n.code.endswith("relations")}
    found = []
    for column in (table.columns[k] for k in unused[:50]):
        codes, title = table.rows.column_codes(column.position), table.title(column.position)
        distinct = table.rows.words[pd.unique(codes)[: _FEW + 2]]
        values = [value for value in distinct if not is_missing(value)]
        if not 1 < len(values) <= _FEW:
            continue
        name = column.position + 1 if re.search("[<>=!]", column.name) else table.argument(column)
        choices = [equality(name, "=", value) for value in values]
        stop = next(filter(_STOP.fullmatch, values), None)
        is_amount = column.role in WEIGHT_ROLES or (column.is_numeric and column.role == "trait")
        if stop and any(map(_START.fullmatch, values)) and options.layout in ("events", "edges"):
            condition = shell_quoted(equality(name, "!=", stop))
            notes.append(Note("stops", column=title, stop=stop, condition=condition))
        elif title in relations:  # That note says it already.
            relations[title].details["choices"] = choices
        elif column.kind == "time" or is_amount or len(codes) < 3 * len(values):
            continue
        elif not any(is_constant(codes, combined([one])) for one in individuals):  # as sex is
            shown, first = first_few(map(repr, values), 4), shell_quoted(choices[0])
            found.append(Note("pooled", column=title, values=shown, one=first, choices=choices))
    notes += found[:_COLUMNS]
