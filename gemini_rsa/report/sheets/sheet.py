"""A titled table of columns: what reports are made of, whatever their format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, Texts
from gemini_rsa.model.problem import Deck

GEMINI_STYLE = ".4E"  # 9.9189E+04


@dataclass(frozen=True, eq=False)
class Column:
    """A named column of numbers or of text."""

    name: str
    values: Floats | Ints | Bools | Texts | Sequence[float] | Sequence[str]
    style: str = GEMINI_STYLE  # a format specification, for reals
    blank: Bools | None = None  # rows that have no value

    def cells(self) -> list[float | int | str | None]:
        """Plain Python values, with None for a blank."""
        values: list[Any] = self.values.tolist() if isinstance(self.values, np.ndarray) else list(self.values)
        if self.blank is None:
            return values
        return [None if blank else value for value, blank in zip(values, self.blank, strict=True)]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A title, notes and a table, any of which may be empty."""

    title: str
    columns: Sequence[Column] = ()
    notes: Sequence[str] = ()  # paragraphs between the title and the table

    @property
    def rows(self) -> int:
        """How many the table has."""
        return len(self.columns[0].values) if self.columns else 0


class RangeChart(NamedTuple):
    """A bar from low to high for each label, for the formats that can draw."""

    title: str
    axis_label: str
    labels: Sequence[str]
    low: Floats
    high: Floats
    middle: Floats | None = None
    reference: float = 1.0  # where a line is drawn across the bars
    caption: str = ""


class Curve(NamedTuple):
    """A line through points. Curves of one label share an entry in the key, and "" has none."""

    label: str
    x: Floats
    y: Floats
    colour: int = 0  # of eight, which then repeat
    line: Literal["solid", "dashed", "dotted", "thin"] = "solid"


class Band(NamedTuple):
    """The shaded area between two lines."""

    label: str
    x: Floats
    low: Floats
    high: Floats
    colour: int = 0


class CurveChart(NamedTuple):
    """Curves over bands, for the formats that can draw. A logarithmic axis leaves out what is not above 0."""

    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    bands: Sequence[Band] = ()
    log_x: bool = False
    log_y: bool = False
    caption: str = ""
    sheet: str = ""  # the title of the sheet that it stands with, if that is not its own
    height: float = 380  # of a picture 910 wide


class Document(NamedTuple):
    """What a command other than a run has to say, ready for any format."""

    title: str
    sheets: Sequence[Sheet]
    data: Mapping[str, Any]  # its JSON, less the schema number
    charts: Sequence[RangeChart | CurveChart] = ()
    deck: Deck | None = None
    solvers: Sequence[str] = ()  # that gave its numbers


def sheet_of_rows(
    title: str, names: Sequence[str], rows: Sequence[Sequence[str]], notes: Sequence[str] = ()
) -> Sheet:
    """A small table of text."""
    return Sheet(title, [Column(name, [row[at] for row in rows]) for at, name in enumerate(names)], notes)
