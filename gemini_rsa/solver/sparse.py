"""The little sparse algebra that assembly needs.

scipy.sparse does all of this, but importing it takes longer than a model of 1,500 equations takes to solve.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints

_SMALL = 2000  # places, up to which a dense product is quicker


@dataclass(frozen=True, eq=False)
class Sparse:
    """Entries sorted by row and then column, each place at most once."""

    row: Ints
    column: Ints
    value: Floats
    shape: tuple[int, int]

    @staticmethod
    def of(row: Ints, column: Ints, value: Floats, shape: tuple[int, int]) -> "Sparse":
        """From entries in any order, whose rows and columns broadcast to the values' shape.

        Zeros are dropped and repeats add up.
        """
        kept = value != 0
        place, value = (row * shape[1] + column)[kept], value[kept]
        if not (place[1:] > place[:-1]).all():
            order = place.argsort(kind="stable")
            place, is_first = place[order], np.ones(len(place), bool)
            is_first[1:] = place[1:] != place[:-1]
            place, value = place[is_first], np.add.reduceat(value[order], is_first.nonzero()[0])
        row = place // max(shape[1], 1)
        return Sparse(row, place - row * shape[1], value, shape)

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

    def values_from(self, other: "Sparse") -> Floats:
        """The other's values at the places of this one's entries, which must include all of the other's."""
        own, theirs = (matrix.row * self.shape[1] + matrix.column for matrix in (self, other))
        at, values = np.searchsorted(own, theirs), np.zeros(len(own))
        assert np.array_equal(own[at], theirs)
        values[at] = other.value
        return values

    def take(self, rows: Ints) -> "Sparse":
        owner, entry = self._entries_of(rows)
        return Sparse(owner, self.column[entry], self.value[entry], (len(rows), self.shape[1]))

    def __add__(self, other: "Sparse") -> "Sparse":
        return Sparse.total([self, other], self.shape)

    def __matmul__(self, other: "Sparse") -> "Sparse":
        if not len(self.value):
            return Sparse(self.row, self.column, self.value, (self.shape[0], other.shape[1]))
        owner, entry = other._entries_of(self.column)
        value = self.value[owner] * other.value[entry]
        return Sparse.of(self.row[owner], other.column[entry], value, (self.shape[0], other.shape[1]))

    def times(self, dense: Floats) -> Floats:
        """The product with a matrix of shape (columns, k)."""
        if self.shape[0] * self.shape[1] <= _SMALL:
            return self.dense() @ dense
        if len(self.row) == self.shape[0] and np.array_equal(
            self.row, np.arange(self.shape[0])
        ):  # one entry a row
            picked = dense.take(self.column, axis=0)
            return np.multiply(picked, self.value[:, None], out=picked)
        dense, out = np.ascontiguousarray(dense), np.zeros((self.shape[0], dense.shape[1]))
        if dense.shape[1] == 1:  # not worth sorting the rows for
            out[:, 0] = np.bincount(self.row, self.value * dense[self.column, 0], self.shape[0])
            return out
        for rows, columns, values in self._by_length:
            step = max(1, 2**15 // max(1, columns.shape[1] * dense.shape[1]))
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
