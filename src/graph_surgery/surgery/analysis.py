"""A network under a model, with the solve that every question about it shares."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

import numpy as np

from graph_surgery.models.changes.exact import changed_objectives
from graph_surgery.models.model import PAPERS_MODEL, Model
from graph_surgery.models.population import Population
from graph_surgery.models.selection import Selection, selection
from graph_surgery.models.slopes import checked_slopes
from graph_surgery.support.arrays import Floats, Indices, changed
from graph_surgery.support.errors import warn
from graph_surgery.surgery.moves import EdgeChanges
from graph_surgery.surgery.network import Network

_SLOPE_ACCURACY = 1e-9


class NetworkAnalysis:
    """One network under one model. It solves on first use, and keeps that in `population`."""

    on = "network"  # the name of the `layer`

    def __init__(
        self, network: Network, model: Model = PAPERS_MODEL, population: Population | None = None
    ) -> None:
        self.network, self.model = network, model
        self.population = population or Population(network.weights, model.rates)

    @property
    def layer(self) -> Network:
        """The graph that the moves change."""
        return self.network

    @cached_property
    def selection(self) -> Selection:
        return selection(self.population, self.model)

    @property
    def objective(self) -> float:
        return self.selection.objective

    @property
    def threshold(self) -> float:
        return self.selection.threshold

    @property
    def value(self) -> float:
        """The model's quantity: the threshold, or the amplification."""
        return self.threshold if self.model.is_game else self.objective

    @property
    def typical_slope(self) -> float:
        """The usual size of the objective's slope, as a scale where symmetry makes all slopes 0."""
        population = self.population
        small = population.strength.mean() ** self.model.objective_degree / population.size
        objective = abs(self.objective) + small * population.unit**self.model.objective_degree
        return float(objective / (population.strength.sum() * population.unit))

    def objective_slopes(self, i: Indices, j: Indices) -> Floats:
        """d(objective)/dε. Warns if rounding has cost any of them the promised accuracy."""
        if not len(i):
            return np.empty(0)
        values, errors = checked_slopes(self.population, self.model, self.selection, i, j)
        worst = errors.argmax()
        error = errors[worst] / max(np.abs(values).max(), self.typical_slope)
        if error > _SLOPE_ACCURACY:
            warn(
                f"The slope of {self.network.pair_name(i[worst], j[worst])} may be off by "
                f"{error:.0e} of the largest slope, because the weights are so uneven. "
                "Thresholds and exact changes are not affected."
            )
        return values

    def slopes(self, i: Indices, j: Indices) -> Floats:
        """d(value)/dε, which an infinite threshold does not have."""
        if not self.model.is_game:
            return self.objective_slopes(i, j)
        if np.isinf(self.threshold):
            return np.full(len(i), np.nan)
        return -self.threshold * (self.threshold * self.objective_slopes(i, j))

    def objectives_after(self, candidates: EdgeChanges) -> Floats:
        """The exact objective after each change."""
        return _after_network_changes([self], candidates)[0]

    def values_at(self, objectives: Floats) -> Floats:
        """The model's quantity at these objectives; exactly `value` where one is unchanged."""
        return np.where(objectives == self.objective, self.value, self.model.value(objectives))

    def after(self, i: int, j: int, epsilon: float) -> "NetworkAnalysis":
        """The network with one change made."""
        weights = changed(self.network.weights, i, j, epsilon)
        return NetworkAnalysis(Network(self.network.labels, weights), self.model)


def under_models(network: Network, models: Sequence[Model]) -> list[NetworkAnalysis]:
    """Models with the same rates, sharing what solves they can."""
    population = Population(network.weights, models[0].rates)
    return [NetworkAnalysis(network, model, population) for model in models]


def objectives_after(analyses: Sequence[NetworkAnalysis], candidates: EdgeChanges) -> Floats:
    """The exact objective under each model (rows) of one network after each change (columns)."""
    if analyses[0].on == NetworkAnalysis.on:
        return _after_network_changes(analyses, candidates)
    return np.array([analysis.objectives_after(candidates) for analysis in analyses])


def _after_network_changes(analyses: Sequence[NetworkAnalysis], candidates: EdgeChanges) -> Floats:
    """The payoffs under one rule share a scan."""
    objectives = np.repeat(
        [[analysis.objective] for analysis in analyses], len(candidates.i), axis=1
    )
    if (moving := candidates.epsilon != 0).any():
        by_rule = groupby((analysis.model for analysis in analyses), key=lambda model: model.update)
        changes = candidates.subset(moving)
        parts = [
            changed_objectives(analyses[0].population, list(same), *changes) for _, same in by_rule
        ]
        objectives[:, moving] = np.vstack(parts)
    return objectives


def change_from(before: float, after: Floats) -> Floats:
    """The difference of two values. A threshold that stays infinite has not changed."""
    return np.subtract(after, before, out=np.zeros_like(after), where=after != before)
