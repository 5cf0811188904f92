"""Choosing rows and individuals, labelling observations, counts, directions and attributes."""

import inspect
import json
import subprocess
import sys

import jsonschema
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graph_surgery as gs
from graph_surgery.reading.conditions import Condition
from graph_surgery.reading.node_values import read_node_attributes
from graph_surgery.reading.observations.record import observations_of
from graph_surgery.reading.options import OPTIONS, ReadOptions
from graph_surgery.reading.reader import read as read_source
from graph_surgery.reading.reader import read_by
from graph_surgery.support.options import json_schema

LOG = pd.DataFrame(
    [
        ["2030-12-31 23:10", "a", "b", "groom", 30.0],
        ["2031-01-01 07:00", "b", "a", "groom", 5.5],
        ["2031-01-01 07:40", "b", "c", "play", 60.0],
        ["2031-01-01 09:00", "c", "d", "groom", None],
        ["2031-02-01 09:00", "d", "a", "threat", 0.0],
        ["2031-02-01 10:00", "a", "c", "groom", 9.0],
    ],
    columns=["date", "actor", "receiver", "beh", "duration"],
)
GROUPS = ["ab", "abc", "cd", "dx", "bd"]
DAYS = ["1/2/2031", "1/2/2031", "2/2/2031", "3/2/2031", "3/2/2031"]
SHEETS = {
    "sightings": pd.DataFrame(
        [(DAYS[k], k, one) for k, group in enumerate(GROUPS) for one in group],
        columns=["date", "group", "id"],
    ),
    "groups": pd.DataFrame({"date": DAYS, "members": list(map("; ".join, GROUPS))}),
    "incidence": pd.DataFrame({"date": DAYS} | {n: [int(n in g) for g in GROUPS] for n in "abcdx"}),
}


def ties(graph):
    name = "".join if graph.is_directed() else lambda ends: "".join(sorted(ends))
    return {name(ends): weight for *ends, weight in graph.edges(data="weight", default=1)}


def rebuilt(graph):
    seen = observations_of(graph)
    return seen.reweighted(np.ones(seen.count)).toarray()


def test_one_definition_gives_the_keywords_and_the_schema():
    assert set(OPTIONS) < set(inspect.signature(gs.read_network).parameters)
    described = " ".join(gs.read_network.__doc__.split())
    assert all((option.in_python or option.help) in described for option in OPTIONS.values())
    entry = {"layout": "sightings", "group_column": ["a", 2], "where": "x=1", "symmetrize": True}
    jsonschema.validate(entry, {"properties": json_schema(OPTIONS)})
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"min_sightings": "many"}, {"properties": json_schema(OPTIONS)})
    with pytest.raises(TypeError, match="Did you mean 'layout'"):
        gs.read_network(LOG, layuot="events")


def test_the_options_need_no_numerical_library():
    code = "import sys, graph_surgery.cli.inspection; print({'numpy', 'pandas'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_whole_numbers_may_be_floats():
    options = ReadOptions(
        layout="sightings", group_column=[1.0, "x"], min_sightings=2.0, exclude=7.0
    )
    assert options.flags()[2:] == [
        *("--group-column", "1", "--group-column", "x", "--exclude", "7", "--min-sightings", "2")
    ]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("beh=groom", {"ab": 1, "ba": 1, "cd": 1, "ac": 1}),
        ("beh != groom, play", {"da": 1}),
        ("duration>=30", {"ab": 1, "bc": 1}),
        ("duration<6", {"ba": 1, "da": 1}),
        (["beh=groom", "duration > 6"], {"ab": 1, "ac": 1}),
        ("date<=2031-01-01", {"ab": 1, "ba": 1, "bc": 1, "cd": 1}),
        ("date>09:00", {"ab": 1, "ac": 1}),
        ("date:month=2031-02", {"da": 1, "ac": 1}),
    ],
)
def test_where(read, where, expected):
    options = {"layout": "events", "where": where, "directed": True}
    assert ties(gs.read_network(LOG, **options)) == expected
    assert ties(read(LOG.to_csv(index=False, sep=";", decimal=","), **options)) == expected


