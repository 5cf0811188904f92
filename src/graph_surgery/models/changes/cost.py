"""The expected cost of an exact scan, which decides whether a shortlist is used.

The factors are fits to measured times, and are right to within about two. They count work and not
time, so that a result does not depend on the machine.
"""

from collections.abc import Sequence

from graph_surgery.models.changes.local import is_local
from graph_surgery.models.model import Model
from graph_surgery.models.population import Population
from graph_surgery.solvers.low_rank.scan import can_update
from graph_surgery.solvers.spectral_solve import SpectralSolver

_FURTHER_PAYOFF = 1 / 3  # what it adds to the scan under its rule
_NEIGHBOURHOOD = 0.2  # times N: the factor where a weight alters many conductances (birth-death)
_FROM_SCRATCH = 4.0  # times N: the factor where each pair needs a refined solve of its own
_WELL_MIXED = 0.1  # the spectral gap from which on the iteration is at its fastest


def model_factor(model: Model, size: int) -> float:
    """How many times more an exact change costs than in the paper's model, on `size` nodes."""
    return 1 if is_local(model) else max(1, _NEIGHBOURHOOD * size)


def cost_per_pair(population: Population, models: Sequence[Model]) -> float:
    """Under all these models. A pair of a well-mixed graph costs N² in the paper's model."""
    cost, rules = 0.0, set[str]()
    for model in models:
        problem = population.problem(model.rule)
        factor = model_factor(model, population.size)
        if not can_update(problem):
            factor = _FROM_SCRATCH * population.size
        elif isinstance(problem.solver, SpectralSolver):
            # Slowly mixing graphs, such as trees and rings, need more steps and double precision.
            factor *= max(1, _WELL_MIXED / problem.solver.gap) ** 0.25
        cost += factor * (_FURTHER_PAYOFF if model.update in rules else 1)
        rules.add(model.update)
    return cost * population.size**2
