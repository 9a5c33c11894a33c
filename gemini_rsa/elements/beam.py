"""Type 2: the 3-D beam, with shear strain and end releases."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.elements import straight
from gemini_rsa.elements.members import Section, axes_from, end_forces, from_local
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import GRAVITY, ElementGroup, ElementMatrices, Nodes

_GONE = 1e-11  # the share of a stiffness that is only round-off after releases


@dataclass(frozen=True, eq=False)
class BeamGroup(ElementGroup):
    """Nodes I and J, and K, toward which axis 2 points."""

    results = end_forces("beam")
    shape = LINE
    dofs_per_node = 6
    load_kinds = GRAVITY

    material: Ints
    section: Ints
    fixed_end_set: Ints  # (n, 4): for load cases A to D, or NONE
    released: Bools  # (n, 12): R1 R2 R3 M1 M2 M3 at I, then at J
    materials: Floats  # rows of E, Poisson's ratio, mass density, weight density
    sections: Floats  # rows of Section
    fixed_end_sets: Floats  # rows of 12 end forces

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        """The Timoshenko beam under its weight and its fixed-end sets, with the releases condensed out."""
        start, end, side = nodes.xyz[self.nodes.T]
        length, axes = np.linalg.norm(end - start, axis=1), axes_from(end - start, side - start)
        modulus, poisson, density, weight_density = self.materials[self.material].T
        section = Section(*self.sections[self.section].T)
        stiffness = straight.stiffness(length, modulus, poisson, section)

        weight = (weight_density * section.area)[:, None, None] * (axes @ self.gravity)
        sets = np.vstack([self.fixed_end_sets.reshape(-1, 12), np.zeros(12)])  # NONE picks the last row
        fixed_end = straight.uniform_load(length, weight) + sets[self.fixed_end_set].mT

        loose = np.flatnonzero(self.released.any(axis=1))
        stiffness[loose], fixed_end[loose], unheld = _release(
            stiffness[loose], fixed_end[loose], self.released[loose]
        )
        if unheld.any():
            message = (
                f"beam {loose[unheld][0] + 1} is a mechanism: its releases leave its own load unsupported"
            )
            raise SolveError(Diagnostic("E401", message))
        return from_local(
            np.stack([axes, axes], axis=1), stiffness, fixed_end, density * section.area * length
        )


def _release(stiffness: Floats, fixed_end: Floats, released: Bools) -> tuple[Floats, Floats, Bools]:
    """Condense the released degrees of freedom out. Also say which members can no longer carry their own load."""
    floor = _GONE * np.einsum("nii->ni", stiffness)
    handled = np.abs(fixed_end)
    unheld = np.zeros(len(stiffness), bool)
    for dof in np.flatnonzero(released.any(axis=0)):
        pivot, cut = stiffness[:, dof, dof], released[:, dof]
        stiff = cut & (pivot > floor[:, dof])
        unheld |= cut & ~stiff & (np.abs(fixed_end[:, dof]) > 1e-9 * handled[:, dof]).any(axis=1)
        share = (stiffness[:, :, dof] / np.where(stiff, pivot, np.inf)[:, None])[:, :, None]
        handled = handled + np.abs(share) * handled[:, None, dof]
        fixed_end = fixed_end - share * fixed_end[:, None, dof]
        stiffness = stiffness - share * stiffness[:, None, dof]
    # Exact zeros, so that a degree of freedom left with no stiffness is seen to have none.
    live = ~released & (np.einsum("nii->ni", stiffness) > floor)
    return stiffness * (live[:, :, None] & live[:, None, :]), fixed_end * ~released[:, :, None], unheld