def test_where_on_the_attributes_of_edges(read):
    graph = nx.from_pandas_edgelist(LOG.fillna(1), "actor", "receiver", ["beh"], nx.MultiGraph)
    text = "\n".join(nx.generate_graphml(graph))
    assert ties(read(text, layout="events", where="beh=groom")) == {"ab": 2, "cd": 1, "ac": 1}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": "beh"}, "Cannot read the condition"),
        ({"where": "duration>__import__('os')"}, "needs a number"),
        ({"where": "beh>3"}, "cannot compare 'groom'"),
        ({"where": "beh=grom"}, "Did you mean 'groom'"),
        ({"where": "bee=groom"}, "no column 'bee'"),
        ({"where": "duration>99"}, "No row meets"),
        ({"exclude": "z"}, "no individual 'z'"),
        ({"min_sightings": 2.5}, "takes a whole number"),
        ({"block": "duration"}, "Row 4 has no value"),
        ({"block": "beh:day"}, "'groom', which is no date"),
        ({"layout": "edges", "block": "date"}, "without the observations"),
        (
            {"layout": "edges", "unweighted": True, "min_sightings": 2, "where": "duration>0"},
            "without the observations",
        ),
        ({"layout": "sightings", "time_column": "date"}, "together"),
        ({"layout": "sightings", "time_column": "date", "window": "soon"}, "such as 30s"),
        ({"weight_column": "duration", "counts": True, "where": "duration>0"}, "row 2 is 5.5"),
    ],
)
def test_bad_choices(options, cause):
    if "block" in options and "layout" in options:
        options |= {"unweighted": True, "where": "beh!=threat"}
    with pytest.raises(gs.NetworkError, match=cause):
        gs.read_network(LOG, **({"layout": "events"} | options))


def test_a_value_that_no_row_has_is_a_warning():
    with pytest.warns(UserWarning, match="No row has 'paly'"):
        gs.read_network(LOG, layout="events", where="beh=groom,paly")


def test_a_value_spelt_two_ways_is_a_warning():
    with pytest.warns(UserWarning, match="'groom' and 'Groom' look alike"):
        gs.read_network(LOG.replace("play", "Groom"), layout="events", where="beh=groom")


def test_a_spreadsheets_days_are_not_taken_for_seconds():
    visits = pd.DataFrame({"t": 47908.25 + np.array([0, 1, 9, 10]) / 1440, "bird": list("abbc")})
    with pytest.raises(gs.NetworkError, match="seconds or a spreadsheet's days"):
        gs.read_network(visits, layout="sightings", time_column="t", window="90s")
    graph = gs.read_network(visits, layout="sightings", time_column="t", window=0.001)
    assert ties(graph) == {"ab": 0.5, "bc": 0.5}


def test_a_condition_on_attributes():
    held = [Condition.parse("age>=3").holds(age) for age in (2, 3.0, "10", None, np.nan)]
    assert held == [False, True, True, False, False]
    assert [Condition.parse("id=7").holds(one) for one in (7, 7.0, "007")] == [True, True, False]


@pytest.mark.parametrize("layout", SHEETS)
def test_individuals_are_left_out_of_groups(layout):
    expected = {"ab": 2 / 3, "ac": 1 / 3, "bc": 1 / 4, "cd": 1 / 4, "bd": 1 / 5}
    for options in ({"exclude": "x"}, {"min_sightings": 2}):
        graph = gs.read_network(SHEETS[layout], layout=layout, **options)
        assert ties(graph) == pytest.approx(expected)
        assert rebuilt(graph) == pytest.approx(nx.to_numpy_array(graph))


def test_individuals_are_left_out_of_events():
    graph = gs.read_network(LOG, layout="events", min_sightings=3, block="beh")
    assert ties(graph) == {"ab": 2, "bc": 1, "ac": 1}
    assert observations_of(graph).blocks.tolist() == ["groom", "groom", "play", "groom"]
    assert observations_of(graph).places.tolist() == [1, 2, 3, 6]


def test_an_unknown_partner_can_be_excluded(read):
    assert len(read("from,to\nAl,Bo\nBo,Cyd\nBo,unk\n", layout="events", exclude="unk")) == 3


@pytest.mark.parametrize("layout", SHEETS)
def test_groups_have_labels(layout):
    seen = observations_of(
        gs.read_network(SHEETS[layout], layout=layout, block="date", within="date:year")
    )
    assert (seen.blocks.tolist(), set(seen.strata), tuple(seen.time_columns)) == (
        DAYS,
        {"2031"},
        ("date",),
    )
    with pytest.raises(gs.NetworkError, match="dates in 'date' are ambiguous"):
        gs.read_network(SHEETS[layout], layout=layout, block="date:month")


def test_a_group_must_have_one_label():
    with pytest.raises(gs.NetworkError, match="row 2 has two values for --block id"):
        gs.read_network(SHEETS["sightings"], layout="sightings", block="id")


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%SZ",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M %p",
        "%d %B %Y %H:%M",
        "%Y%m%d%H%M%S",
        "%s",
    ],
)
def test_periods_of_dates_in_any_spelling(form):
    moments = pd.to_datetime(LOG["date"], utc=True)
    spelt = moments.map(pd.Timestamp.timestamp) if form == "%s" else moments.dt.strftime(form)
    graph = gs.read_network(
        LOG.assign(date=spelt), layout="events", block="date:hour", within="date:month"
    )
    seen = observations_of(graph)
    assert seen.blocks.tolist() == moments.dt.strftime("%Y-%m-%dT%H").tolist()
    assert seen.strata.tolist() == moments.dt.strftime("%Y-%m").tolist()


