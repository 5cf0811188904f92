"""Observations in every layout give the network that the definitions give."""

import copy
import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graph_surgery as gs
from graph_surgery.reading.observations.record import observations_of
from graph_surgery.support import memory

NAMES = ["Ada", "Bex", "Zoë", "007", "7", "Mary Ann", "Gus"]
GROUPS = [[0, 1], [0, 1, 2], [2, 3], [3, 4], [3, 4, 5], [5, 6], [0, 6], [0, 1], [5, 6], [2]]
FLOCKS = [[NAMES[k] for k in group] for group in GROUPS]


def by_definition(groups, index="sri", times=None):
    times = np.ones(len(groups)) if times is None else times

    def holding(*names):
        return sum(t for t, group in zip(times, groups, strict=True) if set(names) <= set(group))

    found = {}
    for a, b in combinations(sorted({name for group in groups for name in group}), 2):
        if x := holding(a, b):
            each = holding(a) + holding(b)
            found[frozenset((a, b))] = {"sri": x / (each - x), "hwi": 2 * x / each, "count": x}[
                index
            ]
    return found


def weights(graph):
    return {frozenset(ends): weight for *ends, weight in graph.edges(data="weight", default=1)}


def lines(rows, sep=","):
    return "".join(sep.join(map(str, row)) + "\n" for row in rows)


def long(groups):
    return [(k, name) for k, group in enumerate(groups, 1) for name in group]


def padded(groups, filler=""):
    return [[*group, *[filler] * (7 - len(group))] for group in groups]


def marks(groups, yes=1, no=0):
    return [[yes if name in group else no for name in NAMES] for group in groups]


def numbered(rows, label="{}"):
    return [[label.format(k), *row] for k, row in enumerate(rows, 1)]


def across(rows):
    return [[name, *row] for name, row in zip(NAMES, zip(*rows, strict=True), strict=True)]


def counting(stem, count):
    return [f"{stem}{k + 1}" for k in range(count)]


SIGHTINGS, MEMBERS, INCIDENCE = ({"layout": one} for one in ("sightings", "groups", "incidence"))
WRITERS = {
    "sightings": (lambda g: lines([("Group", "ID"), *long(g)]), SIGHTINGS),
    "sightings, text only": (
        lambda g: "Flocks of 2021\n\nBird;Flock\n" + lines(((n, f"f{k}") for k, n in long(g)), ";"),
        SIGHTINGS,
    ),
    "sightings, no header": (
        lambda g: lines(long(g), "\t"),
        SIGHTINGS | {"individual_column": 2, "group_column": 1},
    ),
    "sightings, date and place": (
        lambda g: "wann,wo,wer\n" + lines((f"d{k // 2}", f"s{k % 2}", n) for k, n in long(g)),
        SIGHTINGS | {"individual_column": "Wer", "group_column": ["wann", "wo"]},
    ),
    "sightings, from R": (
        lambda g: (
            '"ID" "group"\n' + lines(numbered([(f'"{n}"', k) for k, n in long(g)], '"{}"'), " ")
        ),
        SIGHTINGS,
    ),
    "sightings, repeats and gaps": (
        lambda g: lines([("Group", "ID"), *long(g), *long(g)[:2], (1, "NA"), ("", "Ada")]),
        SIGHTINGS | {"skip_incomplete": True},
    ),
    "sightings, groups as floats": (
        lambda g: lines(
            [("Group", "ID"), *((k * [1, 1.0][m % 2], n) for m, (k, n) in enumerate(long(g)))]
        ),
        SIGHTINGS,
    ),
    "sightings, totals": (lambda g: lines([("Group", "ID"), *long(g), ("Total", 99)]), SIGHTINGS),
    "groups": (lines, MEMBERS | {"individual_column": 1, "header": False}),
    "groups, labelled": (lambda g: lines(numbered(g, "G{}")), MEMBERS | {"group_column": 1}),
    "groups, numbered columns": (
        lambda g: lines(
            [["Size", "Observer", *counting("Bird", 7), "Notes"]]
            + [[7, "Jo", *row, "rain"] for row in padded(g)]
        ),
        MEMBERS,
    ),
    "groups, from R": (
        lambda g: lines([["", *counting("V", 7)], *numbered(padded(g, "NA"))]),
        MEMBERS,
    ),
    "groups, from pandas": (lambda g: lines([["", *range(7)], *numbered(padded(g))]), MEMBERS),
    "groups, one heading": (lambda g: "Date,Members\n" + lines(numbered(g, "{}/5/2021")), MEMBERS),
    "groups, in one cell": (
        lambda g: "Group,Members\n" + lines(numbered([["; ".join(group)] for group in g])),
        MEMBERS,
    ),
    "incidence": (lambda g: lines([["", *NAMES], *numbered(marks(g))]), INCIDENCE),
    "incidence, no labels": (lambda g: lines([NAMES, *marks(g, "TRUE", "FALSE")]), INCIDENCE),
    "incidence, from R": (lambda g: lines([NAMES, *numbered(marks(g))], "\t"), INCIDENCE),
    "incidence, ticked": (
        lambda g: (
            "Flocks\n"
            + lines([["Date", "Site", *NAMES, "Total"]])
            + lines(["1/5/2021", 1, *row, row.count("x")] for row in marks(g, "x", ""))
        ),
        INCIDENCE,
    ),
    "incidence, transposed": (
        lambda g: lines([["Bird", *counting("Day ", len(g))], *across(marks(g))]),
        INCIDENCE | {"transpose": True},
    ),
}


