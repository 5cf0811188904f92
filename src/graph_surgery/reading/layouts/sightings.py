"""`--layout sightings`: each row is one individual in one group."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from graph_surgery.reading import times
from graph_surgery.reading.cells import ABSENT, PRESENT, mark_of
from graph_surgery.reading.layouts.fits import Fit, as_layout
from graph_surgery.reading.layouts.memberships import Members, list_groups
from graph_surgery.reading.layouts.named_rows import check_single_names, check_widths, complete_rows
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.names import lookalikes, one_spelling, whole_numbers
from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.numerals import is_number, numbered
from graph_surgery.reading.options import ReadOptions, seconds
from graph_surgery.reading.tables.codes import combined, is_constant, repeats
from graph_surgery.reading.tables.grid import Rows
from graph_surgery.reading.tables.hints import NODE_ROLES, OCCASION_ROLES, PRESENCE
from graph_surgery.reading.tables.profile import Profile
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.arrays import Indices
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.spelling import shell_word

# What a heading adds to the score of a column of groups.
_HEADED = {"group": 1.5, "date": 0.8, "time": 0.6, "place": 0.2, "": 0, "source": -0.2}
_HEADED |= {"individual": -0.5, "label": -0.5}  # A group may be headed "ID" or "No".
_INDIVIDUALS, _LABELS = 3, 8  # the most columns that are tried as individuals and as groups


def fit(table: Table, options: ReadOptions) -> Iterator[Fit]:
    """Propose each likely column of individuals, with the sets of columns that best group them."""
    ends = [*table.given(options.source_column), *table.given(options.target_column)]
    usable = [c for c in ends or table.unassigned(options)[:40] if not c.lists]
    likely = sorted((c for c in usable if c.kind != "time"), key=_individual_score, reverse=True)
    for individual in table.given(options.individual_column) or likely[:_INDIVIDUALS]:
        others = [column for column in usable if column is not individual]
        partners = max((individual.overlap(c) for c in others if c.kind == "text"), default=0)
        score = _individual_score(individual) - 1.5 * partners
        for fit in _fits(table, individual, others, options):
            yield fit._replace(score=score + fit.score)


def _fits(
    table: Table, individual: Profile, others: list[Profile], options: ReadOptions
) -> Iterator[Fit]:
    """The readings with this column of individuals: by labels, by focal follows, and by time."""
    chosen = as_layout(options, "sightings", individual_column=table.argument(individual))
    asked, given = options.layout is not None, options.individual_column is not None
    if options.group_column or options.window is not None:
        named = [column.codes for one in options.group_column for column in table.given(one)]
        twice = 0 if options.window else repeats([individual.codes, *named])
        yield Fit(chosen, 2 - 4 * twice, asked)
        return
    groupings = _groupings(individual, others)
    for labels, evidence in groupings:
        labelled = replace(chosen, group_column=tuple(map(table.argument, labels)))
        # Assume a single column if it is headed as groups, or no finer grouping is as likely.
        finer = any({*labels} < {*more} and other > evidence - 0.6 for more, other in groupings)
        headed = labels[0].role in OCCASION_ROLES
        evident = labels[0].role == "group" or ((headed or len(others) == 1) and not finer)
        assumed = asked and evident and len(labels) == 1 and bool(table.names or given)
        doubt = None if given or headed or individual.role else Note("which columns")
        yield Fit(labelled, evidence, assumed, doubt if assumed else None)
        if focal := _focal(individual, others, labels):
            yield Fit(replace(labelled, focal_column=table.argument(focal)), evidence + 1)
    if visits := tuple(map(table.argument, _visits(individual, others))):
        yield Fit(replace(chosen, time_column=visits[0], group_column=visits[1:], window="30s"), 2)


def _individual_score(column: Profile) -> float:
    """Score a column as individuals: its values should be several, and should recur."""
    odd = column.role not in NODE_ROLES, column.kind == "real", column.is_unique
    score = 0.5 + 0.7 * (column.role == "individual") - 2 * (sum(odd) + (len(column.counts) < 4))
    return score + min(len(column.counts), 20) / 400


def _groupings(individual: Profile, others: list[Profile]) -> list[tuple[list[Profile], float]]:
    """The best ways to group the rows by a few columns, each with its evidence."""
    labels = [c for c in others if c.role in _HEADED and 1 < len(c.counts) < len(c.cells)]
    labels = sorted(labels, key=lambda c: -_HEADED[c.role])[:_LABELS] or others[:1]
    found: dict[bytes, tuple[list[Profile], float]] = {}
    for chosen in (list(one) for size in range(1, 5) for one in combinations(labels, size)):
        groups = combined([column.codes for column in chosen])
        if groups.tobytes() not in found:
            # Groups that each lie within one day are as likely as if the date named them.
            days = [c for c in labels if c.role == "date" and is_constant(c.codes, groups)]
            heading = max(_HEADED.get(column.role, -1) for column in chosen + days)
            chosen.sort(key=lambda column: column.position)
            found[groups.tobytes()] = chosen, heading + _group_score(groups, individual, chosen)
    return sorted(found.values(), key=lambda one: -one[1])[:4]


def _group_score(groups: Indices, individual: Profile, labels: list[Profile]) -> float:
    """Score a grouping: a group's rows are adjacent, list nobody twice, and are seldom single."""
    sizes, twice = np.bincount(groups), repeats([groups, individual.codes])
    together = np.sum(groups[1:] == groups[:-1]) / max(len(groups) - len(sizes), 1)
    alone = np.sum(sizes == 1) / len(groups)
    evidence = together - 4 * twice - 0.3 * (twice > 0) - 3 * max(alone - 0.2, 0)
    for column in labels:
        measured = column.kind == "real" or not column.is_full
        evidence -= 0.15 + 2 * column.is_trait_of(individual) + 0.5 * measured
    return float(evidence)


