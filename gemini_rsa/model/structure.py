"""Nodes, element groups, masses and static loads.

Nodes, materials and sections are referred to by row: their number in the deck, less 1. NONE is no row.
A row of `factors` is one load's share in element load cases A to D.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, unit

NONE = -1


@dataclass(frozen=True, eq=False)
class Nodes:
    xyz: Floats  # (n, 3)
    fixed: Bools  # (n, 6)
    master: Ints  # (n, 6): the node that each freedom is slaved to, or NONE
    temperature: Floats  # (n,)

    def __len__(self) -> int:
        return len(self.xyz)


@dataclass(frozen=True, eq=False)
class TrussGroup:
    kind: ClassVar[str] = "truss"

    nodes: Ints  # (n, 2): I, J
    material: Ints  # (n,)
    stress_free_temperature: Floats  # (n,)
    materials: Floats  # rows of E, thermal coefficient, mass density, area, weight density
    factors: Floats  # (4, 4): gravity X, Y, Z, thermal


@dataclass(frozen=True, eq=False)
class BeamGroup:
    kind: ClassVar[str] = "beam"

    nodes: Ints  # (n, 3): I, J, K
    material: Ints  # (n,)
    section: Ints  # (n,)
    fixed_end_set: Ints  # (n, 4): for load cases A to D, or NONE
    released: Bools  # (n, 12): R1 R2 R3 M1 M2 M3 at I, then at J
    materials: Floats  # rows of E, Poisson's ratio, mass density, weight density
    sections: Floats  # rows of area, shear area 2, shear area 3, J, I2, I3
    fixed_end_sets: Floats  # rows of 12 end forces
    factors: Floats  # (3, 4): gravity X, Y, Z


@dataclass(frozen=True, eq=False)
class SpringGroup:
    kind: ClassVar[str] = "spring"

    nodes: Ints  # (n, 5): N, I, J, K, L; the last three are NONE where I alone gives the direction
    acts: Bools  # (n, 2): along the direction, about it
    imposed: Floats  # (n, 2): displacement, rotation
    stiffness: Floats  # (n,)
    factors: Floats  # (1, 4): imposed movement

    def directions(self, xyz: Floats) -> Floats:
        """Unit vectors: from I to N or, where J is given, along (I→J) × (K→L)."""
        held, i, j, k, m = xyz[self.nodes.T]
        return unit(np.where(self.nodes[:, 2:3] == NONE, held - i, np.cross(j - i, m - k)))


@dataclass(frozen=True, eq=False)
class PipeGroup:
    kind: ClassVar[str] = "pipe"

    nodes: Ints  # (n, 2): I, J
    material: Ints  # (n,)
    section: Ints  # (n,)
    stress_free_temperature: Floats  # (n,)
    pressure: Floats  # (n,)
    axis_2: Floats  # (n, 3): of a tangent; zero for the default
    bend_radius: Floats  # (n,): zero for a tangent
    bend_centre: Floats  # (n, 3): a bend is the short arc about it
    materials: tuple[Floats, ...]  # each has rows of temperature (rising), E, Poisson's ratio, expansion
    sections: Floats  # rows of outside diameter, wall, shear factor (0: computed), weight and mass per length
    factors: Floats  # (5, 4): gravity X, Y, Z, thermal, pressure
    axial_strain_in_bends: bool = True
    material_labels: tuple[str, ...] = ()
    section_labels: tuple[str, ...] = ()


ElementGroup = TrussGroup | BeamGroup | SpringGroup | PipeGroup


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
