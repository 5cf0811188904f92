"""The designs of all weights, and of all update rates."""

import pandas as pd

from graph_surgery.core.labels import NodePairs, node_index
from graph_surgery.core.scenario import Scenario
from graph_surgery.models.choices import check_takes_rates
from graph_surgery.surgery.design.rates import best_rates
from graph_surgery.surgery.design.search import LocalSearch
from graph_surgery.surgery.design.space import DesignSpace, check_spread
from graph_surgery.surgery.ordering import goal_sign


def weight_search(
    scenario: Scenario, spread: float, goal: str, pairs: NodePairs | None
) -> LocalSearch:
    space = DesignSpace.checked(scenario.analysis, spread, scenario.allowed(pairs))
    return LocalSearch(space, goal_sign(goal))


def designed_rates(scenario: Scenario, spread: float, goal: str) -> pd.Series:
    check_spread(spread)
    check_takes_rates([scenario.analysis.model.update])
    rates = best_rates(scenario.analysis, float(spread), goal_sign(goal))
    return pd.Series(rates, node_index(scenario.network).rename("node"), name="rate")
