import networkx as nx
import pandas as pd
import pytest

import graph_surgery as gs
from graph_surgery.core.graphs import as_network
from graph_surgery.studies.knockouts.computation import knockout_row
from graph_surgery.studies.knockouts.findings import findings

CLUB = nx.Graph(nx.karate_club_graph().edges)


def row(name, graph):
    return knockout_row(name, as_network(graph, "weight"), gs.changes(graph, "remove"))


def test_the_best_knockout_is_set_against_the_best_removal():
    (found,) = row("club", CLUB).itertuples()
    rests = {node: nx.restricted_view(CLUB, [node], []) for node in CLUB}
    after = {node: gs.threshold(rest) for node, rest in rests.items() if nx.is_connected(rest)}
    before, removal = gs.threshold(CLUB), gs.changes(CLUB, "remove")["threshold"].min()
    assert (found.node, found.knockouts) == (min(after, key=after.get), 33)
    assert found.helping == sum(value < before for value in after.values())
    assert found.ratio == pytest.approx((1 / after[33] - 1 / before) / (1 / removal - 1 / before))


def test_a_network_without_a_comparison_is_named():
    graphs = {"club": CLUB, "star": nx.star_graph(4), "triangle": nx.complete_graph(3)}
    table = pd.concat([row(*item) for item in graphs.items()], ignore_index=True)
    labels = {name: name.title() for name in graphs}
    answer, left_out = findings(table, labels)
    assert answer.startswith("Yes. The best knockout helps more than the best removal on 1 of 1 ")
    assert left_out.startswith("There is no comparison on Star and Triangle")
    assert findings(table[1:], labels) == [left_out]
    assert findings(table[:1].assign(ratio=0.5), labels)[0].startswith("No.")
    assert findings(table[:0], labels) == []
