"""The `threshold` command."""

import math
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pandas as pd

from graph_surgery.api.assessment import (
    Assessment,
    Parts,
    assess,
    closing_words,
    corrected_if_quick,
    intervals_of,
    solved,
)
from graph_surgery.api.measures import fixation_probability, structure_coefficient
from graph_surgery.api.scenario import Scenario
from graph_surgery.cli.commands.threshold import InferenceOptions
from graph_surgery.cli.inputs import load_graph, naming
from graph_surgery.cli.models import Game, check_game, described, load_scenario, model_choice
from graph_surgery.cli.options import Format
from graph_surgery.cli.outputs import check_output
from graph_surgery.cli.parameters import ModelOptions
from graph_surgery.cli.printing import print_remarks, print_table
from graph_surgery.cli.terminal import note, watched
from graph_surgery.inference.jackknife import LEVEL
from graph_surgery.models.model import Model
from graph_surgery.reading.options import ReadOptions
from graph_surgery.reading.reader import read_by, summary
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.messages import meaning

_FOR_PROGRAMS = ["inverse", "inverse_low", "inverse_high", "meaning"]
_UNASKED_SECONDS = 2  # what an interval may take that nobody asked for


@dataclass(frozen=True)
class Request:
    reader: ReadOptions
    model: ModelOptions
    inference: InferenceOptions
    game: Game

    def check(self, files: list[Path]) -> None:
        """Refuse what can be refused before any file is read."""
        choice, asked = model_choice(self.model), self.inference
        if self.game != (None, None, None):
            check_game(choice.first, self.game)
        if self.reader.within is not None and not asked.null:
            raise NetworkError("--within is for the null test. Give --null 1000 too.")
        if asked.plot is None:
            return
        if not (asked.interval or (asked.null and not asked.by)):
            raise NetworkError("--plot needs --interval, or without --by also takes --null 1000.")
        if len(files) > 1 or choice.is_several:
            raise NetworkError("--plot takes one file, one --update and one --payoff.")
        check_output(asked.plot, (".png", ".pdf", ".svg"), (*files, *self.model.files))

    def for_value(self, value: str) -> "Request":
        """The request with the interactions, if any, cut down to one value of --by."""
        if self.model.interactions is None:
            return self
        where = [*(self.model.interactions_where or ()), f'{self.inference.by}="{value}"']
        return replace(self, model=replace(self.model, interactions_where=where))


class _Result(NamedTuple):
    """A file's rows, and its assessments under each value of --by, or under "" without it."""

    file: Path
    rows: list[dict[str, object]]
    parts: Parts


def show_thresholds(files: list[Path], request: Request, output: Format) -> bool:
    """Print the rows of each file that gives any, and return whether all did."""
    request.check(files)
    results: list[_Result] = []
    try:
        for file in files:
            try:
                with naming(file):
                    results.append(watched(partial(_result, file, request)))
            except NetworkError as error:
                note(f"Error: {error}")
    finally:  # Ctrl-C keeps the rows that are done
        if results:
            _print(results, request, output)
    if results and (path := request.inference.plot):
        watched(partial(_plot, results[0].parts, request.inference, path))
        note(f"Wrote {path}.")
    return len(results) == len(files)


def _result(file: Path, request: Request) -> _Result:
    result, by = _Result(file, [], {}), request.inference.by
    if by is None:
        result.parts[""], rows = _analysed(
            load_graph(file, request.reader), request, _UNASKED_SECONDS
        )
        result.rows.extend({"network": str(file)} | row for row in rows)
        return result
    readings = read_by(file, request.reader, by)
    for value, reading in readings.items():
        try:
            if isinstance(reading, NetworkError):
                raise reading
            note(summary(f"{file}, {by} {value}", reading))
            seconds = _UNASKED_SECONDS / len(readings)
            result.parts[value], rows = _analysed(reading.graph, request.for_value(value), seconds)
        except NetworkError as error:
            result.parts[value], rows = error, [{"meaning": str(error)}]
        result.rows.extend({"network": str(file), "by": value} | row for row in rows)
    if not solved(result.parts):
        first = [f"For {value}: {error}" for value, error in result.parts.items()][:1]
        raise NetworkError(" ".join([f"No value of {by} gives a result.", *first]))
    return result


def _analysed(
    graph: nx.Graph, request: Request, spare_seconds: float
) -> tuple[list[Assessment], list[dict[str, object]]]:
    """The assessment and the row of each model. An unasked interval gets no column."""
    scenario, asked = load_scenario(graph, request.reader, request.model), request.inference
    found = assess(scenario, LEVEL if asked.interval else None, asked.null, asked.seed)
    rows = [_row(one, each, request) for one, each in zip(scenario.each(), found, strict=True)]
    if not asked.interval:
        found[0] = corrected_if_quick(scenario, found[0], spare_seconds)
    return found, rows


def _row(scenario: Scenario, found: Assessment, request: Request) -> dict[str, object]:
    network, model, (b, c, eta) = scenario.network, scenario.analysis.model, request.game
    row: dict[str, object] = {"nodes": len(network.labels), "edges": len(network.edges()[0])}
    if request.model.is_given:
        row |= {"update": model.update, "payoff": model.payoff}
    row[model.quantity] = scenario.analysis.value
    if model.is_game:
        row["sigma"] = structure_coefficient(scenario) if model.has_sigma else math.nan
    if eta is not None:
        row["rho_c"] = fixation_probability(scenario, b=b, c=c, eta=eta)
    said = f"{found.conclusion} {found.warning}".strip()
    return row | found.columns | {"meaning": said or meaning(scenario.analysis)}


def _print(results: list[_Result], request: Request, output: Format) -> None:
    asked, choice = request.inference, model_choice(request.model)
    first = next(iter(solved(results[0].parts).values()))
    note(described([one.analysis for one in first], with_rho=request.game[2] is not None))
    rows = [row for result in results for row in result.rows]
    table = pd.DataFrame(rows, columns=max([list(row) for row in rows], key=len))
    words = []
    if output == Format.table and (choice.is_several or asked.by):
        words.append(_legend([one.analysis.model for one in first]))
    for file, _, parts in results:
        lines = closing_words(parts, asked.by)
        if output == Format.table and not (choice.is_several or asked.by or asked.interval):
            (one,) = solved(parts)[""]
            lines.insert(0, ("Uncorrected: " if one.remark else "") + meaning(one.analysis))
        words += lines if len(results) == 1 else [f"{file}: {line}" for line in lines]
    if output == Format.table:
        print_table(table.drop(columns=_FOR_PROGRAMS, errors="ignore"), output)
        print_remarks(*words)
        return
    print_table(table.astype({"nodes": "Int64", "edges": "Int64"}), output)
    for line in words:
        note(line)


def _legend(models: list[Model]) -> str:
    if not models[0].is_game:
        return "Above 1 the network amplifies selection, and below 1 it suppresses it."
    ratios = dict.fromkeys(
        "the multiplier r" if m.is_public_goods else "benefit/cost" for m in models
    )
    return (
        f"Cooperation is favoured when {' or '.join(ratios)} exceeds a positive threshold, and "
        "never under a negative or infinite one."
    )


def _plot(parts: Parts, asked: InferenceOptions, path: Path) -> None:
    from graph_surgery.plots import style
    from graph_surgery.plots.inference import inference_figure

    with style.styled():
        if asked.by:
            figure = inference_figure(by=asked.by, intervals=intervals_of(parts))
        else:
            (one,) = solved(parts)[""]
            figure = inference_figure(one.effort() if asked.interval else (), one.null)
        style.save(figure, path)
