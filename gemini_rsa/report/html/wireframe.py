"""The members of a structure as curves in space, at rest and displaced."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import BeamGroup, PipeGroup, SpringGroup, Structure, TrussGroup
from gemini_rsa.report.geometry import nodes_in_use

_ALONG = np.linspace(0, 1, 9)[:, None]


@dataclass(frozen=True, eq=False)
class Wireframe:
    """A row for each truss, beam and pipe, in deck order."""

    structure: Structure
    used: Bools  # (nodes,)
    group: Ints  # from 1
    element: Ints  # from 1
    ends: Ints  # (members, 2)
    is_bend: Bools
    follows_rotation: Bools  # a truss or a beam with a release does not turn with its nodes
    points: Floats  # (members, points along each, 3)

    @property
    def xyz(self) -> Floats:
        """Of the nodes in use and the bends: all that a picture must hold."""
        return np.vstack([self.structure.nodes.xyz[self.used], *self.points[self.is_bend]])

    def movement(self, shape: Floats, rows: Ints) -> Floats:
        """Of the points of these members, by the cubic that meets the ends' movements and rotations."""
        s, points, at_ends = _ALONG, self.points[rows], shape[self.ends[rows]][:, :, None]
        move_i, turn_i, move_j, turn_j = (at_ends[:, end, :, at : at + 3] for end in (0, 1) for at in (0, 3))
        chord = points[:, -1:] - points[:, :1]
        bow, blend = points - points[:, :1] - s * chord, s * s * (3 - 2 * s)
        cubic = move_i + blend * (move_j - move_i) + np.cross((turn_i + turn_j) / 2, bow)
        cubic += s * (1 - s) * np.cross((1 - s) * turn_i - s * turn_j, chord)
        return np.where(self.follows_rotation[rows, None, None], cubic, move_i + s * (move_j - move_i))


def wireframe(structure: Structure) -> Wireframe:
    rows, centres = [np.zeros((0, 6), np.int64)], [np.zeros((0, 3))]
    for number, group in enumerate(structure.groups, 1):
        if isinstance(group, SpringGroup):
            continue
        count = len(group.nodes)
        bends, turns = np.zeros(count, bool), np.full(count, not isinstance(group, TrussGroup))
        if isinstance(group, BeamGroup):
            turns = group.released.sum(axis=1) == 0
        elif isinstance(group, PipeGroup):
            bends = group.bend_radius > 0
            centres.append(group.bend_centre[bends])
        rows.append(
            np.column_stack([np.full(count, number), np.arange(count) + 1, group.nodes[:, :2], bends, turns])
        )
    table = np.vstack(rows)
    ends, is_bend, centre = table[:, 2:4], table[:, 4] > 0, np.vstack(centres)[:, None]
    start, end = structure.nodes.xyz[ends.T][:, :, None]
    points = start + _ALONG * (end - start)
    points[is_bend] = centre + _arc(start[is_bend] - centre, end[is_bend] - centre)
    return Wireframe(
        structure, nodes_in_use(structure), table[:, 0], table[:, 1], ends, is_bend, table[:, 5] > 0, points
    )


def _arc(start: Floats, end: Floats) -> Floats:
    """Points at equal angles on the short arc between two radii."""
    cosine = np.clip((unit(start) * unit(end)).sum(axis=-1, keepdims=True), -1, 1)
    angle = np.clip(np.arccos(cosine), 1e-6, np.pi - 1e-6)
    return (np.sin((1 - _ALONG) * angle) * start + np.sin(_ALONG * angle) * end) / np.sin(angle)
