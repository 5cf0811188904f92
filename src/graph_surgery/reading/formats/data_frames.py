"""A pandas DataFrame as rows of cells."""

import numpy as np
import pandas as pd

from graph_surgery.reading import limits
from graph_surgery.reading.numerals import counts_rows
from graph_surgery.reading.tables.grid import Grid, Rows, cell_text
from graph_surgery.support.errors import NetworkError


def frame_columns(frame: pd.DataFrame) -> list[pd.Series]:
    """Its columns, each with its label as its name. An index that holds names comes first."""
    columns = [frame.iloc[:, k] for k in range(frame.shape[1])]
    index = frame.index
    # Whole numbers in the index may be ids, unless they count the rows, even as text from R.
    side = list(map(cell_text, index[: frame.shape[1] + 1]))
    counting = counts_rows(side) and sorted(side) != sorted(map(cell_text, frame.columns))
    numbered = counting if is_headed(frame) else pd.api.types.is_integer_dtype(index)
    if index.nlevels > 1 or index.name is not None or not numbered:
        return [*(index.get_level_values(k).to_series() for k in range(index.nlevels)), *columns]
    return columns


def is_headed(frame: pd.DataFrame) -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


def frame_grid(frame: pd.DataFrame, format_name: str = "DataFrame") -> Grid:
    """Its rows are numbered from 1, below a header in row 0."""
    if frame.empty:
        raise NetworkError("The table is empty.")
    limits.check_cells(frame.size)
    columns = frame_columns(frame)
    texts = [cell_text(column.name) for column in columns]
    codes = np.empty((len(frame) + 1, len(columns)), np.intp)
    codes[0] = np.arange(len(columns))
    for k, column in enumerate(columns):
        try:
            coded, values = pd.factorize(column)
        except TypeError:  # a list in each cell
            coded, values = pd.factorize(column.map(_joined))
        codes[1:, k] = len(texts) + 1 + coded  # a missing value has the code -1
        words = list(map(cell_text, values.tolist()))
        # A blank would say "absent", which is not what a missing value beside zeros means.
        binary = set(words) in ({"0"}, {"0", "1"}, {"False"}, {"False", "True"})
        texts += ["#N/A" if binary else "", *words]
    numbers, width = np.arange(len(codes)), len(columns)
    rows = Rows.coded(texts, codes.ravel(), numbers * width, np.full(len(codes), width), numbers)
    rows = rows if is_headed(frame) else rows[1:]
    return Grid(format_name, rows[rows.filled() > 0], header=is_headed(frame))


def _joined(cell: object) -> object:
    return "; ".join(map(cell_text, cell)) if isinstance(cell, list | set | np.ndarray) else cell
