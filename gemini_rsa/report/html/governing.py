"""The largest of each sort of result, and where it stands."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.results import Case, Table
from gemini_rsa.model.structure import CENTRE
from gemini_rsa.model.tables import TableType


class Measure(NamedTuple):
    """The largest magnitude among some columns. Peaks do not occur together, so no resultant is taken."""

    name: str
    columns: Mapping[str, tuple[str, ...]]  # by kind of table


class Peak(NamedTuple):
    """A measure's governing value, with its place and load case."""

    value: float
    where: str
    case: Case
    group: int  # 0 at a node
    number: int  # of the node or element


def measures_in(types: Iterable[TableType]) -> list[Measure]:
    """Those that the columns of these tables name."""
    found: dict[str, dict[str, tuple[str, ...]]] = {}
    for table in types:
        for column in (column for column in table.columns if column.measure):
            own = found.setdefault(column.measure, {})
            own[table.name] = (*own.get(table.name, ()), column.name)
    return [Measure(name, columns) for name, columns in found.items()]


MEASURES = measures_in(TABLE_TYPES.values())


def families(cases: Sequence[Case]) -> dict[str, list[Case]]:
    """The earthquake's case, and then the static ones, each under its name. They are never mixed."""
    names = {"spectrum": "Response spectrum", "history": "Time history", "static": "Static"}
    found = {name: [case for case in cases if case.kind == kind] for kind, name in names.items()}
    return {name: own for name, own in found.items() if own}


def peak(measure: Measure, cases: Sequence[Case]) -> Peak | None:
    """The value of largest magnitude, with its sign: the first of those that tie. None if all are zero."""
    best = None
    for case, table, values in _values(measure, cases):
        size = np.abs(values)
        if size.max(initial=0.0) > (abs(best.value) * (1 + 1e-9) if best else 0):
            row, column = np.argwhere(size >= size.max() * (1 - 1e-9))[0]
            where = _place(table, row, measure.columns[table.kind], column)
            best = Peak(float(values[row, column]), where, case, table.group, int(table.ids[row]))
    return best


def envelope(measure: Measure, cases: Sequence[Case]) -> dict[int, Floats]:
    """The largest magnitude in each element, at any of its points, by group."""
    found: dict[int, Floats] = {}
    for _, table, values in _values(measure, cases):
        first_rows = table.rows_of(np.unique(table.ids))
        largest = np.maximum.reduceat(np.abs(values).max(axis=1), first_rows)
        found[table.group] = np.maximum(found.get(table.group, 0.0), largest)
    return found


def _values(measure: Measure, cases: Sequence[Case]) -> Iterator[tuple[Case, Table, Floats]]:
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
