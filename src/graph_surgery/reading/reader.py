"""One reader for the library, the command and config.yaml. A file's content decides its format."""

import gc
import inspect
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import networkx as nx
import pandas as pd

from graph_surgery.reading.choice import choose, read_table
from graph_surgery.reading.cleaning import Reading, clean
from graph_surgery.reading.decoding import Content, read_bytes
from graph_surgery.reading.formats.catalogue import format_of
from graph_surgery.reading.formats.data_frames import frame_grid
from graph_surgery.reading.interactions import settled
from graph_surgery.reading.layouts.registry import carry_out
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note, UnclearError
from graph_surgery.reading.offers import Loader, Offer, Trials
from graph_surgery.reading.options import OBSERVATION_LAYOUTS, OPTIONS, Column, ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.reading.tables.header import split
from graph_surgery.reading.tables.selection import chosen_rows, labels_of
from graph_surgery.reading.tables.table import Table
from graph_surgery.support.errors import NetworkError, suggestion, warn

Source: TypeAlias = Path | pd.DataFrame
_SWITCHES = {name for name, option in OPTIONS.items() if "boolean" in option.types}


def read_network(
    path: "str | os.PathLike[str] | pd.DataFrame",
    *,
    directed: bool = False,
    quiet: bool = False,
    **options: Any,
) -> nx.Graph:
    """Read a network from a file or a DataFrame, and say on standard error what was read.

    Tables (as text, xlsx, xls or ods), R data, GraphML, GML, GEXF, Pajek, UCINET DL, node-link
    JSON, Matrix Market, MATLAB and numpy files are told apart by their content, compressed or not.
    A column is given by its heading, or by its number from 1, and several values as a list.

    Parameters
    ----------
    path
        The file, or a DataFrame that holds a table.
    directed
        Keep each tie's direction, for ``interactions=``. The result is a DiGraph, which need not
        be connected. Ties that have no direction, as in groups, go both ways.
    quiet
        Say nothing on standard error. Doubts about the reading are still raised as warnings.
    {options}

    Returns
    -------
    networkx.Graph
        Connected, with strings as node names. Its edges have a ``weight`` if the file has.

    Raises
    ------
    NetworkError
        If the file is unreadable or ambiguous, or holds no usable network. The message names the
        cause, the row, and the option that settles it.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "edges.csv")
    ...     _ = file.write_text("from;to;weight\\nAnn;Bo;0,5\\nBo;Cy;2\\n")
    ...     list(read_network(file).edges(data="weight"))
    [('Ann', 'Bo', 0.5), ('Bo', 'Cy', 2.0)]
    """
    for name in options.keys() - OPTIONS.keys():
        raise TypeError(f"read_network() has no option {name!r}. {suggestion(name, OPTIONS)}")
    if not isinstance(path, str | os.PathLike | pd.DataFrame):
        raise NetworkError(
            f"read_network takes the path of a file, or a DataFrame, not a {type(path).__name__}. "
            "The other functions take a graph or a matrix as it is."
        )
    source = path if isinstance(path, pd.DataFrame) else Path(path).expanduser()
    name = "the DataFrame" if isinstance(path, pd.DataFrame) else str(path)
    place = f"In {name}" if isinstance(path, pd.DataFrame) else name
    try:
        reading = read(source, ReadOptions(directed=directed, **options))
    except NetworkError as error:
        raise NetworkError(f"{place}: {with_keywords(str(error), '{}={}')}") from error.__cause__
    if not quiet:
        plain = replace(reading, remarks=[note for note in reading.remarks if not note.is_doubt])
        print(account(name, plain), file=sys.stderr)
    for note in reading.remarks:
        if note.is_doubt:
            warn(f"{place}: {with_keywords(str(note), '{}={}')}")
    return reading.graph


def _declare_options(function: Any) -> None:
    """Show the options as keywords, in the function's signature and in its docstring."""
    signature = inspect.signature(function)
    own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=getattr(ReadOptions, name))
        for name in OPTIONS
    ]
    function.__signature__ = signature.replace(parameters=[*own, *keywords])
    entries = "\n".join(f"{name}\n    {option.help}" for name, option in OPTIONS.items())
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", entries)


_declare_options(read_network)


def read(source: Source, options: ReadOptions) -> Reading:
    """The graph in a file. A question, or a doubt, comes with the readings that were tried."""
    notes: list[Note] = []
    with _collector_paused():
        opened = _opened(source, options, notes)
        if options.inherited:
            options = settled(partial(_parsed, opened), options)
        try:
            found = _parsed(opened, options, notes)
        except UnclearError as error:
            raise _with_offers(error, partial(_parsed, opened), options) from None
        if isinstance(found, Listing):
            return clean(found, options, notes)
        reload = _reloading(found, notes)
        try:
            reading = clean(read_table(found, options, notes), options, notes)
        except NetworkError as error:
            error.args = (" ".join([*(str(n) for n in notes if n.is_doubt), str(error)]),)
            raise _with_offers(error, reload, options) from error.__cause__
        doubts = [note for note in notes if note.is_doubt and not note.is_slip]
        if doubts and not options.inherited:  # whose flags would act on the network too
            doubts[-1].others = list(map(str, Trials(reload, options).run(reading)))
            if not doubts[-1].others and doubts[-1].code == "ambiguous":
                notes.remove(doubts[-1])
        return reading


