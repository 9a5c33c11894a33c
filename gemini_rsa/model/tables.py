"""The types of result table: their columns, and what each column measures."""

from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import AXES, Bools, horizontal_axes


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
    has_names: bool = False  # its rows go by names that the user gave, and not by numbers

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def headings(self) -> tuple[str, ...]:
        """Over the values of one line of the listing."""
        return tuple(c.heading or c.name for c in self.columns[: len(self.columns) // self.lines])

    @property
    def alike(self) -> Bools:
        """(columns, columns): which pairs are of one dimension."""
        return np.array([[a.dimension == b.dimension for a in self.columns] for b in self.columns])

    @property
    def key(self) -> str:
        """The heading over the rows' numbers or names."""
        return self.noun if self.has_names or self.noun in ("", "node") else f"{self.noun} no."

    @property
    def keys(self) -> list[str]:
        """The headings over what names a row."""
        return [key for key in (self.key, "point" * self.has_points) if key]

    def describe(self, group: int, number: int | str, column: str) -> str:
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
CUTS = TableType(
    "cuts",
    "Cut forces",
    "cut",
    BASE_SHEAR.columns,
    "The forces that the nodes on or before each plane put on what it cuts, in global axes.",
    has_names=True,
)
DRIFTS = TableType(
    "drifts",
    "Drifts",
    "drift",
    columns_of("ux uy uz", Dimension.TRANSLATION) + columns_of("rx ry rz", Dimension.ROTATION),
    "The upper node's displacement less the lower one's.",
    has_names=True,
)
STOREY_FORCES = TableType("storeys", "Storey forces", "storey", BASE_SHEAR.columns)
STOREY_DRIFTS = TableType(
    "storey_drifts",
    "Storey drifts",
    "storey",
    columns_of("ux uy uz", Dimension.TRANSLATION) + columns_of("ratio_x ratio_y ratio_z", Dimension.ROTATION),
    "Each is the largest among the storey's pairs of nodes. A ratio is the drift over the storey's height.",
)
REQUESTED_TABLES = {table.name: table for table in (CUTS, DRIFTS, STOREY_FORCES, STOREY_DRIFTS)}


def storey_forces(vertical: int) -> TableType:
    """STOREY_FORCES, with a note that says what each column is when this axis is up."""
    first, second, up = (AXES[axis].lower() for axis in (*horizontal_axes(vertical), vertical))
    note = (
        f"At each storey's lower level: the shears f{first} and f{second}, the axial force f{up}, "
        f"the overturning moments m{first} and m{second}, and the torsion m{up}."
    )
    return replace(STOREY_FORCES, note=note)