def test_each_value_of_a_column_has_its_network_or_its_reason():
    found = read_by(
        LOG, ReadOptions(layout="events", exclude="d", largest_component=True), "date:year"
    )
    assert list(found) == ["2030", "2031"]
    assert "three nodes" in str(found["2030"])
    assert ties(found["2031"].graph) == {"ab": 1, "bc": 1, "ac": 1}


@pytest.mark.parametrize("layout", ["sightings", "groups"])
def test_the_focal_animal_is_in_each_of_its_groups(read, layout):
    text = "scan,focal,id\n1,a,b\n1,a,c\n2,b,b\n2,b,c\n3,c,\n"
    if layout == "groups":
        text = "scan,focal,id1,id2\n1,a,b,c\n2,b,b,c\n3,c,,\n"
    with pytest.warns(UserWarning, match="no effort is given"):
        graph = read(text, layout=layout, focal_column="focal")
    assert ties(graph) == pytest.approx({"ab": 1 / 2, "ac": 1 / 3, "bc": 2 / 3})


@pytest.mark.parametrize(
    "times", ["0 20 50 81 90 10", "7:00:00 7:00:20 7:00:50 7:01:21 7:01:30 7:00:10"]
)
def test_a_window_chains_sightings_at_one_place(times):
    visits = pd.DataFrame({"t": times.split(), "feeder": list("AAAAAB"), "bird": list("abccdd")})
    options = {
        "layout": "sightings",
        "group_column": "feeder",
        "time_column": "t",
        "index": "count",
    }
    graph = gs.read_network(visits[::-1], window="0.5min", **options)
    assert (ties(graph), observations_of(graph).count) == (
        dict.fromkeys(["ab", "ac", "bc", "cd"], 1),
        3,
    )
    if ":" in times:
        with pytest.raises(gs.NetworkError, match="Add --group-column date"):
            gs.read_network(visits.assign(date=DAYS[:3] * 2), window=30, **options)


@pytest.mark.parametrize(
    ("text", "options", "events"),
    [
        (",a,b,c\na,0,3,1\nb,3,0,2\nc,1,2,0\n", {}, 6),
        (",a,b,c\na,0,3,1\nb,3,0,2\nc,1,2,0\n", {"symmetrize": True}, 6),
        (",a,b,c\na,0,3,1\nb,0,0,2\nc,0,0,0\n", {}, 6),
        (",a,b,c\na,0,3,1\nb,2,0,2\nc,0,4,0\n", {"symmetrize": True}, 12),
        (",a,b,c\na,0,3,1\nb,2,0,2\nc,0,4,0\n", {"directed": True}, 12),
        ("from,to,n\na,b,3\nb,a,3\nc,b,2\nc,b,1\n", {}, 6),
        ("from,to,n\na,b,3\nb,a,3\nc,b,2\n", {"layout": "events", "weight_column": "n"}, 8),
    ],
)
def test_counts_hold_each_event_once(read, text, options, events):
    graph = read(text, counts=True, **options)
    assert (observations_of(graph).counts, observations_of(graph).amounts.sum()) == (True, events)
    assert (rebuilt(graph) == nx.to_numpy_array(graph)).all()


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("target,source,weight\nb,a,2\n", {}, {"ab": 2}),
        ("a,b,2\nb,a,1\nc,d,1\n", {"symmetrize": True}, {"ab": 2, "ba": 1, "cd": 1}),
        (",a,b,c\na,0,3,0\nb,0,0,2\nc,0,0,0\n", {}, {"ab": 3, "bc": 2}),
        (",a,b,c\na,,3,0\nb,,,2\nc,,,\n", {}, {"ab": 3, "ba": 3, "bc": 2, "cb": 2}),
        ("% sym unweighted\n1 2\n", {}, {"12": 1, "21": 1}),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", {}, {"ab": 1, "bc": 1, "cb": 1}),
        ("\n".join(nx.generate_graphml(nx.Graph(["ab"]))), {}, {"ab": 1, "ba": 1}),
        ("\n".join(nx.generate_graphml(nx.DiGraph(["ba"]))), {"layout": "events"}, {"ba": 1}),
        ("a,b,c\nb,a\nc\n", {"layout": "adjacency"}, {"ab": 1, "ac": 1, "ba": 1}),
        ("group,id\n1,a\n1,b\n2,b\n", {"layout": "sightings"}, {"ab": 0.5, "ba": 0.5}),
    ],
)
def test_directions_are_kept(read, text, options, expected):
    graph = read(text, directed=True, **options)
    assert (isinstance(graph, nx.DiGraph), ties(graph)) == (True, expected)
    if "layout" in options:
        assert (rebuilt(graph) == nx.to_numpy_array(graph)).all()


