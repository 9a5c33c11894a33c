"""What the three types of surface have in common."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gemini_rsa.elements.surfaces.facets import Facets
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.shapes import QUAD, TRIANGLE, Cells
from gemini_rsa.model.structure import ElementGroup, ElementMatrices, Nodes

_BLOCK = 1024  # elements at once: more only fall out of the cache, and take memory


def blocks(count: int) -> Iterator[slice]:
    """The rows of so many elements, a block at a time."""
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))


@dataclass(frozen=True, eq=False)
class SurfaceGroup(ElementGroup):
    """Nodes I, J, K and L, counter-clockwise about the element's z. A triangle has L = K."""

    shape = QUAD

    material: Ints
    thickness: Floats

    @property
    def is_triangle(self) -> Bools:
        *_, k, m = self.joined_nodes.T
        return k == m

    @property
    def is_axisymmetric(self) -> bool:
        return False

    def cells(self) -> list[Cells]:
        by_shape = (QUAD, np.flatnonzero(~self.is_triangle)), (TRIANGLE, np.flatnonzero(self.is_triangle))
        return [
            Cells(shape, rows, self.nodes[rows, : shape.corners]) for shape, rows in by_shape if len(rows)
        ]

    def facets(self, nodes: Nodes, rows: slice | Ints = slice(None)) -> Facets:
        """These elements in their own axes."""
        *_, k, m = (joined := self.joined_nodes[rows]).T
        return Facets(nodes.xyz[joined], self._axes(nodes.xyz[joined]), k == m)

    def volumes(self, nodes: Nodes) -> Floats:
        """Of each element; for one radian, if it is axisymmetric."""
        return self._gauss_volumes(self.facets(nodes), slice(None)).sum(axis=1)

    def masses(self, nodes: Nodes) -> Floats:
        """Of each element, like its volume."""
        return self.density * self.volumes(nodes)

    @property
    def density(self) -> Floats:
        """The mass density of each element."""
        raise NotImplementedError

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        count, freedoms = len(self), 4 * self.dofs_per_node
        element, columns = self.result_points().element, len(self.results.columns)
        whole = ElementMatrices(
            stiffness=np.empty((count, freedoms, freedoms)),
            mass=np.empty((count, 4)),
            loads=np.zeros((count, freedoms, 4)),
            recovery=np.empty((len(element), columns, freedoms)),
            initial=np.zeros((len(element), columns, 4)),
        )
        for rows in blocks(count):
            part, points = (
                self._matrices(nodes, rows),
                slice(*np.searchsorted(element, [rows.start, rows.stop])),
            )
            whole.stiffness[rows], whole.mass[rows] = part.stiffness, part.mass
            whole.recovery[points] = part.recovery
            if self.factors.any():
                whole.loads[rows], whole.initial[points] = part.loads, part.initial
        return whole

    def _axes(self, corners: Floats) -> Floats:
        """(n, 3, 3): the rows x, y and z of elements with these corners."""
        raise NotImplementedError

    def _gauss_volumes(self, facets: Facets, rows: slice) -> Floats:
        """(n, 4): the volume that each Gauss point stands for."""
        return facets.areas * self.thickness[rows, None]

    def _matrices(self, nodes: Nodes, rows: slice) -> ElementMatrices:
        """Of one block. Its loads and initial results are not read unless a factor asks for them."""
        raise NotImplementedError


NO_LOADS = np.zeros(0)
