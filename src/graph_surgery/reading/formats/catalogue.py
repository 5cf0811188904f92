"""The formats, and how to recognise each by its content. The first that matches is used."""

import re
from collections.abc import Callable
from typing import NamedTuple

from graph_surgery.reading.decoding import Content
from graph_surgery.reading.formats import (
    delimited,
    dl,
    gexf,
    gml,
    graphml,
    matlab,
    matrix_market,
    node_link,
    numpy_files,
    other_workbooks,
    pajek,
    r_data,
    xlsx,
)
from graph_surgery.reading.formats.declared import Declared
from graph_surgery.reading.listing import Listing
from graph_surgery.reading.notes import Note
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.tables.grid import Grid
from graph_surgery.support.errors import NetworkError

Test = Callable[[Content], object]
Reader = Callable[[Content, ReadOptions, list[Note]], Listing | Declared | Grid]


class Format(NamedTuple):
    name: str
    fits: Test
    read: Reader


def _magic(pattern: bytes) -> Test:
    return lambda content: re.match(pattern, content.data, re.S)


def _member(pattern: str) -> Test:
    return lambda content: any(re.fullmatch(pattern, name) for name in content.members)


def _starts(pattern: str) -> Test:
    """A test for a pattern at the start of the text, after any comments."""
    return lambda content: re.match(rf"(?:(?:#|%|//).*\n\s*+)*?(?:{pattern})", content.start, re.I)


def _line(pattern: str) -> Test:
    return lambda content: re.search(rf"^[ \t]*(?:{pattern})", content.start, re.I | re.M)


def _root(tag: str) -> Test:
    prologue = r"(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*+(?:\[.*?\])?\s*>)\s*+)*+"
    return lambda content: re.match(rf"{prologue}<(\w+:)?{tag}\b", content.start, re.I | re.S)


def _refused(name: str, fits: Test, advice: str = "Save it as GraphML or CSV.") -> Format:
    def refuse(*_: object) -> Listing:
        raise NetworkError(f"This is {name}, which is not read. {advice}")

    return Format(name, fits, refuse)


def _is_lgl(content: Content) -> bool:
    """Recognise LGL: lines such as "# Ann", each followed by that node's neighbours."""
    parts = re.split(r"^# (\S+)[ \t]*$", content.start.rpartition("\n")[0], flags=re.M)
    lists = {
        head: [line.split() for line in body.split("\n") if line.strip()]
        for head, body in zip(parts[1::2], parts[2::2], strict=True)
    }
    rows = [(head, cells) for head, listed in lists.items() for cells in listed]
    if parts[0] or not rows or any(len(cells) > 2 for _, cells in rows):
        return False
    listed = {cells[0] for _, cells in rows}
    own = sum(head == cells[0] for head, cells in rows)
    return 2 * own < len(rows) and 2 * len(listed.intersection(lists)) >= max(len(lists) - 1, 2)


def _is_tgf(content: Content) -> bool:
    """Recognise TGF: a line for each node, then "#", and then edges between those nodes."""
    above, mark, below = content.text.partition("\n#\n")
    if not mark or content.start.startswith("#"):
        return False
    nodes = [line.split()[:2] for line in above.split("\n") if line.strip()]
    ids = {cells[0] for cells in nodes}
    edges = [line.split()[:2] for line in below[:20_000].split("\n") if line.strip()][:-1]
    # In an edge list with such a line, the second cells above it are other nodes.
    linked = any(cells[-1] in ids - {cells[0]} for cells in nodes[:50])
    declared = all(len(ends) == 2 and ids.issuperset(ends) for ends in edges)
    return len(ids) == len(nodes) > 2 and bool(edges) and declared and not linked


def _is_metis(content: Content) -> bool:
    """Recognise METIS: counts of nodes and edges, a code for weights, then lists of neighbours."""
    start = re.match(r"(?:%.*\n\s*)*+(\d{1,9})[ \t]+(\d{1,9})\b(.*)\n", content.start)
    code = start and re.fullmatch(r"(?:\s+([01]{1,3})(?:\s+(\d{1,3}))?)?\s*", start[3])
    if not start or not code or not 0 <= content.text.count("\n") - int(start[1]) < 100:
        return False
    nodes, edges = int(start[1]), int(start[2])
    sized, weighed, valued = map(int, (code[1] or "").zfill(3))
    lines = [line.split() for line in content.text.split("\n") if not line.startswith("%")]
    rows = list(filter(None, lines))[1:]
    own = nodes * (sized + weighed * int(code[2] or 1))
    # An edge list under its sizes has as many numbers, but two or three of them in every row.
    listed = len(rows) == edges and len(set(map(len, rows))) == 1
    return (
        not listed and len(rows) <= nodes and sum(map(len, rows)) == own + 2 * edges * (1 + valued)
    )