GIFTS = nx.DiGraph(
    [("a", "b", {"weight": 2}), ("b", "a", {"weight": 5}), ("b", "c", {"weight": 3})]
)


@pytest.mark.parametrize(
    "inherited",
    [
        {"layout": "events"},
        {"layout": "events", "source_column": "giver", "target_column": "receiver"},
        {"layout": "sightings", "where": "date=1/2/2031", "group_column": "flock"},
        {"layout": "incidence"},
        {"layout": "adjacency"},
        {"layout": "matrix"},
    ],
)
@pytest.mark.parametrize(
    "text",
    [
        "giver,receiver,count\na,b,2\nb,a,5\nb,c,3\n",
        nx.to_pandas_adjacency(GIFTS).to_csv(),
        "\n".join(nx.generate_graphml(GIFTS)),
    ],
    ids=["edges", "matrix", "graphml"],
)
def test_aggregated_interactions_keep_their_weights_beside_any_layout(tmp_path, inherited, text):
    (tmp_path / "gifts").write_text(text)
    graph = read_source(tmp_path / "gifts", ReadOptions(**inherited).for_interactions()).graph
    assert (ties(graph), observations_of(graph)) == (ties(GIFTS), None)
    counted = ReadOptions(**inherited).for_interactions(counts=True)
    assert observations_of(read_source(tmp_path / "gifts", counted).graph).amounts.sum() == 10


def test_observed_interactions_inherit_the_layout():
    options = ReadOptions(layout="sightings").for_interactions()
    assert ties(read_source(SHEETS["sightings"], options).graph)["dx"] == pytest.approx(1 / 3)
    options, log = ReadOptions(layout="events").for_interactions(), LOG.fillna(1)
    reading = read_source(pd.concat([log, log[:1]], ignore_index=True), options)
    assert ties(reading.graph)["ab"] == 2
    assert "--interactions-layout edges sums duration" in reading.notes[-2]
    with pytest.raises(gs.NetworkError, match="--interactions-layout events or edges"):
        read_source(log, options)


def test_asymmetry_offers_interactions(read):
    with pytest.raises(gs.NetworkError, match=r"(?s)--symmetrize.*--interactions, beside"):
        read("a,b,1\nb,a,2\nb,c,1\n")


def test_a_group_by_individual_frame_from_r():
    gbi = SHEETS["incidence"].drop(columns="date").astype(float).set_axis(list("12345"))
    expected = ties(gs.read_network(SHEETS["sightings"], layout="sightings"))
    assert ties(gs.read_network(gbi, layout="incidence")) == expected
    gbi.iloc[2, 0] = np.nan
    with pytest.raises(gs.NetworkError, match="Write 0 if it means absent"):
        gs.read_network(gbi, layout="incidence")


ATTRIBUTES = {"a": {"sex": "F", "age": 3}, "b": {"sex": "M", "age": 4.5}, "c": {"age": 1}}


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "json"])
def test_nodes_keep_their_attributes(read, kind):
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {n: a | {"age": float(a["age"])} for n, a in ATTRIBUTES.items()})
    text = json.dumps(nx.node_link_data(graph, edges="edges"))
    if kind != "json":
        text = "\n".join(getattr(nx, f"generate_{kind}")(graph))
    assert dict(read(text).nodes(data=True)) == ATTRIBUTES


@pytest.mark.parametrize(
    "text",
    [
        "who,sex,age\na,F,3\nb,M,4.5\nc,NA,1\nz,F,9\n",
        "Birds of 2031\nsex;ID;age\nF;a;3\nM;b;4,5\n;c;1\n",
        '"","name","sex","age"\n"1","a","F",3\n"2","b","M",4.5\n"3","c",NA,1\n',
    ],
)
def test_a_table_of_attributes(tmp_path, text):
    (tmp_path / "nodes.csv").write_text(text)
    graph = nx.path_graph("abcd")
    assert read_node_attributes(tmp_path / "nodes.csv", graph, ReadOptions()) == ["d"]
    assert dict(graph.nodes(data=True)) == ATTRIBUTES | {"d": {}}
    with pytest.raises(gs.NetworkError, match="No column holds the names"):
        read_node_attributes(tmp_path / "nodes.csv", nx.path_graph("uvw"), ReadOptions())
