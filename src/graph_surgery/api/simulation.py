"""The fixation probability at any strength of selection: exact, or simulated."""

from typing import Unpack

import pandas as pd

from graph_surgery.api.keywords import ModelKeywords, takes_model
from graph_surgery.core.fixation import simulated_fixation
from graph_surgery.core.graphs import Graph
from graph_surgery.core.scenario import Scenario
from graph_surgery.models.options import ModelOptions

RUNS = 100_000


@takes_model()
def simulate(
    graph: Graph,
    *,
    b: float | None = None,
    c: float | None = None,
    eta: float,
    runs: int = RUNS,
    seed: int | None = None,
    weight: str | None = "weight",
    **model: Unpack[ModelKeywords],
) -> pd.DataFrame:
    """Estimate ρ_C by running the process, at any strength of selection and on any size.

    A node's fecundity is exp(η·payoff). The work is shared among the threads that BLAS may use.
    docs/finite-selection.md describes the estimator, which is far more precise than a count of
    wins while selection is weak.

    Parameters
    ----------
    graph, weight
        As for `threshold`.
    {options}
    b, c, eta
        As for `fixation_probability`.
    runs
        How often to start from one cooperator. Four times as many halve the error.
    seed
        The same seed gives the same result, on any number of threads. By default one is drawn,
        and kept in the result's ``attrs["seed"]``.

    Returns
    -------
    pandas.DataFrame
        One row of ``rho_c, error, runs``. ``error`` is one standard error, widened where few runs
        won, so that ``rho_c ± 2·error`` is a 95% interval even if none did.

    Raises
    ------
    NetworkError
        As `threshold` does for a bad graph or model, and if η times a payoff can exceed 1e9.
        It warns if a run seems endless, as it can be under very strong selection.

    Examples
    --------
    >>> import networkx as nx
    >>> simulate(nx.cycle_graph(10), b=4, c=1, eta=0.01, seed=1).round(3)
       rho_c  error    runs
    0  0.102    0.0  100000
    """
    analysis = Scenario.of(graph, ModelOptions(**model), weight).analysis
    return simulated_fixation(analysis, b, c, eta, runs, seed)
