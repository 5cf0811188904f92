"""Files that R wrote, by samples/make.R."""

import lzma
from pathlib import Path

import pytest

import graph_surgery as gs
from graph_surgery.reading import limits
from graph_surgery.reading.observations.record import observations_of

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
