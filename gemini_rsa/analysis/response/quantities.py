"""The response quantities of a structure, as functions of its states, a table at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from gemini_rsa.analysis.response.states import States
from gemini_rsa.model.arrays import Floats, Ints, Texts
from gemini_rsa.model.results import Table
from gemini_rsa.model.structure import CENTRE
from gemini_rsa.model.tables import (
    Dimension,
    TableType,
)

Evaluate = Callable[[States, Ints], Floats]  # some rows of a table, as (rows, table's columns, states)

MODAL_ROUND_OFF = 1e-9  # the trace of other modes that the search may leave in a mode
SAMPLES = 6  # states of random errors, from which each value's round-off is estimated
_BLOCK_VALUES = 2**17  # small enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Quantities:
    type: TableType
    group: int
    ids: Ints
    evaluate: Evaluate
    points: Texts | None = None
    names: Texts | None = None

    @property
    def kind(self) -> str:
        return self.type.name

    @property
    def is_force(self) -> bool:
        return all(column.dimension != Dimension.TRANSLATION for column in self.type.columns)

    @property
    def size(self) -> int:
        return len(self.ids) * len(self.type.columns)

    def blocks(self, states: States) -> Iterator[Floats]:
        """All values in order, as blocks of shape (quantities, states), so that memory stays small."""
        step = max(1, _BLOCK_VALUES // (len(self.type.columns) * states.columns))
        for start in range(0, max(1, len(self.ids)), step):
            rows = np.arange(start, min(start + step, len(self.ids)))
            yield self.evaluate(states, rows).reshape(-1, states.columns)

    def round_off(self, errors: States) -> Floats:
        """(quantities, k): the root mean square of each value over each of k runs of SAMPLES states of errors."""
        parts = (
            block.reshape(len(block), errors.columns // SAMPLES, SAMPLES) for block in self.blocks(errors)
        )
        return np.vstack([np.sqrt(np.mean(part**2, axis=2)) for part in parts])

    def table(self, values: Floats, round_off: Floats) -> Table:
        """The table of these values, each with its own round-off."""
        shape = len(self.ids), len(self.type.columns)
        return Table(
            self.type,
            self.group,
            self.ids,
            values.reshape(shape),
            round_off.reshape(shape),
            points=self.points,
            names=self.names,
        )

    def some_rows(self, chosen: Ints) -> "Quantities":
        """The table with only these rows."""
        return replace(
            self,
            ids=self.ids[chosen],
            evaluate=lambda states, rows: self.evaluate(states, chosen[rows]),
            points=None if self.points is None else self.points[chosen],
            names=None if self.names is None else self.names[chosen],
        )

    def describe(self, index: int) -> str:
        row, column = divmod(int(index), len(self.type.columns))
        point = "" if self.points is None or self.points[row] == CENTRE else f" at {self.points[row]}"
        label = int(self.ids[row]) if self.names is None else str(self.names[row])
        return self.type.describe(self.group, label, self.type.names[column] + point)


def blocks(tables: Sequence[Quantities], states: States) -> Iterator[Floats]:
    """The blocks of several tables in turn. Small tables share one, to save on calls."""
    every = (block for table in tables for block in table.blocks(states))
    is_small = sum(table.size for table in tables) * states.columns <= _BLOCK_VALUES
    return iter([np.vstack(list(every))]) if is_small else every


def by_table(tables: Sequence[Quantities], values: Floats) -> list[tuple[Quantities, Floats]]:
    """Each table with its share of values that run through all of them along their last axis."""
    ends = list(accumulate(table.size for table in tables))
    return [(table, values[..., end - table.size : end]) for table, end in zip(tables, ends, strict=True)]
