"""A table of text cells, stored as codes so that a million rows are quick to handle."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, overload

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from graph_surgery.support.arrays import Indices, Mask

WHITESPACE = " "


class Row(NamedTuple):
    """`number` counts the lines of the file, or the rows of the sheet, from 1."""

    number: int
    cells: list[str]


@dataclass(frozen=True, eq=False)
class Rows(Sequence[Row]):
    """Row k holds `words[codes[starts[k]:starts[k] + lengths[k]]]`.

    Each text is in `words` once, and the first is the blank.
    """

    words: NDArray[np.object_]
    codes: Indices
    starts: Indices
    lengths: Indices
    numbers: Indices

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Rows":
        cells = [cell for row in rows for cell in row.cells]
        lengths = np.array([len(row.cells) for row in rows], np.intp)
        numbers = np.array([row.number for row in rows], np.intp)
        return cls.coded(cells, np.arange(len(cells)), lengths.cumsum() - lengths, lengths, numbers)

    @classmethod
    def coded(
        cls, texts: list[str], codes: Indices, starts: Indices, lengths: Indices, numbers: Indices
    ) -> "Rows":
        """Build rows from codes into `texts`, which may contain duplicates."""
        recoded, words = pd.factorize(np.array(["", *texts], object))
        return cls(words, recoded[1:][codes], starts, lengths, numbers)

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, which: int) -> Row: ...

    @overload
    def __getitem__(self, which: slice | Mask) -> "Rows": ...

    def __getitem__(self, which: int | slice | Mask) -> "Row | Rows":
        if isinstance(which, int):
            codes = self.codes[self.starts[which] : self.starts[which] + self.lengths[which]]
            return Row(int(self.numbers[which]), self.words[codes].tolist())
        if not isinstance(which, slice) and which.all():
            return self
        parts = self.starts[which], self.lengths[which], self.numbers[which]
        return replace(self, starts=parts[0], lengths=parts[1], numbers=parts[2])

    def __iter__(self) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self)))

    @property
    def width(self) -> int:
        return int(self.lengths.max(initial=0))

    def column_codes(self, column: int) -> Indices:
        if not len(self.codes):
            return np.zeros(len(self), np.intp)
        return self.codes.take(self.starts + column, mode="clip") * (self.lengths > column)

    def column(self, column: int) -> list[str]:
        """The cells of a column. A row that is too short gives a blank."""
        return self.words[self.column_codes(column)].tolist()

    def filled_from(self, column: int, other: int) -> "Rows":
        """Fill the blanks of one column with the cells of another."""
        table = np.column_stack(list(map(self.column_codes, range(self.width))))
        table[:, column] = np.where(table[:, column] > 0, table[:, column], table[:, other])
        starts, lengths = np.arange(len(self)) * self.width, np.full(len(self), self.width)
        return replace(self, codes=table.ravel(), starts=starts, lengths=lengths)

    def cells(self) -> tuple[Indices, Indices, Indices]:
        """The row, the column and the code of each cell that is not blank."""
        rows = np.repeat(np.arange(len(self)), self.lengths)
        columns = np.arange(len(rows)) - (self.lengths.cumsum() - self.lengths)[rows]
        codes = self.codes[self.starts[rows] + columns]
        return rows[codes > 0], columns[codes > 0], codes[codes > 0]

    def filled(self) -> Indices:
        """How many cells of each row are not blank."""
        return self.lengths - self.counts([""])

    def counts(self, texts: Collection[str]) -> Indices:
        """How many cells of each row hold one of the texts."""
        wanted = np.fromiter(map(set(texts).__contains__, self.words), bool, len(self.words))
        places = np.flatnonzero(wanted[self.codes])
        rows = np.searchsorted(self.starts, places, side="right") - 1
        places, rows = places[rows >= 0], rows[rows >= 0]
        inside = places < self.starts[rows] + self.lengths[rows]
        return np.bincount(rows[inside], minlength=len(self))

    def equal_to(self, cells: list[str]) -> Mask:
        """Which rows consist of exactly these cells."""
        equal = self.lengths == len(cells)
        for column, cell in enumerate(cells):
            if equal.any():
                equal[equal] = self.words[self.codes[self.starts[equal] + column]] == cell
        return equal


@dataclass
class Grid:
    """The rows that are neither blank nor comments, with their cells trimmed."""

    format: str
    rows: Rows
    delimiter: str = ""
    comments: list[Row] = field(default_factory=list)
    header: bool | None = None  # whether the first row holds names, if the format says
    unzoned: tuple[str, ...] = ()  # the headings of local times that could only be given in UTC


def cell_text(value: object) -> str:
    """A value of a sheet, an array or a DataFrame, as a file of text would hold it."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()
