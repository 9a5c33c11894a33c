"""The members of a structure as curves in space, at rest and displaced, and the faces among them."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup
from gemini_rsa.model.arrays import ROTATIONS, TRANSLATIONS, Bools, Floats, Ints, unit
from gemini_rsa.model.shapes import Cells
from gemini_rsa.model.structure import ElementGroup, Structure
from gemini_rsa.report.geometry import Faces, nodes_in_use, outer_faces

_ALONG = np.linspace(0, 1, 9)[:, None]


@dataclass(frozen=True, eq=False)
class Wireframe:
    """A row for each member, in deck order."""

    structure: Structure
    used: Bools  # (nodes,)
    group: Ints  # from 1
    element: Ints  # from 1
    ends: Ints  # (members, 2)
    is_bend: Bools
    follows_rotation: Bools  # a truss or a beam with a release does not turn with its nodes
    points: Floats  # (members, points along each, 3)
    faces: Faces  # of the surfaces and solids, which have no rows here

    @property
    def xyz(self) -> Floats:
        """Of the nodes in use and the bends: all that a picture must hold."""
        return np.vstack([self.structure.nodes.xyz[self.used], *self.points[self.is_bend]])

    def movement(self, shape: Floats, rows: Ints) -> Floats:
        """Of the points of these members, by the cubic that meets the ends' movements and rotations."""
        s, points, at_ends = _ALONG, self.points[rows], shape[self.ends[rows]][:, :, None]
        move_i, move_j = at_ends[..., TRANSLATIONS].swapaxes(0, 1)
        turn_i, turn_j = at_ends[..., ROTATIONS].swapaxes(0, 1)
        chord = points[:, -1:] - points[:, :1]
        bow, blend = points - points[:, :1] - s * chord, s * s * (3 - 2 * s)
        cubic = move_i + blend * (move_j - move_i) + np.cross((turn_i + turn_j) / 2, bow)
        cubic += s * (1 - s) * np.cross((1 - s) * turn_i - s * turn_j, chord)
        return np.where(self.follows_rotation[rows, None, None], cubic, move_i + s * (move_j - move_i))


def wireframe(structure: Structure) -> Wireframe:
    """Each member is straight, or follows the arc of a bend."""
    lines = [
        _lines(n, group, cells)
        for n, group in enumerate(structure.groups, 1)
        for cells in group.cells()
        if not cells.shape.faces
    ]
    none = (np.zeros(0, np.int64),) * 2 + (np.zeros((0, 2), np.int64), np.zeros(0, bool), np.zeros((0, 3)))
    number, element, ends, follows_rotation, centres = map(np.concatenate, zip(none, *lines, strict=True))
    is_bend = ~np.isnan(centres).any(axis=1)
    centre = centres[is_bend, None]
    start, end = structure.nodes.xyz[ends.T][:, :, None]
    points = start + _ALONG * (end - start)
    points[is_bend] = centre + _arc(start[is_bend] - centre, end[is_bend] - centre)
    used, faces = nodes_in_use(structure), outer_faces(structure)
    return Wireframe(structure, used, number, element, ends, is_bend, follows_rotation, points, faces)


def _lines(number: int, group: ElementGroup, cells: Cells) -> tuple[Ints, Ints, Ints, Bools, Floats]:
    """For each edge: its group and element, its ends, whether it turns with them, and a bend's centre or NaN."""
    row = cells.elements.repeat(len(cells.shape.edges))
    turns, centre = np.full(len(group), group.dofs_per_node == 6), np.full((len(group), 3), np.nan)
    if isinstance(group, BeamGroup):
        turns = group.released.sum(axis=1) == 0
    elif isinstance(group, PipeGroup):
        centre[group.is_bend] = group.bend_centre[group.is_bend]
    return np.full(len(row), number), row + 1, cells.edges.reshape(-1, 2), turns[row], centre[row]


def _arc(start: Floats, end: Floats) -> Floats:
    """Points at equal angles on the short arc between two radii."""
    cosine = np.clip((unit(start) * unit(end)).sum(axis=-1, keepdims=True), -1, 1)
    angle = np.clip(np.arccos(cosine), 1e-6, np.pi - 1e-6)
    return (np.sin((1 - _ALONG) * angle) * start + np.sin(_ALONG * angle) * end) / np.sin(angle)
