"""Check a table that a user hands to `plot`, and make a view of it.

The table may have been filtered, sorted, or passed through R or a file. Its columns decide, and
its `attrs`, if it still has them, only add words.
"""

from collections.abc import Hashable
from dataclasses import replace
from numbers import Real

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.maps.views import effects, table_view, with_effects
from graph_surgery.plots.colours import written
from graph_surgery.plots.view import Measure, View
from graph_surgery.support.errors import NetworkError, warn

_NUMBERS = ["step", "epsilon", "threshold", "amplification", "change", "helps", "models"]
_NUMBERS += ["gain", "gain_low", "gain_high"]
_ROUNDED = 0.01  # relative; rows of one table agree this well on the value before the change
_TIED = 1e-6  # of the largest effect


def users_view(
    graph: nx.Graph, table: object, on: str | None, numbered: int | None
) -> tuple[View, str]:
    """The view, and a heading for it."""
    rows = _checked(graph, table, on)
    if "helps" in rows:
        return _across_models(rows, 10 if numbered is None else numbered)
    before = rows.attrs["before"] = _value_before(rows)
    quantity = rows.attrs["quantity"]
    if np.isfinite(before):  # in a rounded table, the change has kept more digits
        rows[quantity] = before + rows["change"]
    note = (
        ""
        if np.isnan(before)
        else f"Before any change, the {quantity} is {written(before, '', 6)}."
    )
    if quantity == "threshold" and (before < 0 or np.isinf(before)):
        note += " Cooperation is then never favoured."
    if "step" in rows:
        return _plan(rows.sort_values("step"), numbered, note), "The steps of the plan"
    measure, rows = with_effects(rows)
    rows, phrase = _in_order(rows, measure)
    numbered = min(10 if numbered is None else numbered, rows[measure.column].count())
    heading = f"{_changes(rows)}, numbered from the one that {phrase}"
    return table_view(rows, measure, numbered, note), heading if numbered else _changes(rows)


def _checked(graph: nx.Graph, table: object, on: str | None) -> pd.DataFrame:
    """A copy with the graph's own labels, numbers for numbers, and the attrs that views need."""
    if not isinstance(table, pd.DataFrame):
        raise NetworkError(
            "`table` must be the DataFrame that rank, changes, plan or knockouts returned, not "
            f"{type(table).__name__}."
        )
    ends = ["source", "target"] if "source" in table else ["node"]
    quantity = "amplification" if "amplification" in table else "threshold"
    needed = [*ends, *(["helps", "models"] if "helps" in table else [quantity, "change"])]
    if not set(needed) <= set(table) or not table.columns.is_unique:
        raise NetworkError(
            "Expected a table from rank, changes, plan or knockouts. It needs the columns source "
            "and target (or node), with threshold and change (or helps and models), once each. "
            f"This one has: {', '.join(map(str, table.columns))}."
        )
    rows = table[ends].reset_index(drop=True)
    for end in ends:
        rows[end] = pd.Series(_own_labels(graph, rows[end]), dtype=object)
    for column in table.columns.intersection(_NUMBERS):
        try:
            rows[column] = table[column].astype(float).to_numpy()
        except (TypeError, ValueError) as error:
            raise NetworkError(f"The column {column!r} must hold numbers ({error}).") from None
    if "move" in table:
        rows["move"] = table["move"].astype(str).to_numpy()
    on = on or table.attrs.get("on")
    rows.attrs = {**table.attrs, "quantity": quantity, "on": on}
    if "step" not in rows:  # a plan may change a pair twice, and remove what it has added
        _check_rows(graph, rows, on == "interactions")
    if on is None and "source" in rows:
        _warn_if_directed(graph, rows[ends])
    return rows


def _own_labels(graph: nx.Graph, names: pd.Series) -> list[Hashable]:
    """A file or R may have turned the node "7" into 7 or 7.0, or the node 7 into "7"."""
    nodes: dict[Hashable, Hashable] = {str(node): node for node in graph} | {n: n for n in graph}
    labels = []
    for name in names.tolist():
        is_whole = isinstance(name, Real) and name % 1 == 0
        spellings = [name, str(int(name)) if is_whole else str(name)]
        found = [nodes[one] for one in spellings if isinstance(one, Hashable) and one in nodes]
        if not found:
            shown = ", ".join(map(repr, list(graph)[:3]))
            raise NetworkError(
                f"The table names {name!r}, which is no node of the network ({shown}, …). Pass the "
                "network that the table was made from, and read names such as 007 or NA as text."
            )
        labels.append(found[0])
    return labels


def _is_repeat(rows: pd.DataFrame, directed: bool) -> np.ndarray:
    ends = rows[rows.columns.intersection(["node", "source", "target"])].itertuples(index=False)
    return pd.Series(map(tuple if directed else frozenset, ends), dtype=object).duplicated().values


