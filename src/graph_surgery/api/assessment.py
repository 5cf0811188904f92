"""A threshold with its interval and its null test: the row of a table, and what it says."""

from dataclasses import dataclass, replace

import numpy as np

from graph_surgery.api.scenario import Scenario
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
class Assessment:
    """One network under one model, with whichever of the two was asked for."""

    analysis: NetworkAnalysis
    seed: int
    sample: Sample | None = None
    interval: Interval | None = None
    null: NullTest | None = None
    remark: str = ""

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
        return [self.remark, *notes] if self.remark else notes

    @property
    def caveats(self) -> list[str]:
        """Those of the notes that nobody should miss."""
        model = self.analysis.model
        caveats = sentences.resampling_caveats(self.sample, model) if self.sample else []
        return caveats + (sentences.null_caveats(self.null) if self.null else [])

    @property
    def conclusion(self) -> str:
        said = [sentences.null_sentence(self.null)] if self.null else []
        if self.interval and self.sample:
            said.insert(0, sentences.interval_sentence(self.interval, self.sample, self.seed))
        return " ".join(said)

    @property
    def warning(self) -> str:
        return sentences.sparse_warning(self.interval) if self.interval else ""

    def effort(self) -> list[Interval]:
        """The intervals from growing parts of the observations."""
        assert self.sample and self.interval
        return effort_intervals(self.sample, self.interval, self.seed)


# For each value of a column, an assessment under each model, or the reason for having none.
Parts = dict[str, list[Assessment] | NetworkError]


def assess(
    scenario: Scenario, level: float | None, permutations: int | None, seed: int | None
) -> list[Assessment]:
    """For each model, the interval at this `level` and the null test, unless they are None."""
    seed = 0 if seed is None else check_count("seed", seed, least=0)
    if permutations is not None:
        permutations = check_count("permutations", permutations)
    found = [Assessment(analysis, seed) for analysis in scenario.analyses]
    if level is not None:
        sample = sample_of(scenario)
        each = intervals(sample, scenario.analyses, check_level(level), seed)
        found = [replace(a, sample=sample, interval=i) for a, i in zip(found, each, strict=True)]
    if permutations is not None:
        observations = observations_of(scenario.graph)
        if observations and scenario.weight != "weight":
            unweighted = scenario.weight is None
            observations = replace(observations, unweighted=True) if unweighted else None
        tests = null_tests(observations, scenario.analyses, permutations, seed)
        found = [replace(a, null=test) for a, test in zip(found, tests, strict=True)]
    return found


def corrected_if_quick(scenario: Scenario, found: Assessment, seconds: float) -> Assessment:
    """Say that a network from observations is biased, and add its interval if that is quick."""
    observations = observations_of(scenario.graph)
    if observations is None or is_aggregated(observations):
        return found
    biased = f"Sampling biases the {found.analysis.model.quantity} of an observed network."
    try:
        needed = expected_seconds(sample_of(scenario), len(scenario.network.labels))
        if len(scenario.analyses) > 1 or needed > seconds:
            return replace(
                found, remark=f"{biased} --interval corrects it, and gives its interval."
            )
        return replace(assess(scenario, LEVEL, None, found.seed)[0], null=found.null, remark=biased)
    except NetworkError as error:
        return replace(found, remark=f"{biased} It cannot be corrected here. {error}")


def solved(parts: Parts) -> dict[str, list[Assessment]]:
    return {value: found for value, found in parts.items() if isinstance(found, list)}


def intervals_of(parts: Parts, k: int = 0) -> dict[str, Interval | None]:
    """Each value's interval under model k."""
    return dict.fromkeys(parts) | {
        value: found[k].interval for value, found in solved(parts).items()
    }


def closing_words(parts: Parts, by: str | None) -> list[str]:
    """The assumptions that all parts share, then each part's result, then their comparison."""
    good = list(solved(parts).values())
    lines = [note for note in good[0][0].notes if all(note in found[0].notes for found in good)]
    shared = set(lines)
    for value, found in parts.items():
        if isinstance(found, NetworkError):
            said = [f"No result. {found}"]
        else:
            said = [note for note in found[0].notes if note not in shared]
            said += filter(None, [found[0].conclusion if len(found) == 1 else "", found[0].warning])
        lines += [f"{value}: {' '.join(said)}"] if by and said else said
    for k, one in enumerate(good[0]):
        compared = {value: found for value, found in intervals_of(parts, k).items() if found}
        if by and compared:
            model, sentence = one.analysis.model, sentences.comparison_sentence(compared, by)
            lines.append(
                sentence if len(good[0]) == 1 else f"{model.update}/{model.payoff}: {sentence}"
            )
    return lines


def sample_of(scenario: Scenario) -> Sample:
    """The observations to resample. Raises `NetworkError` if there are none."""
    return Sample.of(scenario.graph, scenario.weight, scenario.choice.interactions)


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
