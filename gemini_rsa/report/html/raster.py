"""A depth buffer: which of many triangles is nearest the eye at each pixel.

A point is (x, y, depth) in the units of the picture, and depth rises toward the eye.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.structure import NONE

PIXELS = 2  # to a unit of the picture, which prints at about 250 to the inch
_BLOCK = 100_000  # pixels worked on at once
_ON_A_SURFACE = 0.5  # a point no further behind one is on it


@dataclass(frozen=True, eq=False)
class Raster:
    """What is seen at each pixel, as arrays of (rows, columns)."""

    triangle: Ints  # NONE where there is none
    depth: Floats  # −∞ there
    slopes: Floats  # (triangles, 2): the rise in depth from a pixel to the next, rightward and downward

    def shows(self, points: Floats) -> Bools:
        """Whether each point is in sight at its own pixel or at a neighbour, as one on a sloping face must be."""
        column, row = np.moveaxis(np.floor(points[..., :2] * PIXELS).astype(np.int64), -1, 0)
        rows, columns = self.depth.shape
        around = [
            self.depth[np.clip(row + down, 0, rows - 1), np.clip(column + across, 0, columns - 1)]
            for down in (-1, 0, 1)
            for across in (-1, 0, 1)
        ]
        return points[..., 2] >= np.min(around, axis=0) - _ON_A_SURFACE

    def stretches(self, start: Floats, end: Floats) -> Floats:
        """(stretches, 2, 2): the parts of these straight lines that are in sight."""
        steps = np.ceil(np.hypot(*(end - start)[:, :2].T)).astype(np.int64) + 1
        line, step = _counted(steps + 1)
        points = start[line] + (step / steps[line])[:, None] * (end - start)[line]
        shown = self.shows(points)
        is_drawn = shown[:-1] & shown[1:] & (line[:-1] == line[1:])
        changes = np.flatnonzero(np.diff(np.r_[False, is_drawn, False]))
        return points[changes.reshape(-1, 2), :2]


def rasterise(corners: Floats, width: float, height: float) -> Raster:
    """Of triangles with these corners, of shape (triangles, 3, 3). Of two at one depth, the later is seen."""
    rows, columns = ceil(height * PIXELS), ceil(width * PIXELS)
    triangle, row, first, count = _spans(corners[..., :2] * PIXELS - 0.5, rows, columns)
    plane = planes(corners, corners[..., 2])
    per_x, per_y, at_origin = (own[triangle] for own in plane.T)
    at_first = at_origin + (per_x * (first + 0.5) + per_y * (row + 0.5)) / PIXELS
    nearest, depth = np.full(rows * columns, NONE), np.full(rows * columns, -np.inf)
    for spans in np.array_split(np.arange(len(count)), 1 + count.sum() // _BLOCK):
        own = count[spans]
        _, step = _counted(own)
        pixel = (row[spans] * columns + first[spans]).repeat(own) + step
        here = at_first[spans].repeat(own) + (per_x[spans] / PIXELS).repeat(own) * step
        np.maximum.at(depth, pixel, here)
        in_front = here == depth[pixel]
        np.maximum.at(nearest, pixel[in_front], triangle[spans].repeat(own)[in_front])
    return Raster(nearest.reshape(rows, columns), depth.reshape(rows, columns), plane[:, :2] / PIXELS)


def planes(corners: Floats, values: Floats) -> Floats:
    """(triangles, 3): a, b and c of the plane a x + b y + c through the values at each triangle's corners."""
    first, second, third = np.concatenate([corners[..., :2], values[..., None]], axis=2).swapaxes(0, 1)
    normal = np.cross(second - first, third - first)
    slopes = -normal[:, :2] / np.where(np.abs(normal[:, 2:]) > 1e-9, normal[:, 2:], np.inf)
    return np.column_stack([slopes, first[:, 2] - (slopes * first[:, :2]).sum(axis=1)])


def _spans(corners: Floats, rows: int, columns: int) -> tuple[Ints, Ints, Ints, Ints]:
    """The runs of pixels that triangles cover: each one's triangle, row, first column and length.

    The corners are in pixels, whose centres are at whole numbers.
    """
    from_top = np.take_along_axis(corners, np.argsort(corners[..., 1:], axis=1), axis=1)
    first_row, _, end_row = np.clip(np.ceil(from_top[..., 1]), 0, rows).astype(np.int64).T
    triangle, row = _counted(end_row - first_row)
    row += first_row[triangle]
    top, middle, bottom = from_top.swapaxes(0, 1)

    def crossing(start: Floats, end: Floats) -> Floats:
        across, down = (end - start).T
        slope = across / np.maximum(down, 1e-9)
        return (start[:, 0] - slope * start[:, 1])[triangle] + slope[triangle] * row

    is_upper = row < middle[:, 1][triangle]
    sides = crossing(top, bottom), np.where(is_upper, crossing(top, middle), crossing(middle, bottom))
    left, right = np.clip(np.ceil([np.minimum(*sides), np.maximum(*sides)]), 0, columns).astype(np.int64)
    return triangle, row, left, right - left


def _counted(counts: Ints) -> tuple[Ints, Ints]:
    """For counts of 2 and 3: the owners 0 0 1 1 1, and the steps 0 1 0 1 2."""
    return np.arange(len(counts)).repeat(counts), np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(
        counts
    )
