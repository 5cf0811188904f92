"""The `rank` command."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from graph_surgery.cli.inputs import for_each_file, note_shared_effort
from graph_surgery.cli.printing import print_table
from graph_surgery.cli.request import Request, note_regimes
from graph_surgery.cli.terminal import note, watched
from graph_surgery.core.rankings import LabelledRanking, Resampling, rank_changes
from graph_surgery.maps.results import ranking_map
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.words import agreeing, counted
from graph_surgery.surgery.messages import described, goal_phrase
from graph_surgery.surgery.moves import move_named


def show_rankings(
    request: Request, files: list[Path], name: str, top: int, resampling: Resampling
) -> bool:
    """Print one table, with a column `network` for several files. Return whether all gave one."""
    move = move_named(name)
    request.check([move], several=True)
    resampling.check(request.model)
    note_shared_effort(files, request.reader)
    if len(files) > 1 and request.drawing.plot:
        raise NetworkError("--plot draws one network. Give one file, or leave out --plot.")

    def best_changes(file: Path) -> pd.DataFrame:
        scenario, pairs = replace(request, file=file).open([move], several=True)
        search = scenario.search([move], request.goal, pairs, request.epsilon, request.shortlist)
        ranking = watched(lambda: rank_changes(scenario, move, search, top, resampling))
        if scenario.is_several:
            note(described(ranking.analyses))
            if left := len(scenario.analyses) - len(ranking.analyses):
                whose = "threshold is" if left == 1 else "thresholds are"
                note(f"Left out: {counted(left, 'model')} whose {whose} negative or infinite.")
        table = watched(ranking.across_models if scenario.is_several else ranking.for_one_model)
        best = table.head(top) if top else table
        if len(files) == 1:  # the table then comes before the notes on it
            print_table(best, request.output)
        if scenario.is_several:
            _note_agreement(ranking, table)
        else:
            _note_effects(ranking, best, request.goal)
        request.draw(scenario, lambda: ranking_map(ranking, top, request.epsilon))
        _note_uncertainty(ranking, resampling.methods)
        return best

    def show(results: list[tuple[Path, pd.DataFrame]]) -> None:
        tables = [table.assign(network=str(file))[["network", *table]] for file, table in results]
        print_table(pd.concat([table for table in tables if len(table)] or tables), request.output)

    if len(files) > 1:
        return for_each_file(files, best_changes, show)
    best_changes(files[0])
    return True


def _note_uncertainty(ranking: LabelledRanking, with_methods: bool) -> None:
    """The notes come first, and the conclusions last."""
    report, verdict = ranking.report, ranking.verdict
    lines = [*report.notes] if report else []
    if verdict:
        lines += [verdict.notes, verdict.warning and f"Warning: {verdict.warning}", verdict.choices]
    if report and with_methods:
        lines.append(f"Methods: {report.methods}")
    for line in filter(None, [*lines, report and report.conclusion]):
        note(line)


def _note_effects(ranking: LabelledRanking, best: pd.DataFrame, goal: str) -> None:
    (analysis,) = ranking.analyses
    aim = goal_phrase(analysis.model, ranking.sign)
    if wrong := int((~ranking.helps[0, ranking.order()[: len(best)]]).sum()):
        which = "This change" if len(best) == 1 else f"{wrong:,} of these {len(best):,} changes"
        note(f"Note: {which} {agreeing(wrong, 'do')} not {aim}.")
    note_regimes(analysis, best[analysis.model.quantity].to_numpy())
    if analysis.model.is_papers and len(best):
        used = "the bootstrap" if ranking.resampled else "--interval"
        instead = f", in place of {used}," if ranking.resampled or ranking.report else ""
        note(
            f"Other models may disagree: --update all --payoff all{instead} finds what "
            f"{agreeing(1, goal)} under most."
        )


def _note_agreement(ranking: LabelledRanking, table: pd.DataFrame) -> None:
    model, alone = ranking.analyses[0].model, len(ranking.analyses) == 1
    if len(table):
        count = int((table["helps"] == table["models"]).sum())
        changes = counted(len(table), "change" if ranking.complete else "shortlisted change")
        under = "the only model that counts" if alone else "every one of these models"
        note(f"{count:,} of {changes} {goal_phrase(model, ranking.sign, count)} under {under}.")
