"""The public function `rank`."""

import pandas as pd

from graph_surgery.api.arguments import ModelChoice, Names, Rates
from graph_surgery.api.assessment import sample_of
from graph_surgery.api.attributes import Conditions
from graph_surgery.api.graphs import Graph
from graph_surgery.api.labels import (
    NodePairs,
)
from graph_surgery.api.ranking_tables import LabelledRanking
from graph_surgery.api.scenario import Scenario
from graph_surgery.inference.bootstrap import (
    Bootstrap,
    check_bootstrap,
)
from graph_surgery.support.errors import NetworkError, check_count, warn
from graph_surgery.surgery.moves import check_epsilon, check_moves, left_out, why_none
from graph_surgery.surgery.ordering import (
    goal_sign,
)
from graph_surgery.surgery.ranking import favourable
from graph_surgery.surgery.shortlist.search import Search


def rank(
    graph: Graph,
    move: str = "remove",
    top: int | None = 10,
    *,
    goal: str = "help",
    pairs: NodePairs | None = None,
    among: Conditions | None = None,
    epsilon: float | None = None,
    shortlist: int | None = None,
    update: Names = "death-birth",
    payoff: Names = "averaged",
    rates: Rates = None,
    interactions: Graph | None = None,
    on: str = "network",
    weight: str | None = "weight",
    interval: bool = False,
    bootstrap: int | None = None,
    seed: int | None = None,
) -> pd.DataFrame:
    """The single changes that help most, by their exact effect, best first.

    Parameters
    ----------
    graph, rates, interactions, weight
        As for `threshold`.
    move
        ``"remove"`` a whole edge, ``"add"`` a new one, or ``"enhance"`` one.
    top
        How many rows; 0 or ``None`` for all.
    goal, pairs, among, epsilon, shortlist, on
        As for `plan`.
    update, payoff
        As for `threshold`. Either may also be ``"all"`` or a list.
    interval
        Add a 95% confidence interval for each change's effect. It takes one model, and a graph
        that `read_network` made from observations.
    bootstrap
        Resample the observations this many times; 200 will do. It needs the same.
    seed
        For `interval` and `bootstrap`; 0 unless given.

    Returns
    -------
    pandas.DataFrame
        For one model, the columns of `changes`.

        `interval` adds ``gain``, the change of 1/(b/c)*, and ``gain_low, gain_high``.

        `bootstrap` adds ``low, high``, the central 95% of the change over the resamples, and
        ``p_helps, p_best``, the shares of them in which it serves the goal and is the best
        candidate. ``attrs["verdict"]`` says whether the data can tell the top choices apart, and
        ``attrs["seed"]`` has the seed. That range is no confidence interval.

        For ``"all"`` or a list, ``source, target, epsilon, helps, models, worst_rank``. Only the
        models whose threshold is positive and finite count. ``helps`` is the number of them in
        which the change serves the goal, ``models`` how many there are, and ``worst_rank`` its
        worst rank among them. Rows are ordered by ``helps``, then ``worst_rank``.

    Raises
    ------
    NetworkError
        As `plan` does, and if none of several models has a positive, finite threshold.
        With `interval` or `bootstrap`: for several models, or a graph that lacks observations,
        was edited after reading, or is taken as unweighted.

    Warns
    -----
    UserWarning
        If the move does not apply to some of the pairs, or only a shortlist is evaluated. If the
        changes are too small to be ordered. If the resamples suggest that the observations are
        too thin for the threshold itself.

    Examples
    --------
    >>> import networkx as nx
    >>> rank(nx.karate_club_graph(), top=1, weight=None)
       source  target  epsilon     slope  threshold    change
    0      32      33     -1.0  0.245227   7.472495 -0.295367
    >>> rank(nx.karate_club_graph(), top=1, update="all", payoff="all", weight=None)
       source  target  epsilon  helps  models  worst_rank
    0       2       8     -1.0     11      11          40
    """
    scenario = Scenario.of(
        graph, weight, ModelChoice(update, payoff, rates, interactions, on, may_be_several=True)
    )
    wanted = check_count("top", 0 if top is None else top, least=0)
    ranking = rank_changes(
        scenario.among(among),
        move,
        wanted,
        goal=goal,
        pairs=pairs,
        epsilon=epsilon,
        shortlist=shortlist,
        interval=interval,
        bootstrap=bootstrap,
        seed=seed,
    )
    if ranking.verdict and ranking.verdict.warning:
        warn(ranking.verdict.warning)
    table = ranking.across_models() if scenario.choice.is_several else ranking.for_one_model()
    table.attrs["move"] = move
    return table.head(wanted) if wanted else table


def rank_changes(
    scenario: Scenario,
    move: str,
    top: int,
    *,
    goal: str = "help",
    pairs: NodePairs | None = None,
    epsilon: float | None = None,
    shortlist: int | None = None,
    interval: bool = False,
    bootstrap: int | None = None,
    seed: int | None = None,
) -> LabelledRanking:
    """`rank`, before it is cut to one table. A map needs every candidate under every model."""
    several, layer = scenario.choice.is_several, scenario.layer
    check_epsilon(epsilon, check_moves([move]))
    check_resampling(scenario.choice, interval, bootstrap, seed)
    search = Search(goal_sign(goal), scenario.allowed(pairs, move == "add"), epsilon, shortlist)
    if remark := pairs is not None and search.pairs and left_out(layer, move, search.pairs):
        warn(remark)
    # Input that cannot be resampled is refused before the scan.
    sample = sample_of(scenario) if interval else None
    given = scenario.weight, scenario.choice.interactions
    draws = Bootstrap.of(scenario.graph, bootstrap, seed, *given) if bootstrap else None
    analyses = favourable(scenario.analyses) if several else scenario.analyses
    ranking = LabelledRanking.of(analyses, move, search, top)
    if not remark and not len(ranking.candidates):
        warn(why_none(layer, move))
    return ranking.under(draws).with_intervals(sample, top, int(seed or 0))


def check_resampling(
    choice: ModelChoice, interval: bool, bootstrap: int | None, seed: int | None
) -> None:
    """Refuse what can be refused before the network is known."""
    if interval and choice.is_several:
        raise NetworkError(
            "An interval takes one update rule and one payoff, not several or 'all'. Rank across "
            "the models without it, and then ask for it under each model that matters to you."
        )
    if bootstrap is not None or not interval:
        check_bootstrap(bootstrap, seed, choice.is_several)
    elif seed is not None:
        check_count("seed", seed, least=0)
