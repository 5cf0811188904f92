"""Intervals, null tests and comparisons, in sentences that a paper could print."""

import re
from collections.abc import Mapping

import numpy as np

from graph_surgery.inference.jackknife import BLOCKS, SPARSE, Interval, difference_p_value
from graph_surgery.inference.permutations import NullTest
from graph_surgery.inference.sample import Sample, has_weighted_rows, may_be_counts
from graph_surgery.models.model import Model
from graph_surgery.reading.observations.record import Groups, Observations
from graph_surgery.support.spelling import shell_word, spelled
from graph_surgery.support.words import counted, listed

SIGNIFICANCE = 0.05  # two-sided
_FEWEST_PERMUTATIONS = 39  # fewer cannot give a two-sided p of 0.05


def needed(model: Model, objective: float) -> float:
    """The b/c that cooperation needs, which is infinite if none will do; or the amplification."""
    if not model.is_game:
        return max(float(objective), 0.0)  # the correction can overshoot
    return float(1 / objective) if objective > 0 else np.inf


def range_of(model: Model, bounds: tuple[float, float]) -> tuple[float, float]:
    """The lower and the upper end of `needed`, between these objectives."""
    low, high = sorted(needed(model, objective) for objective in bounds)
    return low, high


def interval_sentence(interval: Interval, sample: Sample, seed: int) -> str:
    model, level = interval.model, f"{100 * interval.level:g}%"
    low, high = range_of(model, interval.bounds)
    digits = _digits(low, high)
    corrected, observed = (
        _number(needed(model, value), digits) for value in (interval.corrected, interval.observed)
    )
    span = f"{level} confidence interval {_number(low, digits)} to {_number(high, digits)}"
    data = counted(interval.observations, _noun(sample.observations))
    method = f"jackknife on {data} of {interval.individuals:,} individuals"
    if (blocks := sample.observations.blocks) is not None:
        method += f", in {len(set(blocks)):,} blocks"
    if sample.available.sum() > BLOCKS or sample.available.max() > 1:  # else nothing is random
        method += f", seed {seed}"
    if _has_fixed_gifts(sample, model):
        method += "; the interactions taken as exact"
    details = f"({span}; {observed} before correction for sampling; {method})"
    if not model.is_game:
        finding = f"the amplification is {corrected} {details}"
    elif np.isinf(low):
        finding = (
            f'cooperation is never favoured: the whole {level} confidence interval is "never" '
            f"({method})"
        )
    elif np.isinf(high):
        finding = (
            "the data cannot show that cooperation is ever favoured: the corrected threshold is "
            f"{corrected} {details}"
        )
    else:
        ratio = "the multiplier r" if model.is_public_goods else model.ratio
        finding = f"cooperation is favoured when {ratio} exceeds {corrected} {details}"
    return f"Under {model.description}, {finding}."


def corrected_sentence(interval: Interval) -> str:
    """The corrected value in short, for a caption."""
    model, level = interval.model, f"{100 * interval.level:g}% confidence interval"
    low, high = range_of(model, interval.bounds)
    if np.isinf(low):
        return f"Corrected for sampling, cooperation is never favoured anywhere in the {level}."
    digits, corrected = _digits(low, high), needed(model, interval.corrected)
    value, low_end, high_end = (
        "infinity" if np.isinf(x) else _number(x, digits) for x in (corrected, low, high)
    )
    sparse = " The data are too sparse for this correction." if interval.is_sparse else ""
    return (
        f"Corrected for sampling, the {model.quantity} before any change is {value} ({level} "
        f"{low_end} to {high_end}).{sparse}"
    )


def sparse_warning(model: Model, singletons: float) -> str:
    """Empty unless the data are too sparse for the correction."""
    if singletons < SPARSE:
        return ""
    # The direction of the remaining bias was measured for the paper's model alone.
    result = "is probably still too low" if model.is_papers else "may still be biased"
    return (
        f"The data are too sparse for the correction: {singletons:.0%} of the "
        "co-occurrences are of pairs that were seen together just once. The corrected "
        f"{model.quantity} {result}, and its interval may miss the true value."
    )


