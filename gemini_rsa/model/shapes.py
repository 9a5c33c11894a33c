"""The shapes that elements are drawn as."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Ints


class Shape(NamedTuple):
    name: str  # of the VTK cell, as meshio has it
    corners: int
    edges: tuple[tuple[int, int], ...] = ()  # pairs of corners
    faces: tuple[tuple[int, ...], ...] = ()  # their corners, counter-clockwise seen from outside


VERTEX = Shape("vertex", 1)
LINE = Shape("line", 2, ((0, 1),))
TRIANGLE = Shape("triangle", 3, ((0, 1), (1, 2), (2, 0)), ((0, 1, 2),))
QUAD = Shape("quad", 4, ((0, 1), (1, 2), (2, 3), (3, 0)), ((0, 1, 2, 3),))
# Corners 0-3 go round a face, counter-clockwise seen from the side of 4-7.
HEXAHEDRON = Shape(
    "hexahedron",
    8,
    (*QUAD.edges, *((a + 4, b + 4) for a, b in QUAD.edges), *((a, a + 4) for a in range(4))),
    ((0, 3, 2, 1), (4, 5, 6, 7), *((a, b, b + 4, a + 4) for a, b in QUAD.edges)),
)
HEXAHEDRON_20 = HEXAHEDRON._replace(name="hexahedron20")  # after the corners, a node on each edge in turn


class Cells(NamedTuple):
    """The elements of a group that have one shape."""

    shape: Shape
    elements: Ints  # their rows in the group
    nodes: Ints  # (elements, corners), in VTK's order

    @property
    def edges(self) -> Ints:
        """(elements, edges, 2): the nodes at the ends of each."""
        return self.nodes[:, np.array(self.shape.edges, np.int64).reshape(-1, 2)]
