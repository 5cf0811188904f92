"""The table of `knockouts`."""

import numpy as np
import pandas as pd

from graph_surgery.core.labels import annotated, node_index
from graph_surgery.core.scenario import Scenario
from graph_surgery.surgery.analysis import change_from
from graph_surgery.surgery.knockouts import knockout_objectives
from graph_surgery.surgery.ordering import best_first

ASSUMPTION = "The others are assumed to keep their ties as they are, and not to rewire."


def knockout_table(scenario: Scenario, sign: float) -> pd.DataFrame:
    analysis, eligible = scenario.analysis, scenario.eligible
    network, before = analysis.network, analysis.value
    nodes = np.arange(analysis.size) if eligible is None else np.flatnonzero(eligible)
    objectives = knockout_objectives(network, analysis.model, nodes)
    order = best_first(np.where(np.isnan(objectives), -np.inf, sign * objectives))
    values = analysis.values_at(objectives[order])
    table = pd.DataFrame(
        {
            "node": node_index(network).take(nodes[order]),
            analysis.model.quantity: values,
            "change": change_from(before, values),
        }
    )
    table.attrs["assumption"] = ASSUMPTION
    return annotated(table, analysis, sign)
