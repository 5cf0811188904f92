"""The best knockout against the best removal, in the paper's model."""

from typing import Any

import numpy as np
import pandas as pd

from graph_surgery.models.model import PAPERS_MODEL
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.knockouts import knockout_objectives
from graph_surgery.surgery.network import Network
from graph_surgery.surgery.ordering import best_first, improves

COLUMNS = [
    *("network", "threshold", "node", "after_knockout", "source", "target", "after_removal"),
    *("ratio", "knockouts", "helping"),
]


def knockout_row(name: str, network: Network, removals: pd.DataFrame) -> pd.DataFrame:
    """One network's row of results/knockouts.csv. `removals` is its whole table of `changes`.

    `ratio` is the best knockout's gain in 1/threshold over the best removal's, if that one helps.
    `knockouts` counts the nodes whose loss leaves a connected network of three nodes or more.
    """
    analysis, size = NetworkAnalysis(network), len(network.labels)
    before, nodes = np.array(analysis.objective), np.arange(size)
    after = knockout_objectives(network, PAPERS_MODEL, nodes) if size > 3 else np.full(size, np.nan)
    nodes, after = nodes[~np.isnan(after)], after[~np.isnan(after)]
    row: dict[str, Any] = {"network": name, "threshold": analysis.threshold}
    row |= {"knockouts": len(nodes), "helping": improves(before, after, 1).sum()}
    if len(nodes):
        best = best_first(after)[0]
        row["node"] = network.labels[nodes[best]]
        row["after_knockout"] = analysis.values_at(after)[best]
    if len(removals):
        removal = removals.iloc[best_first(1 / removals["threshold"].to_numpy())[0]]
        row |= {"source": removal["source"], "target": removal["target"]}
        row["after_removal"] = removal["threshold"]
        if len(nodes) and improves(before, 1 / removal["threshold"], 1):
            row["ratio"] = (after[best] - before) / (1 / removal["threshold"] - before)
    return pd.DataFrame([row], columns=COLUMNS)
