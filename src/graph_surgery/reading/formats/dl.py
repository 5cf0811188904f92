"""UCINET's DL: keywords and labels, then "data:" and one or more matrices or lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from graph_surgery.reading import limits
from graph_surgery.reading.decoding import Content
from graph_surgery.reading.listing import Links, Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.numerals import is_missing, parse_weights, presence
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.relations import choose_relation
from graph_surgery.reading.tables.grid import Grid, Row, Rows
from graph_surgery.support.errors import NetworkError

START = r"dl[\s,]+(n[rcm]?|format|diagonal|labels|row|col\w*)\b(\s*=|(?s:.*?)\bdata\s*:)"
_TOKEN = re.compile(r'"([^"]*)"|([^\s,=]+)')
_DATA = re.compile(r"\bdata\s*:|^[ \t]*data[ \t]*$", re.I | re.M)
_LABELS = re.compile(
    r"\b(?:(row|col|matrix|level)(?:umn)?\s+)?labels\s*(?:=?\s*(embedded)\s*:?|:)", re.I
)
_SHORT_FORMS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}
_FORMS = {*_SHORT_FORMS.values(), "nodelist1b"}
Entry = tuple[str, str, str, int]  # the labels of its row and column, its value, and its line


@dataclass
class _Header:
    """The keys of `sizes`, `labels` and `embedded` are "row", "col" and "level"."""

    form: str = "fullmatrix"
    diagonal: bool = True
    sizes: dict[str, int] = field(default_factory=lambda: {"level": 1})
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)

    def names(self, side: str) -> list[str]:
        """The labels, or else numbers. A square matrix may give its labels for one side only."""
        given = self.labels.get(side)
        if not given and side != "level" and self.sizes["row"] == self.sizes["col"]:
            given = self.labels.get("row") or self.labels.get("col")
        return given or [str(k + 1) for k in range(self.sizes[side])]


def read_dl(content: Content, options: ReadOptions, notes: list[Note]) -> Listing | Grid:
    data = _DATA.search(content.text)
    if not data:
        raise NetworkError('The DL file has no "data:". (A separate DATAFILE is not read.)')
    header = _header(re.sub(r"^[ \t]*(#|%|//).*", "", content.text[: data.start()], flags=re.M))
    lines = enumerate(
        content.text[data.end() :].split("\n"), content.text.count("\n", 0, data.end()) + 1
    )
    rows = [Row(number, cells) for number, line in lines if (cells := _tokens(line))]
    level = choose_relation(header.names("level"), options.relation, notes)
    listed = "list" in header.form
    entries = list((_listed if listed else _tabulated)(header, rows, level))
    down, across = header.names("row"), header.names("col")
    for names in (down, across):
        if len(set(names)) < len(names):
            raise NetworkError("The DL file gives two nodes the same label.")
    if options.layout == "incidence":
        return _grid(down, across, entries)
    if header.form.endswith("2") or set(down) != set(across):
        raise NetworkError(
            "This DL file has two modes: its rows and columns are different things. For groups "
            "and individuals, pass `--layout incidence`, with `--transpose` if the rows are the "
            "individuals."
        )
    entries = [e for e in entries if e[2] != "0" and not (e[0] == e[1] and is_missing(e[2]))]
    cells, places = [entry[2] for entry in entries], [entry[3] for entry in entries]
    weighted = not options.unweighted and (any(cells) or not listed)
    cells = [cell or "1" for cell in cells]
    weights = parse_weights(cells, places, "row", "point") if weighted else presence(cells)
    links = Links.named([e[0] for e in entries], [e[1] for e in entries], weights, places, down)
    listing = Listing("UCINET DL", links, "the entries" if weighted else None)
    if header.form == "fullmatrix":
        listing.direct_unless_triangular(options, notes)
    elif listed:
        # DL has no word for "undirected", and such ties are often typed in once.
        listing.directed = links.go_both_ways() or bool(options.symmetrize) or options.directed
        if not listing.directed:
            notes.append(Note("one way"))
    return listing


def _tokens(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _TOKEN.findall(text)]


def _header(text: str) -> _Header:
    header = _Header()
    keywords, *parts = _LABELS.split(text)
    _read_keywords(header, _tokens(keywords)[1:])
    for side, embedded, rest in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        sides = [side.lower().replace("matrix", "level")] if side else ["row", "col"]
        words = _tokens(rest)
        if embedded:
            header.embedded.update(sides)
        else:
            count = header.sizes.get(sides[0], len(words))
            if len(words) < count:
                raise NetworkError(f"The DL file has {len(words)} labels where {count} are due.")
            header.labels |= dict.fromkeys(sides, words[:count])
            words = words[count:]
        _read_keywords(header, words)
    if not {"row", "col"} <= set(header.sizes):
        raise NetworkError("The DL file does not give its size, as in N=5.")
    if any(len(labels) != header.sizes[side] for side, labels in header.labels.items()):
        raise NetworkError("The DL file's labels are not as many as its size says.")
    return header


def _read_keywords(header: _Header, tokens: list[str]) -> None:
    sides = {"n": ["row", "col"], "nr": ["row"], "nc": ["col"], "nm": ["level"]}
    words = (token.lower() for token in tokens)
    for word in words:
        if word in sides:
            size = next(words, "")
            if not re.fullmatch(r"0*[1-9]\d{0,17}", size):
                raise NetworkError(f"{word.upper()} in the DL file must be followed by a number.")
            limits.check_nodes(int(size))
            header.sizes |= dict.fromkeys(sides[word], int(size))
        elif word in ("absent", "present", "no", "yes"):
            header.diagonal = word in ("present", "yes")
        elif _SHORT_FORMS.get(word, word) in _FORMS:
            header.form = _SHORT_FORMS.get(word, word)
        elif word not in ("format", "diagonal", "diag"):
            raise NetworkError(
                f"The DL keyword or format {word.upper()!r} is not read. The formats that are: "
                f"{', '.join(sorted(_FORMS))}."
            )


def _tabulated(header: _Header, rows: list[Row], level: int) -> Iterator[Entry]:
    """The entries of a matrix. Cells are counted, since a row may span several lines."""
    cells = [(number, cell) for number, line in rows for cell in line if cell != "!"]
    height, width, levels = (header.sizes[side] for side in ("row", "col", "level"))
    gap = not header.diagonal
    if height != width and (gap or header.form != "fullmatrix"):
        raise NetworkError("Only a square DL matrix can be halved, or lack its diagonal.")
    count = height * width if header.form == "fullmatrix" else height * (height + 1) // 2
    body = count + height * (("row" in header.embedded) - gap)
    top = width * ("col" in header.embedded)
    # The labels on top may stand above every matrix, or above the first alone.
    repeated = len(cells) == levels * (top + body)
    if not repeated and len(cells) != top + levels * body:
        raise NetworkError(
            f"The DL file's size and format call for {levels * (top + body):,} entries, but it "
            f"holds {len(cells):,}."
        )
    start = top + level * (body + top * repeated)
    if top:
        header.labels["col"] = [cell for _, cell in cells[start - top if repeated else 0 :][:top]]
    stream = islice(cells, start, None)
    down, found = [], []
    for i in range(height):
        if "row" in header.embedded:
            down.append(next(stream)[1])
        span = {"lowerhalf": range(i + 1), "upperhalf": range(i, width)}.get(header.form)
        found += [(i, j, *next(stream)) for j in span or range(width) if i != j or not gap]
    if down:
        header.labels["row"] = down
    spelt = {name.upper(): name for name in header.names("row")}
    if len(spelt) == height:  # Labels in DL are not case-sensitive.
        header.labels["col"] = [spelt.get(name.upper(), name) for name in header.names("col")]
    down, across = header.names("row"), header.names("col")
    return ((down[i], across[j], cell, number) for i, j, number, cell in found)


def _listed(header: _Header, rows: list[Row], level: int) -> Iterator[Entry]:
    """Lists of edges or neighbours, with a "!" between one matrix and the next."""
    levels: list[list[Row]] = [[]]
    for row in rows:
        if row.cells == ["!"]:
            levels.append([])
        else:
            levels[-1].append(row)
    if any(levels[header.sizes["level"] :]) or len(levels) < header.sizes["level"]:
        raise NetworkError(
            f"The DL file declares NM={header.sizes['level']}, but its data have another number "
            'of parts, set apart by "!".'
        )
    down = _Side(header, "row")
    across = _Side(header, "col") if header.form.endswith("2") else down
    for position, (number, cells) in enumerate(levels[level], 1):
        if header.form == "nodelist1b":  # each row starts with its length
            if cells[0] != str(len(cells) - 1):
                raise NetworkError(f"Row {number} must start with the number of its neighbours.")
            cells = [str(position), *cells[1:]]
        source, targets, value = down.node(cells[0], number), cells[1:], ""
        if header.form.startswith("edgelist"):
            if len(cells) > 3:
                raise NetworkError(f"Row {number} must hold two nodes, and a value at most.")
            targets, value = cells[1:2], "".join(cells[2:])
        yield from ((source, across.node(cell, number), value, number) for cell in targets)
    header.labels |= {"row": down.names(), "col": across.names()}


class _Side:
    """Map the cells of a list to nodes. Labels in DL are not case-sensitive."""

    def __init__(self, header: _Header, side: str) -> None:
        self.size, self.embedded = header.sizes[side], side in header.embedded
        self.known = header.labels.get(side, []) if self.embedded else header.names(side)
        self.by_label = {name.upper(): name for name in self.known}

    def node(self, cell: str, number: int) -> str:
        if not self.embedded and re.fullmatch(r"\d{1,9}", cell) and 0 < int(cell) <= self.size:
            return self.known[int(cell) - 1]
        if cell.upper() not in self.by_label and len(self.by_label) >= self.size:
            raise NetworkError(f"{cell!r} in row {number} is none of the {self.size} nodes.")
        return self.by_label.setdefault(cell.upper(), cell)

    def names(self) -> list[str]:
        return list(self.by_label.values()) if self.embedded else self.known


def _grid(down: list[str], across: list[str], entries: list[Entry]) -> Grid:
    limits.check_cells(len(down) * len(across))
    values = {(i, j): cell or "1" for i, j, cell, _ in entries}
    rows = [["", *across], *([i, *(values.get((i, j), "0") for j in across)] for i in down)]
    return Grid("UCINET DL", Rows.of([Row(*row) for row in enumerate(rows)]), header=True)
