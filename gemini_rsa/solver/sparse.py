"""The little sparse algebra that assembly needs.

scipy.sparse does all of this, but importing it takes longer than a model of 1,500 equations takes to solve.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Sparse:
    """Entries sorted by row and then column, each place at most once."""

    row: Ints
    column: Ints
    value: Floats
    shape: tuple[int, int]

    @staticmethod
    def of(row: Ints, column: Ints, value: Floats, shape: tuple[int, int]) -> "Sparse":
        """From entries that broadcast together, in any order. Zeros are dropped and repeats add up."""
        row, column, value = np.broadcast_arrays(row, column, value)
        kept = value != 0
        place = row[kept] * shape[1] + column[kept]
        order = np.argsort(place, kind="stable")
        place = place[order]
        first = np.flatnonzero(np.diff(place, prepend=-1))
        row, column = np.divmod(place[first], max(shape[1], 1))
        return Sparse(row, column, np.add.reduceat(value[kept][order], first), shape)

    @staticmethod
    def diagonal_of(value: Floats) -> "Sparse":
        at = np.flatnonzero(value)
        return Sparse(at, at, value[at], (len(value), len(value)))

    @staticmethod
    def total(parts: "list[Sparse]", shape: tuple[int, int]) -> "Sparse":
        parts = [part for part in parts if len(part.value)]
        if len(parts) == 1:
            return parts[0]
        none = np.zeros(0, np.int64)
        row, column = (
            np.concatenate([none, *(p.row for p in parts)]),
            np.concatenate([none, *(p.column for p in parts)]),
        )
        return Sparse.of(row, column, np.concatenate([np.zeros(0), *(p.value for p in parts)]), shape)

    @cached_property
    def starts(self) -> Ints:
        """Where each row begins, and the end of the last."""
        return np.searchsorted(self.row, np.arange(self.shape[0] + 1))

    @cached_property
    def T(self) -> "Sparse":
        return Sparse.of(self.column, self.row, self.value, self.shape[::-1])

    def diagonal(self) -> Floats:
        on = self.row == self.column
        return np.bincount(self.row[on], self.value[on], self.shape[0]).astype(np.float64)

    def dense(self) -> Floats:
        matrix = np.zeros(self.shape)
        matrix[self.row, self.column] = self.value
        return matrix

    def where(self, kept: Bools) -> "Sparse":
        return Sparse(self.row[kept], self.column[kept], self.value[kept], self.shape)

    def scaled(self, factors: Floats | float) -> "Sparse":
        """Each entry times its own factor, or all times one."""
        return Sparse(self.row, self.column, self.value * factors, self.shape)

    def take(self, rows: Ints) -> "Sparse":
        owner, entry = self._entries_of(rows)
        return Sparse(owner, self.column[entry], self.value[entry], (len(rows), self.shape[1]))

    def __add__(self, other: "Sparse") -> "Sparse":
        return Sparse.total([self, other], self.shape)

    def __matmul__(self, other: "Sparse") -> "Sparse":
        owner, entry = other._entries_of(self.column)
        value = self.value[owner] * other.value[entry]
        return Sparse.of(self.row[owner], other.column[entry], value, (self.shape[0], other.shape[1]))

    def times(self, dense: Floats) -> Floats:
        """The product with a matrix of shape (columns, k)."""
        out = np.zeros((self.shape[0], dense.shape[1]))
        for rows, columns, values in self._by_length:
            step = max(1, 2**17 // max(1, columns.shape[1] * dense.shape[1]))
            for at in range(0, len(rows), step):
                part = slice(at, at + step)
                out[rows[part]] = np.einsum("re,rek->rk", values[part], dense.take(columns[part], axis=0))
        return out

    @cached_property
    def _by_length(self) -> list[tuple[Ints, Ints, Floats]]:
        """Rows of equal length as rectangles, which numpy can multiply without a loop over rows."""
        lengths, rectangles = np.diff(self.starts), []
        for length in np.flatnonzero(np.bincount(lengths)[1:]) + 1:
            rows = np.flatnonzero(lengths == length)
            entries = self.starts[rows, None] + np.arange(length)
            rectangles.append((rows, self.column[entries], self.value[entries]))
        return rectangles

    def _entries_of(self, rows: Ints) -> tuple[Ints, Ints]:
        """For every entry of these rows: which of the rows it is in, and where it is stored."""
        lengths = self.starts[rows + 1] - self.starts[rows]
        owner = np.repeat(np.arange(len(rows)), lengths)
        return owner, np.arange(len(owner)) + (self.starts[rows] - (np.cumsum(lengths) - lengths))[owner]
