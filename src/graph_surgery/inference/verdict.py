"""The bootstrap's closing words.

Both rules are heuristics. docs/validation/calibration.md has the measurements behind them.
"""

from typing import NamedTuple

import numpy as np

from graph_surgery.inference.bootstrap import Resampled
from graph_surgery.inference.sample import is_aggregated
from graph_surgery.inference.sentences import resampling_caveats, resampling_notes
from graph_surgery.reading.observations.record import Ties
from graph_surgery.support.arrays import Floats, Indices
from graph_surgery.support.spelling import for_caller, spelled
from graph_surgery.support.words import counted
from graph_surgery.surgery.analysis import NetworkAnalysis
from graph_surgery.surgery.messages import goal_phrase

CLEAR_LEAD = 0.9  # with a p_best from here on, the first choice was nearly always the true best
THIN = 0.075  # with a shift beyond this, most thresholds were off by more than a tenth
FEWEST_RESAMPLES = 40  # fewer cannot mark off a central 95%
_ROUNDING = 1e-9  # in a sum of shares

_ADJACENCY = (
    "An adjacency list holds no repeated observations. Its rows, each one node's list of "
    "neighbours, were weighted at random, which shows how much the advice leans on single rows, "
    "and not how well the network was sampled."
)
_TOTALS = (
    "Each row was resampled as one observation. If a row sums up many interactions, as in a "
    "list of totals, that overstates the noise. If the weights count events, pass `--counts`."
)


class Verdict(NamedTuple):
    """Notes on the method, a warning on thin data, and whether the first choice is clear."""

    notes: str
    warning: str
    choices: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def verdict(
    resampled: Resampled,
    analysis: NetworkAnalysis,
    action: str,
    order: Indices,
    complete: bool,
) -> Verdict:
    """For candidates that are best first in this order. Unless `complete`, they are a shortlist.

    `action` names the first.
    """
    sample = resampled.bootstrap.sample
    observations = sample.observations
    adjacency = isinstance(observations, Ties) and observations.averaged
    aggregated = is_aggregated(observations)
    sentences = resampling_notes(sample, analysis.model)
    if aggregated:
        sentences = [
            _ADJACENCY if adjacency else spelled(_TOTALS),
            *resampling_caveats(sample, analysis.model),
        ]
    if not complete:
        sentences.append("p_best is among the shortlist alone, so it may be too high.")
    sentences += _infinities(resampled, analysis)
    if not aggregated:
        corrects = for_caller(
            python="threshold_interval", command="threshold --interval", config="the report"
        )
        sentences.append(
            f"low and high are no confidence interval: {spelled('`--interval`')} gives one for the "
            f"gain, and {corrects} corrects the {analysis.model.quantity} for sampling."
        )
    warning = "" if adjacency else _thinness(resampled.objectives, analysis)
    return Verdict(" ".join(sentences), warning, _choices(resampled, analysis, action, order))


def shift(objective: float, resampled_objectives: Floats) -> float:
    """The median distance of the resamples' thresholds from the observed one, relative to it."""
    gaps = np.abs(resampled_objectives - objective)
    with np.errstate(divide="ignore"):
        return float(
            np.median(np.divide(gaps, np.abs(resampled_objectives), out=gaps, where=gaps > 0))
        )


def _choices(resampled: Resampled, analysis: NetworkAnalysis, name: str, order: Indices) -> str:
    count = resampled.bootstrap.count
    resamples = f"{counted(count, 'resample')} (seed {resampled.bootstrap.seed})"
    if not len(order):
        return "There is no candidate to compare."
    if count < FEWEST_RESAMPLES:
        return f"It takes more than {resamples} to judge the top choices. 200 will do."
    first = order[0]
    helps = (
        f"{goal_phrase(analysis.model, resampled.sign, 1)} in {_percent(resampled.p_helps[first])}"
    )
    if len(order) == 1:
        return f"The only candidate, {name}, {helps} of {resamples}."
    best = f"{_percent(resampled.p_best[first])} of {resamples}, and {helps}"
    if resampled.p_best[first] > CLEAR_LEAD - _ROUNDING:
        return (
            "By a heuristic, the data can tell the first choice from the rest: "
            f"{name} is the best in {best}."
        )
    return (
        "By a heuristic, the data cannot tell the top choices apart: "
        f"the first, {name}, is the best in only {best}."
    )


def _infinities(resampled: Resampled, analysis: NetworkAnalysis) -> list[str]:
    sentences = []
    beyond = int((np.sign(resampled.objectives) != np.sign(analysis.objective)).sum())
    if beyond and analysis.model.is_game:
        sentences.append(
            f"In {beyond:,} of the resamples the threshold itself has crossed infinity, so the "
            "sizes of low and high mean little: go by p_helps and p_best."
        )
    if np.isinf([resampled.low, resampled.high]).any():
        sentences.append(
            "An infinite low or high stands for a change that takes the threshold across infinity."
        )
    return sentences


def _thinness(objectives: Floats, analysis: NetworkAnalysis) -> str:
    if (moved := shift(analysis.objective, objectives)) <= THIN:
        return ""
    found = (
        f"it is {analysis.value:.3g}, but half of the resamples are {moved:.0%} or more from that"
    )
    if np.isinf([analysis.value, moved]).any():
        found = "they do not settle whether it is finite"
    warning = (
        f"By a heuristic, the observations are too thin for the {analysis.model.quantity} itself: "
        f"{found}."
    )
    # The bias was measured for the paper's model alone.
    if analysis.model.is_papers and 0 < analysis.objective < np.median(objectives):
        warning += " Noise lowers a threshold, so the true one is probably higher."
    return warning


def _percent(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{int(100 * share + _ROUNDING)}%"
