"""The straight Timoshenko member, in local axes: the core of beams and of pipe tangents."""

import numpy as np

from gemini_rsa.elements.members import Section
from gemini_rsa.model.arrays import Floats


def stiffness(length: Floats, modulus: Floats, poisson: Floats, section: Section) -> Floats:
    """(n, 12, 12). In each plane of bending, φ = 12EI/(G As L²) is the ratio of shear to bending flexibility."""
    area, shear_2, shear_3, torsion, inertia_2, inertia_3 = section
    shear_modulus = modulus / (2 * (1 + poisson))
    k = np.zeros((12, 12, len(length)))
    bar = np.array([[1.0, -1.0], [-1.0, 1.0]])[:, :, None]
    k[np.ix_([0, 6], [0, 6])] = bar * (modulus * area / length)
    k[np.ix_([3, 9], [3, 9])] = bar * (shear_modulus * torsion / length)
    planes = (([1, 5, 7, 11], length, inertia_3, shear_2), ([2, 4, 8, 10], -length, inertia_2, shear_3))
    for dofs, arm, inertia, shear_area in planes:
        shear_stiffness = shear_modulus * np.where(shear_area > 0, shear_area, np.inf)
        phi = 12 * modulus * inertia / (shear_stiffness * length**2)
        sway, tilt = np.full_like(arm, 12.0), 6 * arm
        near, far = (4 + phi) * arm**2, (2 - phi) * arm**2
        pattern = [
            [sway, tilt, -sway, tilt],
            [tilt, near, -tilt, far],
            [-sway, -tilt, sway, -tilt],
            [tilt, far, -tilt, near],
        ]
        k[np.ix_(dofs, dofs)] = np.array(pattern) * (modulus * inertia / ((1 + phi) * length**3))
    return np.ascontiguousarray(k.transpose(2, 0, 1))


def uniform_load(length: Floats, load: Floats) -> Floats:
    """(n, 12, cases): the fixed-end forces under a local load per length of shape (n, 3, cases)."""
    span = length[:, None, None]
    force = -load * span / 2
    moment = np.stack([np.zeros_like(load[:, 0]), load[:, 2], -load[:, 1]], axis=1) * span**2 / 12
    return np.concatenate([force, moment, force, -moment], axis=1)
