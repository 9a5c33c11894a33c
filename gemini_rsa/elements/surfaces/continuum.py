"""What stretching and bending share: strains from gradients, and integration over the Gauss points."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats


class Integrated(NamedTuple):
    """A facet's matrices in its own axes, over d freedoms. A moment and a curvature count as stress and strain."""

    stiffness: Floats  # (n, d, d)
    stress: Floats  # (n, 4, stresses, d): at the Gauss points, from the displacements
    held_stress: Floats  # (n, 4, stresses): from the free strain, with every node held
    load: Floats  # (n, d): of the free strain on the nodes


def plane_strains(gradients: Floats) -> Floats:
    """(..., 3, 2 k): εxx, εyy and γxy from the u and v of each of k functions, whose gradients are (..., 2, k)."""
    by_x, by_y = gradients[..., 0, :], gradients[..., 1, :]
    strains = np.zeros((*by_x.shape[:-1], 3, 2 * by_x.shape[-1]))
    strains[..., 0, 0::2] = strains[..., 2, 1::2] = by_x
    strains[..., 1, 1::2] = strains[..., 2, 0::2] = by_y
    return strains


def integrate(strain: Floats, elasticity: Floats, weights: Floats, free_strain: Floats | None) -> Integrated:
    """K = ∫ Bᵀ C B, and the load ∫ Bᵀ C ε₀ of a free strain ε₀, such as that of heat.

    B is `strain` (n, 4, stresses, d), C is `elasticity`, and `weights` (n, 4) is what each Gauss point stands for.
    """
    count, _, _, freedoms = strain.shape
    stress = elasticity[:, None] @ strain
    work = (strain * weights[:, :, None, None]).reshape(count, -1, freedoms).mT
    stiffness = work @ stress.reshape(count, -1, freedoms)
    if free_strain is None:
        return Integrated(stiffness, stress, np.zeros(strain.shape[:3]), np.zeros((count, freedoms)))
    held_stress = -np.broadcast_to(free_strain, strain.shape[:3]) @ elasticity
    return Integrated(stiffness, stress, held_stress, -(work @ held_stress.reshape(count, -1, 1))[..., 0])


def at_points(weights: Floats, at_gauss: Floats) -> Floats:
    """(n, points, ...) from values (n, 4, ...) at the Gauss points, and weights (n, points, 4)."""
    count, points, _ = weights.shape
    return (weights @ at_gauss.reshape(count, 4, -1)).reshape(count, points, *at_gauss.shape[2:])


def principal_stresses(s11: Floats, s22: Floats, s12: Floats, s33: Floats | float = 0.0) -> Floats:
    """(rows, 3): the greatest and least stress in the plane, by Mohr's circle, and von Mises's stress."""
    mean, radius = (s11 + s22) / 2, np.hypot((s11 - s22) / 2, s12)
    return np.column_stack([mean + radius, mean - radius, np.hypot(mean - s33, np.sqrt(3) * radius)])
