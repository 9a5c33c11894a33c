"""Type 2: the 3-D beam, with shear strain and end releases."""

import numpy as np

from gemini_rsa.elements import straight
from gemini_rsa.elements.members import Members, axes_from, from_local
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.structure import BeamGroup, Nodes

_GONE = 1e-11  # the share of a stiffness that is only round-off after releases


def members(group: BeamGroup, nodes: Nodes) -> Members:
    start, end, side = nodes.xyz[group.nodes.T]
    length, axes = np.linalg.norm(end - start, axis=1), axes_from(end - start, side - start)
    modulus, poisson, density, weight_density = group.materials[group.material].T
    section = group.sections[group.section]
    stiffness = straight.stiffness(length, modulus, poisson, section)

    weight = (weight_density * section[:, 0])[:, None, None] * (axes @ group.factors)
    sets = np.vstack([group.fixed_end_sets.reshape(-1, 12), np.zeros(12)])  # NONE picks the last row
    fixed_end = straight.uniform_load(length, weight) + sets[group.fixed_end_set].swapaxes(1, 2)

    loose = np.flatnonzero(group.released.any(axis=1))
    if len(loose):
        stiffness[loose], fixed_end[loose], unheld = _release(
            stiffness[loose], fixed_end[loose], group.released[loose]
        )
        if unheld.any():
            message = (
                f"beam {loose[unheld][0] + 1} is a mechanism: its releases leave its own load unsupported"
            )
            raise SolveError(Diagnostic("E401", message))
    both_ends = np.stack([axes, axes], axis=1)
    return from_local(group.nodes[:, :2], both_ends, stiffness, fixed_end, density * section[:, 0] * length)


def _release(stiffness: Floats, fixed_end: Floats, released: Bools) -> tuple[Floats, Floats, Bools]:
    """Condense the released freedoms out. Also say which members can no longer carry their own load."""
    floor = _GONE * np.einsum("nii->ni", stiffness)
    handled = np.abs(fixed_end)
    unheld = np.zeros(len(stiffness), bool)
    for freedom in range(12):
        pivot, cut = stiffness[:, freedom, freedom], released[:, freedom]
        stiff = cut & (pivot > floor[:, freedom])
        unheld |= cut & ~stiff & (np.abs(fixed_end[:, freedom]) > 1e-9 * handled[:, freedom]).any(axis=1)
        share = (stiffness[:, :, freedom] / np.where(stiff, pivot, np.inf)[:, None])[:, :, None]
        handled = handled + np.abs(share) * handled[:, None, freedom]
        fixed_end = fixed_end - share * fixed_end[:, None, freedom]
        stiffness = stiffness - share * stiffness[:, None, freedom]
    # Exact zeros, so that a freedom left with no stiffness is seen to have none.
    live = ~released & (np.einsum("nii->ni", stiffness) > floor)
    return stiffness * (live[:, :, None] & live[:, None, :]), fixed_end * ~released[:, :, None], unheld
