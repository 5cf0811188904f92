"""Files that R wrote. samples/make.R makes those without a hyphen in their names."""

import lzma
from pathlib import Path

import pytest
from typer.testing import CliRunner

import graph_surgery as gs
from graph_surgery.cli.app import app
from graph_surgery.reading import limits, reader
from graph_surgery.reading.formats import r_data
from graph_surgery.reading.observations.record import observations_of
from graph_surgery.reading.options import ReadOptions

SAMPLES = Path(__file__).parent / "samples"
TIES = [("Arlo", "Bree", 4), ("Arlo", "Cato", 1), ("Bree", "Cato", 2.5), ("Cato", "Dara", 3)]
TIES += [("Dara", "Zoë", 1)]
SRI = pytest.approx([1, 1 / 3, 1 / 3, 1 / 3, 1 / 2])


@pytest.mark.parametrize("name", ["ties.rds", "matrix.rds", "text_matrix.rds"])
def test_one_object(name):
    assert list(gs.read_network(SAMPLES / name).edges(data="weight")) == TIES


def test_a_workspace_offers_each_table(offered):
    with pytest.raises(gs.NetworkError, match="3 networks") as raised:
        gs.read_network(SAMPLES / "workspace.RData")
    likeliest = {(one["relation"], one["layout"]) for one, _ in offered(raised.value)[:3]}
    assert likeliest == {
        ("ties", "edges"),
        ("study.data.seen", "sightings"),
        ("study.data.gbi", "incidence"),
    }


def test_a_logical_matrix_inside_a_list():
    graph = gs.read_network(
        SAMPLES / "workspace.RData", relation="study.data.gbi", layout="incidence"
    )
    assert [weight for *_, weight in graph.edges(data="weight")] == SRI


def test_dates_and_times_are_those_that_r_shows():
    options = {"relation": 2, "layout": "sightings", "block": "date:year", "within": "time:day"}
    seen = observations_of(gs.read_network(SAMPLES / "workspace.RData", **options))
    assert seen.blocks.tolist() == ["2031", "2031", "2032", "2032"]
    assert seen.strata.tolist() == ["2031-03-01", *["2031-03-02"] * 3]


def test_the_limits_apply(read, monkeypatch):
    with pytest.raises(gs.NetworkError, match="too large"):
        gs.read_network(SAMPLES / "huge.rds")  # a hundred bytes that stand for 1:2e9
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    with pytest.raises(gs.NetworkError, match="limit is 1 MiB"):
        read(lzma.compress(b"RDX3\nX\n" + bytes(2**21), preset=0))


def test_a_damaged_file(read):
    with pytest.raises(gs.NetworkError, match="R file is damaged"):
        read((SAMPLES / "text_matrix.rds").read_bytes()[:90])


@pytest.fixture(scope="module")
def awkward():
    """Read one table of a list that is parsed only once."""
    content = reader.open_file(SAMPLES / "awkward.rds", ReadOptions())
    return lambda name, **options: reader.read(content, ReadOptions(relation=name, **options))


def weights(graph):
    return {frozenset(ends): weight for *ends, weight in graph.edges(data="weight")}


def ties(names, count=5):
    renamed = dict(zip(["Arlo", "Bree", "Cato", "Dara", "Zoë"], names.split(), strict=True))
    return {frozenset([renamed[one], renamed[other]]): w for one, other, w in TIES[:count]}


