import subprocess
import sys
from io import BytesIO, StringIO
from xml.etree import ElementTree

import matplotlib as mpl
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pictures import Drawn, is_blue

import graph_surgery as gs
from graph_surgery.maps.user_tables import users_view
from graph_surgery.maps.views import PERCENT

KITE = nx.relabel_nodes(nx.krackhardt_kite_graph(), str)
CLUB = nx.Graph(nx.karate_club_graph().edges)
RANKS = gs.rank(CLUB, top=0)


def view_of(graph, table, on=None, numbered=None):
    return users_view(graph, table, on, numbered)[0]


def through_csv(table, **options):
    return pd.read_csv(StringIO(table.to_csv(**options)))


def pairs_of(table):
    return list(zip(table["source"], table["target"], strict=True))


def without(graph, pair):
    return nx.restricted_view(graph, [], [pair]).copy()


def saved(figure, kind):
    figure.savefig(file := BytesIO(), format=kind, dpi=50)
    return file.getvalue()


def test_the_scale_is_the_percentage_change_of_the_threshold():
    drawn = Drawn(gs.plot(CLUB, RANKS, numbered=1), CLUB)
    percent = 100 * (gs.threshold(without(CLUB, (32, 33))) / gs.threshold(CLUB) - 1)
    assert percent == pytest.approx(-3.8, abs=0.005)
    assert drawn.listed == ["#1  32 – 33 (−3.8%)"]
    assert {"−3.8%", "0%", "Change of the threshold"} <= set(drawn.texts)
    assert is_blue(drawn.lines[frozenset({"32", "33"})])


def test_the_scale_under_constant_selection():
    table = gs.rank(CLUB, "add", top=0, payoff="constant")
    view, before = view_of(CLUB, through_csv(table)), gs.amplification(CLUB, update="death-birth")
    assert view.rows[PERCENT].tolist() == pytest.approx(list(100 * table["change"] / before))
    assert (view.measure.sign, view.measure.blue) == (1, "amplifies selection")


@pytest.mark.parametrize("graph", [nx.wheel_graph(6), nx.cycle_graph(4)], ids=["spite", "infinite"])
def test_without_a_positive_finite_threshold_the_scale_is_the_gain(graph):
    table, before = gs.rank(graph, top=0), gs.threshold(graph)
    assert not 0 < before < np.inf
    view = view_of(graph, through_csv(table))
    gains = [1 / gs.threshold(without(graph, pair)) - 1 / before for pair in pairs_of(table)]
    assert view.rows["gain"].tolist() == pytest.approx(gains)
    assert "1/threshold" in view.measure.words
    assert view.measure.sign == 1
    assert "never favoured" in view.note


def test_a_threshold_that_turns_negative_is_the_worst_harm():
    graph = nx.cycle_graph(5)
    table = gs.changes(graph, "add", [(0, 2)], 3)
    assert table["change"][0] < 0 < gs.threshold(graph)
    drawn = Drawn(gs.plot(graph, table), graph)
    assert not is_blue(drawn.lines[frozenset("02")])
    assert "+∞: cooperation is no longer favoured" in drawn.text


@pytest.mark.parametrize(
    "altered",
    [
        through_csv,
        lambda table: through_csv(table, float_format="%.5g", index=False),
        lambda table: through_csv(table).astype(float),  # R has no other numbers
        lambda table: table.astype({"source": str, "target": "category"}),
        lambda table: table.sample(frac=1, random_state=0),
        lambda table: table.convert_dtypes(),
        lambda table: table.drop(columns=["slope", "epsilon"]),
        lambda _: gs.changes(CLUB, "remove"),
    ],
)
def test_a_table_may_have_been_anywhere(altered):
    expected, found = (view_of(CLUB, table) for table in (RANKS, altered(RANKS)))
    assert pairs_of(found.chosen) == pairs_of(expected.chosen)
    assert found.rows[PERCENT].tolist() == pytest.approx(expected.rows[PERCENT].tolist(), 1e-4)


def test_names_that_a_file_turned_into_numbers():
    table = gs.rank(KITE)
    assert pairs_of(view_of(KITE, through_csv(table)).rows) == pairs_of(table)


