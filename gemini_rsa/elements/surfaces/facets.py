"""Flat four-cornered facets in their own axes, and the bilinear map from the square −1 ≤ r, s ≤ 1 onto them.

A triangle is a facet whose last two corners are one. Its bilinear functions are then the linear ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, unit

CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])  # r and s of I, J, K and L
GAUSS = CORNERS / np.sqrt(3)  # the 2 × 2 rule, whose weights are 1


def bilinear(points: Floats) -> Floats:
    """(points, 4): N = (1 + r rᵢ)(1 + s sᵢ)/4 of each corner."""
    return (1 + points[:, None] * CORNERS).prod(axis=2) / 4


def bilinear_slopes(points: Floats) -> Floats:
    """(points, 2, 4): ∂N/∂r and ∂N/∂s."""
    return (CORNERS * (1 + points[:, None] * CORNERS)[..., ::-1]).mT / 4


def from_gauss(points: Floats) -> Floats:
    """(points, 4): the weights that carry values from the Gauss points to these, bilinearly."""
    return bilinear(points * np.sqrt(3))


def vector_area(corners: Floats) -> Floats:
    """(n, 3): half the cross product of the diagonals. The corners run counter-clockwise about it."""
    i, j, k, m = corners.swapaxes(0, 1)
    return np.cross(k - i, m - j) / 2


def axes_of(corners: Floats, along: Floats) -> Floats:
    """(n, 3, 3) with rows x, y and z: z is normal to both diagonals, and x is `along` as seen from z."""
    z = unit(vector_area(corners))
    y = unit(np.cross(z, along))
    return np.stack([np.cross(y, z), y, z], axis=1)


@dataclass(frozen=True, eq=False)
class Facets:
    """Elements as seen on their mean planes."""

    corners: Floats  # (n, 4, 3): in global axes
    axes: Floats  # (n, 3, 3): rows x, y and z
    is_triangle: Bools

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def _local(self) -> Floats:
        return (self.corners - self.corners.mean(axis=1, keepdims=True)) @ self.axes.mT

    @property
    def xy(self) -> Floats:
        """(n, 4, 2): the corners in the plane."""
        return self._local[..., :2]

    @property
    def warp(self) -> Floats:
        """(n, 4): the height of each corner above the plane. Round-off counts as none."""
        height, noise = self._local[..., 2], 1e-14 * np.abs(self.xy).max(axis=(1, 2))
        return height * (np.abs(height) > noise[:, None]) * ~self.is_triangle[:, None]

    @cached_property
    def _at_gauss(self) -> tuple[Floats, Floats]:
        return self.inverse_jacobian(GAUSS)

    @property
    def areas(self) -> Floats:
        """(n, 4): the area that each Gauss point stands for."""
        return self._at_gauss[1]

    @cached_property
    def gradients(self) -> Floats:
        """(n, 4, 2, 4): ∂N/∂x and ∂N/∂y at the Gauss points."""
        return self.to_gradients(bilinear_slopes(GAUSS))

    def to_gradients(self, slopes: Floats) -> Floats:
        """Derivatives by x and y at the Gauss points, from those by r and s."""
        return self._at_gauss[0] @ slopes

    def inverse_jacobian(self, points: Floats) -> tuple[Floats, Floats]:
        """J⁻¹ (n, points, 2, 2) and det J (n, points), where J = ∂(x, y)/∂(r, s)."""
        jacobian = (bilinear_slopes(points).reshape(-1, 4) @ self.xy).reshape(len(self), len(points), 4)
        x_r, y_r, x_s, y_s = np.moveaxis(jacobian, 2, 0)
        determinant = x_r * y_s - y_r * x_s
        inverse = np.stack([y_s, -y_r, -x_s, x_r], axis=2) / determinant[..., None]
        return inverse.reshape(len(self), len(points), 2, 2), determinant

    @property
    def centre(self) -> Floats:
        """(n, 4): the weights that carry values from the Gauss points to the centre, or a triangle's centroid."""
        of_quadrilateral, of_triangle = from_gauss(np.array([[0.0, 0.0], [0.0, -1 / 3]]))
        return np.where(self.is_triangle[:, None], of_triangle, of_quadrilateral)

    @property
    def merging(self) -> Floats:
        """(n, 4, 4): a row vector over the corners times this has, in a triangle, L's share added to K's."""
        return np.where(self.is_triangle[:, None, None], np.eye(4)[[0, 1, 2, 2]], np.eye(4))

    def shares(self, weights: Floats) -> Floats:
        """(n, 4): ∫ N of each corner, given what each Gauss point stands for."""
        return ((weights @ bilinear(GAUSS))[:, None] @ self.merging)[:, 0]

    def in_plane(self) -> Floats:
        """(n, 8, 4, 3): u and v of each corner of the flat facet, from the nodes' translations.

        A node at height h adds h ∇w, so that each side of a warped element stretches as the line between its nodes
        does, and a rigid motion strains nothing.
        """
        change = self.merging[:, :, None, :, None] * self.axes[:, None, :2, None, :]
        if (warped := self.warp.any(axis=1)).any():
            own = Facets(self.corners[warped], self.axes[warped], self.is_triangle[warped])
            gradients = own.inverse_jacobian(CORNERS)[0] @ bilinear_slopes(CORNERS)
            lever = own.warp[:, :, None, None] * gradients
            change[warped] += lever[..., None] * own.axes[:, None, None, None, 2]
        return change.reshape(len(self), 8, 4, 3)

    def spin(self) -> Floats:
        """(n, 4, 3): the turn of the centre about z, (∂v/∂x − ∂u/∂y)/2, from the nodes' translations."""
        middle = np.zeros((1, 2))
        gradients = self.inverse_jacobian(middle)[0][:, 0] @ bilinear_slopes(middle) @ self.merging
        by_x, by_y = gradients.swapaxes(0, 1)[..., None]
        return (by_x * self.axes[:, None, 1] - by_y * self.axes[:, None, 0]) / 2
