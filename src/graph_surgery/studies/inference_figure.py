"""Draw one network's intervals and null test from their stored values, without solving again."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from graph_surgery.inference.comparisons import Choice
from graph_surgery.inference.jackknife import Interval
from graph_surgery.inference.permutations import NullTest
from graph_surgery.models.model import Model
from graph_surgery.plots.inference import inference_figure


def stored_figure(panels: Mapping[str, Any]) -> Figure:
    """`panels` is that of an `Inference`. Call this inside `style.styled()`."""
    model = Model(payoff=panels["payoff"])  # the payoff alone decides what the axes show
    test = None
    if null := panels["null"]:
        test = NullTest(model, null["observed"], np.array(null["nulls"]), None, 0, 0)
    return inference_figure(
        [Interval(model, **one) for one in panels["effort"]],
        test,
        panels["by"],
        {value: one and Interval(model, **one) for value, one in panels["intervals"].items()},
        {Choice(*choice): one and Interval(model, **one) for *choice, one in panels["choices"]},
        panels["model"],
    )