@pytest.mark.parametrize("writer", WRITERS)
@given(
    st.lists(st.lists(st.sampled_from(NAMES), min_size=1, unique=True), max_size=6),
    st.sampled_from(["sri", "hwi", "count"]),
)
def test_any_groups_in_any_layout(read, writer, more, index):
    write, options = WRITERS[writer]
    groups = FLOCKS + more
    graph = read(write(groups), index=index, **options)
    assert weights(graph) == pytest.approx(by_definition(groups, index), rel=1e-14)
    times = np.random.default_rng(0).exponential(size=len(groups))
    assert resampled(graph, times) == pytest.approx(by_definition(groups, index, times))


def resampled(graph, times):
    matrix = observations_of(graph).reweighted(times)
    assert matrix.has_sorted_indices
    assert abs(matrix - matrix.T).max() == 0
    return weights(nx.relabel_nodes(nx.Graph(matrix), dict(enumerate(graph))))


def pairs(**given):
    return {frozenset(pair): weight for pair, weight in given.items()}


LOG = "actor,receiver,n\nx,y,1\na,b,2\nb,a,3\na,b,1\nb,c,4\nc,b,1\nc,c,5\n"
TIMES = [9, 1, 2, 4, 8, 16, 32]


@pytest.mark.parametrize(
    ("options", "plain", "again"),
    [
        ({}, pairs(ab=3, bc=2, c=1), pairs(ab=7, bc=24, c=32)),
        ({"weight_column": "n"}, pairs(ab=6, bc=5, c=5), pairs(ab=12, bc=48, c=160)),
        ({"drop_self_loops": True}, pairs(ab=3, bc=2), pairs(ab=7, bc=24)),
        ({"symmetrize": "max"}, pairs(ab=2, bc=1, c=1), pairs(ab=5, bc=16, c=32)),
        ({"symmetrize": "min"}, pairs(ab=1, bc=1, c=1), pairs(ab=2, bc=8, c=32)),
        ({"symmetrize": True}, pairs(ab=1.5, bc=1, c=1), pairs(ab=3.5, bc=12, c=32)),
        ({"unweighted": True}, pairs(ab=1, bc=1, c=1), pairs(ab=1, bc=1, c=1)),
    ],
)
def test_events(read, options, plain, again):
    graph = read(LOG, layout="events", largest_component=True, **options)
    # The first row is outside the component, and the last is a self-loop.
    times = TIMES[1:-1] if "drop_self_loops" in options else TIMES[1:]
    assert weights(graph) == plain == resampled(graph, np.ones(len(times)))
    assert resampled(graph, times) == again


@pytest.mark.parametrize(
    "text",
    [
        "a b c\nb a\nc d\nd\n",
        "# networkx\na: b c\nb: a\nc: d\nd:\n",
        "Friend 2,Friend 1,Name\nb,c,a\na,,b\nd,,c\n,,d\n",
        "Values,,\nName,Friend 1,Friend 2\na,b,c\nb,a,\nc,d,\nd,,\n",
        "a: b, c\nb: a\nc: d\nd:\n",
        "Name,Friend 1,Friend 2\na,b,c\nb,a,\nc,d,NA\nd,,\n",
        'node,neighbours\na,"b, c"\nb,a\nc,d\nd,\n',
    ],
)
def test_adjacency(read, text):
    graph = read(text, layout="adjacency")
    assert weights(graph) == pairs(ab=1, ac=1, cd=1) == resampled(graph, np.ones(4))
    assert resampled(graph, [1, 2, 4, 8]) == pairs(ab=1.5, ac=1, cd=4)


def test_resampling_follows_the_cleaning(read):
    groups = [["Hal", "Ivy"], *FLOCKS, ["Jo"]]
    text = lines([("Group", "ID"), *long(groups)])
    graph = read(text, layout="sightings", largest_component=True)
    times = np.arange(10.0) % 4  # The first and the last group are not used.
    assert resampled(graph, times) == pytest.approx(by_definition(FLOCKS, times=times))
    graph = read(text, layout="sightings", largest_component=True, unweighted=True)
    assert resampled(graph, times + 1) == weights(graph) == dict.fromkeys(by_definition(FLOCKS), 1)
    with pytest.raises(gs.NetworkError, match="10 multipliers"):
        observations_of(graph).reweighted(times[1:])


