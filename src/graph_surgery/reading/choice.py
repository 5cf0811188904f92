"""Choose how to read a table, and decide whether to warn or to ask.

Every layout proposes readings, with scores. The best that may be assumed is taken, unless another
is far likelier. If another is about as likely, that is a warning. Otherwise the reader asks.
"""

from graph_surgery.reading.layouts.declarations import konect_kind
from graph_surgery.reading.layouts.fits import CERTAIN, HOPELESS, LIKELY, Fit
from graph_surgery.reading.layouts.registry import LAYOUTS, apply_layout
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.options import OBSERVATION_LAYOUTS, ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.header import split
from graph_surgery.reading.tables.hints import declared_ends, named_ends
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError

_FAR, _NEAR = 1.5, -0.5  # by how much another reading's score exceeds the assumed one's


def read_table(grid: Grid, options: ReadOptions, notes: list[Note]) -> Listing:
    """Choose a reading of the table, and list its links."""
    table = split(grid, options)
    return apply_layout(table, choose(table, options), options, notes)


def choose(table: Table, options: ReadOptions) -> Fit:
    """Choose the reading, with a doubt if another is about as likely. Raise if it is unclear."""
    found = fits(table, options)
    if table.question and not (found and found[0].options.layout == "matrix"):
        raise UnclearError(table.question, {"header": True}, {"header": False})
    if not found:
        paired = options.layout in (None, "edges", "events")
        raise NetworkError(str(Note("no pairs" if paired else "no individuals")))
    best = next((fit for fit in found if fit.assumed), None)
    if best is None or found[0].score > best.score + _FAR:
        observed = not options.layout and found[0].options.layout in OBSERVATION_LAYOUTS
        raise UnclearError(found[0].doubt or Note("observations" if observed else "which columns"))
    near = [fit for fit in found if fit is not best and fit.score > best.score + _NEAR]
    # Whether to count an edge list's repeats is asked once all its rows are known.
    near = [fit for fit in near if fit.options.layout != "events" or fit.ends != best.ends]
    if near and not best.doubt:
        doubt = Note("orientation" if near[0].options.transpose else "ambiguous")
        return best._replace(doubt=doubt)
    return best


def fits(table: Table, options: ReadOptions) -> list[Fit]:
    """The readings that suit the table and the options, the likeliest first."""
    if not table.rows:
        raise NetworkError("The file has a header, and lists no edges or observations below it.")
    found: list[Fit] = []
    for name in _possible(table, options):
        found += LAYOUTS[name].fit(table, options)
        if name == "matrix" and any(fit.score >= CERTAIN for fit in found):
            return found  # Only a matrix is symmetric, or has the same labels on both sides.
    if not options.group_column and not any(fit.score > LIKELY for fit in found):
        _refuse_positions(table)
    found = [fit for fit in found if options.layout or fit.assumed or fit.score > HOPELESS]
    return sorted(found, key=lambda fit: -fit.score)


def _possible(table: Table, options: ReadOptions) -> list[str]:
    """The layouts that the options, the format and the headings allow."""
    if options.layout:
        return [options.layout]
    if options.source_column is not None:
        return ["edges", "events", "sightings"]
    if konect_kind(table.grid) or declared_ends(table.names):
        return ["edges", "events"]
    names = ["matrix", "edges", "events"] if options.weight_column is not None else LAYOUTS
    excluded = ("matrix", "incidence") if named_ends(table.names) else ()
    return [name for name in names if name not in excluded]


def _refuse_positions(table: Table) -> None:
    """Refuse tracking data, which have coordinates in each row and no column of groups."""
    axes = [c for c in table.columns if c.role == "position" or c.name.lower() in ("x", "y")]
    axes = [c for c in axes if c.is_numeric and 2 * len(c.counts) > len(c.cells)]
    axes = [c for c in axes if c.kind == "real" or c.numbers.min() > 10_000]
    if len(axes) > 1 and not any(c.role == "group" and not c.is_unique for c in table.columns):
        raise NetworkError(str(Note("positions", x=axes[0].name, y=axes[1].name)))
