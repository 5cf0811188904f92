"""The `plan` command."""

import numpy as np

from graph_surgery.cli.printing import print_table
from graph_surgery.cli.request import Request, note_regimes
from graph_surgery.cli.terminal import note, watched
from graph_surgery.core.tables import plan_table
from graph_surgery.maps.results import plan_map
from graph_surgery.surgery.messages import steps_phrase
from graph_surgery.surgery.moves import moves_named
from graph_surgery.surgery.ordering import improves
from graph_surgery.surgery.plans import Rule


def show_plan(request: Request, names: list[str], method: str, count: int) -> None:
    moves = moves_named(names)
    scenario, pairs = request.open(moves)
    analysis = scenario.analysis
    search = scenario.search(moves, request.goal, pairs, request.epsilon, request.shortlist)
    steps = watched(lambda: Rule.checked(moves, method, search).follow(analysis, count))
    table = plan_table(analysis, steps, search.sign)
    print_table(table, request.output)
    if len(table):
        note("Each step is greedy, so together they need not be the global optimum.")
    values = table[analysis.model.quantity].to_numpy()
    objectives = np.append(analysis.objective, 1 / values if analysis.model.is_game else values)
    helps = improves(objectives[:-1], objectives[1:], search.sign)
    if wrong := table["step"][~helps].tolist():
        note(f"Note: {steps_phrase(wrong, 'do')} not {request.goal_phrase(scenario)}.")
    note_regimes(analysis, values)
    request.write(analysis.layer.after(edit for step in steps for edit in step.edits))
    request.draw(scenario, lambda: plan_map(analysis, moves, search, table))
