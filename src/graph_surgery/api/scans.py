"""The effect of changing each pair, one at a time."""

from collections.abc import Sequence

import pandas as pd

from graph_surgery.api.arguments import ModelChoice, Rates
from graph_surgery.api.graphs import Graph
from graph_surgery.api.labels import (
    NodePairs,
    annotated,
    pair_columns,
    pair_indices,
)
from graph_surgery.api.scenario import Scenario
from graph_surgery.support.arrays import Floats
from graph_surgery.surgery.analysis import NetworkAnalysis, change_from
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.surgery.moves import all_pairs, requested_changes


def slopes(
    graph: Graph,
    pairs: str | NodePairs = "edges",
    *,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    on: str = "network",
    weight: str | None = "weight",
) -> pd.DataFrame:
    """The derivative of the threshold in each pair's weight: the paper's Δ(b/c)*.

    Parameters
    ----------
    graph, update, payoff, rates, interactions, weight
        As for `threshold`.
    on
        As for `changes`.
    pairs
        ``"edges"``, ``"non-edges"``, ``"all"``, or pairs of different nodes.

    Returns
    -------
    pandas.DataFrame
        ``source, target, slope``. The slope is NaN where the threshold is infinite or jumps.
        Under constant selection it is the slope of the amplification.

    Raises
    ------
    NetworkError
        As `threshold` does, and if a pair names an unknown node.

    Examples
    --------
    >>> import networkx as nx
    >>> slopes(nx.karate_club_graph(), [(0, 1), (0, 9)], weight=None)
       source  target     slope
    0       0       1  0.208189
    1       0       9  0.495546

    References
    ----------
    Meng & Masuda (2023), Perturbation theory for evolution of cooperation on networks,
    Journal of Mathematical Biology, doi:10.1007/s00285-023-01941-5.
    """
    analysis = Scenario.of(
        graph, weight, ModelChoice(update, payoff, rates, interactions, on)
    ).analysis
    network = analysis.layer
    i, j = all_pairs(network, pairs) if isinstance(pairs, str) else pair_indices(network, pairs)
    table = pd.DataFrame(
        {**pair_columns(network, i, j), "slope": analysis.slopes(i, j)}, copy=False
    )
    return annotated(table, analysis)


def changes(
    graph: Graph,
    move: str,
    pairs: NodePairs | None = None,
    epsilon: float | Sequence[float] | None = None,
    *,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    on: str = "network",
    weight: str | None = "weight",
) -> pd.DataFrame:
    """The exact threshold after one move on one pair, for each pair.

    Parameters
    ----------
    graph, update, payoff, rates, interactions, weight
        As for `threshold`.
    move
        ``"add"`` a new edge, ``"remove"`` weight from an edge, or ``"enhance"`` an edge.
    pairs
        The pairs to try. By default, all that the move applies to; a bridge is skipped where
        its whole weight would go.
    epsilon
        The signed change of weight: one number, or several for curves. By default ``"remove"``
        takes the whole weight, and the other moves add 1.
    on
        What is changed: the ``"network"``, or the ``"interactions"``. There a pair has a
        direction: ``source`` gives to ``target``.

    Returns
    -------
    pandas.DataFrame
        ``source, target, epsilon, slope, threshold, change``, a row for each pair and ε.
        ``threshold`` is the new one, and ``change`` is the new less the old.
        Under constant selection, ``amplification`` takes the place of ``threshold``.

    Raises
    ------
    NetworkError
        As `threshold` does; if the move does not apply to a named pair or would cut a named
        bridge; if ε has the wrong sign or exceeds the weight to be removed.

    Examples
    --------
    >>> import networkx as nx
    >>> changes(nx.karate_club_graph(), "remove", [(0, 1)], weight=None)
       source  target  epsilon     slope  threshold    change
    0       0       1     -1.0  0.208189   7.494206 -0.273656
    """
    analysis = Scenario.of(
        graph, weight, ModelChoice(update, payoff, rates, interactions, on)
    ).analysis
    chosen = None if pairs is None else pair_indices(analysis.layer, pairs)
    table = change_table(analysis, requested_changes(analysis.layer, move, chosen, epsilon))
    table.attrs["move"] = move
    return table


def change_table(
    analysis: NetworkAnalysis,
    candidates: EdgeChanges,
    objectives: Floats | None = None,
    sign: float = 1.0,
) -> pd.DataFrame:
    """The table of `changes` for these candidates, whose objectives may be known already."""
    values = analysis.values_at(
        analysis.objectives_after(candidates) if objectives is None else objectives
    )
    table = pd.DataFrame(
        {
            **pair_columns(analysis.layer, candidates.i, candidates.j),
            "epsilon": candidates.epsilon,
            "slope": analysis.slopes(candidates.i, candidates.j),
            analysis.model.quantity: values,
            "change": change_from(analysis.value, values),
        }
    )
    return annotated(table, analysis, sign)
