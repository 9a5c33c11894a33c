"""What beams and pipes share: their end forces, and the rotation between local and global axes."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats, unit
from gemini_rsa.model.structure import ElementMatrices, LocalStiffness
from gemini_rsa.model.tables import Dimension, ResultColumn, TableType

_AT_AN_END = (
    ResultColumn("r1", Dimension.FORCE, "Axial force", "axial r1"),
    ResultColumn("r2", Dimension.FORCE, "Shear force", "shear r2"),
    ResultColumn("r3", Dimension.FORCE, "Shear force", "shear r3"),
    ResultColumn("m1", Dimension.MOMENT, "Torsion", "torsion m1"),
    ResultColumn("m2", Dimension.MOMENT, "Bending moment", "bending m2"),
    ResultColumn("m3", Dimension.MOMENT, "Bending moment", "bending m3"),
)
END_FORCES_NOTE = "Forces on the ends in local axes: end I on the first line, end J on the second."


class Section(NamedTuple):
    """A shear area of 0 means no shear strain."""

    area: Floats
    shear_area_2: Floats
    shear_area_3: Floats
    torsion_constant: Floats
    inertia_2: Floats
    inertia_3: Floats


def end_forces(name: str) -> TableType:
    """The six forces that each node puts on its end of a member, in local axes."""
    columns = tuple(column._replace(name=f"{column.name}_{end}") for end in "ij" for column in _AT_AN_END)
    return TableType(name, f"{name} forces", name, columns, END_FORCES_NOTE, lines=2)


def axes_from(along: Floats, toward: Floats) -> Floats:
    """(n, 3, 3) with rows axis 1, axis 2 normal to it on the side of `toward`, and 3 = 1 × 2."""
    first = unit(along)
    third = unit(np.cross(first, toward))
    return np.stack([first, np.cross(third, first), third], axis=1)


def from_local(axes: Floats, stiffness: Floats, fixed_end: Floats, mass: Floats) -> ElementMatrices:
    """With R the rotation to local axes, K = Rᵀ k R, and the end forces are k R u plus the fixed-end forces.

    `axes` is (n, 2, 3, 3), one set for each end. Half of each member's `mass` goes to each end.
    """
    local = LocalStiffness(stiffness, np.repeat(axes, 2, axis=1))
    recovery = np.ascontiguousarray(local.to_global(stiffness).mT)
    lumped = np.outer(mass, [0.5, 0.5])
    return ElementMatrices(
        local.to_global(recovery), lumped, -local.to_global(fixed_end), recovery, fixed_end, local
    )