def test_the_heading_says_which_end_is_numbered():
    harmful = gs.rank(CLUB, "add", top=3, goal="hinder")
    view, heading = users_view(CLUB, through_csv(harmful), None, None)
    assert pairs_of(view.chosen) == pairs_of(harmful)
    assert heading.endswith("harms cooperation most")
    view, heading = users_view(CLUB, RANKS[RANKS["source"] == 0], None, 2)
    assert pairs_of(view.chosen) == [(0, 2), (0, 1)]
    assert heading.endswith("helps cooperation most")
    assert users_view(CLUB, RANKS[::-1], None, 2)[1].endswith("helps cooperation least")


def test_a_plan_keeps_the_numbers_of_its_steps():
    plan = gs.plan(CLUB, 3)
    drawn = Drawn(gs.plot(CLUB, through_csv(plan[1:])), CLUB)
    percent = 100 * plan["change"][1] / gs.threshold(CLUB)
    assert drawn.listed[0] == f"#2  remove 0 – 2 ({percent:.3g}%)".replace("-", "−")
    assert "after all steps so far" in drawn.text
    own = 100 * (plan["threshold"][1] / plan["threshold"][0] - 1)
    assert view_of(CLUB, plan).rows[PERCENT][1] == pytest.approx(own)
    twice = view_of(KITE, gs.plan(KITE, 2, "enhance", pairs=[("8", "9")]))
    assert (twice.rows["step"].tolist(), twice.chosen["step"].tolist()) == ([2], [1, 2])


def test_several_models_are_coloured_by_how_many_agree():
    table = gs.rank(CLUB, top=0, payoff="all", goal="hinder")
    view = view_of(CLUB, table)
    assert pairs_of(view.chosen) == pairs_of(table[:10])
    assert (view.measure.column, view.measure.sign) == ("helps", -1)
    assert "serves the goal" in Drawn(gs.plot(CLUB, through_csv(table))).text


def test_intervals_are_drawn_for_the_numbered_pairs():
    gain = 1 / RANKS["threshold"] - 1 / gs.threshold(CLUB)
    table = RANKS.assign(gain=gain, gain_low=gain - 0.01, gain_high=2 * gain)
    drawn = Drawn(gs.plot(CLUB, table, numbered=3.0))
    (bars,) = drawn.axes.child_axes[0].collections
    assert [list(bar[:, 0]) for bar in bars.get_segments()] == [[g - 0.01, 2 * g] for g in gain[:3]]
    assert "confidence interval" in drawn.text


def test_gifts_are_arrows_to_the_receiver():
    gifts = nx.DiGraph([("0", "1"), ("1", "0"), ("3", "8")])
    table = gs.rank(KITE, "enhance", interactions=gifts, on="interactions", payoff="accumulated")
    for one, on in ((table, None), (through_csv(table), "interactions")):
        drawn = Drawn(gs.plot(KITE, one, on=on), KITE)
        assert sorted(drawn.arrowheads) == ["0", "1", "8"]
        assert any("3 → 8" in row for row in drawn.listed)
        assert "New gift" not in drawn.texts
    with pytest.raises(gs.NetworkError, match='pass on="interactions"'):
        gs.plot(KITE, through_csv(table))
    with pytest.warns(UserWarning, match="'1' and '0' runs against the order"):
        gs.plot(KITE, through_csv(table[table["source"] == "1"]))
    additions = gs.rank(KITE, "add", interactions=gifts, on="interactions")
    assert "New gift" in Drawn(gs.plot(KITE, additions)).texts


def test_knockouts_colour_the_nodes():
    table = gs.knockouts(CLUB, payoff="public-goods")
    drawn = Drawn(gs.plot(CLUB, table, numbered=34), CLUB)
    assert drawn.nodes["0"] == "#ffffff"  # its loss splits the club
    for node, change in table.dropna()[["node", "change"]].itertuples(index=False):
        assert is_blue(drawn.nodes[str(node)]) == (change < 0)
    assert len(drawn.listed) == 33
    assert f"#1 {table['node'][0]}" in drawn.texts
    assert "multiplier r" in drawn.text
    assert "not to rewire" in drawn.text


