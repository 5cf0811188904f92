"""Find the readings of a file that give a network, so that a message can offer them."""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import count
from math import inf
from typing import Any

from graph_surgery.reading.choice import choose, fits
from graph_surgery.reading.cleaning import Reading, clean
from graph_surgery.reading.layouts.registry import apply_layout
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.header import FirstRow, split
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

MOST = 5
_TRIALS = 40
_RANGE, _NEAR = 3.5, 1.5  # how far below the best score a reading is still tried
_LONG = 50_000  # With more rows than this, unlikely readings are not tried.
_REMEDY = 0.05  # the score that a reading loses for each further option that it needs
_BEFORE_LAYOUT = {"sheet", "relation", "header"}  # these change the table itself

Loader = Callable[[ReadOptions, list[Note]], Grid | Listing]


@dataclass(frozen=True)
class Offer:
    """A reading, and the options that give it."""

    options: ReadOptions
    reading: Reading

    @property
    def conditions(self) -> list[str]:
        """A condition for each kind of row that the reading pools."""
        return [one for note in self.reading.remarks for one in note.details.get("choices", ())]

    def __str__(self) -> str:
        return f"{self.options}  gives {self.reading.outcome()}"


class Trials:
    """A best-first search. A reading that fails with remedies is tried again with each of them.

    With `near`, only the readings that are nearly as likely as the best are tried.
    """

    def __init__(self, load: Loader, options: ReadOptions, near: bool = False) -> None:
        self.load, self.given, self.near = load, options, near
        self.queue: list[tuple[float, int, ReadOptions, Table | None]] = []
        self.order = count()
        self.notes: dict[tuple[object, object], list[Note]] = {}  # from loading each table
        self.failures: list[tuple[ReadOptions, NetworkError]] = []
        self.taken: Reading | None = None
        self.add(0, options, None)

    def add(self, score: float, options: ReadOptions, table: Table | None) -> None:
        heapq.heappush(self.queue, (-score, next(self.order), options, table))

    def run(self, besides: Reading | None = None) -> list[Offer]:
        """The likeliest readings that give distinct networks, other than that of `besides`."""
        self.taken = besides
        found: dict[object, Offer] = {}
        for _ in range(_TRIALS):
            if not self.queue or len(found) == MOST:
                break
            cost, _, options, table = heapq.heappop(self.queue)
            try:
                reading = self._read(table, options) if table else self._open(-cost, options)
            except NetworkError as error:
                self.failures.append((options, error))
                self._retry(-cost, options, table, getattr(error, "remedies", ()))
                continue
            if reading and not (besides and besides.fingerprint == reading.fingerprint):
                key = options.sheet, options.relation, reading.fingerprint
                found.setdefault(key, Offer(options, reading))
        return list(found.values())

    def _open(self, score: float, options: ReadOptions) -> Reading | None:
        """Read a graph file, or else queue the readings of the table."""
        notes: list[Note] = []
        source = self.load(options, notes)
        if isinstance(source, Listing):
            return clean(source, options, notes)
        self.notes[options.sheet, options.relation] = notes
        table = split(source, options)
        unknown = not table.names and table.rows and FirstRow(table.rows).is_distinct
        if options.header is None and (unknown or table.question):
            self.add(score + _REMEDY, replace(options, header=True), None)
        proposed = fits(table, options)
        best = max((fit.score for fit in proposed), default=0)
        reach = _RANGE if self.taken else inf  # A warning lists only plausible readings.
        least = best - (_NEAR if self.near or len(table.rows) > _LONG else reach)
        assumed = next((fit for fit in proposed if fit.assumed), None)
        for fit in proposed:
            # The assumed reading is tried whatever its score, unless it has been taken already.
            if self.taken is None if fit is assumed else fit.score > least:
                self.add(score + fit.score - best, fit.options, table)
        return None

    def _read(self, table: Table, options: ReadOptions) -> Reading:
        notes = list(self.notes[options.sheet, options.relation])
        # Unless the user gave `--layout edges`, keep the checks that this option turns off.
        unasked = options.layout == "edges" and self.given.layout is None
        given = replace(options, layout=None) if unasked else options
        return clean(apply_layout(table, choose(table, options), given, notes), options, notes)

    def _retry(
        self, score: float, options: ReadOptions, table: Table | None, remedies: Iterable[Any]
    ) -> None:
        for rank, remedy in enumerate(remedies, 1):
            try:
                changed = replace(options, **remedy)
            except NetworkError:  # it contradicts an option that was given
                continue
            if changed != options:
                loss = 0.5 if "largest_component" in remedy else _REMEDY * rank
                self.add(score - loss, changed, None if _BEFORE_LAYOUT & {*remedy} else table)
