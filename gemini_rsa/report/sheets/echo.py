"""The parts of which the echo of a model is made."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import ElementGroup, Nodes
from gemini_rsa.report.sheets.sheet import Column, Sheet

INPUT_STYLE = ".10g"  # every digit that a card's field can hold
GroupSheets = dict[type[ElementGroup], Callable[[Any, Nodes], Iterator[Sheet]]]


def factors_sheet(group: ElementGroup) -> Sheet:
    used = np.flatnonzero(group.factors.any(axis=1)).tolist()
    loads = Column("load", [group.load_kinds[at] for at in used])
    return Sheet("element load cases", [loads, *value_columns("A, B, C, D", group.factors[used])])


def numbered_sheet(title: str, noun: str, names: str, table: Floats, *notes: str) -> Sheet:
    """A table with its rows numbered from 1."""
    return Sheet(title, [count_column(noun, table), *value_columns(names, table)], notes)


def count_column(name: str, rows: Floats | Ints) -> Column:
    return Column(name, np.arange(1, len(rows) + 1))


def value_columns(names: str, values: Floats | Ints, style: str = INPUT_STYLE) -> list[Column]:
    """A column of the values for each of the names, which stand between commas."""
    split = names.split(", ")
    columns: Any = values.reshape(-1, len(split)).T
    return [Column(name, column, style) for name, column in zip(split, columns, strict=True)]


def number_columns(names: str, rows: Ints) -> list[Column]:
    """Rows of nodes, materials or sections as their numbers in the deck."""
    return value_columns(names, rows + 1)


def if_any(columns: list[Column]) -> list[Column]:
    return columns if any(np.any(column.values) for column in columns) else []
