"""A file that is bad or ambiguous gets a message that names the cause and the way out."""

import gzip
import pickle

import pytest

import graph_surgery as gs
from graph_surgery.reading import limits
from graph_surgery.support.spelling import called_from

HEAD = "source,target,weight\na,b,1\n"
BOMB = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph>&a;</graph></graphml>'
PAIRS = ["1,2", "1,3", "2,3", "3,4", "4,2", "4,1"]
NUMBERED = "".join(f"{k},{pair}\n" for k, pair in enumerate(PAIRS, 1))


def listed(template):
    return "".join(template.format(*pair.split(",")) + "\n" for pair in PAIRS)


CASES = {
    "empty": ("", "empty"),
    "header only": ("source,target\n", "no edges"),
    "one column": ("a\nb\nc\n", "two names"),
    "two nodes": ("a,b\n", "three nodes"),
    "disconnected": ("a,b\nb,c\nx,y\n", "sizes 3, 2.*--largest-component"),
    "isolated by a zero": (HEAD + "b,c,1\nc,d,0\n", "sizes 3, 1"),
    "negative": (HEAD + "\nb,c,-2\n", "row 4 is negative.*--unweighted"),
    "missing": (HEAD + "b,c,\n", "row 3 is missing"),
    "missing, first row": ("a,b,NA\nb,c,1\nc,a,2\n", "row 1 is missing"),
    "missing, short row": ("a b 1\nb c\nc a 2\n", "row 2 is missing"),
    "missing, short first row": ("a b\nb c 1\nc a 2\n", "row 1 is missing"),
    "words": (HEAD + "b,c,often\n", "row 3 is not a finite number: 'often'"),
    "infinite": (HEAD + "b,c,1e999\n", "row 3"),
    "no name": (HEAD + "b,,1\n", "row 3"),
    "unquoted decimal comma": (HEAD + "b,c,0,5\n", "4 cells in row 3"),
    "unquoted blank": ("a b\nb c\nMary Ann c\n", "3 cells in row 3"),
    "open quote": (HEAD + 'b,"c,1\nc,d,1\n', "row 3"),
    "asymmetric": (HEAD + "b,c,1\nb,a,2\n", r"row 2\).*row 4\).*--symmetrize"),
    "asymmetric matrix": (",a,b,c\na,0,1,1\nb,1,0,0\nc,0,1,0\n", "asymmetric.*--symmetrize"),
    "directed": ("% asym unweighted\n1 2\n2 3\n", "--symmetrize"),
    "bipartite": ("% bip unweighted\n1 1\n1 2\n", "bipartite"),
    "time stamps": ("a b 1262454010\nb c 1262454011\n", "--unweighted.*--weight-column 3"),
    "two numbers": ("a b 1 5\nb c 2 6\n", "column 3, column 4"),
    "unknown column": ("from,to,distance\na,b,1\nb,c,2\n", "--weight-column distance"),
    "thousands": ('a,b,"1,234"\nb,c,5\n', "--decimal"),
    "matrix or list": ("1 2 3\n2 3 1\n3 1 2\n", "--layout"),
    "NA in a matrix": (",a,b,c\na,0,1,NA\nb,1,0,1\nc,NA,1,0\n", "row 2 is missing"),
    "labels differ": (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0\n", "labels differ"),
    "totals": (",a,b,c,Total\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nTotal,2,2,2,6\n", "no node"),
    "a column too many": (",a,b,c,d\na,0,2,3,1\nb,2,0,1,0\nc,3,1,0,0\n", "square"),
    "not square": ("0 2 2 1 0 3\n2 0 1 1 0 1\n2 1 0 4 0 1\n", "square"),
    "which columns": ("x,a,b\ny,b,c\nz,c,a\n", "--source-column"),
    "row numbers": (NUMBERED, "--source-column 2 --target-column 3"),
    "title or R's header": ("a,b\n" + NUMBERED, "title, or a header.*--header"),
    "a group first": ("Group,Male,Female,Count\n" + listed("1,{},{},2"), "--source-column"),
    "time first": (listed("2020 {} {}"), "--source-column"),
    "relation between": (listed("{} pp {}"), "--source-column"),
    "pandas' header": ("0,1,2\n" + listed("{},{},1.0"), "pandas.*--header"),
    "size line": ("4 6\n" + listed("{} {}"), "counts the nodes.*--header"),
    "body weight": ("from,to,days,Body weight\n" + listed("{},{},9,21"), "'Body weight', 'days'"),
    "durations": ("from,to,duration\n" + listed("{},{},0:04:00"), "row 2 is not a finite"),
    "failed look-up": (HEAD + "b,#N/A,1\n", "name is missing in row 3"),
    "last row lacks a partner": (HEAD + "b,c,1\n\nc,,\n", "name is missing in row 5"),
    "totals, any label": (",a,b,c,Σ\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nΣ,2,2,2,6\n", "no node"),
    "entities": (BOMB, "entities"),
    "deep xml": ("<graphml>" + "<a>" * 99, "nested"),
    "deep gml": ("graph [ " + "a [ " * 99, "nested"),
    "cut xml": ("<graphml><graph>", "cut short"),
    "cut gml": ("graph [ node [ id 1 ]", "GML"),
    "cut gzip": (gzip.compress(HEAD.encode())[:-9], "cut short"),
    "cut matrix market": (
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n",
        "holds 2",
    ),
    "huge pajek": ("*Vertices 2000000000\n", "limit.*GiB"),
    "huge matrix market": ("%%MatrixMarket matrix array real general\n9000000 9000000\n", "limit"),
    "pickle": (pickle.dumps([1]), "pickle"),
    "binary": (bytes(range(256)), "binary"),
    "broken workbook": (b"PK\x03\x04 and nothing", "damaged"),
}


@pytest.mark.parametrize("case", CASES)
def test_bad_files(tmp_path, case):
    content, cause = CASES[case]
    path = tmp_path / "net.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(gs.NetworkError, match=f"(?s)net.csv: .*({cause})"):
        gs.read_network(path)


def test_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(gs.NetworkError, match="Cannot open"):
            gs.read_network(path)


def test_the_size_limit_applies_after_decompression(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    (tmp_path / "big.gz").write_bytes(gzip.compress(b"a,b\n" * 2**20))
    with pytest.raises(gs.NetworkError, match="limit is 1 MiB after decompression"):
        gs.read_network(tmp_path / "big.gz")


def test_messages_spell_options_as_keywords(tmp_path):
    (tmp_path / "net.csv").write_text("a,b\nb,c\nx,y\n")
    with called_from("python"), pytest.raises(gs.NetworkError, match="largest_component=True"):
        gs.read_network(tmp_path / "net.csv")
