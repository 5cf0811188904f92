"""What a network does for cooperation as it stands."""

import warnings
from math import isfinite
from numbers import Real

import pandas as pd

from graph_surgery.errors import NetworkError
from graph_surgery.surgery.network import Graph, as_network
from graph_surgery.surgery.solved import Solved

_FIRST_ORDER = 0.5  # the relative change of ρ_C beyond which its first-order term misleads


def threshold(graph: Graph, *, weight: str | None = "weight") -> float:
    """The benefit-to-cost ratio (b/c)* above which selection favours cooperation.

    It holds for the donation game under death-birth updating and weak selection.

    Parameters
    ----------
    graph
        A networkx graph with any node labels, a symmetric numpy array or a scipy sparse array.
    weight
        The edge attribute that holds the weight; an edge without it has weight 1.
        ``None`` ignores weights.

    Returns
    -------
    float
        Negative or infinite where no b/c favours cooperation. Compare networks by its
        reciprocal, for which larger is always better.

    Raises
    ------
    NetworkError
        If the graph is directed, disconnected, has fewer than three nodes or a weight that is
        negative or not a number, or is too large for the memory at hand.

    Examples
    --------
    >>> import networkx as nx
    >>> round(threshold(nx.karate_club_graph(), weight=None), 4)
    7.7679
    >>> threshold(nx.star_graph(5))
    inf

    References
    ----------
    Allen et al. (2017), Evolutionary dynamics on any population structure, Nature 544:227.
    """
    return Solved(as_network(graph, weight)).threshold


def coalescence_times(graph: Graph, *, weight: str | None = "weight") -> pd.DataFrame:
    """The mean number of steps until random walkers from two nodes meet.

    At each step one of the two walkers moves. Parameters and errors are those of `threshold`.

    Returns
    -------
    pandas.DataFrame
        Nodes × nodes, symmetric, with a zero diagonal.

    Examples
    --------
    >>> import networkx as nx
    >>> float(coalescence_times(nx.cycle_graph(6)).loc[0, 3].round(6))
    9.0
    """
    network = as_network(graph, weight)
    nodes = pd.Index(network.labels, tupleize_cols=False)
    return pd.DataFrame(Solved(network).problem.times, index=nodes, columns=nodes, copy=False)


def structure_coefficient(graph: Graph, *, weight: str | None = "weight") -> float:
    """σ: in any 2×2 game (R, S, T, P), C is favoured over D when σR + S > T + σP.

    Parameters and errors are those of `threshold`.

    Examples
    --------
    >>> import networkx as nx
    >>> round(structure_coefficient(nx.cycle_graph(10)), 6)
    2.2
    """
    return Solved(as_network(graph, weight)).selection.structure_coefficient


def fixation_probability(
    graph: Graph, *, b: float, c: float, eta: float, weight: str | None = "weight"
) -> float:
    """ρ_C: the chance that one cooperator, on a random node, takes over; to first order in η.

    Parameters
    ----------
    graph, weight
        As for `threshold`.
    b, c
        The benefit and the cost of a donation.
    eta
        The strength of selection. Zero gives 1/N.

    Raises
    ------
    NetworkError
        As `threshold` does, and if η is so large that the formula gives no probability.
        It warns already when the formula moves ρ_C by more than half of 1/N.

    Examples
    --------
    >>> import networkx as nx
    >>> round(fixation_probability(nx.cycle_graph(10), b=4, c=1, eta=0.01), 6)
    0.102
    """
    check_game(b, c, eta)
    return fixation(Solved(as_network(graph, weight)), b, c, eta)


def check_game(b: float, c: float, eta: float) -> None:
    """Refuse payoffs and a strength of selection that make no sense."""
    for name, value in (("b", b), ("c", c), ("eta", eta)):
        if not isinstance(value, Real) or not isfinite(value):
            raise NetworkError(f"{name} must be a finite number, not {value!r}.")
    if eta < 0:
        raise NetworkError(f"eta, the strength of selection, cannot be negative, but is {eta}.")


def fixation(solved: Solved, b: float, c: float, eta: float) -> float:
    """ρ_C of a solved network."""
    relative = eta * solved.selection.advantage(b, c)
    probability = (1 + relative) / len(solved.network.labels)
    if not 0 <= probability <= 1:
        raise NetworkError(
            f"eta = {eta} is too large for weak selection on this network: the formula gives "
            f"{probability:.3g}, which is no probability. Use a smaller eta."
        )
    if abs(relative) > _FIRST_ORDER:
        warnings.warn(
            f"eta = {eta} moves the fixation probability by {relative:+.0%}. Selection is not weak "
            "there, so the first-order value is rough.",
            stacklevel=3,
        )
    return float(probability)
