"""Pressure on a face of a hexahedron. Faces 0 to 5 are those at +r, −r, +s, −s, +t and −t."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.solids.interpolation import FACE_CENTRES, ShapeFunctions, cofactors, gauss, jacobians
from gemini_rsa.model.arrays import Floats, unit

_EXACT_ORDER = 4  # for a bilinear pressure on a face of eight nodes
_WATERLINE_ORDER = 32  # where a fluid's surface crosses the face, the pressure has a kink

Point = tuple[float, float, float]


class Pressure(NamedTuple):
    """It pushes, and varies bilinearly between the corners of the face."""

    face: int
    at_corners: tuple[float, ...]  # in the order of the type's `face_corners`


class Hydrostatic(NamedTuple):
    """A fluid pushes with its weight density times the depth, and only below its surface."""

    face: int
    weight_density: float
    surface: Point
    below: Point  # on the normal to the surface through that point

    @property
    def down(self) -> Floats:
        """The unit vector along which the depth grows."""
        return unit(np.subtract(self.below, self.surface))

    def depth(self, xyz: Floats) -> Floats:
        """Negative above the surface."""
        return (xyz - self.surface) @ self.down


FaceLoad = Pressure | Hydrostatic


def face_forces(load: FaceLoad, interpolation: ShapeFunctions, xyz: Floats, corners: Floats) -> Floats:
    """(n, nodes, 3): −∫ N p n dA, with n the outward normal. `corners` are r, s and t of the face's."""
    forces = _integrated(load, interpolation, xyz, corners, _EXACT_ORDER)
    if isinstance(load, Pressure):
        return forces
    depth = load.depth(interpolation.values(np.vstack([corners, _on_face(load.face, 8)[0]])) @ xyz)
    crossed = (depth > 0).any(axis=1) & (depth < 0).any(axis=1)
    if crossed.any():
        forces[crossed] = _integrated(load, interpolation, xyz[crossed], corners, _WATERLINE_ORDER)
    return forces


def _integrated(
    load: FaceLoad, interpolation: ShapeFunctions, xyz: Floats, corners: Floats, order: int
) -> Floats:
    points, weights = _on_face(load.face, order)
    N = interpolation.values(points)
    if isinstance(load, Pressure):
        pressure = ((1 + points[:, None] * corners) / 2).prod(axis=2) @ load.at_corners
    else:
        pressure = load.weight_density * np.maximum(load.depth(N @ xyz), 0.0)
    outward_area = FACE_CENTRES[load.face] @ cofactors(jacobians(interpolation, xyz, points))
    return -N.T @ ((weights * pressure)[..., None] * outward_area)


def _on_face(face: int, order: int) -> tuple[Floats, Floats]:
    """Gauss points on a face, in r, s and t, and their weights."""
    centre, rule = FACE_CENTRES[face], gauss(order, order)
    return centre + rule.points @ np.eye(3)[centre == 0], rule.weights
