"""How to read a file of interactions that has inherited the options of the network's file.

The two are often different kinds of table, such as sightings and a matrix of grooming. So the
second is first read alone, and that reading is kept if it is clearly a matrix or an edge list.
"""

from dataclasses import replace

from graph_surgery.reading.choice import fits
from graph_surgery.reading.layouts.pairs import pairs_of
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.offers import Loader
from graph_surgery.reading.options import GROUP_LAYOUTS, ReadOptions
from graph_surgery.reading.tables.codes import repeats
from graph_surgery.reading.tables.header import split
from graph_surgery.reading.tables.table import Table
from graph_surgery.reading.tables.weights import candidates, may_be_weight
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.spelling import alternatives

_CLEAR_PAIR = 3  # Two columns that share the same names score more than this.


def resolve_options(load: Loader, options: ReadOptions) -> ReadOptions:
    """Keep inherited options if they suit this file, and otherwise only the general ones."""
    if not options.inherited:
        return options
    kept = {name: getattr(options, name) for name in ("sheet", "relation", "header", "counts")}
    own = replace(options.general(), inherited=True, **kept)
    try:
        source = load(own, [])
    except NetworkError:  # The inherited options may resolve it.
        return options
    if isinstance(source, Listing):
        summed = options.layout == "events" and source.links.repeat_a_pair()
        return options if summed or options.weight_column is not None else own
    table = split(source, own)
    named = options.named_columns() & set(map(str.lower, table.names))
    best = next(iter(fits(table, own)), None)
    if best and best.options.layout == "matrix" and best.assumed:
        return own
    if options.layout == "events" and options.weight_column is None:
        return _options_for_totals(table, options if named else own) or options
    pairs = best and best.options.layout in ("edges", "events") and best.score > _CLEAR_PAIR
    other = options.layout in (*GROUP_LAYOUTS, "adjacency", "matrix") or options.named_columns()
    return own if pairs and other and table.names and not named else options


def _options_for_totals(table: Table, options: ReadOptions) -> ReadOptions | None:
    """Options for an edge list if each ordered pair occurs once, with a weight; else None."""
    for pair in pairs_of(table, options)[:1]:
        columns, sure = candidates(table, [*pair.ends, *table.effort_column(options)])
        columns = [column for column in columns if may_be_weight(column, pair.ends)]
        if columns and not repeats([end.codes for end in pair.ends]) and not options.unweighted:
            if not sure or columns[0].role == "duration":
                raise NetworkError(
                    "It is ambiguous whether each row is one event, or a pair's total under "
                    f"{table.title(columns[0].position)}. Pass "
                    f"{alternatives('--interactions-layout', ['events', 'edges'])}."
                )
            return replace(options, layout="edges")
    return None
