"""Confidence intervals for the best changes of one of the user's networks."""

from contextlib import suppress

import pandas as pd

from graph_surgery.core.assessment import sample_of
from graph_surgery.core.labels import pair_indices
from graph_surgery.core.scenario import Scenario
from graph_surgery.inference.jackknife import gain_interval
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.support.errors import NetworkError

COLUMNS = ["network", "move", "source", "target", "gain", "gain_low", "gain_high"]


def gain_intervals(scenario: Scenario, best: pd.DataFrame, level: float, seed: int) -> pd.DataFrame:
    """For this network's rows of results/best.csv.

    There are none if it cannot be resampled. results/inference.csv then gives the reason.
    """
    analysis = scenario.analysis
    changes = EdgeChanges(*pair_indices(analysis.network, best), best["epsilon"].to_numpy())
    values = best[analysis.model.quantity].to_numpy()
    gain = (1 / values if analysis.model.is_game else values) - analysis.objective
    with suppress(NetworkError):
        low, high = gain_interval(sample_of(scenario), analysis, changes, gain, level, seed)
        return best.assign(gain=gain, gain_low=low, gain_high=high)[COLUMNS]
    return pd.DataFrame(columns=COLUMNS)
