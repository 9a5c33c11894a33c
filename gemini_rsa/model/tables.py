"""The types of result table: their columns, and what each column measures."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple


class Dimension(Enum):
    """Values can be compared with each other only within one dimension."""

    TRANSLATION = "translation"  # or its acceleration
    ROTATION = "rotation"
    FORCE = "force"
    MOMENT = "moment"
    STRESS = "stress"
    MOMENT_PER_LENGTH = "moment per length"


class ResultColumn(NamedTuple):
    name: str  # in JSON, CSV and requests
    dimension: Dimension
    measure: str = ""  # the columns of one measure have one governing value and one picture in a report
    heading: str = ""  # in the listing, if it is not the name


@dataclass(frozen=True)
class TableType:
    name: str
    title: str
    noun: str  # what a row belongs to, such as "node" or "beam"; "" in a table of one row
    columns: tuple[ResultColumn, ...]
    note: str = ""
    lines: int = 1  # that the listing gives to a row: 2 where each end of a member has its own
    has_points: bool = False  # an element has a row for its centre, and may have more for other points
    static_only: bool = False  # it has no meaning for peaks that do not occur together

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def headings(self) -> tuple[str, ...]:
        """Over the values of one line of the listing."""
        return tuple(c.heading or c.name for c in self.columns[: len(self.columns) // self.lines])

    @property
    def key(self) -> str:
        """The heading over the rows' numbers."""
        return self.noun if self.noun in ("", "node") else f"{self.noun} no."

    @property
    def keys(self) -> list[str]:
        """The headings over what names a row."""
        return [key for key in (self.key, "point" * self.has_points) if key]

    def describe(self, group: int, number: int, column: str) -> str:
        """Where a value stands, in words: "group 1 beam 3 m2_i"."""
        row = f"{self.noun} {number}" if self.noun else self.title.lower()
        return f"group {group} {row} {column}" if group else f"{row} {column}"


def columns_of(names: str, dimension: Dimension, measure: str = "") -> tuple[ResultColumn, ...]:
    """A column for each of the words in `names`."""
    return tuple(ResultColumn(name, dimension, measure) for name in names.split())


DISPLACEMENTS = TableType(
    "displacements",
    "Displacements",
    "node",
    columns_of("ux uy uz", Dimension.TRANSLATION, "Displacement")
    + columns_of("rx ry rz", Dimension.ROTATION),
)
ACCELERATIONS = TableType(
    "accelerations",
    "Accelerations",
    "node",
    columns_of("ax ay az", Dimension.TRANSLATION, "Acceleration")
    + columns_of("arx ary arz", Dimension.ROTATION),
)
REACTIONS = TableType(
    "reactions",
    "Reactions",
    "node",
    columns_of("fx fy fz", Dimension.FORCE, "Reaction force")
    + columns_of("mx my mz", Dimension.MOMENT, "Reaction moment"),
    "Of restraints and springs, in global axes.",
)
BASE_SHEAR = TableType(
    "base_shear",
    "Base shear",
    "",
    columns_of("fx fy fz", Dimension.FORCE) + columns_of("mx my mz", Dimension.MOMENT),
    "The sum of the reactions; moments are about the origin.",
)