def test_the_graph_carries_its_observations_until_it_changes(read, tmp_path):
    graph = read(lines(FLOCKS), layout="groups")
    for twin in (graph.copy(), copy.deepcopy(graph), pickle.loads(pickle.dumps(graph))):
        assert observations_of(twin).count == len(FLOCKS)
    for write in (nx.write_graphml, nx.write_gml, nx.write_gexf):
        write(graph, tmp_path / "saved")
        saved = gs.read_network(tmp_path / "saved")
        assert weights(saved) == weights(graph)
        assert observations_of(saved) is None
    assert observations_of(graph.subgraph(NAMES[:4])) is None
    graph["Ada"]["Bex"]["weight"] += 0.1
    assert observations_of(graph) is None


def test_a_huge_group_is_refused_at_once(read, monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 2**32)
    with pytest.raises(gs.NetworkError, match=r"group of 30,000 individuals.*GiB"):
        read("group,id\n" + lines((1, f"b{k}") for k in range(30_000)), layout="sightings")


def test_skipped_rows_are_counted(read, capsys):
    read("from,to\na,b\nb,NA\n,c\nb,c\n", layout="events", skip_incomplete=True)
    assert "Incomplete rows skipped: 2, the first being row 3." in capsys.readouterr().err


def test_na_is_a_name_among_two_letter_codes(read):
    assert set(read("AB,NA\nNA,CD\nCD,AB\n", layout="events")) == {"AB", "NA", "CD"}
    assert set(read("ab,na\nna,cd\ncd,ab\n", layout="events")) == {"ab", "na", "cd"}
    assert set(read("Ada,Na\nNa,Bex\nBex,Ada\n", layout="events")) == {"Ada", "Na", "Bex"}


def test_the_advice_to_skip_says_that_it_drops_a_code_like_na(read):
    with pytest.raises(gs.NetworkError, match="also drops the rows of 'NA'"):
        read("from,to\nAB,NA\nNA,CD\nCD,AB\nAB,\n", layout="events")


def test_a_column_of_unidentified_individuals_is_no_node(read, capsys):
    text = "Ada,Bex,Cyd,unringed\n1,1,0,1\n0,1,1,1\n"
    with pytest.raises(gs.NetworkError, match=r"'unringed'.*--skip-incomplete"):
        read(text, layout="incidence")
    graph = read(text, layout="incidence", skip_incomplete=True)
    assert sorted(graph.edges(data="weight")) == [("Ada", "Bex", 0.5), ("Bex", "Cyd", 0.5)]
    assert "skipped: 'unringed'" in capsys.readouterr().err
    assert set(read("AB,NA,CD\n1,1,0\n0,1,1\n", layout="incidence")) == {"AB", "NA", "CD"}


@pytest.mark.parametrize("word", ["na", "UNID", "unringed", "Unmarked", "missing", "???", "—"])
def test_unidentified_individuals_never_become_one_node(read, word):
    rows = [(1, "Ada"), (1, "Bex"), (1, word), (2, "Bex"), (2, "Cyd"), (2, word)]
    text = "group,id\n" + lines(rows)
    with pytest.raises(gs.NetworkError, match=r"row 4.*--skip-incomplete"):
        read(text, layout="sightings")
    graph = read(text, layout="sightings", skip_incomplete=True)
    assert sorted(graph.edges(data="weight")) == [("Ada", "Bex", 0.5), ("Bex", "Cyd", 0.5)]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("from,to\nAda,Bex\nBex,NA\n", {"layout": "events"}, "row 3.*--skip-incomplete"),
        ("Group,ID\n1,a\n,b\n2,b\n,c\n", SIGHTINGS, "same as above.*fill it in.$"),
        ("1,a\n1,b\n2,b\n2,c\n", SIGHTINGS, "--individual-column 2 --group-column 1"),
        ("Group,ID\n1,a\n2,b\n3,c\n", SIGHTINGS | {"group_column": 1}, "nobody was seen"),
        ('Group,ID\n1,a\n1,b\n2,"a, b"\n2,c\n', SIGHTINGS, "row 4 lists several"),
        (",a,b,c\n1,1,2,0\n2,0,1,1\n3,1,1,1\n", INCIDENCE, "Row 2 has '2' under 'b'"),
        (",a,b,c\n1,1,NA,0\n2,0,1,1\n", INCIDENCE, "Write 0.*--skip-incomplete"),
        (",a,b,a\n1,1,1,0\n2,0,1,1\n", INCIDENCE, "two individuals named 'a'"),
        ("a,b\nb,c\n", {"index": "sri"}, "--index goes with --layout sightings"),
        ("a,b\nb,c\n", SIGHTINGS | {"transpose": True}, "--layout incidence"),
        ("a,b\nb,c\n", MEMBERS | {"weight_column": 3}, "--layout edges or events"),
        ("a,b\nb,c\n", MEMBERS | {"index": "hw"}, "Did you mean 'hwi'"),
    ],
)
def test_bad_observations(read, text, options, cause):
    with pytest.raises(gs.NetworkError, match=cause):
        read(text, **options)
