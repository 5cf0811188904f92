"""The nodes' attributes, such as sex and age: to choose nodes by, and to show on a map."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.api.graphs import Graph
from graph_surgery.plots.view import NodeClasses
from graph_surgery.reading.conditions import Condition, same
from graph_surgery.support.errors import NetworkError, check_choice, suggestion, warn
from graph_surgery.support.words import agreeing, counted

Conditions: TypeAlias = str | Sequence[str]
Attribute: TypeAlias = str | Mapping[Any, Any] | pd.Series

_MOST_SHAPES = 7
_MOST_COLOURS = 14  # with shapes
_RANGES = 4


def nodes_among(graph: Graph, conditions: Conditions) -> list[Hashable]:
    """The nodes that meet every condition, such as "sex=F" or "age>=3", in the graph's order.

    A node that lacks an attribute meets no condition on it, and a warning says so.
    """
    texts = [conditions] if isinstance(conditions, str) else conditions
    if not isinstance(texts, Sequence) or not texts or not all(isinstance(t, str) for t in texts):
        raise NetworkError(
            f"`among` must be a condition such as 'sex=F', or a list of them, not {conditions!r}."
        )
    matching = []
    for condition in map(Condition.parse, texts):
        values = attribute_values(graph, condition.column)
        known = sorted({str(value) for value in values.values()})
        for wanted in () if condition.orders else condition.values:
            if not any(same(text, wanted) for text in known):
                raise NetworkError(
                    f"No node has the {condition.column} {wanted!r}. {suggestion(wanted, known)}"
                )
        if lacking := [node for node in graph if node not in values]:
            warn(
                f"{counted(len(lacking), 'node')}, such as {lacking[0]!r}, "
                f"{agreeing(len(lacking), 'lack')} a value of {condition.column!r}, and cannot "
                f"meet '{condition}'."
            )
        matching.append({node for node, value in values.items() if condition.holds(value)})
    if nodes := [node for node in graph if all(node in some for some in matching)]:
        return nodes
    raise NetworkError(f"No node meets {' and '.join(map(repr, texts))}.")


def attribute_values(graph: Graph, name: str) -> dict[Hashable, Any]:
    """The value for each node that has one."""
    nodes = graph.nodes.items() if isinstance(graph, nx.Graph) else ()
    names = {key: None for _, data in nodes for key, value in data.items() if _is_known(value)}
    if not names:
        raise NetworkError(
            f"The nodes have no attributes, so {name!r} cannot be used. On the command line, give "
            "a table of them with --nodes. In Python, put them on a networkx graph with "
            "networkx.set_node_attributes."
        )
    check_choice("attribute of the nodes", name, names)
    return {node: data[name] for node, data in nodes if _is_known(data.get(name))}


def node_classes(graph: nx.Graph, attribute: Attribute | None, by_node: bool) -> NodeClasses | None:
    """An attribute as classes for a map: its values, or for many numbers, ranges of them.

    On a map `by_node`, only shapes tell the classes apart, so there can be fewer.
    """
    if attribute is None:
        return None
    if isinstance(attribute, str):
        title, values = attribute, attribute_values(graph, attribute)
    else:
        title, values = str(getattr(attribute, "name", None) or ""), _given(graph, attribute)
    is_numeric = all(isinstance(v, Real) and not isinstance(v, bool) for v in values.values())
    if is_numeric and len(set(values.values())) > _MOST_SHAPES:
        return _ranges(title, values)
    texts = {node: f"{value:.12g}" if is_numeric else str(value) for node, value in values.items()}
    counts, most = Counter(texts.values()), _MOST_SHAPES if by_node else _MOST_COLOURS
    common = [text for text, _ in counts.most_common(most if len(counts) <= most else most - 1)]
    labels = sorted(common, key=float if is_numeric else str.casefold)
    members = {node: labels.index(t) if t in labels else len(labels) for node, t in texts.items()}
    if len(counts) > most:
        labels.append(f"{len(counts) - len(common)} others")
    return NodeClasses(title, labels, members)


def _is_known(value: object) -> bool:
    return pd.isna(value) is not True and not (isinstance(value, str) and not value.strip())


def _given(graph: nx.Graph, attribute: object) -> dict[Hashable, Any]:
    """The values of a dict or Series. Names may come as text, as they do from R."""
    if not isinstance(attribute, Mapping | pd.Series):
        raise NetworkError(
            "`colour_by` must be the name of an attribute, or a dict or Series with a value for "
            f"each node, not {type(attribute).__name__}."
        )
    given = {str(name): value for name, value in attribute.items() if _is_known(value)}
    if values := {node: given[str(node)] for node in graph if str(node) in given}:
        return values
    raise NetworkError(f"`colour_by` has a value for no node, such as {next(iter(graph))!r}.")


def _ranges(title: str, values: dict[Hashable, Any]) -> NodeClasses:
    """Classes of about equal size, each labelled with its least and greatest value."""
    numbers = np.array(list(values.values()), float)
    cuts = np.quantile(numbers, np.arange(1, _RANGES) / _RANGES, method="inverted_cdf")
    members = np.unique(cuts.searchsorted(numbers), return_inverse=True)[1]
    classes = (numbers[members == k] for k in range(members.max() + 1))
    ends = [dict.fromkeys([f"{some.min():.6g}", f"{some.max():.6g}"]) for some in classes]
    labels = [" to ".join(pair) for pair in ends]
    return NodeClasses(title, labels, dict(zip(values, members.tolist(), strict=True)), True)