def _focal(individual: Profile, others: list[Profile], labels: list[Profile]) -> Profile | None:
    """Find a column that names one further individual for each group, who has no row in it."""
    groups = combined([column.codes for column in labels])
    apart = [c for c in others if c.overlap(individual) > 0.3 and not c.agreement(individual)]
    return next((c for c in apart if [c] != labels and is_constant(c.codes, groups)), None)


def _visits(individual: Profile, others: list[Profile]) -> list[Profile]:
    """The columns of a logger's visits: mostly distinct times, then any place and date."""
    timed = [c for c in others if c.kind == "time" or (c.role in ("date", "time") and c.rises)]
    fine = [c for c in timed if (c.is_numeric or ":" in c.cells[0]) and repeats([c.codes]) < 0.5]
    if not fine:
        return []
    unknown = [c for c in others if c.role in ("individual", "") and not c.is_trait_of(individual)]
    places = [c for c in others if c.role == "place"] + [c for c in unknown if not c.is_unique]
    days = [c for c in timed if c is not fine[0] and times.CLOCK.fullmatch(fine[0].cells[0])]
    days = [column for column in days if times.DATE.fullmatch(column.cells[0])]
    return [fine[0], *places[:1], *days[:1]]


def read(table: Table, options: ReadOptions, notes: list[Note]) -> Listing:
    check_widths(table)
    individual = table.find(options.individual_column)
    labels = list(map(table.find, options.group_column))
    if individual in labels:
        raise NetworkError("`--individual-column …` and `--group-column …` name the same column.")
    clock = [column.position for column in table.given(options.time_column)]
    focal = [column.position for column in table.given(options.focal_column)]
    titles = " and ".join(map(table.title, labels + clock))
    notes.append(Note("sightings", individual=table.title(individual), groups=titles))
    table = _drop_absent(table, individual, labels, options, notes)
    table.note_unused([individual, *labels, *clock, *focal], notes)
    # A followed animal that was alone has a row with nobody in it.
    rows = table.rows.filled_from(individual, focal[0]) if focal else table.rows
    rows = complete_rows(rows, [individual], labels + clock, options, notes)
    coded = [_labels(rows, k, notes) for k in labels] or [np.zeros(len(rows), np.intp)]
    groups = combined(coded) if coded[1:] else coded[0]
    table = replace(table, rows=rows)
    if options.window is not None:
        groups = _group_by_window(table, groups, clock[0], options.window, notes)
    individuals, codes = pd.factorize(rows.column_codes(individual))
    seen = Members(rows.words[codes].tolist(), individuals, np.arange(len(rows)), groups)
    check_single_names(seen.names, rows, options, notes)
    listing = list_groups("sightings", table, seen, options, notes)
    homes = (k for k in labels if is_constant(rows.column_codes(k), individuals))
    if len(labels) > 1 and (home := next(homes, None)) is not None:
        listing.hint = (
            f"Each individual has one value of {table.title(home)}, so that column keeps them "
            "apart. Leave it out of the groups, unless they are numbered afresh for each of its "
            "values; only then pass `--largest-component`."
        )
    return listing