def _check_rows(graph: nx.Graph, rows: pd.DataFrame, directed: bool) -> None:
    gifts = "" if directed or "node" in rows else ' If the rows are gifts, pass on="interactions".'
    ends = rows[["node"] if "node" in rows else ["source", "target"]]
    if (repeats := _is_repeat(rows, directed)).any():
        raise NetworkError(
            f"The table has several rows for {_named(ends[repeats])}, but a map shows one. Keep "
            f"the rows of one model, move and epsilon.{gifts}"
        )
    if gifts and "epsilon" in rows:
        removed = ends[rows["epsilon"] < 0]
        absent = [not graph.has_edge(*pair) for pair in removed.itertuples(index=False)]
        if any(absent):
            raise NetworkError(
                f"The table removes {_named(removed[absent])}, which is no edge. Pass the network "
                f"that the table was made from.{gifts}"
            )


def _warn_if_directed(graph: nx.Graph, ends: pd.DataFrame) -> None:
    """Ties are listed with the earlier node first, unless the user named the pairs."""
    position = {node: k for k, node in enumerate(graph)}
    backward = [position[u] > position[v] for u, v in ends.itertuples(index=False)]
    if any(backward):
        warn(
            f"The row for {_named(ends[backward])} runs against the order of the nodes, as a gift "
            'may. The rows are drawn as ties: pass on="interactions" for arrows, or on="network".'
        )


def _named(ends: pd.DataFrame) -> str:
    return " and ".join(map(repr, ends.iloc[0]))


def _value_before(rows: pd.DataFrame) -> float:
    """Each row's value less its change. Only a row that has become infinite does not tell it."""
    quantity = rows.attrs["quantity"]
    values = rows[quantity]
    befores = (values - rows["change"]).loc[values.abs().sort_values().index].dropna()
    if befores.empty:
        if "before" not in rows.attrs and values.notna().any():
            raise NetworkError(
                f"No row shows what the {quantity} was before the change. Keep a row in which it "
                'is finite, or set table.attrs["before"].'
            )
        return float(rows.attrs.get("before", np.nan))
    before = float(befores.iloc[0])
    sizes = np.nan_to_num(values[befores.index].abs().to_numpy(), posinf=0)
    agree = np.isclose(befores, before, _ROUNDED, _ROUNDED * sizes)
    if not agree.all():
        raise NetworkError(
            f"The table mixes several models or networks: before the change, the {quantity} is "
            f"{before:.6g} in one row and {befores[~agree].iloc[0]:.6g} in another."
        )
    return before


def _in_order(rows: pd.DataFrame, measure: Measure) -> tuple[pd.DataFrame, str]:
    """Sorted by effect, and how the first row stands out. A sorted table keeps its direction."""
    scores = measure.sign * rows[measure.column]
    finite = scores[np.isfinite(scores)].abs().max()
    steps, tie = scores.dropna().diff(), _TIED * np.nan_to_num(finite)
    rises, falls = (steps > tie).any(), (steps < -tie).any()
    worst_first = rises if rises != falls else rows.attrs.get("goal") == "hinder"
    if rises and falls:
        rows = rows.loc[scores.sort_values(ascending=worst_first, kind="stable").index]
    rows = rows.iloc[rows[measure.column].isna().argsort(kind="stable")]
    if worst_first:
        return rows, f"{measure.blue} least" if scores.min() > 0 else f"{measure.orange} most"
    return rows, f"{measure.orange} least" if scores.max() < 0 else f"{measure.blue} most"


def _changes(rows: pd.DataFrame) -> str:
    if "node" in rows:
        return "Knockouts"
    what = "Gifts" if rows.attrs["on"] == "interactions" else "Ties"
    signs = set(np.sign(rows.get("epsilon", [])))
    verb = "remove" if signs == {-1} else "add or enhance" if signs == {1} else "change"
    return f"{what} to {rows.attrs.get('move', verb)}"


def _plan(rows: pd.DataFrame, numbered: int | None, note: str) -> View:
    """Each step's own effect, unless steps are missing. A pair has the colour of its last step."""
    before, after = rows.attrs["before"], rows[rows.attrs["quantity"]].to_numpy()
    if rows["step"].tolist() == list(range(1, len(rows) + 1)):
        before, span = np.append(before, after)[:-1], "in that step"
    else:
        span = "after all steps so far"
    measure, values = effects(rows.attrs, before, after)
    measure = replace(measure, words=f"{measure.words}, {span}")
    rows = rows.assign(**{measure.column: values})
    view = table_view(rows, measure, len(rows) if numbered is None else numbered, note)
    return replace(view, rows=view.rows[~_is_repeat(rows[::-1], view.directed)[::-1]])


def _across_models(rows: pd.DataFrame, numbered: int) -> tuple[View, str]:
    """Such a table has no sizes of effects, so the colour is the count of the models."""
    goal = rows.attrs.get("goal")
    serves = {"help": "helps", "hinder": "hinders"}.get(goal, "serves the goal")
    count = f", of {rows['models'].max():g}," if len(rows) else ""
    words = f"Number of models{count} in which the change {serves}"
    measure = Measure("helps", words, -1 if goal == "hinder" else 1, blue="", orange="")
    view = table_view(rows, measure, numbered)
    return replace(view, name=""), f"{_changes(rows)} under several models, numbered as listed"
