"""A quick estimate of the effect of changing each pair."""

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
from graph_surgery.models.estimate import estimated_objectives
from graph_surgery.models.model import PAPERS_MODEL
from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis, change_from
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.surgery.moves import requested_changes


def estimates(
    graph: Graph,
    move: str,
    pairs: NodePairs | None = None,
    epsilon: float | Sequence[float] | None = None,
    *,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> pd.DataFrame:
    """An estimate of the threshold after one move on one pair, for the price of the slopes.

    Unlike the slope, it keeps the return probabilities exact, and so it also predicts additions.
    It is a heuristic with no bound on its error. It is poor on slowly mixing graphs, such as rings
    of cliques, and for an ε far above the weights nearby. `changes` gives the exact values.

    Parameters
    ----------
    graph, move, pairs, epsilon, weight
        As for `changes`.
    update, payoff, rates, interactions
        Only the defaults, which are the paper's model.

    Returns
    -------
    pandas.DataFrame
        ``source, target, epsilon, threshold, change``, in the rows of `changes`.

    Raises
    ------
    NetworkError
        As `changes` does, and for any other model.

    Examples
    --------
    >>> import networkx as nx
    >>> estimates(nx.karate_club_graph(), "add", [(0, 9)], weight=None)
       source  target  epsilon  threshold    change
    0       0       9      1.0   8.006115  0.238253
    """
    analysis = Scenario.of(graph, weight, ModelChoice(update, payoff, rates, interactions)).analysis
    if not analysis.model.is_papers:
        raise NetworkError(
            f"The estimate is known only for {PAPERS_MODEL.description} and no rates or "
            f"interactions, not for {analysis.model.description}. Use changes for the exact effects, or "
            "rank for the best ones."
        )
    chosen = None if pairs is None else pair_indices(analysis.network, pairs)
    candidates = requested_changes(analysis.network, move, chosen, epsilon)
    values = analysis.values_at(estimates_after(analysis, candidates))
    table = pd.DataFrame(
        {
            **pair_columns(analysis.network, candidates.i, candidates.j),
            "epsilon": candidates.epsilon,
            "threshold": values,
            "change": change_from(analysis.value, values),
        }
    )
    return annotated(table, analysis)


def estimates_after(analysis: NetworkAnalysis, candidates: EdgeChanges) -> Floats:
    """The estimate of the objective after each change, in the paper's model."""
    slopes = analysis.objective_slopes(candidates.i, candidates.j)
    return estimated_objectives(analysis.population, analysis.selection, *candidates, slopes)
