"""Nodes, element groups, masses and static loads.

Nodes, materials and sections are referred to by row: their number in the deck, less 1. NONE is no row.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, Texts
from gemini_rsa.model.shapes import Cells, Shape
from gemini_rsa.model.tables import TableType

NONE = -1
CENTRE = "centre"
GRAVITY = ("gravity X", "gravity Y", "gravity Z")


@dataclass(frozen=True, eq=False)
class Nodes:
    xyz: Floats  # (n, 3)
    fixed: Bools  # (n, 6)
    master: Ints  # (n, 6): the node that each degree of freedom is slaved to, or NONE
    temperature: Floats  # (n,)

    def __len__(self) -> int:
        return len(self.xyz)


class ResultPoints(NamedTuple):
    """The rows of a group's results, by rising element. Each element's first row is its centre."""

    element: Ints  # its row in the group
    name: Texts  # CENTRE, or one word of lower-case letters and digits, such as "ij" or "face3"


class LocalStiffness(NamedTuple):
    stiffness: Floats  # (n, d, d)
    axes: Floats  # (n, d/3, 3, 3): rows of unit vectors, for each node's translations and then its rotations

    def to_global(self, forces: Floats) -> Floats:
        """Rᵀ times (n, d, k)."""
        return (self.axes.mT @ forces.reshape(*self.axes.shape[:3], forces.shape[2])).reshape(forces.shape)


class ElementMatrices(NamedTuple):
    """What n elements give to the solver, in global axes. Each has d degrees of freedom, node by node."""

    stiffness: Floats  # (n, d, d)
    mass: Floats  # (n, nodes): lumped on each node's translations
    loads: Floats  # (n, d, 4): on the nodes, in element load cases A to D
    recovery: Floats  # (result points, columns, d): the results, from the displacements
    initial: Floats  # (result points, columns, 4): the results with every node held, in cases A to D
    local: LocalStiffness | None = None  # for a type that may be vastly stiffer one way than another


@dataclass(frozen=True, eq=False)
class ElementGroup:
    """Elements of one type. A subclass in `elements` declares the type, and the rest of the program works from that."""

    results: ClassVar[TableType]  # linear in the displacements; its name is the type's
    derived_results: ClassVar[TableType | None] = None  # found from those by `derive`, once they are combined
    shape: ClassVar[Shape]
    dofs_per_node: ClassVar[int]  # 3 for translations alone, or 6
    load_kinds: ClassVar[tuple[str, ...]]  # in the order of the factor cards

    nodes: Ints  # as on the cards: first those that an element joins, then any that only give a direction
    factors: Floats  # (load kinds, 4): each load's share in element load cases A to D

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def kind(self) -> str:
        return self.results.name

    @property
    def joined_nodes(self) -> Ints:
        """(n, nodes): those of the matrices. An element with fewer repeats one, with zeros in its matrices."""
        return self.nodes[:, : self.shape.corners]

    @property
    def gravity(self) -> Floats:
        """(3, 4): the factors on weight along X, Y and Z."""
        return np.array([self.factor(kind) if kind in self.load_kinds else np.zeros(4) for kind in GRAVITY])

    def factor(self, load_kind: str) -> Floats:
        """(4,): this load's share in element load cases A to D."""
        return self.factors[self.load_kinds.index(load_kind)]

    def cells(self) -> list[Cells]:
        """What is drawn. A type with elements of several shapes gives each shape apart."""
        return [Cells(self.shape, np.arange(len(self)), self.joined_nodes)]

    def result_points(self) -> ResultPoints:
        """A row for each element, unless the type `has_points` and its cards ask for more."""
        return ResultPoints(np.arange(len(self)), np.full(len(self), CENTRE))

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        """Of all the elements at once."""
        raise NotImplementedError(f"a {self.kind} has no matrices")

    def derive(self, results: Floats) -> Floats:
        """The values of `derived_results` from those of `results`, a row a result point."""
        raise NotImplementedError(f"a {self.kind} has no derived results")


@dataclass(frozen=True, eq=False)
class Loads:
    """Static cases. Nodal loads on the same node and case add up."""

    node: Ints  # (k,)
    case: Ints  # (k,): from 0
    values: Floats  # (k, 6)
    multipliers: Floats  # (cases, 4): of element load cases A to D

    @property
    def cases(self) -> int:
        return len(self.multipliers)


NO_LOADS = Loads(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 6)), np.zeros((0, 4)))


@dataclass(frozen=True, eq=False)
class Structure:
    nodes: Nodes
    groups: tuple[ElementGroup, ...]
    masses: Floats  # (nodes, 6): concentrated masses and rotary inertias
    loads: Loads = NO_LOADS

    @property
    def gravity(self) -> Floats:
        """(3, groups × 4): every factor on weight along X, Y and Z, which shows where down is."""
        return np.hstack([np.zeros((3, 0)), *(group.gravity for group in self.groups)])

    @cached_property
    def typical_length(self) -> float:
        """The mean length of the elements' edges, through which a moment is compared with a force."""
        cells = [cells for group in self.groups for cells in group.cells()]
        edges = np.vstack([np.zeros((0, 2), np.int64), *(own.edges.reshape(-1, 2) for own in cells)])
        lengths = np.linalg.norm(np.diff(self.nodes.xyz[edges], axis=1), axis=2)
        return float(lengths.mean()) if len(lengths) else 1.0