def _labels(rows: Rows, column: int, notes: list[Note]) -> Indices:
    codes, distinct = pd.factorize(rows.column_codes(column))
    spelt = rows.words[distinct].tolist()
    plain = one_spelling(whole_numbers(spelt, notes), notes)
    if twins := next(lookalikes(plain), None):
        notes.append(Note("lookalikes", one=twins[0], other=twins[1], kind="groups"))
    return codes if plain == spelt else numbered(plain)[0][codes]


def _group_by_window(
    table: Table, places: Indices, clock: int, window: str | float, notes: list[Note]
) -> Indices:
    """Group the sightings at one place for as long as each follows the last within the window."""
    codes, used = pd.factorize(table.rows.column_codes(clock))
    cells, title = table.rows.words[used].tolist(), table.title(clock)
    others = [column for column in table.columns if column.position != clock]
    for day in others if times.CLOCK.fullmatch(cells[0]) else []:
        dated = day.role == "date" or any(map(times.DATE.fullmatch, day.cells[:1]))
        if dated and not is_constant(table.rows.column_codes(day.position), places):
            raise NetworkError(
                f"{title} has only times of day, so that different days would be mixed. Add "
                f"`--group-column {shell_word(table.argument(day))}`."
            )
    numbers = pd.to_numeric(pd.Series(cells), errors="coerce").to_numpy(float)
    plain = np.isfinite(numbers).all() and not (cells[0].isdecimal() and len(cells[0]) in (12, 14))
    if plain and is_number(str(window)):  # both are in the column's own unit
        readings = [numbers]
    else:
        readings = times.in_seconds(cells, title)
        if not plain:
            offsets = times.utc_offsets(cells, title)
            readings = [moments - offsets for moments in readings]
        elif np.array_equal(readings[0], numbers) or not times.packed_form(cells):
            notes.append(
                Note("clock digits" if times.packed_form(cells) else "seconds", column=title)
            )
    found = []
    for moments in readings:
        order = np.lexsort((moments[codes], places))
        gaps = np.diff(moments[codes][order]) > seconds(window) * (1 + 1e-7)
        groups = np.empty(len(order), np.intp)
        groups[order] = np.r_[0, (gaps | (np.diff(places[order]) != 0)).cumsum()]
        found.append(combined([groups]))
    return times.unambiguous(found, table.rows.column(clock) if found[1:] else cells, title)


def _drop_absent(
    table: Table, individual: int, labels: list[int], options: ReadOptions, notes: list[Note]
) -> Table:
    """Drop the rows of absent individuals, if the table is a roll call that lists them too."""
    rows = table.rows
    for column in (c for c in table.columns if c.position not in (individual, *labels)):
        headed = PRESENCE.fullmatch(column.name)
        if not (headed or column.is_binary):
            continue
        codes, used = pd.factorize(rows.column_codes(column.position))
        marks = np.array(list(map(mark_of, rows.words[used])))[codes]
        title = table.title(column.position)
        if not {ABSENT, PRESENT} <= set(np.unique(marks)):
            continue
        if headed and (unclear := marks > PRESENT).any():
            number, cells = rows[int(unclear.argmax())]
            raise NetworkError(
                f"Row {number} has {cells[column.position]!r} under {title}, where 0 or 1 is "
                "expected. Correct it."
            )
        if headed:
            notes.append(Note("absent", column=title, count=int((marks == ABSENT).sum())))
            return table.take(marks == PRESENT)
        who = combined([rows.column_codes(individual)])
        groups = combined([0 * who, *map(rows.column_codes, labels)])
        if (np.bincount(who) == groups.max() + 1).all() and not is_constant(codes, who):
            condition = f"{table.argument(column)}={rows.words[used[codes[marks == PRESENT][0]]]}"
            raise UnclearError(
                f"Every individual has a row in every group, and {title} may say who was there.",
                {"where": (*options.where, condition)},
            )
    return table
