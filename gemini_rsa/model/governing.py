"""The largest of each sort of result, and where it stands."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.results import Case, Table
from gemini_rsa.model.structure import CENTRE
from gemini_rsa.model.tables import BASE_SHEAR, TableType


class Measure(NamedTuple):
    """The largest magnitude among some columns. Peaks do not occur together, so no resultant is taken."""

    name: str
    columns: Mapping[str, tuple[str, ...]]  # by kind of table


class TableValue(NamedTuple):
    """One value of a table, by its row and column."""

    table: Table
    row: int
    column: int

    @property
    def peak(self) -> float:
        """The value, or 0 if it is round-off."""
        value = self.table.values[self.row, self.column]
        return float(value) if abs(value) > self.table.round_off[self.row, self.column] else 0.0

    @property
    def where(self) -> str:
        """In words: "group 1 beam 3 m2_i"."""
        table = self.table
        point = (
            ""
            if table.points is None or table.points[self.row] == CENTRE
            else f" at {table.points[self.row]}"
        )
        return table.type.describe(table.group, table.labels[self.row], table.columns[self.column] + point)


class Peak(NamedTuple):
    """A measure's governing value, with its place and load case."""

    value: float
    where: str
    case: Case
    group: int  # 0 at a node
    number: int  # of the node or element
    entry: TableValue


def measures_in(types: Iterable[TableType]) -> list[Measure]:
    """Those that the columns of these tables name."""
    found: dict[str, dict[str, tuple[str, ...]]] = {}
    for table in types:
        for column in (column for column in table.columns if column.measure):
            own = found.setdefault(column.measure, {})
            own[table.name] = (*own.get(table.name, ()), column.name)
    return [Measure(name, columns) for name, columns in found.items()]


BASE_SHEARS = [Measure(f"Base shear {axis}", {BASE_SHEAR.name: (f"f{axis.lower()}",)}) for axis in AXES]


def peak(measure: Measure, cases: Sequence[Case]) -> Peak | None:
    """The value of largest magnitude, with its sign: the first of those that tie. None if all are zero."""
    best = None
    for case, table, values in values_of(measure, cases):
        size = np.abs(values)
        if size.max(initial=0.0) > (abs(best.value) * (1 + 1e-9) if best else 0):
            row, column = np.argwhere(size >= size.max() * (1 - 1e-9))[0]
            where = _place(table, row, measure.columns[table.kind], column)
            entry = TableValue(table, int(row), table.columns.index(measure.columns[table.kind][column]))
            best = Peak(float(values[row, column]), where, case, table.group, int(table.ids[row]), entry)
    return best


def values_of(measure: Measure, cases: Sequence[Case]) -> Iterator[tuple[Case, Table, Floats]]:
    """Each table that has some of the measure's columns, with their values."""
    for case in cases:
        for table in case.tables:
            if names := measure.columns.get(table.kind):
                yield case, table, table.shown[:, [table.columns.index(name) for name in names]]


def _place(table: Table, row: int, columns: tuple[str, ...], at: int) -> str:
    """Where column `at` of a measure stands, such as "group 1, beam 3, end I, m2"."""
    number, (name, end) = table.ids[row], _without_end(columns[at])
    if not table.group:
        return f"node {number}, {name}"
    if table.points is not None and table.points[row] != CENTRE:
        end = f", point {table.points[row]}"
    says_more = name[-1].isdigit() or any(_without_end(other)[0] != name for other in columns)
    return f"group {table.group}, {table.type.noun} {number}{end}" + f", {name}" * says_more


def _without_end(column: str) -> tuple[str, str]:
    """The column's quantity, and the member's end in words if it has one."""
    name, _, end = column.rpartition("_")
    return (name, f", end {end.upper()}") if end in ("i", "j") else (column, "")
