"""Table 1 says whether it replicates, in each of its renderings."""

import numpy as np
import pandas as pd
import pytest

from graph_surgery.models.names import ModelName
from graph_surgery.replication import paper
from graph_surgery.replication.table1 import table1
from graph_surgery.replication.table1_text import latex, markdown, rest, table_text
from graph_surgery.replication.table1_verdicts import ENSEMBLE_COLUMNS, with_verdicts

# From −0.5 to −0.1, so that the central 95% are −0.49 to −0.11.
DRAWS = [("ba", seed, "r_add", r) for seed, r in enumerate(np.linspace(-0.5, -0.1, 41))]


def row(name, **changed):
    printed = {column: float(value) for column, value in paper.printed_row(name).items()}
    return printed | {"threshold": 7.0, "note": ""} | changed


def judged(rows, draws=()):
    table = with_verdicts(table1(rows, list(rows)), pd.DataFrame(draws, columns=ENSEMBLE_COLUMNS))
    models = dict.fromkeys(rows, ModelName.in_config({}))
    return table.set_index("network"), table_text(table, paper.LABELS, models)


def test_cells_that_look_alike_get_their_own_verdicts():
    rows = {"weaver": row("weaver", r_enhance=0.99501), "lizard": row("lizard", r_enhance=0.99455)}
    table, text = judged(rows | {"sparrow": row("sparrow", edges=454), "dolphin": None})
    verdicts = ["differs", "reproduced", "reproduced", "not tested"]
    assert table["verdict_r_enhance"].tolist() == verdicts
    assert [cells[-1] for cells in text.rows[:2]] == ["0.995 (0.99) ✗", "0.995 (0.99) ✓"]
    for rendering in (markdown(text), latex(text), rest(text).replace("\\", ""), table.to_csv()):
        assert "12 values of r: reproduced 8, differs 1, not tested 3." in rendering
        assert "edges is 454, and the paper's is 516. The printed number is the sum" in rendering
    assert "negative when the theory works" in text.caption[0]
    assert latex(text).isascii()


def test_a_random_network_is_not_tested_without_its_ensemble():
    table, text = judged({"ba": row("ba")})
    assert table.loc["ba", ["verdict_edges", "verdict_r_add"]].tolist() == [
        "reproduced",
        "not tested",
    ]
    assert len(text.rows) == 1
    assert "other instances than the authors'" in text.caption[-1]


@pytest.mark.parametrize(("ours", "unusual"), [(0.06, True), (-0.3, False), (-0.6, True)])
def test_our_instance_is_called_unusual_only_outside_its_ensembles_range(ours, unusual):
    table, text = judged({"ba": row("ba", r_add=ours)}, DRAWS)
    assert table.loc["ba", "verdict_r_add"] == "consistent"
    assert text.rows[1][4] == "−0.49 to −0.11"
    assert ("outside its own ensemble's range" in markdown(text)) == unusual


def test_each_row_names_its_model_and_its_quantity():
    payoffs = {"a": "averaged", "b": "public-goods", "c": "constant"}
    models = {name: ModelName.in_config({"payoff": payoff}) for name, payoff in payoffs.items()}
    rows = {
        name: {"nodes": 5, "edges": 4, model.quantity: 2.0, "note": "no pair to remove"}
        for name, model in models.items()
    }

    def text(names):
        table = table1({name: rows[name] for name in names}, [])
        table = with_verdicts(table, pd.DataFrame(columns=ENSEMBLE_COLUMNS))
        return table_text(table, {name: name for name in names}, models)

    assert [text(name).headings[3] for name in "abc"] == ["(b/c)*", "r*", "Amplification"]
    mixed = text("abc")
    assert [cells[3] for cells in mixed.rows] == ["(b/c)* 2.00", "r* 2.00", "Amplification 2.000"]
    assert [cells[-1] for cells in mixed.rows] == ["A", "B", "C"]
    assert "Model C is death-birth updating, with constant selection" in mixed.caption[1]
    assert mixed.remarks[0] == "a: no pair to remove."
