"""Group the rows of a table by the codes of their cells."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from graph_surgery.support.arrays import Indices


def combined(columns: Sequence[Indices] | Indices) -> Indices:
    """Number each distinct combination of the columns' codes, in order of first appearance."""
    groups = np.zeros(len(columns[0]), np.intp)
    for codes in columns:
        groups = pd.factorize(groups * (codes.max() + 1) + codes)[0]
    return groups


def is_constant(codes: Indices, groups: Indices) -> bool:
    """Whether each of the groups, which are numbered without gaps, has only one code."""
    return bool(combined([groups, codes]).max() == groups.max())


def repeats(columns: Sequence[Indices] | Indices) -> float:
    """The share of rows that repeat an earlier one in these columns."""
    return 1 - (int(combined(columns).max()) + 1) / len(columns[0])
