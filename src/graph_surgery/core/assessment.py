"""A threshold with its interval and its null test: the row of a table, and what it says."""

from dataclasses import dataclass, replace

import numpy as np

from graph_surgery.core.scenario import Scenario
from graph_surgery.inference import sentences
from graph_surgery.inference.jackknife import (
    LEVEL,
    Interval,
    check_level,
    effort_intervals,
    expected_seconds,
    intervals,
)
from graph_surgery.inference.permutations import NullTest, null_tests
from graph_surgery.inference.sample import Sample, is_aggregated
from graph_surgery.models.model import Model
from graph_surgery.reading.observations.record import observations_of
from graph_surgery.support.errors import NetworkError, check_count
from graph_surgery.surgery.analysis import NetworkAnalysis


@dataclass(frozen=True)
class Question:
    """What is wanted besides the threshold: an interval at this `level`, and a null test.

    If the question is `tolerant`, a method that does not apply leaves a remark and is no error.
    """

    level: float | None = None
    permutations: int | None = None
    seed: int | None = None
    tolerant: bool = False


@dataclass(frozen=True)
class Assessment:
    """One network under one model, with whichever of the two was asked for."""

    scenario: Scenario
    analysis: NetworkAnalysis
    seed: int
    sample: Sample | None = None
    interval: Interval | None = None
    null: NullTest | None = None
    remarks: tuple[str, ...] = ()

    @property
    def columns(self) -> dict[str, float]:
        """Those of `threshold_interval`, then those of `null_test`."""
        row = {self.analysis.model.quantity: self.analysis.value}
        if self.interval:
            row |= interval_columns(self.interval)
        if self.null:
            first, median, last = self.null.quantiles
            low, high = sentences.range_of(self.null.model, (first, last))
            row |= {"null_median": _value(self.null.model, median), "null_low": low}
            row |= {"null_high": high, "p_helps": self.null.p_value(1)}
            row["p_hinders"] = self.null.p_value(-1)
        return row

    @property
    def notes(self) -> list[str]:
        """What the methods had to assume."""
        model = self.analysis.model
        notes = sentences.resampling_notes(self.sample, model) if self.sample else []
        notes += sentences.null_notes(self.null) if self.null else []
        return [*self.remarks, *notes]

    @property
    def warnings(self) -> list[str]:
        """What nobody should miss."""
        found = (
            sentences.resampling_warnings(self.sample, self.analysis.model) if self.sample else []
        )
        return found + (sentences.null_caveats(self.null) if self.null else [])

    @property
    def conclusion(self) -> str:
        said = [sentences.null_sentence(self.null)] if self.null else []
        if self.interval and self.sample:
            said.insert(0, sentences.interval_sentence(self.interval, self.sample, self.seed))
        return " ".join(said)

    @property
    def warning(self) -> str:
        """Empty unless the data are too sparse for the correction."""
        interval = self.interval
        return sentences.sparse_warning(interval.model, interval.singletons) if interval else ""

    @property
    def statement(self) -> str:
        """The conclusion with its warning."""
        return f"{self.conclusion} {self.warning}".strip()

    def effort(self) -> list[Interval]:
        """The intervals from growing parts of the observations."""
        assert self.sample and self.interval
        return effort_intervals(self.sample, self.interval, self.seed)


def assess(scenario: Scenario, question: Question) -> list[Assessment]:
    """The answer under each of the scenario's models."""
    seed = 0 if question.seed is None else check_count("seed", question.seed, least=0)
    for analysis in scenario.analyses:
        _ = analysis.objective  # a model that cannot be solved is an error here, and not later
    found = [Assessment(scenario, analysis, seed) for analysis in scenario.analyses]
    methods = [
        ("interval", _with_intervals, question.level),
        ("null test", _with_null_tests, question.permutations),
    ]
    for name, method, setting in methods:
        try:
            found = found if setting is None else method(found, setting)
        except NetworkError as error:
            if not question.tolerant:
                raise
            found = [replace(a, remarks=(*a.remarks, f"No {name}. {error}")) for a in found]
    return found


def _with_intervals(found: list[Assessment], level: float) -> list[Assessment]:
    scenario, sample = found[0].scenario, sample_of(found[0].scenario)
    each = intervals(sample, scenario.analyses, check_level(level), found[0].seed)
    return [replace(a, sample=sample, interval=i) for a, i in zip(found, each, strict=True)]


def _with_null_tests(found: list[Assessment], permutations: float) -> list[Assessment]:
    scenario, count = found[0].scenario, check_count("permutations", permutations)
    graph, weight = scenario.graph, scenario.weight
    tests = null_tests(graph, weight, scenario.analyses, count, found[0].seed)
    return [replace(a, null=test) for a, test in zip(found, tests, strict=True)]


def corrected_if_quick(found: Assessment, seconds: float) -> Assessment:
    """Say that a network from observations is biased, and add its interval if that is quick."""
    scenario = found.scenario
    observations = observations_of(scenario.graph)
    if observations is None or is_aggregated(observations):
        return found
    remark = f"Sampling biases the {found.analysis.model.quantity} of an observed network."
    try:
        needed = expected_seconds(sample_of(scenario), found.analysis.size)
        if len(scenario.analyses) > 1 or needed > seconds:
            remark += " --interval corrects it, and gives its interval."
        else:
            (found,) = _with_intervals([found], LEVEL)
    except NetworkError as error:
        remark += f" It cannot be corrected here. {error}"
    return replace(found, remarks=(remark,))


def sample_of(scenario: Scenario) -> Sample:
    """The observations to resample. Raises `NetworkError` if there are none."""
    return Sample.of(scenario.graph, scenario.weight, scenario.options.interactions)


def interval_columns(interval: Interval) -> dict[str, float]:
    model, bounds = interval.model, interval.bounds
    row = {model.quantity: _value(model, interval.observed)}
    row["corrected"] = _value(model, interval.corrected)
    row["low"], row["high"] = sentences.range_of(model, bounds)
    if model.is_game:
        row["inverse"], row["inverse_low"], row["inverse_high"] = interval.corrected, *bounds
    return row | {"singletons": interval.singletons}


def _value(model: Model, objective: float) -> float:
    """The threshold with its sign, or the amplification."""
    if not model.is_game:
        return sentences.needed(model, objective)
    return float(model.value(np.array(objective)))
