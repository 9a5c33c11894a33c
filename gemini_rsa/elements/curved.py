"""The circular member, by its exact flexibility as a cantilever held at end I.

Work is done in the axes of end I, with the origin there: the arc is R (sin θ, 1 − cos θ, 0).
"""

import numpy as np

from gemini_rsa.model.arrays import Floats

# The integrands are smooth, and 16 Gauss points take them to round-off on any arc up to 180°.
_POINTS = 16


def turned(angle: Floats) -> Floats:
    """(..., 3, 3): the local axes at this angle along the arc, as rows."""
    cos, sin, zero = np.cos(angle), np.sin(angle), np.zeros_like(angle)
    return np.moveaxis(
        np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]), (0, 1), (-2, -1)
    )


def stiffness_and_fixed_end(
    radius: Floats, angle: Floats, compliance: Floats, load: Floats
) -> tuple[Floats, Floats]:
    """The stiffness (n, 12, 12) and fixed-end forces (n, 12, cases), in the axes of each end.

    `compliance` is (n, 6): strain per unit of R1 … M3. `load` is (n, 3, cases), per length, in end I's axes.
    """
    fractions, weights = np.polynomial.legendre.leggauss(_POINTS)
    # The first station is end I itself, and has no weight in the integrals.
    stations = np.outer(angle, np.r_[0.0, (fractions + 1) / 2])
    steps = np.outer(radius * angle, np.r_[0.0, weights / 2])

    middle, half = (stations + angle[:, None]) / 2, (angle[:, None] - stations) / 2
    along_chord, to_centre = np.moveaxis(turned(middle)[..., :2, :], -2, 0)
    to_end = (2 * radius[:, None] * np.sin(half))[..., None] * along_chord
    to_centroid = to_end / 2 - (radius[:, None] * (np.sin(half) / half - np.cos(half)))[..., None] * to_centre

    axes, end_axes = turned(stations), turned(angle).swapaxes(1, 2)[:, None]
    per_end_force = np.zeros((*stations.shape, 6, 6))
    per_end_force[..., :3, :3] = per_end_force[..., 3:, 3:] = axes @ end_axes
    per_end_force[..., 3:, :3] = axes @ _cross(to_end) @ end_axes
    beyond = (2 * radius[:, None] * half)[..., None, None] * load[:, None]
    from_load = np.concatenate([axes @ beyond, axes @ _cross(to_centroid) @ beyond], axis=2)

    work = (per_end_force * (steps[:, :, None] * compliance[:, None])[..., None]).swapaxes(2, 3)
    end_stiffness = np.linalg.inv((work @ per_end_force).sum(axis=1))
    sag = (work @ from_load).sum(axis=1)

    equilibrium = np.concatenate(
        [-per_end_force[:, 0], np.broadcast_to(np.eye(6), end_stiffness.shape)], axis=1
    )
    fixed_end = -equilibrium @ end_stiffness @ sag
    fixed_end[:, :6] -= from_load[:, 0]
    return equilibrium @ end_stiffness @ equilibrium.swapaxes(1, 2), fixed_end


def _cross(arm: Floats) -> Floats:
    """The matrix that takes a force to arm × force."""
    return np.cross(np.eye(3), arm[..., None, :])