def resampling_notes(sample: Sample, model: Model) -> list[str]:
    """What resampling had to assume of these observations."""
    observations, notes = sample.observations, []
    if observations.time_columns and observations.blocks is None:
        notes.append(
            f"The {_noun(observations)}s were taken as independent. If those close in time are "
            f"not, keep them together with `--block {shell_word(observations.time_columns[0])}`."
        )
    if has_weighted_rows(observations):
        note = "Each row was resampled as one observation, whatever its weight."
        if may_be_counts(observations):
            note += (
                " If the weights count independent events, that overstates the noise: pass "
                "`--counts`."
            )
        notes.append(note)
    return [*map(spelled, notes), *resampling_caveats(sample, model)]


def resampling_caveats(sample: Sample, model: Model) -> list[str]:
    """What the user gave that resampling cannot take into account."""
    caveats = []
    if _has_fixed_gifts(sample, model):
        cause = (
            "were changed after they were read"
            if sample.gifts_edited
            else "have no observations to resample"
        )
        advice = " If their weights count events, read them with `--interactions-counts`."
        caveats.append(
            f"The interactions {cause}, so they were taken as exact: their sampling error is not "
            f"included.{'' if sample.gifts_edited else advice}"
        )
    blocks = [file.observations.blocks for file in sample.files]
    known = [set(values) for values in blocks if values is not None]
    if len(blocks) > len(known) > 0:
        caveats.append(
            "Only one of the network and the interactions has blocks, so the observations of the "
            "other were taken as independent. If they are not, the interval is too narrow. Give "
            "`--block …` as a heading that both files have, with a value in every row."
        )
    elif len(known) == 2 and known[0].isdisjoint(known[1]):
        caveats.append(
            f"The network's blocks, such as {min(known[0])!r}, are none of the interactions', such "
            f"as {min(known[1])!r}, so the two files were resampled independently. If they cover "
            "the same occasions, write those alike in both."
        )
    return list(map(spelled, caveats))


def resampling_warnings(sample: Sample, model: Model) -> list[str]:
    """What nobody should miss about any interval from these observations."""
    sparse = sparse_warning(model, sample.singletons(sample.available))
    return [*resampling_caveats(sample, model), *filter(None, [sparse])]


def _has_fixed_gifts(sample: Sample, model: Model) -> bool:
    return model.interactions is not None and len(sample.files) == 1


def null_sentence(test: NullTest) -> str:
    model, count = test.model, len(test.nulls)
    if np.allclose(test.nulls, test.observed, rtol=1e-9, atol=0):
        return (
            f"Every permutation that keeps {_kept(test)} gives the same {model.quantity}, so the "
            "null test cannot tell this network from chance."
        )
    p_value = min(1, 2 * min(test.p_value(1), test.p_value(-1)))
    more = test.p_value(1) < test.p_value(-1)
    if p_value > SIGNIFICANCE:
        finding = f"The observed {model.quantity} cannot be told from that of"
    elif model.is_game:
        finding = f"The network is {'more' if more else 'less'} favourable to cooperation than"
    else:
        finding = f"The network's amplification is {'higher' if more else 'lower'} than that of"
    first, median, last = test.quantiles
    low, high = range_of(model, (first, last))
    digits = _digits(low, high)
    nulls = f"{_number(needed(model, median), digits)} in the median"
    if np.isfinite(low):
        nulls += f", 95% from {_number(low, digits)} to {_number(high, digits)}"
    return (
        f"{finding} random association (observed {model.quantity} "
        f"{_number(needed(model, test.observed), digits)} against {nulls}; two-sided "
        f"{_p(p_value)}; {counted(count, 'permutation')} keeping {_kept(test)})."
    )


