"""Looking at a model: which way is up, from where, and which of very many members to draw."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gemini_rsa.elements.pipe import PipeGroup
from gemini_rsa.model.arrays import AXES, TRANSLATIONS, Bools, Floats, Ints, unit
from gemini_rsa.model.options import NEED_SIGNS, Options, SetBy
from gemini_rsa.model.structure import Structure
from gemini_rsa.report.html import svg
from gemini_rsa.report.html.raster import Raster

_AZIMUTH, _ELEVATION = np.radians([33.0, 22.0])  # not 45°, which would hide one frame behind another
_FOOT = 26


def upward_axis(structure: Structure, used: Bools, options: Sequence[Options]) -> int:
    """The analysis's own, where it has one; else against gravity; else the custom for such a model."""
    for own in options:
        if own.origin("vertical").set_by != SetBy.DEFAULT or own.spatial in NEED_SIGNS:
            return own.vertical
    weight = -structure.gravity.sum(axis=1)
    if np.count_nonzero(weight) == 1 and weight.max() > 0:
        return int(np.argmax(weight))
    xyz = structure.nodes.xyz[used]
    base = xyz[structure.nodes.fixed[used, TRANSLATIONS].all(axis=1)]
    if any(isinstance(group, PipeGroup) for group in structure.groups) or not spanned_axes(xyz)[2]:
        return 1
    stands_on = [len(base) and (base[:, axis] == xyz[:, axis].min()).all() for axis in range(3)]
    return 1 if stands_on[1] and not stands_on[2] and spanned_axes(xyz)[1] else 2


def spanned_axes(points: Floats) -> Bools:
    """The axes along which the points differ."""
    extent = np.ptp(points, axis=0)
    return extent > 1e-6 * extent.max()


def directions(shown: Bools, up: int) -> Floats:
    """Rows for right, up and toward the eye: face on if two axes are enough, else from above a corner."""
    first, second, upward = np.eye(3)[[(up + 1) % 3, (up + 2) % 3, up]]
    if up == 1:
        first, second = second, -first
    if shown.all():
        right = np.cos(_AZIMUTH) * first + np.sin(_AZIMUTH) * second
        above = np.cos(_ELEVATION) * upward + np.sin(_ELEVATION) * np.cross(upward, right)
    else:
        level = [axis for axis in np.argsort(~shown, kind="stable") if axis != up]
        right, above = np.eye(3)[level[0]], np.eye(3)[level[1]] if shown[level].all() else upward
    return np.array([right, above, np.cross(right, above)])


@dataclass(frozen=True, eq=False)
class View:
    """A parallel projection onto a picture."""

    directions: Floats
    scale: float
    origin: Floats
    width: float
    height: float
    cover: Raster | None = None  # the surfaces, which hide what stands behind them

    def at(self, xyz: Floats) -> Floats:
        """Points in space as points of the picture, whose y runs downward."""
        return xyz @ self.directions[:2].T * (self.scale, -self.scale) + self.origin

    def with_depth(self, xyz: Floats) -> Floats:
        """As `at`, with a third value at the same scale: the distance toward the eye."""
        return np.concatenate([self.at(xyz), xyz @ self.directions[2:].T * self.scale], axis=-1)

    def sees(self, xyz: Floats) -> Bools:
        """Whether each point is in front of the surfaces, or on them."""
        return self.cover.shows(self.with_depth(xyz)) if self.cover else np.ones(xyz.shape[:-1], bool)

    def seen(self, xyz: Floats) -> Floats:
        """As `at`, less the points that are hidden."""
        return self.at(xyz[self.sees(xyz)])

    def seen_lines(self, xyz: Floats) -> Floats:
        """As `at` for lines of shape (lines, points, 3), less the stretches that are hidden."""
        if not self.cover:
            return self.at(xyz)
        points = self.with_depth(xyz)
        return self.cover.stretches(points[:, :-1].reshape(-1, 3), points[:, 1:].reshape(-1, 3))

    def triad(self) -> str:
        """The global axes, drawn in a corner."""
        corner, parts = np.array([26.0, self.height - 20]), []
        for name, along in zip(AXES, self.directions[:2].T * (1, -1), strict=True):
            if np.hypot(*along) > 0.1:
                x, y = corner + 17 * along + 7 * unit(along)
                parts.append(svg.lines("axis", [[corner, corner + 17 * along]]))
                parts.append(svg.text(x, y + 4, name, "tick middle"))
        return "".join(parts)

    def choose(self, ends: Floats, most: int, first: Ints | None = None) -> Ints:
        """At most so many of the lines (n, 2, 3): the `first`, and then those that stand in front of the rest."""
        if len(ends) <= most:
            return np.arange(len(ends))
        points, depth = self.at(ends), ends.mean(axis=1) @ self.directions[2]
        order = np.argsort(-depth, kind="stable")
        # Of lines that join the same spots, one is enough. Those too short to leave a spot show nothing.
        spots = (points[order] // 2).astype(np.int64) @ (1, 10_000)
        distinct = np.unique(np.sort(spots) @ (1, 10**8), return_index=True)[1]
        order = order[np.sort(distinct[spots[distinct, 0] != spots[distinct, 1]])]
        side = max(2.0, np.sqrt(np.ptp(points, axis=(0, 1)).prod() / most))  # about one line to a patch
        patch = (points[order].mean(axis=1) // side).astype(np.int64) @ (1, 10_000)
        by_patch = np.argsort(patch, kind="stable")
        layer = np.arange(len(order)) - np.searchsorted(patch[by_patch], patch[by_patch])
        order = order[by_patch[np.argsort(layer, kind="stable")]]
        if first is not None:
            order = np.r_[first, order[~np.isin(order, first)]]
        return np.sort(order[:most])


def fitted(looking: Floats, xyz: Floats, width: float, height: float, margin: float = 16) -> View:
    """A view that holds the points, with room below for the triad, and no taller than they need."""
    flat = xyz @ looking[:2].T * (1, -1)
    extent, room = np.ptp(flat, axis=0), np.array([width, height - _FOOT]) - 2 * margin
    scale = 1 / ((extent / room).max() or 1.0)
    height = max(extent[1] * scale + 2 * margin + _FOOT, 100)
    middle = (flat.min(axis=0) + flat.max(axis=0)) / 2
    return View(looking, scale, np.array([width, height - _FOOT]) / 2 - middle * scale, width, height)
