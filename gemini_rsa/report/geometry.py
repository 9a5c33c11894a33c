"""The structure as points and faces, for the formats that draw it."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.shapes import Cells
from gemini_rsa.model.structure import NONE, Structure

RING = 8  # nodes round a face: each of four corners, and after it the middle of its side
CORNERS = slice(0, RING, 2)
RING_TRIANGLES = ((7, 0, 1), (1, 2, 3), (3, 4, 5), (5, 6, 7), (1, 3, 5), (1, 5, 7))


class Faces(NamedTuple):
    """A row for each face of a surface or solid."""

    group: Ints  # from 1
    element: Ints  # from 1
    ring: Ints  # (faces, RING): where a face has no such node, the one before is repeated
    of_solid: Bools

    def only(self, rows: Bools) -> "Faces":
        """Those that are marked."""
        return Faces(self.group[rows], self.element[rows], self.ring[rows], self.of_solid[rows])

    def triangles(self) -> tuple[Ints, Ints]:
        """The triangles that cover the faces: the face of each, and its three nodes."""
        nodes = self.ring[:, RING_TRIANGLES]
        has_area = (nodes != np.roll(nodes, 1, axis=2)).all(axis=2)
        return np.nonzero(has_area)[0], nodes[has_area]


def nodes_in_use(structure: Structure) -> Bools:
    """All but those that only give a direction, such as a beam's K node, and those that nothing names."""
    nodes = structure.nodes
    used = (structure.masses.astype(bool) & ~nodes.fixed).any(axis=1) | (nodes.master != NONE).any(axis=1)
    used[nodes.master[nodes.master != NONE]] = True
    used[structure.loads.node[structure.loads.values.any(axis=1)]] = True
    for group in structure.groups:
        used[group.joined_nodes] = True
    return used if used.any() else ~used


def centre_of(structure: Structure, group: int, element: int) -> Floats:
    """The mean of an element's corners. The group and the element are numbered from 1."""
    [cells] = (own for own in structure.groups[group - 1].cells() if element - 1 in own.elements)
    [corners] = cells.nodes[cells.elements == element - 1, : cells.shape.corners]
    return structure.nodes.xyz[corners].mean(axis=0)


def rings(cells: Cells) -> Ints:
    """(faces, RING): where the nodes round each face of the shape stand among those of a cell."""
    shape, found = cells.shape, []
    has_middles = cells.nodes.shape[1] > shape.corners
    middle = {frozenset(edge): shape.corners + at for at, edge in enumerate(shape.edges) if has_middles}
    for face in shape.faces:
        ring = []
        for corner, following in zip(face, (*face[1:], face[0]), strict=True):
            ring += [corner, middle.get(frozenset((corner, following)), corner)]
        found.append(ring + ring[-1:] * (RING - len(ring)))
    return np.array(found, np.int64).reshape(-1, RING)


def outer_faces(structure: Structure) -> Faces:
    """Every surface, and those faces of solids that no other solid shares."""
    none = np.zeros(0, np.int64)
    parts = [Faces(none, none, none.reshape(0, RING), none.astype(bool))]
    for number, group in enumerate(structure.groups, 1):
        for cells in group.cells():
            sides = len(cells.shape.faces)
            element, ring = cells.elements.repeat(sides) + 1, cells.nodes[:, rings(cells)].reshape(-1, RING)
            parts.append(Faces(np.full(len(ring), number), element, ring, np.full(len(ring), sides > 1)))
    faces = Faces(*map(np.concatenate, zip(*parts, strict=True)))
    # A wedge is a brick with repeated nodes, and its two neighbours need not repeat the same one.
    corners = np.sort(faces.ring[:, CORNERS])
    corners[:, 1:][np.diff(corners) == 0] = NONE
    _, same, count = np.unique(
        np.sort(corners[faces.of_solid]), axis=0, return_inverse=True, return_counts=True
    )
    is_outer = (corners != NONE).sum(axis=1) >= 3
    is_outer[faces.of_solid] &= count[same.ravel()] == 1
    return faces.only(is_outer)
