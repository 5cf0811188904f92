"""A quick run of benchmarks/calibration.py, on a seed of its own.

With so few data sets, a share fails only if it is significantly worse than what is promised.
"""

import pytest
from scipy import stats

from benchmarks import calibration

pytestmark = pytest.mark.slow
SEED = 2


def is_within(failures, promised):
    test = stats.binomtest(int(failures.sum()), len(failures), promised, "greater")
    return test.pvalue > 0.01


@pytest.mark.parametrize(
    "name",
    [
        "250 groups",
        "150 events",
        "Counts of 300 events",
        "600 bursts, `--block`",
        "300 events, ff goods",
    ],
)
def test_the_correction_removes_the_bias_and_the_interval_covers(name):
    cases = calibration.cases("intervals", name, 40, SEED)
    cases = cases[cases["singletons"] < calibration.SPARSE]
    assert len(cases) >= 30
    assert abs(cases["corrected"].median()) < min(0.1, -cases["observed"].median())
    assert is_within(~cases["covers"], 0.05)


def test_few_sightings_of_many_individuals_get_the_warning():
    cases = calibration.cases("intervals", "150 individuals, 150 groups", 3, SEED)
    assert (cases["singletons"] >= calibration.SPARSE).all()


@pytest.mark.parametrize("name", calibration.NULLS)
def test_the_null_test_seldom_rejects_data_without_structure(name):
    cases = calibration.cases("nulls", name, 40, SEED)
    assert all(is_within(cases[column], 0.05) for column in cases)


@pytest.mark.parametrize(
    "name", ["enhance, 600 uniform events", "remove, 120 groups", "add, 250 uniform events"]
)
def test_the_interval_of_the_first_change_covers(name):
    cases = calibration.cases("gains", name, 15, SEED)
    for goal in ("help", "hinder"):
        assert is_within(~cases[f"{goal}: covers"], 0.1)
        assert is_within(cases[f"{goal}: wrong sign"], 0.05)
