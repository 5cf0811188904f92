"""`--layout edges`: a pair in each row, as in CSV, KONECT and SNAP files."""

import ast
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from graph_surgery.reading.attributes import attribute_table, attribute_weights
from graph_surgery.reading.layouts.declarations import apply_declarations, konect_kind
from graph_surgery.reading.layouts.fits import CERTAIN, Fit, as_layout
from graph_surgery.reading.layouts.named_rows import check_single_names, check_widths, complete_rows
from graph_surgery.reading.layouts.pairs import Pair, pairs_of
from graph_surgery.reading.layouts.unweighted import binary_weights
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.names import whole_numbers
from graph_surgery.reading.notes import Note, first_few
from graph_surgery.reading.numerals import parse_weights
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import has_relation, of_relation
from graph_surgery.reading.tables.grid import Rows
from graph_surgery.reading.tables.hints import RELATION, role_of
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.reading.tables.weights import (
    candidates,
    is_log_time,
    may_be_weight,
    weak_candidates,
)
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose each likely pair of columns, with each column that may be its weight."""
    for pair in pairs_of(table, options):
        chosen = as_layout(options, "edges", **pair.columns(table))
        effort = table.effort_column(options)
        columns, sure = candidates(table, [*pair.ends, *effort])
        if kind := konect_kind(table.grid):  # the fourth column is a time
            columns, sure = [] if kind[1] == "unweighted" else table.columns[2:3], True
        plain = Fit(chosen, pair.score, pair.assumed, _doubt(table, pair, columns, options))
        if options.weight_column is not None or options.unweighted:
            yield plain
        elif columns and sure:
            yield _weighted(table, pair, plain, columns[0], options)
        elif columns:
            bare, first, *others = _weight_choices(table, pair, plain, columns)
            # Without a header, the third column is the weight by convention, even if it is 1 … n.
            usual = not table.names and columns == table.columns[2:3] and not columns[0].is_timelike
            usual = usual and pair.assumed and not is_log_time(columns[0], pair.ends)
            yield from (bare, first._replace(assumed=usual), *others)
        elif columns := [c for c in weak_candidates(table, pair.ends) if c not in effort]:
            bare, *others = _weight_choices(table, pair, plain, columns)
            yield from (bare._replace(score=pair.score, assumed=pair.assumed), *others)
        else:
            yield plain


def _weighted(table: Table, pair: Pair, plain: Fit, column: Profile, options: ReadOptions) -> Fit:
    """The reading whose weight is the one column that is headed as a weight."""
    fit = plain._replace(options=replace(plain.options, weight_column=table.argument(column)))
    title = table.title(column.position)
    if not options.layout and is_log_time(column, pair.ends, bool(options.symmetrize)):
        # With many repeats the log is then far likelier, unless the heading is clear.
        loss = 0.5 if column.role == "weight" else 1.3
        return fit._replace(score=fit.score - loss, doubt=Note("log", column=title))
    if column.role in ("source", "target"):  # such as "Actor weight"
        return fit._replace(doubt=Note("which weight", columns=title))
    return fit


def _weight_choices(table: Table, pair: Pair, plain: Fit, columns: list[Profile]) -> Iterator[Fit]:
    """An unweighted reading, then one for each possible weight column. None is assumed."""
    doubt = Note("which weight", columns=first_few(table.title(c.position) for c in columns))
    # An effort divides weights, so an unweighted reading goes without it.
    bare = replace(
        plain.options, unweighted=True, effort=None, effort_column=None, followed_only=False
    )
    yield Fit(bare, pair.score - 0.6, doubt=doubt)
    unlikely = {column: not may_be_weight(column, pair.ends) for column in columns[:12]}
    for rank, column in enumerate(sorted(unlikely, key=unlikely.__getitem__)[:4]):
        weighted = replace(plain.options, weight_column=table.argument(column))
        yield Fit(weighted, pair.score - rank / 4 - unlikely[column], doubt=doubt)


def _doubt(table: Table, pair: Pair, weights: list[Profile], options: ReadOptions) -> Note | None:
    """A warning if this edge list may really hold individuals and their groups."""
    source, target = pair.ends
    titles = {"source": table.title(source.position), "target": table.title(target.position)}
    if options.layout or pair.score >= CERTAIN:
        return None
    others = [c for c in table.columns[:30] if c.kind == "text" and c not in pair.ends]
    more = [c for c in others if len(c.names & (source.names | target.names)) > len(c.names) / 2]
    if more and options.source_column is None:
        return Note("more names", column=table.title(more[0].position))
    if pair.named:
        return None
    if not source.overlap(target) and min(len(source.counts), len(target.counts)) > 1:
        return Note("two modes", **titles)
    numbers = source.is_numeric and target.is_numeric and options.source_column is None
    return Note("numbers", **titles) if numbers and table.names and not weights else None


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    """The rows as links, with weights from --weight-column."""
    ends = [table.find(options.source_column), table.find(options.target_column)]
    if not konect_kind(table.grid):
        check_widths(table)
    if ends != [0, 1] or any(role_of(name) not in ("source", "target") for name in table.names[:2]):
        notes.append(Note("ends", source=table.title(ends[0]), target=table.title(ends[1])))
    kinds = {
        table.title(c.position): table.rows.column(c.position)
        for c in table.columns
        if c.position not in ends and RELATION.fullmatch(c.name)
    }
    if kinds and ((options.relation is not None and not has_relation(notes)) or not options.where):
        table = table.take(of_relation(kinds, options.relation, notes))
    table = replace(table, rows=complete_rows(table.rows, ends, [], options, notes))
    links = _links(table.rows, ends, notes)
    check_single_names(links.nodes, table.rows, options, notes)
    values, origin = _row_weights(table, ends, links, options, notes)
    if zeros := int((values == 0).sum()):
        notes.append(Note("zeros", count=zeros))
    listing = Listing(f"edge list ({table.grid.format})", replace(links, weights=values), origin)
    listing.end_columns = ends
    apply_declarations(listing, table, options)
    return listing


def _links(rows: Rows, ends: list[int], notes: list[Note]) -> Links:
    """The pairs, each of weight 1."""
    codes, used = pd.factorize(np.column_stack([rows.column_codes(k) for k in ends]).ravel())
    nodes = rows.words[used].tolist()
    links = Links(nodes, codes[::2], codes[1::2], np.ones(len(rows)), rows.numbers)
    # pandas writes a column of ids as floats once it has held a missing one.
    whole, floats = (
        np.array([bool(re.fullmatch(pattern, node)) for node in nodes])
        for pattern in (r"\d+", r"\d+\.0")
    )
    mixed = any(whole[a].all() and floats[b].all() for a, b in permutations(codes.reshape(-1, 2).T))
    return links.renamed(whole_numbers(nodes, notes, mixed))


def _row_weights(
    table: Table, ends: list[int], links: Links, options: ReadOptions, notes: list[Note]
) -> tuple[Floats, str | None]:
    """The weights, and a description of where they came from."""
    others = [c for c in table.columns if c.position not in ends and c.counts]
    kind = konect_kind(table.grid)
    if len(others) == 1 and all(cell.startswith("{") for cell in others[0].cells):
        places = table.rows.numbers.tolist()
        attributes = list(map(_attributes, table.rows.column(others[0].position), places))
        inner = attribute_table(attributes, places)
        values, name = attribute_weights(inner, options, notes, "row", "1")
        return values, name and f"attribute {name!r}"
    given = [column.position for column in table.given(options.weight_column)]
    if options.layout == "events" or not options.unweighted:
        named = [*table.given(options.focal_column), *table.effort_column(options)]
        table.note_unused([*ends, *given, *(column.position for column in named)], notes)
    if not given:
        if options.layout == "events" or (kind and kind[1] in ("weighted", "multiweighted")):
            return links.weights, None  # in KONECT, 0 is then a rating like any other
        return binary_weights(table, [table.columns[k] for k in ends], links, options), None
    if given[0] in (*ends, *(column.position for column in table.effort_column(options))):
        raise NetworkError(f"Column {options.weight_column!r} holds no weights.")
    cells = table.rows.column(given[0])
    if kind and kind[1] == "positive":
        cells = [cell or "1" for cell in cells]
    values = parse_weights(cells, links.places, "row", options.decimal, table.grid.delimiter)
    return values, f"column {table.title(given[0]).removeprefix('column ')}"


def _attributes(cell: str, place: int) -> dict[str, str]:
    """Parse the attributes that networkx writes, such as `{'weight': 2}`."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes in the file's own strings
            literal = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", cell[:10_000]))
        return {str(name): str(value) for name, value in literal.items()}
    except (ValueError, TypeError, SyntaxError, AttributeError, RecursionError, MemoryError):
        raise NetworkError(f"Cannot read the attributes in row {place}: {cell[:60]}") from None
