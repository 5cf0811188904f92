"""The fixation probability: to first order, from the Markov chain, or simulated."""

import secrets

import pandas as pd

from graph_surgery.core.arguments import checked_game
from graph_surgery.dynamics import chain, simulator
from graph_surgery.dynamics.process import Process, define
from graph_surgery.models.model import Model
from graph_surgery.support.errors import NetworkError, check_count, warn
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.network import Network

_FIRST_ORDER = 0.5  # the relative change of ρ_C beyond which its first-order term misleads


def weak_fixation(analysis: NetworkAnalysis, b: float, c: float, eta: float) -> float:
    """ρ_C to first order in η."""
    relative = eta * analysis.selection.advantage(b, c)
    probability = (1 + relative) / len(analysis.network.labels)
    if not 0 <= probability <= 1:
        raise NetworkError(
            f"eta = {eta} is too large for weak selection on this network: the formula gives "
            f"{probability:.3g}, which is no probability. Use a smaller eta, or `simulate`."
        )
    if abs(relative) > _FIRST_ORDER:
        warn(
            f"eta = {eta} moves the fixation probability by {relative:+.0%}. Selection is not weak "
            "there, so the first-order value is rough."
        )
    return float(probability)


def simulated_fixation(
    analysis: NetworkAnalysis,
    b: float | None,
    c: float | None,
    eta: float,
    runs: int,
    seed: int | None,
) -> pd.DataFrame:
    """The table of `simulate`."""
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
