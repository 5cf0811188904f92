"""What a network does for cooperation as it stands."""

import pandas as pd

from graph_surgery.api.arguments import ModelChoice, Names, Rates, checked_game
from graph_surgery.api.graphs import Graph, as_network
from graph_surgery.api.scenario import Scenario
from graph_surgery.api.simulation import exact_fixation
from graph_surgery.models.model import PAPERS_MODEL
from graph_surgery.models.population import Population
from graph_surgery.support.errors import NetworkError, check_choice, warn
from graph_surgery.surgery.analysis import NetworkAnalysis

_FIRST_ORDER = 0.5  # the relative change of ρ_C beyond which its first-order term misleads


def threshold(
    graph: Graph,
    *,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> float:
    """The benefit-to-cost ratio (b/c)* above which selection favours cooperation.

    It holds under weak selection. The page "Models" of the manual defines the models.

    Parameters
    ----------
    graph
        A networkx graph with any node labels (parallel edges are summed), a symmetric numpy or
        scipy sparse array, or a DataFrame: a labelled square matrix, or an edge list.
    update
        ``"death-birth"``, ``"imitation"``, ``"pairwise"`` or ``"birth-death"``.
    payoff
        ``"averaged"``, ``"accumulated"``, ``"ff"`` or ``"pf"``; or ``"public-goods"`` or
        ``"public-goods-accumulated"``, where the threshold is the multiplier r. The other functions
        also take ``"constant"``, which has no threshold but an `amplification`. Results under
        imitation, ``"pf"`` and public goods depend on the unit of the weights.
    rates
        How often each node updates: a mapping from nodes, the name of a node attribute, or an
        array in node order. Birth-death takes none.
    interactions
        Who gives to whom, if not every neighbour to every neighbour: a networkx DiGraph, a
        DataFrame, or an array in node order whose rows give. It need not be connected, or name
        every node. It goes with the first four payoffs.
    weight
        The edge attribute that holds the weight, in the graph and in the interactions; an edge
        without it has weight 1. ``None`` ignores weights.

    Returns
    -------
    float
        Negative or infinite where no b/c favours cooperation. Compare networks by its
        reciprocal, for which larger is always better.

    Raises
    ------
    NetworkError
        If the graph is directed, disconnected, has fewer than three nodes or a weight that is
        negative or not a number, or is too large for the memory at hand; if a rate is missing
        or not positive; or if weights or rates are too uneven to be solved accurately.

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
    analysis = Scenario.of(graph, weight, ModelChoice(update, payoff, rates, interactions)).analysis
    if not analysis.model.is_game:
        raise NetworkError("Constant selection has no threshold. Use amplification(graph, update).")
    return analysis.threshold


def amplification(
    graph: Graph, update: str = "birth-death", *, rates: Rates = None, weight: str | None = "weight"
) -> float:
    """How strongly the network lets a slightly fitter mutant spread, against a well-mixed one.

    Above 1 it amplifies selection, and below 1 it suppresses it. The reference is the unweighted
    complete graph with equal rates. Parameters and errors are those of `threshold`, but the
    default rule is birth-death, the Moran process for which amplifiers are usually defined.

    Examples
    --------
    >>> import networkx as nx
    >>> round(amplification(nx.star_graph(99)), 4)
    1.9602
    """
    return Scenario.of(graph, weight, ModelChoice(update, "constant", rates)).analysis.value


def compare(
    graph: Graph,
    *,
    update: Names = "all",
    payoff: Names = "all",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> pd.DataFrame:
    """The threshold under each of the sixteen models, or of those that are named.

    Parameters and errors are those of `threshold`, but `update` and `payoff` may be lists.

    Returns
    -------
    pandas.DataFrame
        ``update, payoff, threshold``; with ``payoff="constant"``, ``amplification`` instead.

    Examples
    --------
    >>> import networkx as nx
    >>> compare(nx.karate_club_graph(), payoff="averaged", weight=None)
            update    payoff  threshold
    0  death-birth  averaged   7.767862
    1    imitation  averaged  17.021386
    2     pairwise  averaged -18.361083
    3  birth-death  averaged  -7.777533
    """
    choice = ModelChoice(update, payoff, rates, interactions, may_be_several=True)
    analyses = Scenario.of(graph, weight, choice).analyses
    rows = [(analysis.model.update, analysis.model.payoff, analysis.value) for analysis in analyses]
    return pd.DataFrame(rows, columns=["update", "payoff", analyses[0].model.quantity])


def coalescence_times(graph: Graph, *, weight: str | None = "weight") -> pd.DataFrame:
    """The mean number of steps until random walkers from two nodes meet.

    At each step one of the two walkers moves, as under death-birth updating at equal rates.
    Parameters and errors are those of `threshold`.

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
    problem = Population(network.weights).problem(PAPERS_MODEL.rule)
    times = problem.times
    times *= problem.walk.mass_unit / problem.walk.unit
    return pd.DataFrame(times, index=nodes, columns=nodes, copy=False)


def structure_coefficient(
    graph: Graph,
    *,
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> float:
    """σ: in any 2×2 game (R, S, T, P), C is favoured over D when σR + S > T + σP.

    It is known for averaged payoffs only. Parameters and errors are those of `threshold`.

    Examples
    --------
    >>> import networkx as nx
    >>> round(structure_coefficient(nx.cycle_graph(10)), 6)
    2.2
    """
    analysis = Scenario.of(graph, weight, ModelChoice(update, payoff, rates, interactions)).analysis
    if not (model := analysis.model).has_sigma:
        other = repr(model.payoff) if model.interactions is None else "separate interactions"
        raise NetworkError(f"σ is known for averaged payoffs only, not for {other}.")
    return analysis.selection.structure_coefficient


def fixation_probability(
    graph: Graph,
    *,
    b: float | None = None,
    c: float | None = None,
    eta: float,
    method: str = "weak",
    update: str = "death-birth",
    payoff: str = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    weight: str | None = "weight",
) -> float:
    """ρ_C: the chance that one cooperator, on a random node, takes over.

    Parameters
    ----------
    graph, update, payoff, rates, interactions, weight
        As for `threshold`.
    b, c
        The benefit and the cost of a donation. Constant selection takes neither. Under public
        goods, c is the contribution and b is r times c.
    eta
        The strength of selection. Zero gives 1/N. Under constant selection, the mutant's
        fecundity is 1 + η.
    method
        ``"weak"`` is first order in η, on any size. ``"exact"`` solves the Markov chain with
        fecundity exp(η·payoff), for any η, on up to 20 nodes; beyond that, use `simulate`.

    Raises
    ------
    NetworkError
        As `threshold` does, and if the network is too large for ``"exact"``. For ``"weak"``, also
        if η is so large that the formula gives no probability;
        it warns already when the formula moves ρ_C by more than half of 1/N.

    Examples
    --------
    >>> import networkx as nx
    >>> round(fixation_probability(nx.cycle_graph(10), b=4, c=1, eta=0.01), 6)
    0.102
    """
    check_choice("method", method, ("weak", "exact"))
    analysis = Scenario.of(graph, weight, ModelChoice(update, payoff, rates, interactions)).analysis
    game = checked_game(analysis.model, b, c, eta)
    if method == "exact":
        return exact_fixation(analysis.network, analysis.model, *game)
    return _weak_fixation(analysis, *game)


def _weak_fixation(analysis: NetworkAnalysis, b: float, c: float, eta: float) -> float:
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
