"""The fixation probability at any strength of selection: exact, or simulated."""

import secrets

import pandas as pd

from graph_surgery.api.arguments import ModelChoice, Rates, checked_game
from graph_surgery.api.graphs import Graph
from graph_surgery.api.scenario import Scenario
from graph_surgery.dynamics import chain, simulator
from graph_surgery.dynamics.process import Process, define
from graph_surgery.models.model import Model
from graph_surgery.support.errors import check_count
from graph_surgery.surgery.network import Network

RUNS = 100_000


def simulate(
    graph: Graph,
    *,
    b: float | None = None,
    c: float | None = None,
    eta: float,
    runs: int = RUNS,
    seed: int | None = None,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> pd.DataFrame:
    """Estimate ρ_C by running the process, at any strength of selection and on any size.

    A node's fecundity is exp(η·payoff). The work is shared among the threads that BLAS may use.
    docs/finite-selection.md describes the estimator, which is far more precise than a count of
    wins while selection is weak.

    Parameters
    ----------
    graph, update, payoff, rates, interactions, weight
        As for `threshold`.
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
    analysis = Scenario.of(graph, weight, ModelChoice(update, payoff, rates, interactions)).analysis
    network, model = analysis.network, analysis.model
    b, c, eta = checked_game(model, b, c, eta)
    runs = check_count("runs", runs)
    seed = secrets.randbits(32) if seed is None else check_count("seed", seed, least=0)
    found = simulator.simulate(_process(network, model, b, c, eta), runs, seed)
    table = pd.DataFrame({"rho_c": [found.rho], "error": found.error, "runs": found.runs})
    table.attrs = {"model": model.description, "seed": seed}
    return table


def exact_fixation(network: Network, model: Model, b: float, c: float, eta: float) -> float:
    """ρ_C from the Markov chain."""
    chain.check_size(len(network.labels))
    return chain.fixation(_process(network, model, b, c, eta))


def _process(network: Network, model: Model, b: float, c: float, eta: float) -> Process:
    return define(network.weights, model, b=float(b), c=float(c), eta=float(eta))
