import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from pictures import Drawn

import graph_surgery as gs
from graph_surgery.core.attributes import nodes_among
from graph_surgery.maps.classes import node_classes

TROOP = nx.cycle_graph("abcdef")
nx.set_node_attributes(TROOP, dict(zip("abcde", ["F", "M", "F", "F", np.nan], strict=True)), "sex")
nx.set_node_attributes(TROOP, dict(zip("abcdef", [1, 2.0, 3, 10, 5, 2], strict=True)), "age")


@pytest.mark.parametrize(
    ("conditions", "nodes"), [("age>=3", "cde"), ("age=2,10", "bdf"), (["age>1", "age<5"], "bcf")]
)
def test_conditions(conditions, nodes):
    assert nodes_among(TROOP, conditions) == list(nodes)


@pytest.mark.parametrize(("condition", "nodes"), [("sex=F", "acd"), ("sex!=F", "b")])
def test_an_unknown_value_meets_no_condition(condition, nodes):
    with pytest.warns(UserWarning, match="2 nodes, such as 'e', lack a value of 'sex'"):
        assert nodes_among(TROOP, condition) == list(nodes)


@pytest.mark.parametrize(
    ("graph", "conditions", "message"),
    [
        (TROOP, "agee=1", "Did you mean 'age'"),
        (TROOP, "sex=female", "No node has the sex 'female'. The choices are: F, M"),
        (TROOP, "sex!=f", "No node has the sex 'f'"),
        (TROOP, ["age>5", "age<2"], "No node meets 'age>5' and 'age<2'"),
        (TROOP, "F", "Cannot read the condition"),
        (TROOP, {"sex": "F"}, "must be a condition"),
        (nx.to_numpy_array(TROOP), "sex=F", "have no attributes"),
    ],
)
def test_refusals(graph, conditions, message):
    with pytest.raises(gs.NetworkError, match=message):
        nodes_among(graph, conditions)


def test_a_few_numbers_are_classes_and_many_are_ranges():
    assert node_classes(TROOP, "age", False).labels == ["1", "2", "3", "5", "10"]
    ages = node_classes(nx.path_graph(12), pd.Series(range(12), name="age"), False)
    assert (ages.title, ages.labels) == ("age", ["0 to 2", "3 to 5", "6 to 8", "9 to 11"])
    assert list(ages.members.values()) == [k // 3 for k in range(12)]


def test_rare_values_share_a_class_where_the_shapes_run_out():
    classes = node_classes(nx.path_graph(10), {str(k): "abcdefghii"[k] for k in range(10)}, True)
    assert classes.labels == [*"abcdei", "3 others"]
    assert list(classes.members.values()) == [0, 1, 2, 3, 4, 6, 6, 6, 5, 5]


def test_each_node_is_drawn_as_the_legend_says():
    table = gs.rank(TROOP)
    plain = Drawn(gs.plot(TROOP, table, details=False)).scatters[0].get_offsets()
    drawn = Drawn(gs.plot(TROOP, table, details=False, colour_by="sex"))
    legend = drawn.axes.artists[-1]
    assert [text.get_text() for text in legend.get_texts()] == ["sex:", "F", "M", "unknown"]
    for dots, mark, names in zip(
        drawn.scatters, legend.legend_handles[1:], ["acd", "b", "ef"], strict=True
    ):
        assert to_hex(dots.get_facecolors()[0]) == mark.get_markerfacecolor()
        assert np.allclose(dots.get_offsets(), plain[["abcdef".index(name) for name in names]])
