"""Type 7: springs from a node to the ground.

They give no matrices: the solver takes them apart, so that a stiffness of 1e20 can stand beside ordinary members.
"""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.shapes import VERTEX
from gemini_rsa.model.structure import NONE, ElementGroup, Structure
from gemini_rsa.model.tables import Dimension, ResultColumn, TableType

_COLUMNS = (
    ResultColumn("force", Dimension.FORCE, "Spring force"),
    ResultColumn("moment", Dimension.MOMENT, "Spring moment"),
)


@dataclass(frozen=True, eq=False)
class SpringGroup(ElementGroup):
    """Nodes N, which is held, and I, J, K, L. Force is positive when N moves along the direction."""

    results = TableType("spring", "spring forces", "spring", _COLUMNS)
    shape = VERTEX
    dofs_per_node = 6
    load_kinds = ("imposed movement",)

    acts: Bools  # (n, 2): along the direction, about it
    imposed: Floats  # (n, 2): displacement, rotation
    stiffness: Floats

    def directions(self, xyz: Floats) -> Floats:
        """Unit vectors: from I to N or, where J, K and L are not NONE, along (I→J) × (K→L)."""
        held, i, j, k, m = xyz[self.nodes.T]
        by_one_node = (self.nodes == NONE).any(axis=1, keepdims=True)
        return unit(np.where(by_one_node, held - i, np.cross(j - i, m - k)))


@dataclass(frozen=True, eq=False)
class Springs:
    """Those of all groups, in deck order."""

    node: Ints  # (springs,)
    direction: Floats  # (springs, 3)
    stiffness: Floats  # (springs, 2): along the direction and about it; zero where it does not act so
    imposed: Floats  # (springs, 2, 4): movement of the ground end, in element load cases A to D

    def __len__(self) -> int:
        return len(self.node)


def springs_of(structure: Structure) -> Springs:
    """Gather the springs of every group."""
    groups = [group for group in structure.groups if isinstance(group, SpringGroup)]
    direction = np.vstack([np.zeros((0, 3)), *(g.directions(structure.nodes.xyz) for g in groups)])
    # Round-off in a direction would couple a stiffness of 1e20 to degrees of freedom that it does not touch.
    direction[np.abs(direction) < 1e-14] = 0.0
    imposed = ((g.imposed * g.acts)[..., None] * g.factor("imposed movement") for g in groups)
    return Springs(
        node=np.concatenate([np.zeros(0, np.int64), *(g.joined_nodes.ravel() for g in groups)]),
        direction=direction,
        stiffness=np.vstack([np.zeros((0, 2)), *(g.stiffness[:, None] * g.acts for g in groups)]),
        imposed=np.vstack([np.zeros((0, 2, 4)), *imposed]),
    )