def test_a_dense_network_keeps_its_names_and_its_strongest_harm(dataset):
    graph = nx.relabel_nodes(nx.convert_node_labels_to_integers(dataset("bird")[0]), "ID{}".format)
    table = gs.rank(graph, top=0)
    figure = gs.plot(graph, table, numbered=20)
    figure.set_dpi(300)
    drawn, worst = Drawn(figure, graph), pairs_of(table)[-1]
    assert not drawn.overlaps
    labels = {text.get_text() for text in drawn.labels}
    assert labels >= {*np.ravel(pairs_of(table[:20])), *worst, *map(str, range(1, 21))}
    assert drawn.opaque >= set(map(frozenset, pairs_of(table[:20]) + pairs_of(table[-20:])))
    assert drawn.lines[frozenset(worst)] == "#6e1a05"


def test_every_name_of_a_small_network_is_clear_of_the_others(dataset):
    graph = nx.relabel_nodes(dataset("sparrow")[0], "ID{}".format)
    drawn = Drawn(gs.plot(graph, gs.rank(graph)))
    assert len(drawn.labels) == len(graph) + 10
    assert not drawn.overlaps


def test_files_keep_text_and_global_settings_stay():
    settings, table = dict(mpl.rcParams), gs.rank(KITE)
    figure = gs.plot(KITE, table, title="Costs of $1 and $2")
    svg = ElementTree.fromstring(saved(figure, "svg"))
    texts = {text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")}
    assert texts >= {"Costs of $1 and $2", *KITE}
    assert b"Type3" not in saved(figure, "pdf")
    assert saved(figure, "png") == saved(gs.plot(KITE, table, title="Costs of $1 and $2"), "png")
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert dict(mpl.rcParams) == settings


def test_pyplot_is_never_loaded():
    program = """
import sys, networkx, graph_surgery as gs
gs.plot(graph := networkx.cycle_graph(6), gs.rank(graph))
sys.exit(bool({"matplotlib.pyplot", "bokeh"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_a_panel_keeps_to_its_axes(layout):
    figure = Figure((7, 4), layout=layout)
    left, right = figure.subplots(1, 2)
    assert gs.plot(CLUB, RANKS, ax=right, title="(b)") is figure
    drawn = Drawn(figure, CLUB, right)
    assert (figure.axes, right.get_title(), drawn.overlaps) == ([left, right], "(b)", [])
    assert not left.collections
    parts = [*right.texts, *right.child_axes, *right.artists]
    corners = np.vstack([part.get_tightbbox().corners() for part in parts])
    assert right.bbox.padded(2).count_contains(corners) == len(corners)
    assert list(figure.get_size_inches()) == [7, 4]


def test_a_subfigure_and_the_users_own_settings():
    figure = Figure((8, 5))
    with mpl.rc_context({"text.usetex": True, "font.size": 20, "figure.autolayout": True}):
        assert not Drawn(gs.plot(CLUB, RANKS)).overlaps
    assert gs.plot(CLUB, RANKS, ax=figure.subfigures(1, 2)[1].subplots()) is figure


def test_matrices_and_empty_tables():
    matrix = nx.to_pandas_adjacency(KITE)
    assert len(Drawn(gs.plot(matrix, gs.rank(matrix)), KITE).lines) == 18
    assert len(Drawn(gs.plot(matrix.to_numpy(), through_csv(RANKS[:0])), KITE).lines) == 18


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (RANKS.to_dict(), {}, "must be the DataFrame .* not dict"),
        (gs.slopes(CLUB), {}, "This one has: source, target, slope"),
        (RANKS.assign(source=99), {}, "names 99, which is no node"),
        (RANKS[:1].assign(source=16), {}, "removes 16 and 33, which is no edge"),
        (RANKS.assign(change="much"), {}, "'change' must hold numbers"),
        (gs.changes(CLUB, "add", [(0, 9)], [1, 2]), {}, "several rows for 0 and 9"),
        (pd.concat([RANKS[:2], gs.rank(CLUB, "add", payoff="ff")]), {}, "mixes several models"),
        (through_csv(RANKS.assign(threshold=np.inf, change=np.inf)), {}, "No row shows"),
        (RANKS, {"on": "gifts"}, "network, interactions"),
        (RANKS, {"numbered": -1}, "numbered must be a whole number"),
        (RANKS, {"ax": Figure().subplots(2)}, "one matplotlib Axes"),
        (RANKS, {"ax": Figure().subplots(2, sharex=True)[0]}, "without sharex"),
        (RANKS, {"ax": Figure((1, 1)).subplots()}, "Make the figure larger"),
        (RANKS, {"colour_by": "sex"}, "have no attributes"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(gs.NetworkError, match=message):
        gs.plot(CLUB, table, **options)
