"""A file of interactions keeps the network's blocks, and is divided by exact values."""

import networkx as nx
import pandas as pd
import pytest
from support import ROOT

from graph_surgery import NetworkError
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import read, read_by

PLOTS = ['5" nest', "1.1", "1.10", "a,b"]
GIFTS = pd.DataFrame(
    [
        (giver, receiver, count, plot, f"203{count}-05-01")
        for count, plot in enumerate(PLOTS, 1)
        for giver, receiver in ("ab", "bc", "ca")
    ],
    columns=["source", "target", "weight", "plot", "date"],
)
SIGHTINGS = {"layout": "sightings", "individual_column": "bird", "group_column": "flock"}
OWN_OPTIONS = [{"layout": "events"}, {"counts": True}, {"layout": "edges", "counts": True}]


def written(frame, path):
    if path.suffix == ".csv":
        frame.to_csv(path, index=False)
    else:
        graph = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.MultiDiGraph)
        {".graphml": nx.write_graphml, ".gml": nx.write_gml}[path.suffix](graph, path)
    return path


@pytest.mark.parametrize("name", ["gifts.csv", "gifts.graphml"])
@pytest.mark.parametrize("own", OWN_OPTIONS)
def test_interactions_with_options_of_their_own_keep_the_blocks(tmp_path, name, own):
    options = ReadOptions(**SIGHTINGS, block="date:year").for_interactions(**own)
    blocks = read(written(GIFTS, tmp_path / name), options).graph.observations.blocks
    assert sorted(blocks) == sorted(GIFTS["date"].str[:4])


def test_interactions_that_fall_back_on_the_general_options_keep_the_blocks():
    network = ReadOptions(layout="edges", source_column="x", target_column="y", counts=True)
    options = ReadOptions(**vars(network) | {"block": "plot"}).for_interactions()
    assert read(GIFTS, options).graph.observations.blocks.tolist() == GIFTS["plot"].tolist()


@pytest.mark.parametrize("block", ["season", "season:year", 4, "5:year"])
@pytest.mark.parametrize("own", OWN_OPTIONS)
def test_a_block_that_another_table_lacks_or_that_is_a_number_is_dropped(block, own):
    reading = read(GIFTS, ReadOptions(**SIGHTINGS, block=block).for_interactions(**own))
    assert reading.graph.observations.blocks is None
    assert reading.graph.number_of_edges() == 3


@pytest.mark.parametrize("own", [{}, {"counts": True}, {"layout": "matrix"}])
def test_a_matrix_of_interactions_is_read_beside_a_network_with_blocks(tmp_path, own):
    (path := tmp_path / "gifts.csv").write_text(",a,b,c\na,0,2,0\nb,0,0,1\nc,4,0,0\n")
    graph = read(path, ReadOptions(**SIGHTINGS, block="date").for_interactions(**own)).graph
    assert list(graph.edges(data="weight")) == [("a", "b", 2), ("b", "c", 1), ("c", "a", 4)]


def test_a_block_with_gaps_is_dropped_with_its_reason():
    gifts = GIFTS.assign(date=["", *GIFTS["date"][1:]])
    reading = read(gifts, ReadOptions(**SIGHTINGS, block="date").for_interactions(layout="events"))
    assert reading.graph.observations.blocks is None
    assert any(
        "Row 1" in note and "--interactions-where 'date!='" in note for note in reading.notes
    )
    options = ReadOptions(**SIGHTINGS, block="date").for_interactions("date!=", "events")
    assert len(read(gifts, options).graph.observations.blocks) == len(gifts) - 1


@pytest.mark.parametrize("name", ["gifts.csv", "gifts.graphml", "gifts.gml"])
@pytest.mark.parametrize("network", [{}, SIGHTINGS, SIGHTINGS | {"block": "date"}])
def test_each_value_gets_exactly_its_own_interactions(tmp_path, name, network):
    path = written(GIFTS, tmp_path / name)
    parts = read_by(path, ReadOptions(**network).for_interactions(), "plot")
    weights = {plot: list(part.graph.edges(data="weight")) for plot, part in parts.items()}
    assert weights == {
        plot: [("a", "b", count), ("b", "c", count), ("c", "a", count)]
        for count, plot in enumerate(PLOTS, 1)
    }


@pytest.mark.parametrize("name", ["gifts.csv", "gifts.graphml"])
def test_parts_meet_the_conditions_and_have_only_their_own_individuals(tmp_path, name):
    extra = [("a", "z", 9, "1.1", "2032-05-01"), ("a", "y", 9, "", "2033-05-01")]
    gifts = pd.concat([GIFTS, pd.DataFrame(extra, columns=GIFTS.columns)])
    options = ReadOptions(**SIGHTINGS).for_interactions("weight>1", counts=True)
    parts = read_by(written(gifts, tmp_path / name), options, "plot")
    nodes = {plot: "".join(sorted(part.graph)) for plot, part in parts.items()}
    assert nodes == {"1.1": "abcz", "1.10": "abc", "a,b": "abc"}
    assert "Rows with no value for 'plot', left out: 1." in parts["1.1"].notes


def test_a_missing_column_is_reported_as_such(tmp_path):
    options = ReadOptions(layout="sightings").for_interactions()
    with pytest.raises(NetworkError, match=r"^There is no column 'date'"):
        read_by(ROOT / "docs/examples/grooming.csv", options, "date:year")
    with pytest.raises(NetworkError, match=r"^There is no column 'date'"):
        read_by(ROOT / "docs/examples/grooming.csv", ReadOptions(layout="sightings"), "date:year")
    with pytest.raises(NetworkError, match="They have none for 'season'"):
        read_by(written(GIFTS, tmp_path / "gifts.graphml"), options, "season")