def null_notes(test: NullTest) -> list[str]:
    """How the nulls were made, and what they had to assume."""
    notes = [
        f"All nulls are connected: {test.undone:,} of {test.rounds:,} rounds of swaps "
        "disconnected the network and were undone.",
        *null_caveats(test),
    ]
    if len(test.nulls) < _FEWEST_PERMUTATIONS:
        notes.append("So few permutations cannot give a two-sided p of 0.05. 1,000 will do.")
    if (observations := test.observations) is None:
        return notes
    if observations.time_columns and observations.strata is None:
        notes.append(
            "Who was present when counts as structure here. To rule that out, pass "
            f"`--within {shell_word(observations.time_columns[0])}`."
        )
    if has_weighted_rows(observations):
        advice = " If the weights count events, pass `--counts`."
        notes.append(f"Each row kept its weight.{advice if may_be_counts(observations) else ''}")
    if observations.focal_heading and not observations.has_focals:
        notes.append(
            "Who was followed counts as structure here, and makes p too small. To keep each "
            f"observation's focal animal, pass `--focal-column {observations.focal_heading}`."
        )
    return list(map(spelled, notes))


def null_caveats(test: NullTest) -> list[str]:
    """What the user gave that the null test cannot take into account."""
    caveats = []
    if test.model.interactions is not None:
        caveats.append("Only the network was permuted. The interactions were kept as they are.")
    if test.observations is not None and test.observations.blocks is not None:
        caveats.append(
            "The null test ignores `--block …`, and permutes single observations. "
            "Repeated records of one encounter count as structure, and make p too small."
        )
    if test.lost_observations:
        caveats.append(
            "This graph was read from observations, but has since been changed, or rebuilt by a "
            "networkx function. So the test did not permute the observations. It rewired the "
            "edges, which is another null model and can give a very different p. To permute the "
            "observations, pass the graph as it was read, and make any change in the file."
        )
    return list(map(spelled, caveats))


def column_name(by: str) -> str:
    """The column's name, or "year" for "date:year"."""
    return re.sub(r".*:(year|month|day|hour)$", r"\1", by)


def comparison_sentence(found: Mapping[str, Interval], by: str) -> str:
    """Whether the corrected values differ among the values of a column."""
    column = column_name(by)
    if len(found) < 2:
        return f"Fewer than two values of {column} have an interval, so none can be compared."
    model, p_value = next(iter(found.values())).model, difference_p_value(list(found.values()))
    tested = "1/threshold" if model.is_game else "amplification"
    test = f"(Welch's test on the corrected {tested}, {_p(p_value)})"
    values = f"the {len(found)} values of {column}"
    if p_value > SIGNIFICANCE:
        sentence = f"The data do not show that the {model.quantity} differs among {values} {test}."
    else:
        least, *_, most = sorted(found, key=lambda value: found[value].corrected)
        extreme = "most favourable to cooperation" if model.is_game else "highest"
        sentence = (
            f"The {model.quantity} differs among {values} {test}: it is {extreme} for {most}, "
            f"and {'least' if model.is_game else 'lowest'} for {least}."
        )
    if sparse := [value for value, interval in found.items() if interval.is_sparse]:
        sentence += (
            f" The data for {listed(sparse)} are too sparse for the correction, so unequal "
            "sampling may have made or hidden a difference."
        )
    if model.depends_on_unit:
        sentence += (
            " This model depends on the unit of the weights, so weights that count observations "
            "carry the sampling effort into the comparison."
        )
    return sentence


def _noun(observations: Observations) -> str:
    return "group" if isinstance(observations, Groups) else "event"


def _kept(test: NullTest) -> str:
    if (observations := test.observations) is None:
        return "each node's degree and the set of weights"
    kept = "each individual's number of events"
    if isinstance(observations, Groups):
        focal = " and focal animal," if observations.has_focals else ""
        kept = f"each group's size{focal} and each individual's number of sightings"
    elif observations.has_focals:
        kept = f"each event's focal animal and {kept}"
    if observations.strata is None:
        return kept
    return f"{kept}, within each of {len(set(observations.strata)):,} strata"


def _digits(low: float, high: float) -> int:
    """Three significant digits, or as many as tell the ends of a range apart."""
    return next((n for n in range(3, 7) if _number(low, n) != _number(high, n)), 3)


def _number(value: float, digits: int) -> str:
    return '"never"' if np.isinf(value) else f"{float(f'{value:.{digits}g}'):,.10g}"


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.{3 if value < 0.1 else 2}f}"