_UNPACK = "Unpack it first."
_FROM_R = "Save its table with write.csv."
_AS_V7 = "Save it with the option -v7."
FORMATS = (
    Format("xlsx", _member("xl/workbook.xml"), xlsx.read_xlsx),
    Format("ods", _member("content.xml"), other_workbooks.read_ods),
    Format("npz", _member(r".*\.npy"), numpy_files.read_npz),
    _refused("an xlsb workbook", _member("xl/workbook.bin"), "Save it as xlsx."),
    _refused("a zip archive", _magic(rb"PK\x03\x04"), _UNPACK),
    Format("xls", _magic(rb"\xd0\xcf\x11\xe0"), other_workbooks.read_xls),
    Format("npy", _magic(rb"\x93NUMPY"), numpy_files.read_npy),
    _refused("a MATLAB 7.3 file", _magic(rb"MATLAB 7\.3"), _AS_V7),
    _refused("Octave's binary format", _magic(rb"Octave-1-[LB]"), _AS_V7),
    _refused(
        "a MATLAB 4 file",
        _magic(rb"[\x00-\x34]\0{3}.{8}[\0\x01]\0{3}.\0{3}[A-Za-z]\w*\0"),
        _AS_V7,
    ),
    Format("MATLAB", _magic(rb"MATLAB 5\.0 MAT"), matlab.read_matlab),
    _refused(
        "a pickle", _magic(rb"\x80[\x02-\x05]|(ccopy_reg|cnetworkx\S*)\n"), "It could run code."
    ),
    _refused("a 7z or RAR archive", _magic(rb"7z\xbc\xaf|Rar!\x1a"), _UNPACK),
    _refused("a Zstandard archive", _magic(rb"\x28\xb5\x2f\xfd"), _UNPACK),
    _refused("a tar archive", _magic(rb".{257}ustar[\x00 ]"), _UNPACK),
    Format("R data", _magic(r_data.START), r_data.read_r_data),
    _refused("an HDF5 file", _magic(rb"\x89HDF")),
    _refused("a Parquet or Arrow file", _magic(rb"PAR1\x15|ARROW1\x00")),
    _refused("an SQLite database", _magic(rb"SQLite format")),
    _refused("a graph-tool .gt file", _magic("⛾ gt".encode())),
    _refused("rich text (RTF)", _magic(rb"\{\\rtf"), "Save it as plain text."),
    _refused("a PDF", _magic(rb"%PDF-")),
    # The rest are text.
    Format("GraphML", _root("graphml"), graphml.read_graphml),
    Format("GEXF", _root("gexf"), gexf.read_gexf),
    _refused("XGMML", _root("graph")),
    _refused("HTML", _root("html"), "Download the file itself, not the page about it."),
    _refused(
        "XML, but neither GraphML nor GEXF", _starts(r"<(\?xml|!|[\w:]+( [^<>]*)?>\s*<\w+[\s>])")
    ),
    Format("Matrix Market", _starts(r"%+\s*MatrixMarket"), matrix_market.read_matrix_market),
    Format("Pajek", _line(r"\* *vertices\b"), pajek.read_pajek),
    Format("GML", gml.is_gml, gml.read_gml),
    Format("UCINET DL", _starts(dl.START), dl.read_dl),
    _refused("JSON Lines", _starts(r'\{".*\}[ \t]*\n\{"')),
    Format("JSON", _starts(node_link.START), node_link.read_json),
    _refused("DOT", _starts(r'(/\*(?s:.*?)\*/\s*)?(strict\s+)?(di)?graph\b\s*(".*"|\w*)\s*\{')),
    _refused("GDF", _line("(node|edge)def>")),
    _refused("LGL", _is_lgl),
    _refused("networkx's multiline adjacency list", _starts(r"(\S+ \d+\n)++\S+ \{.*\}\n")),
    _refused("a Markdown table", _starts(r"\|.*\n\|[ :]*--[-|: ]*\n")),
    _refused(
        "Octave's text format with several variables",
        lambda content: (
            content.start.startswith("# Created by Octave") and content.text.count("\n# name: ") > 1
        ),
        _AS_V7,
    ),
    _refused("R code, as dput writes it", _starts(r"(\S+ <-\s+)?structure\("), _FROM_R),
    _refused(
        "a printout of Python's tuples or lists",
        _starts(r"(\[?[(\[][^()[\]\n]*,[^()[\]\n]*[)\]],?[ \t]*\n\s*){2}|\[\([^()]*\), \("),
        "Remove its brackets and quotation marks, and leave one edge or group to a line.",
    ),
    _refused("a matrix as R prints it", _starts(r"\[,1\] +\[,2\]"), _FROM_R),
    _refused("sna's NOS", _starts(r"\d+\n(\d+) \1\n([01] ){5,}[01]\n")),
    _refused("a SYLK or DIF sheet", _starts(r"ID;P.*\n[A-Z];|TABLE\n0,1\n"), "Save it as xlsx."),
    _refused("METIS", _is_metis),
    _refused("LEDA", _starts(r"LEDA\.GRAPH")),
    _refused("Tulip's TLP", _starts(r"\(tlp\s")),
    _refused("NetDraw's VNA", _line(r"\*(node|tie) (data|properties)")),
    _refused("Network Workbench's NWB", _line(r"\*(un)?directededges")),
    _refused("DIMACS", _starts(r"(c\b.*\n\s*)*p (edges?|col|sp|max|min|tw) +\d+ +\d+\s*\n")),
    _refused("TGF", _is_tgf),
    _refused("graph6 or sparse6", _starts(">>(di)?(graph|sparse)6<<")),
    _refused("Harwell-Boeing", _starts(r".*\n[ \d]+\n[rcpi][suhzr][ae] +\d+ +\d+ +\d+")),
    _refused("YAML", _starts(r"---\s*\n\w+:|!!python/|(nodes|edges|links):\s*\n\s*- ")),
    _refused("a Git LFS pointer", _starts("version https://git-lfs"), "Fetch the file itself."),
    Format("text", lambda content: True, delimited.read_delimited),
)


def format_of(content: Content) -> Format:
    return next(one for one in FORMATS if one.fits(content))
