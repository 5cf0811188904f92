"""A ranking as labelled tables, with its uncertainty if that was asked for."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import pandas as pd

from graph_surgery.api.labels import pair_columns
from graph_surgery.api.scans import change_table
from graph_surgery.inference.bootstrap import COLUMNS, Bootstrap, Resampled, resample
from graph_surgery.inference.jackknife import LEVEL, gain_interval
from graph_surgery.inference.sample import Sample
from graph_surgery.inference.sentences import gain_sentences
from graph_surgery.inference.verdict import Verdict, verdict
from graph_surgery.surgery.ranking import Ranking


class GainIntervals(NamedTuple):
    """For the best candidates, in order, and what they show in words."""

    columns: pd.DataFrame
    seed: int
    sentences: list[str]


@dataclass(frozen=True)
class LabelledRanking(Ranking):
    resampled: Resampled | None = None
    intervals: GainIntervals | None = None

    def under(self, bootstrap: Bootstrap | None) -> Self:
        """The ranking of one model, with the results of the bootstrap."""
        if bootstrap is None:
            return self
        (analysis,) = self.analyses
        return replace(self, resampled=resample(bootstrap, analysis, self.candidates, self.sign))

    def with_intervals(self, sample: Sample | None, top: int, seed: int) -> Self:
        """The ranking of one model, with an interval for each of the `top` gains; 0 for all."""
        if sample is None:
            return self
        (analysis,), best = self.analyses, self.order()[: top or None]
        changes, gain = self.candidates.subset(best), self.objectives[0, best] - analysis.objective
        low, high = gain_interval(sample, analysis, changes, gain, LEVEL, seed)
        columns, words = pd.DataFrame({"gain": gain, "gain_low": low, "gain_high": high}), []
        if len(best):
            name = analysis.network.pair_name(changes.i[0], changes.j[0])
            words = gain_sentences(sample, analysis, name, low[0], high[0], self.sign)
        return replace(self, intervals=GainIntervals(columns, seed, words))

    @cached_property
    def verdict(self) -> Verdict | None:
        if self.resampled is None:
            return None
        return verdict(
            self.resampled, self.analyses[0], self.candidates, self.order(), self.complete
        )

    def for_one_model(self, k: int = 0) -> pd.DataFrame:
        order = self.order(k)
        table = change_table(
            self.analyses[k], self.candidates.subset(order), self.objectives[k, order], self.sign
        )
        if self.intervals:
            table[list(self.intervals.columns)] = self.intervals.columns
            conclusion = " ".join(self.intervals.sentences)
            table.attrs |= {"level": LEVEL, "seed": self.intervals.seed, "conclusion": conclusion}
        if self.resampled and self.verdict:
            for column in COLUMNS:
                table[column] = getattr(self.resampled, column)[order]
            table.attrs |= {"seed": self.resampled.bootstrap.seed, "verdict": str(self.verdict)}
        return table

    def across_models(self) -> pd.DataFrame:
        order = self.common_order()
        candidates = self.candidates.subset(order)
        table = pd.DataFrame(
            {
                **pair_columns(self.analyses[0].network, candidates.i, candidates.j),
                "epsilon": candidates.epsilon,
                "helps": self.helps.sum(axis=0)[order],
                "models": len(self.analyses),
                "worst_rank": self.ranks.max(axis=0)[order],
            }
        )
        table.attrs = {
            "model": "; ".join(analysis.model.description for analysis in self.analyses),
            "goal": "help" if self.sign > 0 else "hinder",
            "on": self.analyses[0].on,
        }
        return table
