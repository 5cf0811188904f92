"""What a sweep's figure and summary make of awkward thresholds."""

import numpy as np
import pandas as pd
import pytest

from graph_surgery.plots.style import save, styled
from graph_surgery.studies.sweeps.figure import sweep_figure
from graph_surgery.studies.sweeps.findings import summary


@pytest.fixture
def drawn(tmp_path):
    def figure_of(*thresholds):
        """Each argument has the thresholds of one value of p, by seed."""
        entry = {"generator": "g"}
        cells = [{"values": {"p": p}, "entry": entry, "model": {}} for p in range(len(thresholds))]
        rows = [(seed, value, "") for values in thresholds for seed, value in enumerate(values)]
        with styled():
            figure = sweep_figure(
                pd.DataFrame(rows, columns=["seed", "threshold", "note"]), cells, []
            )
            save(figure, tmp_path / "figure.svg")
        return figure

    return figure_of


@pytest.mark.parametrize(
    ("thresholds", "label", "medians"),
    [
        ([[4, 5, 9], [6, 7, np.nan]], "Threshold", [5, 6.5]),
        ([[-4, -5, -900]], "Threshold", [-5]),
        ([[4, 5, 9], [100, -100, -50]], "Inverse", [0.2, -0.01]),
        ([[4], [np.inf]], "Inverse", [0.25, 0]),
        ([[7], [7 + 1e-13]], "Threshold", [7, 7]),
    ],
)
def test_no_line_crosses_infinity_or_follows_rounding(drawn, thresholds, label, medians):
    (axes,) = drawn(*thresholds).axes
    assert axes.get_ylabel().startswith(label)
    assert list(axes.lines[0].get_ydata()) == medians


def test_rows_without_a_result_are_counted(drawn):
    assert "no result in 2 of 2 rows" in " ".join(drawn([np.nan], [np.nan]).get_supxlabel().split())


def test_the_median_threshold_is_taken_through_infinity():
    table = pd.DataFrame({"p": "1", "threshold": [10, 100, -100]})
    assert summary(table, ["p"])["threshold"].tolist() == [100]
