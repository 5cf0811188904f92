"""A ranking as labelled tables, with its uncertainty if that was asked for."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import pandas as pd

from graph_surgery.core.assessment import sample_of
from graph_surgery.core.scenario import Scenario
from graph_surgery.core.tables import candidate_columns, change_table
from graph_surgery.inference.bootstrap import (
    COLUMNS,
    Bootstrap,
    Resampled,
    check_bootstrap,
    resample,
)
from graph_surgery.inference.jackknife import LEVEL, gain_interval
from graph_surgery.inference.sample import Sample
from graph_surgery.inference.sentences import (
    gain_sentences,
    resampling_caveats,
    resampling_warnings,
)
from graph_surgery.inference.verdict import Verdict, verdict
from graph_surgery.models.choices import is_several
from graph_surgery.models.options import ModelOptions
from graph_surgery.support.errors import NetworkError, check_count, warn
from graph_surgery.surgery.moves import Move
from graph_surgery.surgery.ranking import Ranking, favourable
from graph_surgery.surgery.shortlist.search import Search


@dataclass(frozen=True)
class Resampling:
    """Whether a ranking gets intervals, and how many resamples of the bootstrap."""

    interval: bool = False
    bootstrap: int | None = None
    seed: int | None = None
    level: float = LEVEL

    def check(self, options: ModelOptions) -> None:
        """Refuse what can be refused before the network is known."""
        if self.interval and is_several(options):
            raise NetworkError(
                "An interval takes one update rule and one payoff, not several or 'all'. Rank "
                "across the models without it, and then ask for it under each model that matters "
                "to you."
            )
        if self.bootstrap is not None or not self.interval:
            check_bootstrap(self.bootstrap, self.seed, is_several(options))
        elif self.seed is not None:
            check_count("seed", self.seed, least=0)


class GainIntervals(NamedTuple):
    """For the best candidates, in order, and what they show in words."""

    columns: pd.DataFrame
    level: float
    seed: int
    sentences: list[str]
    warnings: list[str]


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

    def with_intervals(self, sample: Sample | None, top: int, level: float, seed: int) -> Self:
        """The ranking of one model, with an interval for each of the `top` gains; 0 for all."""
        if sample is None:
            return self
        (analysis,), best = self.analyses, self.order()[: top or None]
        changes, gain = self.candidates.subset(best), self.objectives[0, best] - analysis.objective
        low, high = gain_interval(sample, analysis, changes, gain, level, seed)
        columns, words = pd.DataFrame({"gain": gain, "gain_low": low, "gain_high": high}), []
        if len(best):
            name = analysis.network.pair_name(changes.i[0], changes.j[0])
            words = gain_sentences(sample, analysis, name, low[0], high[0], self.sign)
        warnings = resampling_warnings(sample, analysis.model)
        return replace(self, intervals=GainIntervals(columns, level, seed, words, warnings))

    @cached_property
    def verdict(self) -> Verdict | None:
        if self.resampled is None:
            return None
        return verdict(
            self.resampled, self.analyses[0], self.candidates, self.order(), self.complete
        )

    @property
    def warnings(self) -> list[str]:
        """What nobody should miss among the sentences of the intervals and of the verdict."""
        found = [*self.intervals.warnings] if self.intervals else []
        if self.resampled and self.verdict:
            found += resampling_caveats(self.resampled.bootstrap.sample, self.analyses[0].model)
            found += filter(None, [self.verdict.warning])
        return list(dict.fromkeys(found))

    def for_one_model(self, k: int = 0) -> pd.DataFrame:
        order = self.order(k)
        table = change_table(
            self.analyses[k],
            self.move,
            self.candidates.subset(order),
            self.objectives[k, order],
            self.sign,
        )
        if self.intervals:
            table[list(self.intervals.columns)] = self.intervals.columns
            conclusion = " ".join(self.intervals.sentences)
            level, seed = self.intervals.level, self.intervals.seed
            table.attrs |= {"level": level, "seed": seed, "conclusion": conclusion}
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
                **candidate_columns(self.analyses[0].network, self.move, candidates),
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
            "move": self.move.name,
        }
        return table


def rank_changes(
    scenario: Scenario, move: Move, search: Search, top: int, resampling: Resampling | None = None
) -> LabelledRanking:
    """Every candidate that was evaluated, under every model. The best `top` get intervals."""
    layer, asked = scenario.layer, resampling or Resampling()
    asked.check(scenario.options)
    if remark := search.named and search.pairs and move.left_out(layer, search.pairs):
        warn(remark)
    # Input that cannot be resampled is refused before the scan.
    sample, seed = sample_of(scenario) if asked.interval else None, int(asked.seed or 0)
    draws = Bootstrap.of(sample_of(scenario), asked.bootstrap, seed) if asked.bootstrap else None
    analyses = favourable(scenario.analyses) if scenario.is_several else scenario.analyses
    ranking = LabelledRanking.of(analyses, move, search, top)
    if not remark and not len(ranking.candidates):
        warn(f"There is no pair to {move.name}, so the table is empty. {move.applies_to(layer)}")
    return ranking.under(draws).with_intervals(sample, top, asked.level, seed)
