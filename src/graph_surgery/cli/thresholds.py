"""The `threshold` command."""

import math
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from graph_surgery.cli.commands.threshold import InferenceOptions
from graph_surgery.cli.inputs import for_each_file
from graph_surgery.cli.options import Format
from graph_surgery.cli.outputs import check_output
from graph_surgery.cli.printing import print_remarks, print_table
from graph_surgery.cli.terminal import note, watched
from graph_surgery.core.arguments import checked_game, first_model
from graph_surgery.core.assessment import Assessment, Question, corrected_if_quick
from graph_surgery.core.file_assessment import FileAssessment
from graph_surgery.core.files import NetworkFile
from graph_surgery.core.fixation import weak_fixation
from graph_surgery.core.settings import ModelSettings, input_files
from graph_surgery.inference.jackknife import LEVEL
from graph_surgery.models.choices import is_several
from graph_surgery.models.model import Model
from graph_surgery.reading.options import ReadOptions
from graph_surgery.support.errors import NetworkError
from graph_surgery.surgery.messages import described, meaning

_FOR_PROGRAMS = ["inverse", "inverse_low", "inverse_high", "meaning"]
_UNASKED_SECONDS = 2  # what an interval may take that nobody asked for


@dataclass(frozen=True)
class Request:
    reader: ReadOptions
    model: ModelSettings
    inference: InferenceOptions
    game: tuple[float | None, float | None, float | None]  # b, c and eta

    def check(self, files: list[Path]) -> None:
        """Refuse what can be refused before any file is read."""
        model, asked = first_model(self.model, several=True), self.inference
        if self.game != (None, None, None):
            checked_game(model, *self.game)
        if self.reader.within is not None and not asked.null:
            raise NetworkError("--within is for the null test. Give --null 1000 too.")
        if asked.plot is None:
            return
        if not (asked.interval or (asked.null and not asked.by)):
            raise NetworkError("--plot needs --interval, or without --by also takes --null 1000.")
        if len(files) > 1 or is_several(self.model):
            raise NetworkError("--plot takes one file, one --update and one --payoff.")
        check_output(
            asked.plot, (".png", ".pdf", ".svg"), (*files, *input_files(self.reader, self.model))
        )


class _Result(NamedTuple):
    rows: list[dict[str, object]]
    found: FileAssessment


def show_thresholds(files: list[Path], request: Request, output: Format) -> bool:
    """Print the rows of each file that gives any, and return whether all did."""
    request.check(files)

    def show(results: list[tuple[Path, _Result]]) -> None:
        _print(results, request, output)
        if path := request.inference.plot:
            watched(partial(_plot, results[0][1].found, request.inference, path))
            note(f"Wrote {path}.")

    return for_each_file(files, lambda file: watched(partial(_result, file, request)), show)


def _result(path: Path, request: Request) -> _Result:
    asked, file = request.inference, NetworkFile(path, request.reader, request.model, note)
    question = Question(LEVEL if asked.interval else None, asked.null, asked.seed)
    found, rows = FileAssessment.of(file, question, asked.by), []
    if not found.solved:
        first = [f"For {value}: {error}" for value, error in found.parts.items()][:1]
        raise NetworkError(" ".join([f"No value of {asked.by} gives a result.", *first]))
    for value, part in found.parts.items():
        labels: dict[str, object] = {"network": str(path)} | ({"by": value} if asked.by else {})
        if isinstance(part, NetworkError):
            rows.append(labels | {"meaning": str(part)})
            continue
        rows += [labels | _row(one, request) for one in part]
        if not asked.interval:  # an interval that nobody asked for gets a sentence, and no column
            part[0] = corrected_if_quick(part[0], _UNASKED_SECONDS / len(found.parts))
    return _Result(rows, found)


def _row(found: Assessment, request: Request) -> dict[str, object]:
    analysis, model = found.analysis, found.analysis.model
    row: dict[str, object] = {"nodes": analysis.size, "edges": len(analysis.network.edges()[0])}
    if request.model.is_named:
        row |= {"update": model.update, "payoff": model.payoff}
    row[model.quantity] = analysis.value
    if model.is_game:
        row["sigma"] = analysis.selection.structure_coefficient if model.has_sigma else math.nan
    if request.game[2] is not None:
        row["rho_c"] = weak_fixation(analysis, *checked_game(model, *request.game))
    return row | found.columns | {"meaning": found.statement or meaning(analysis)}


def _print(results: list[tuple[Path, _Result]], request: Request, output: Format) -> None:
    asked, has_many_rows = request.inference, is_several(request.model) or request.inference.by
    first = next(iter(results[0][1].found.solved.values()))
    note(described([one.analysis for one in first], with_rho=request.game[2] is not None))
    rows = [row for _, result in results for row in result.rows]
    table = pd.DataFrame(rows, columns=max([list(row) for row in rows], key=len))
    words = []
    if output == Format.table and has_many_rows:
        words.append(_legend([one.analysis.model for one in first]))
    for file, (_, found) in results:
        lines = found.closing_words()
        if output == Format.table and not (has_many_rows or asked.interval):
            (one,) = found.solved[""]
            lines.insert(0, ("Uncorrected: " if one.remarks else "") + meaning(one.analysis))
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


def _plot(found: FileAssessment, asked: InferenceOptions, path: Path) -> None:
    from graph_surgery.plots import style
    from graph_surgery.plots.inference import inference_figure

    with style.styled():
        if asked.by:
            figure = inference_figure(by=asked.by, intervals=found.intervals())
        else:
            (one,) = found.solved[""]
            figure = inference_figure(one.effort() if asked.interval else (), one.null)
        style.save(figure, path)
