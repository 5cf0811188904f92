"""What tables and figures call a model. This needs its options only, and none of their files."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graph_surgery.models.options import MODEL_OPTIONS, ModelOptions
from graph_surgery.models.payoffs import PAYOFFS


class ModelName(NamedTuple):
    description: str
    quantity: str  # "threshold" or "amplification"
    ratio: str  # what a threshold is a value of: "b/c", or the multiplier "r" of a public good
    is_papers: bool

    @classmethod
    def of(cls, options: ModelOptions) -> "ModelName":
        """For options that name one rule and one payoff."""
        payoff = PAYOFFS[str(options.payoff)]
        rates = "" if options.rates is None else " at the given rates"
        gifts = "" if options.interactions is None else " from the given interactions"
        return cls(
            f"{options.update} updating{rates}, with {payoff.description}{gifts}",
            "amplification" if payoff.cost is None else "threshold",
            payoff.ratio,
            options.is_papers,
        )

    @classmethod
    def in_config(cls, model: Mapping[str, Any]) -> "ModelName":
        return cls.of(
            ModelOptions(**{name: model[name] for name in MODEL_OPTIONS if name in model})
        )
