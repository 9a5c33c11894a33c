"""Strain in a facet's plane: the bilinear element, with Wilson's incompatible modes and Taylor's correction.

The freedoms are u and v of each corner. A triangle has constant strain.
"""

import numpy as np

from gemini_rsa.elements.surfaces.continuum import Integrated, integrate, plane_strains
from gemini_rsa.elements.surfaces.facets import GAUSS, Facets, bilinear
from gemini_rsa.model.arrays import Floats

_MODE_SLOPES = -2 * GAUSS[:, :, None] * np.eye(2)  # of 1 − r² and 1 − s², by r and s, at the Gauss points
_NODAL, _MODES = slice(0, 8), slice(8, 12)


def stretching(
    facets: Facets,
    elasticity: Floats,
    volumes: Floats,
    free_strain: Floats | None,
    *,
    incompatible: bool = True,
    radii: Floats | None = None,
) -> Integrated:
    """The strains are xx, yy and xy; and then zz, if `elasticity` has a fourth row.

    `volumes` (n, 4) belong to the Gauss points. With their `radii`, along x, εzz is the hoop strain u/r.
    """
    strain = np.zeros((len(facets), 4, elasticity.shape[1], 12))
    strain[:, :, :3, _NODAL] = plane_strains(facets.gradients)
    if radii is not None:
        strain[:, :, 3, 0:8:2] = bilinear(GAUSS) / radii[..., None]

    # Taylor: with the centre's Jacobian, and over each point's volume, the modes do no work under even stress.
    has_modes = ~facets.is_triangle & incompatible
    gradients = facets.inverse_jacobian(np.zeros((1, 2)))[0] @ _MODE_SLOPES
    scale = has_modes[:, None] * volumes.mean(axis=1, keepdims=True) / volumes
    strain[:, :, :3, _MODES] = plane_strains(gradients * scale[..., None, None])

    whole = integrate(strain, elasticity, volumes, free_strain)
    whole.stiffness[~has_modes, _MODES, _MODES] = np.eye(4)
    return _condensed(whole)


def _condensed(whole: Integrated) -> Integrated:
    """The modes belong to one element, so their amplitudes follow from its own equilibrium: a = Kaa⁻¹ (fa − Kau u)."""
    stiffness, stress, held_stress, load = whole
    coupling = stiffness[:, _MODES, _NODAL]
    solved = np.linalg.solve(stiffness[:, _MODES, _MODES], np.dstack([-coupling, load[:, _MODES]]))
    per_displacement, when_held = np.split(solved, [8], axis=2)
    return Integrated(
        stiffness[:, _NODAL, _NODAL] + coupling.mT @ per_displacement,
        stress[..., _NODAL] + stress[..., _MODES] @ per_displacement[:, None],
        held_stress + (stress[..., _MODES] @ when_held[:, None])[..., 0],
        load[:, _NODAL] - (coupling.mT @ when_held)[..., 0],
    )
