"""How far a corrected threshold depends on the index, and on who counts as seen often enough."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from graph_surgery.core.assessment import (
    Assessment,
    Question,
    analysis_sentences,
    assess,
    scenario_sentences,
)
from graph_surgery.core.files import NetworkFile
from graph_surgery.core.scenario import Scenario
from graph_surgery.inference.comparisons import Choice, grouped, sensitivity_sentence
from graph_surgery.inference.jackknife import Interval
from graph_surgery.inference.methods import index_words, paragraph
from graph_surgery.inference.sample import Sample
from graph_surgery.reading.observations.record import Groups
from graph_surgery.reading.reader import read
from graph_surgery.support.errors import NetworkError
from graph_surgery.support.words import listed

_LEFT_OUT = (0.1, 0.25, 0.5)  # the most that each further value of `min_sightings` leaves out


@dataclass(frozen=True)
class Sensitivity:
    """The assessment with the options as `given`, and under each choice or the reason for none."""

    given: Assessment
    results: dict[Choice, Assessment | NetworkError]

    @classmethod
    def of(cls, given: Assessment, reread: Callable[[dict[str, Any]], Scenario]) -> "Sensitivity":
        """`given` has an interval. `reread` gives the scenario when these options are changed."""
        assert given.sample and given.interval
        question = Question(given.interval.level, None, given.seed)
        results: dict[Choice, Assessment | NetworkError] = {}
        for choice in _choices(given.sample):
            least = choice.min_sightings if choice.min_sightings > 1 else None
            try:
                scenario = reread({"index": choice.association, "min_sightings": least})
                (results[choice],) = assess(scenario, question)
            except NetworkError as error:
                results[choice] = error
        return cls(given, results)

    @classmethod
    def of_file(cls, file: NetworkFile, question: Question) -> "Sensitivity":
        def read_again(changes: dict[str, Any]) -> Scenario:
            # An individual that a choice leaves out of the network leaves the interactions too.
            model = replace(file.model, interactions_drop_absent=True)
            quiet = NetworkFile(file.path, replace(file.reader, **changes), model)
            return quiet.scenario(read(file.path, quiet.network_reader()).graph)

        (given,) = assess(file.scenario(file.graph()), question)
        return cls.of(given, read_again)

    def intervals(self) -> dict[Choice, Interval | None]:
        return {
            choice: found.interval if isinstance(found, Assessment) else None
            for choice, found in self.results.items()
        }

    def rows(self) -> list[dict[str, object]]:
        blank = dict.fromkeys(["nodes", *self.given.columns], np.nan)
        rows = []
        for (index, least), found in self.results.items():
            row: dict[str, object] = {"index": index} if index else {}
            row |= {"min_sightings": least, **blank}
            if isinstance(found, NetworkError):
                rows.append(row | {"meaning": _reason(found)})
            else:
                row |= {"nodes": found.analysis.size, **found.columns}
                rows.append(row | {"meaning": found.statement})
        return rows

    def notes(self) -> list[str]:
        """What was assumed, and why a choice gives no result."""
        failed = {
            str(Choice(None, choice.min_sightings)): _reason(found)
            for choice, found in self.results.items()
            if isinstance(found, NetworkError)
        }
        reasons = [f"With {listed(names)}: {why}" for why, names in grouped(failed).items()]
        return [*self.given.notes, *reasons]

    def conclusion(self) -> str:
        return sensitivity_sentence({c: found for c, found in self.intervals().items() if found})

    def method(self) -> str:
        """The sentence that this analysis adds to the methods."""
        indices = dict.fromkeys(index_words(index) for index, _ in self.results if index)
        values = dict.fromkeys(f"{least:,}" for _, least in self.results)
        under = f"with each of {listed(indices)}, and " if indices else ""
        return (
            f"The correction was repeated {under}with the fewest observations that an individual "
            f"needs to be kept set to {listed(values)}."
        )

    def methods(self) -> str:
        data = scenario_sentences(self.given.scenario)
        return paragraph(data, analysis_sentences([self.given]), [self.method()])


def _choices(sample: Sample) -> list[Choice]:
    seen, counts = sample.observations, np.sort(sample.per_individual())
    higher = [int(counts[int(share * len(counts))]) for share in _LEFT_OUT]
    given = seen.options.min_sightings or 1
    values = {1, given, *(k for k in higher if k > max(counts[0], given))}
    indices = seen.indices if isinstance(seen, Groups) else (None,)
    return [Choice(index, least) for index in indices for least in sorted(values)]


def _reason(error: NetworkError) -> str:
    """The cause, without the other readings that the reader lists after it."""
    return f"No result. {str(error).partition(' These readings work:')[0]}"
