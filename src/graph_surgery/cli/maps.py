"""The maps that `--plot` draws."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from graph_surgery.api.attributes import node_classes
from graph_surgery.api.labels import NodePairs, annotated
from graph_surgery.api.map_views import (
    caveats,
    effects,
    model_view,
    model_views,
    table_view,
    with_effects,
    with_sampling_note,
)
from graph_surgery.api.ranking_tables import LabelledRanking
from graph_surgery.api.rankings import rank_changes
from graph_surgery.api.scenario import Scenario
from graph_surgery.cli.request import Request
from graph_surgery.cli.terminal import note, watched
from graph_surgery.plots.maps import save_map
from graph_surgery.plots.view import Measure, View
from graph_surgery.surgery.design.search import LocalSearch
from graph_surgery.surgery.messages import steps_phrase, value_before
from graph_surgery.models.edits import EdgeChanges
from graph_surgery.surgery.ordering import best_first, goal_sign


def draw_ranking(
    request: Request, scenario: Scenario, ranking: LabelledRanking, move: str, top: int
) -> None:
    if len(ranking.analyses) == 1:
        table = watched(ranking.for_one_model)
        views = [model_view(ranking.analyses[0], table, top, ranking.complete)]
    else:
        views = watched(lambda: model_views(ranking, top))
    views = [replace(view, move=move) for view in views]
    what = "gifts" if views[0].directed else "pairs"
    heading = f"the best {what} to {request.move_phrase(move)}, numbered by rank"
    _draw(request, scenario, views, heading)


def draw_knockouts(
    request: Request, scenario: Scenario, table: pd.DataFrame, top: int = 10
) -> None:
    """`table` has all the nodes, of which the first `top` are numbered."""
    view = model_view(scenario.analysis, table, top)
    view = replace(view, chosen=view.chosen.dropna(subset="change"))
    _draw(request, scenario, [view], "the best individuals to remove, numbered by rank")


def draw_plan(
    request: Request,
    scenario: Scenario,
    pairs: NodePairs | None,
    moves: Sequence[str],
    plan: pd.DataFrame,
) -> None:
    """Each pair is coloured by the effect of its best allowed move, as a first step."""
    analysis, sign = scenario.analysis, goal_sign(request.goal)

    def first_steps(move: str) -> LabelledRanking:
        epsilon = None if move == "remove" else request.epsilon
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the plan itself has given them
            return rank_changes(
                scenario,
                move,
                1,
                goal=request.goal,
                pairs=pairs,
                epsilon=epsilon,
                shortlist=request.shortlist,
            )

    rankings = watched(lambda: {move: first_steps(move) for move in moves})
    table = pd.concat([one.for_one_model().assign(move=move) for move, one in rankings.items()])
    table.attrs = plan.attrs
    objectives = np.concatenate([one.objectives[0, one.order()] for one in rankings.values()])
    table = table.iloc[best_first(sign * objectives)].drop_duplicates(["source", "target"])
    measure, rows = with_effects(table)
    measure = replace(measure, words=f"{measure.words}, as a first step")
    complete = all(ranking.complete for ranking in rankings.values())
    notes = [value_before(analysis), *caveats(analysis, complete)]
    what = "gift" if plan.attrs["on"] == "interactions" else "tie"
    for name, numbers in plan.groupby("move", sort=False)["step"]:
        verb, gap, size = request.move_phrase(str(name)).partition(" ")
        notes.append(f"{steps_phrase(numbers.tolist(), verb)} a {what}{gap}{size}.")
    view = replace(
        table_view(rows, measure, 0, *notes),
        chosen=with_effects(plan)[1],
        chosen_title="The steps, each with the change from all steps so far",
    )
    _draw(request, scenario, [view], "the plan's steps, numbered; the colours are for a first step")


def draw_design(
    request: Request, scenario: Scenario, optimiser: LocalSearch, table: pd.DataFrame, outcome: str
) -> None:
    """Each heavier tie is coloured by what its extra weight adds, unless that takes too long."""
    space, sign, weights = optimiser.space, optimiser.sign, table["new_weight"].to_numpy()
    designed = space.analysis(weights)
    back = EdgeChanges(space.i, space.j, table["old_weight"].to_numpy() - weights)
    table, back = table[back.epsilon < 0], back.subset(back.epsilon < 0)
    table = annotated(table, designed, sign)
    if optimiser.tries_every_flip:
        without = designed.values_at(watched(lambda: designed.objectives_after(back)))
        measure, values = effects(table.attrs, without, np.full(len(table), designed.value))
        measure = replace(measure, words=f"{measure.words}, from this tie's extra weight")
    else:
        values = -100 * back.epsilon / table["old_weight"].to_numpy()
        measure = Measure("extra weight (%)", "Extra weight", sign, "%", blue="", orange="")
    rows = table.assign(**{measure.column: values}).iloc[best_first(sign * measure.sign * values)]
    view = table_view(rows, measure, 0, outcome, "Grey ties keep their weight.", *caveats(designed))
    heading = f"the ties that the design makes heavier, by up to {space.spread:g} times, in colour"
    _draw(request, scenario, [view], heading)


def _draw(request: Request, scenario: Scenario, views: Sequence[View], heading: str) -> None:
    options, graph = request.drawing, scenario.graph
    assert options.plot is not None
    goal = "" if request.goal == "help" else f", to {request.goal_phrase()}"
    among = f", among {' and '.join(request.among)}" if request.among else ""
    heading = f"{request.file.name}{among}{goal}: {heading}"
    if options.title is not None:
        heading = options.title
    heading = heading.encode(errors="replace").decode()  # an argument need not be valid text
    classes = node_classes(graph, options.colour_by, views[0].by_node)
    views = [with_sampling_note(graph, view) for view in views]
    save_map(options.plot, graph, views, heading, classes)
    note(f"Wrote {options.plot}.")
