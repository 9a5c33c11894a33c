"""The shapes that elements are drawn as."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Ints


class Shape(NamedTuple):
    name: str  # of the VTK cell, as meshio has it
    corners: int
    edges: tuple[tuple[int, int], ...] = ()  # pairs of corners


VERTEX = Shape("vertex", 1)
LINE = Shape("line", 2, ((0, 1),))


class Cells(NamedTuple):
    """The elements of a group that have one shape."""

    shape: Shape
    elements: Ints  # their rows in the group
    nodes: Ints  # (elements, corners), in VTK's order

    @property
    def edges(self) -> Ints:
        """(elements, edges, 2): the nodes at the ends of each."""
        return self.nodes[:, np.array(self.shape.edges, np.int64).reshape(-1, 2)]
