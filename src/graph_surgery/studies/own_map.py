"""The views of the map that the workflow draws for each of the user's networks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from graph_surgery.core.rankings import LabelledRanking
from graph_surgery.maps.views import model_view, model_views
from graph_surgery.models.model import Model
from graph_surgery.plots.view import View
from graph_surgery.studies.effort import Effort
from graph_surgery.studies.models import affordable, scanned
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.analysis import NetworkAnalysis, objectives_after, under_models
from graph_surgery.surgery.choices import MOVE_NAMES
from graph_surgery.surgery.network import Network

_NUMBERED = 5


def map_views(
    network: Network,
    scans: Mapping[str, pd.DataFrame],
    models: Sequence[Model],
    effort: Effort,
    size: float = 1,
) -> list[View]:
    """Each move in the paper's model, from its scans, and then removal in the other games."""
    papers = NetworkAnalysis(network)
    rankings = {}
    for move in ("remove", "enhance", "add"):
        candidates, objectives = scanned(network, move, scans[move], size)
        if len(objectives):
            rankings[move] = LabelledRanking([papers], candidates, True, 1.0, objectives[None])
    others, note = (
        _other_games(rankings["remove"], models, effort) if "remove" in rankings else ([], "")
    )
    views = [
        _named(move, model_view(papers, ranking.for_one_model(), _NUMBERED, note=note))
        for move, ranking in rankings.items()
    ]
    return views + [
        _named("remove", view) for view in others if view.name != papers.model.description
    ]


def _other_games(
    removals: LabelledRanking, models: Sequence[Model], effort: Effort
) -> tuple[list[View], str]:
    """The views across models, or why there are none."""
    candidates, count = removals.candidates, len(removals.candidates.i)
    games = under_models(removals.analyses[0].network, [model for model in models if model.is_game])
    try:
        games = [analysis for analysis in games if analysis.objective > 0]
        if all(analysis.model.is_papers for analysis in games):
            return [], ""
        if affordable(count, games, effort) < count:
            return [], "Other models are left out, since models.pairs does not cover all removals."
        ranking = LabelledRanking(games, candidates, True, 1.0, objectives_after(games, candidates))
        views = model_views(ranking, _NUMBERED)
        return (views if len(games) > 1 else views[1:]), ""
    except NetworkError as error:
        return [], f"Other models are left out. {error}"


def _named(move: str, view: View) -> View:
    return replace(view, name=f"{MOVE_NAMES[move].capitalize()}: {view.name}")
