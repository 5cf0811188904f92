"""Do weighted networks do better? The design against two simple rules and against removals.

All is for the paper's model, where only the ratios of the weights count. So the size of a change
is measured as the share of all weight that it *moves*: half the summed difference between each
edge's share of the total before and after. Removing k of m equal edges moves k/m. Removal has no
spread, and is allowed to move as much as the design of that spread does.
"""

from collections.abc import Sequence

import networkx as nx
import numpy as np
import pandas as pd

from graph_surgery.core.weights import network_of
from graph_surgery.support.arrays import Floats
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.design.search import LocalSearch, best_weights
from graph_surgery.surgery.design.space import DesignSpace
from graph_surgery.surgery.plans import Rule

COLUMNS = ("network", "spread", "method", "threshold", "changed", "moved")
_ROUNDING = 1e-12


def design_rows(name: str, graph: nx.Graph, spreads: Sequence[float]) -> pd.DataFrame:
    """One network's rows of results/design.csv, with `COLUMNS`: one for each spread and method.

    The methods are ``original``, the rules ``degree-inverse`` and ``matching``, ``design`` and
    ``removal``, the best stage of the exact greedy plan that moves no more weight than the design.
    ``changed`` counts the edges that are made heavier or removed, and ``moved`` is the share of
    weight moved. Nothing is random. The removals need a scan of all edges for each step, so this
    is for networks of up to about 100 nodes.
    """
    original = NetworkAnalysis(network_of(graph))
    spaces = [DesignSpace.checked(original, spread) for spread in spreads]
    designs = [best_weights(LocalSearch(space, 1.0)) for space in spaces]
    light = spaces[0].light
    rules = {"degree-inverse": spaces[0].degree_inverse(), "matching": spaces[0].matching()}
    allowances = [_moved(light, weights) + _ROUNDING for weights in designs]
    thresholds, shares = _removals(original, light, max(allowances))
    rows = []
    for space, designed, allowance in zip(spaces, designs, allowances, strict=True):
        ruled = {method: space.weights_at(levels) for method, levels in rules.items()}
        for method, weights in {"original": light, **ruled, "design": designed}.items():
            size = int((weights != light).sum()), _moved(light, weights)
            rows.append((name, space.spread, method, space.analysis(weights).threshold, *size))
        count = int((1 / thresholds[shares <= allowance]).argmax())
        rows.append((name, space.spread, "removal", thresholds[count], count, shares[count]))
    return pd.DataFrame(rows, columns=list(COLUMNS))


def _moved(before: Floats, after: Floats) -> float:
    return float(np.abs(after / after.sum() - before / before.sum()).sum() / 2)


def _removals(original: NetworkAnalysis, weights: Floats, most: float) -> tuple[Floats, Floats]:
    """The threshold and the share moved after 0, 1, … removals, until that may exceed `most`."""
    spare = len(weights) - len(original.network.labels) + 1
    fitting = int((np.sort(weights).cumsum() / weights.sum() <= most).sum())
    steps = Rule().follow(original, min(spare, fitting))
    thresholds = np.array([original.threshold, *(step.value for step in steps)])
    return thresholds, np.cumsum([0, *(-step.edits[0].epsilon for step in steps)]) / weights.sum()