def _reloading(grid: Grid, notes: list[Note]) -> Loader:
    """A loader that gives a table which is loaded already, with the notes on it so far."""
    said = list(notes)

    def load(_: ReadOptions, fresh: list[Note]) -> Grid:
        fresh[:] = said
        return grid

    return load


def _with_offers(error: NetworkError, load: Loader, options: ReadOptions) -> NetworkError:
    """A fault in the data is only reported, unless the table may be another kind of table."""
    trials = Trials(load, options, near=not isinstance(error, UnclearError))
    if offers := trials.run():
        return NetworkError("\n  ".join([f"{error} These readings work:", *map(str, offers)]))
    for tried, cause in trials.failures if isinstance(error, UnclearError) else ():
        if not str(error).endswith(str(cause)) and not getattr(cause, "remedies", ()):
            return NetworkError(f"{error} The reading {shlex.join(tried.flags())} fails: {cause}")
    return error


def readings(source: Source, options: ReadOptions) -> list[Offer]:
    """The ways to read a file that give a network, the likeliest first."""
    opened = _opened(source, options, [])
    trials = Trials(partial(_parsed, opened), options)
    with _collector_paused():
        offers = trials.run()
    if not offers:
        read(source, options)  # which says why
    return offers


def table_in(source: Source, options: ReadOptions) -> Table | None:
    """The file's table with its header, if it holds one, and no question comes before that."""
    with suppress(UnclearError):
        if isinstance(found := _load(source, options, []), Grid):
            return split(found, options)
    return None


def read_by(source: Source, options: ReadOptions, by: Column) -> dict[str, Reading | NetworkError]:
    """For each value of a column, or of COLUMN:year, its network, or why there is none."""
    common: list[Note] = []
    grid = _load(source, options, common)
    if not isinstance(grid, Grid):
        raise NetworkError("--by needs a table, with a column to divide its rows by.")
    try:
        table = split(grid, options)
        fit = choose(table, options)
    except UnclearError as error:
        raise _with_offers(error, _reloading(grid, common), options) from None
    if fit.options.layout == "matrix" or options.transpose:
        raise NetworkError("--by divides rows that are edges or observations, and these are not.")
    table = table.take(chosen_rows(table, options, common))
    codes, values = labels_of(table, by, "--by")
    # The rows are chosen already, and an individual to exclude need not be in every part.
    part = replace(options, where=())
    fit = fit._replace(options=replace(fit.options, where=()))
    found: dict[str, Reading | NetworkError] = {}
    for code, value in enumerate(values):
        notes = list(common)
        try:
            listing = carry_out(table.take(codes == code), fit, part, notes)
            absent = {*options.exclude} & {*table.rows.words} - {*listing.links.nodes}
            present = replace(part, exclude=tuple(set(options.exclude) - absent))
            found[value] = clean(listing, present, notes)
        except NetworkError as error:
            found[value] = error
    return found


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Searching a million new rows and edges for cycles takes longer than making them."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def read_listing(source: Source, options: ReadOptions, notes: list[Note]) -> Listing:
    """The links in a file, as it lists them."""
    found = _load(source, options, notes)
    return read_table(found, options, notes) if isinstance(found, Grid) else found


def _load(source: Source, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    return _parsed(_opened(source, options, notes), options, notes)


def _opened(source: Source, options: ReadOptions, notes: list[Note]) -> Content | Grid:
    if isinstance(source, pd.DataFrame):
        return frame_grid(source)
    return Content(read_bytes(source), options.encoding, notes)


def _parsed(content: Content | Grid, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    if isinstance(content, Grid):
        return content
    kind = format_of(content)
    found = kind.read(content, options, notes)
    countable = isinstance(found, Grid) or (options.layout == "events" and kind.lists_edges)
    if options.layout in OBSERVATION_LAYOUTS and not countable:
        raise NetworkError(
            f"This is {kind.name}, and no table that --layout {options.layout} fits."
        )
    by_rows = options.where or (options.block, options.within) != (None, None)
    if by_rows and isinstance(found, Listing) and not found.has_columns:
        raise NetworkError(
            f"This is {kind.name}, with no columns for --where, --block or --within."
        )
    return found


def account(name: object, reading: Reading) -> str:
    """What was read, for standard error."""
    return "\n  ".join([f"Read {name}: {reading.summary()}", *reading.notes])


def with_keywords(message: str, template: str) -> str:
    """Add how the command's options in a message are spelt in Python or in config.yaml."""
    spelt = [
        template.format("header", False)
        if name == "no_header"
        else template.format(name, True if name in _SWITCHES else "…")
        for word in dict.fromkeys(re.findall(r"(?<!\S)--([a-z][a-z-]+)", message))
        for name in [word.replace("-", "_")]
    ]
    place = "In Python, pass" if "=" in template else "In the config, write"
    gap = "\n" if "\n" in message else " "
    return f"{message}{gap}{place} {' / '.join(spelt)}." if spelt else message
