"""Shape functions of a hexahedron with 8 to 21 nodes, in the natural coordinates r, s and t.

A place is a position in an element's list of nodes: 8 corners, then 12 edges, then the centre. A place may be empty,
and a wedge, a pyramid or a tetrahedron has one node in several places.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.shapes import HEXAHEDRON
from gemini_rsa.model.structure import NONE

CORNERS = slice(0, 8)
EDGES = slice(8, 20)
PLACES = 21
EDGE_ENDS = np.array(HEXAHEDRON.edges)
FACE_CENTRES = np.array([[1.0, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]])
_JUST_INSIDE = 1 - 1e-4


class Quadrature(NamedTuple):
    points: Floats  # (points, directions)
    weights: Floats


@cache
def gauss(*orders: int) -> Quadrature:
    """The Gauss rule with so many points in each direction."""
    points, weights = zip(*(leggauss(order) for order in orders), strict=True)
    return Quadrature(np.array(list(product(*points))), np.prod(list(product(*weights)), axis=1))


def natural_places(corners: Floats) -> Floats:
    """(21, 3): r, s and t of every place, from those of the corners."""
    return np.vstack([corners, corners[EDGE_ENDS].mean(axis=1), np.zeros(3)])


def first_places(nodes: Ints) -> Ints:
    """For each place of each element, the first place that holds the same node; NONE for an empty one."""
    return np.where(nodes == NONE, NONE, (nodes[:, :, None] == nodes[:, None, :]).argmax(axis=2))


@dataclass(frozen=True, eq=False)
class ShapeFunctions:
    """The shape functions of elements that have the same places filled, and the same nodes repeated.

    Each node has one function, in its first place. The other places have zero.
    """

    natural: Floats  # (21, 3): of the places
    first: Ints  # (21,): a row of `first_places`

    @cached_property
    def places(self) -> Ints:
        """Those that have a function."""
        return np.flatnonzero(self.first == np.arange(PLACES))

    @cached_property
    def collapsed_edges(self) -> Bools:
        """(12,): those with one node at both ends."""
        start, end = self.first[EDGE_ENDS.T]
        return start == end

    @property
    def is_collapsed(self) -> bool:
        return bool(self.collapsed_edges.any())

    @property
    def full_orders(self) -> Ints:
        """(3,): the least orders of integration that leave no spurious mode: 3 where it is quadratic, else 2."""
        return 2 + (self._powers[self._in_use].sum(axis=1) == 2).any(axis=0)

    @cached_property
    def centre(self) -> Floats:
        """(3,): the origin, or the centroid of a collapsed shape, which does not depend on its numbering."""
        if not self.is_collapsed:
            return np.zeros(3)
        corners = ShapeFunctions(self.natural, np.where(np.arange(PLACES) < 8, self.first, NONE))
        rule = gauss(2, 2, 2)
        volume = np.abs(determinants(corners.derivatives(rule.points) @ self.natural[corners.places]))
        return volume @ rule.points / (volume.sum() or 1.0)

    def inside(self, points: Floats) -> Floats:
        """The points; but just inside a collapsed shape, as a collapsed edge has gradients only as a limit."""
        return self.centre + (points - self.centre) * _JUST_INSIDE if self.is_collapsed else points

    def values(self, points: Floats) -> Floats:
        """(points, nodes): N."""
        return self._factors(points).prod(axis=2) @ self._to_nodal

    def derivatives(self, points: Floats) -> Floats:
        """(points, 3, nodes): ∂N/∂r, ∂N/∂s and ∂N/∂t."""
        factors, slopes = self._factors(points), self._slopes(points)
        along = [np.where(direction, slopes, factors).prod(axis=2) for direction in np.eye(3, dtype=bool)]
        return np.stack(along, axis=1) @ self._to_nodal

    @cached_property
    def _in_use(self) -> Bools:
        """The places that bring a term. A collapsed edge brings none."""
        return (self.first != NONE) & np.r_[np.ones(8, bool), ~self.collapsed_edges, True]

    @cached_property
    def _powers(self) -> Ints:
        """(21, 2, 3): each place's term is a product over r, s and t of powers of (1 − x)/2 and (1 + x)/2.

        A term has the factors that are not zero at its place. That of an edge which faces a collapsed one has its
        factor toward it squared, which makes the face between them a true six-node triangle.
        """
        powers = np.stack([self.natural <= 0, self.natural >= 0], axis=1).astype(np.int64)
        for collapsed in self.natural[EDGES][self.collapsed_edges]:
            for direction in np.flatnonzero(collapsed):
                opposite = np.where(np.arange(3) == direction, -collapsed, collapsed)
                powers[(self.natural == opposite).all(axis=1), :, direction] *= 2
        return powers

    @cached_property
    def _to_nodal(self) -> Floats:
        """(21, nodes): the sums of terms that are 1 at one node and 0 at the others."""
        merged = 1.0 * ((self.first[:, None] == self.places) & self._in_use[:, None])
        at_nodes = self._factors(self.natural[self.places]).prod(axis=2) @ merged
        return merged @ np.linalg.inv(at_nodes)

    def _factors(self, points: Floats) -> Floats:
        """(points, 21, 3): those of each term in r, s and t."""
        falling, rising = (1 - points[:, None]) / 2, (1 + points[:, None]) / 2
        m, n = self._powers.swapaxes(0, 1)
        return falling**m * rising**n

    def _slopes(self, points: Floats) -> Floats:
        """The derivative of each factor."""
        falling, rising = (1 - points[:, None]) / 2, (1 + points[:, None]) / 2
        m, n = self._powers.swapaxes(0, 1)
        return (n * falling**m * rising ** abs(n - 1) - m * falling ** abs(m - 1) * rising**n) / 2


def jacobians(interpolation: ShapeFunctions, xyz: Floats, points: Floats) -> Floats:
    """(n, points, 3, 3): J, whose rows are the tangents along r, s and t. `xyz` is (n, nodes, 3)."""
    derivatives = interpolation.derivatives(points).reshape(3 * len(points), -1)
    # Far from the origin, the coordinates' common part would cost digits.
    return (derivatives @ (xyz - xyz[:, :1])).reshape(len(xyz), len(points), 3, 3)


def cofactors(jacobian: Floats) -> Floats:
    """det J times J⁻ᵀ. Its rows are the areas, as vectors, of the surfaces on which r, s and t are constant."""
    return np.cross(jacobian[..., [1, 2, 0], :], jacobian[..., [2, 0, 1], :])


def determinants(jacobian: Floats) -> Floats:
    """det J: the volume for each unit of natural volume."""
    along_r, along_s, along_t = np.moveaxis(jacobian, -2, 0)
    return np.vecdot(along_r, np.cross(along_s, along_t))