CAGE = {"layout": "events", "source_column": "Actor", "target_column": "Recipient"}


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("integer-row-names.rds", {"symmetrize": "mean"}, 3.00001489838),
        ("posixlt-column.rds", {}, 3.6915741711),
        ("two-logs.rds", {"relation": "cage2", **CAGE}, 6.71456708109),
    ],
)
def test_thresholds(name, options, expected):
    assert gs.threshold(gs.read_network(SAMPLES / name, **options)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("igraph-with-layout.rds", r"igraph::as_data_frame"),
        ("two-tables.RData", "2 networks or relations: 'old', 'ties'|'ties', 'old'"),
        ("table-beside-a-fit.RData", "fitted model.*Save the table alone"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(gs.NetworkError, match=cause):
        gs.read_network(SAMPLES / name)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("sorted", {}, ties("30 7 512 41 9")),
        ("sorted_from_one", {}, ties("3 1 5 4 2")),
        ("subset_matrix", {}, ties("Arlo Bree Cato Dara Zoë", 3)),
        (
            "subset_edges",
            {"source_column": 1, "target_column": 2, "weight_column": 3},
            ties("1 2 3 4 5", 3),
        ),
        ("matrix_column", {}, ties("Arlo Bree Cato Dara Zoë")),
        ("frame_column", {}, ties("Arlo Bree Cato Dara Zoë")),
        ("complex_column", {}, ties("Arlo Bree Cato Dara Zoë")),
    ],
)
def test_row_names_and_odd_columns(awkward, name, options, expected):
    assert weights(awkward(name, **options).graph) == expected


def test_row_names_of_an_incidence_table(awkward):
    by_rows = awkward("individuals", layout="incidence", transpose=True).graph
    assert [weights(by_rows)[pair] for pair in ties("30 7 512 41 9")] == SRI
    by_columns = awkward("subset_groups", layout="incidence").graph
    assert [weights(by_columns)[pair] for pair in ties("Arlo Bree Cato Dara Zoë")] == SRI


def test_an_object_of_another_class_is_named_and_not_entered(awkward):
    assert any("model (fit)" in note for note in awkward("sorted").notes)
    with pytest.raises(gs.NetworkError, match=r"not read: model \(fit\).*saveRDS"):
        awkward("model.data")


def test_the_declared_encoding_holds_unless_another_is_given():
    assert set(gs.read_network(SAMPLES / "saved-in-cp1250.rds")) == {"Řeka", "Čáp", "Kos", "Věž"}
    assert "Øeka" in gs.read_network(SAMPLES / "saved-in-cp1250.rds", encoding="cp1252")


def test_the_relation_of_a_lone_table_is_in_its_column():
    graph = gs.read_network(SAMPLES / "behaviours.rds", relation="groom")
    assert list(graph.edges(data="weight")) == TIES[:3]


def test_posixlt_is_what_the_clock_showed(awkward):
    seen = observations_of(awkward("clock", layout="sightings", within="time:day").graph)
    assert seen.strata.tolist() == ["2031-03-01", *["2031-03-02"] * 3]


@pytest.mark.parametrize(
    ("name", "options", "warns"),
    [
        ("local", {"block": "time:day"}, True),
        ("local", {"where": ("time>=2031-03-02",)}, True),
        ("local", {"where": ("time<12:00",)}, True),
        ("local", {"where": ("time>=2031-01-01",), "block": "time:year"}, False),
        ("local", {"block": "date:day"}, False),
        ("clock", {"block": "time:day"}, False),
        ("autumn", {"block": "time:day"}, False),
    ],
)
def test_a_missing_zone_is_a_warning_where_it_matters(awkward, name, options, warns):
    remarks = awkward(name, layout="sightings", **options).remarks
    assert any(note.code == "no zone" and note.is_doubt for note in remarks) == warns


def test_a_missing_zone_is_a_warning_when_it_divides_the_rows():
    options = ReadOptions(relation="local", layout="sightings")
    parts = reader.read_by(SAMPLES / "awkward.rds", options, "time:day")
    assert "no zone" in [note.code for note in parts["2031-03-02"].remarks]


def test_a_file_is_parsed_once_for_all_readings(monkeypatch):
    calls, converted = [], r_data.converted

    def counted(*arguments, **keywords):
        calls.append(arguments)
        return converted(*arguments, **keywords)

    monkeypatch.setattr(r_data, "converted", counted)
    result = CliRunner().invoke(app, ["inspect", str(SAMPLES / "workspace.RData")])
    assert "study.data.gbi" in result.output
    assert len(calls) == 1


def test_the_recipes_are_named_when_no_reading_fits(read):
    with pytest.raises(gs.NetworkError, match=r"docs/recipes\.md"):
        read("dyad\nAnn-Bo\nBo-Cy\nAnn-Cy\n")
