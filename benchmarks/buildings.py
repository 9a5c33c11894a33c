"""The benchmark buildings of walls and slabs as plain arrays, for both programs.

Concrete rooms of uneven size stand on a fixed base, with a doorway in every inner wall. Units are N, m, kg and s,
and Z is up. The job is that of the frames: 100 modes, one spectrum along X, Y and Z, and CQC.
"""

from typing import NamedTuple

import numpy as np

YOUNG, POISSON, DENSITY = 30e9, 0.2, 2500.0
WALL, SLAB = 0.6, 0.4


class Building(NamedTuple):
    rooms_x: int
    rooms_y: int
    storeys: int
    divisions: int  # shells along each side of a room

    def grid_lines(self):
        """The coordinates of the mesh along X, Y and Z."""
        spans = (
            8 + 1.6 * np.sin(1 + 1.7 * np.arange(self.rooms_x)),
            7 + 1.4 * np.sin(2 + 2.3 * np.arange(self.rooms_y)),
            5 + 0.5 * np.sin(3 + 1.1 * np.arange(self.storeys)),
        )
        steps = (span.repeat(self.divisions) / self.divisions for span in spans)
        return [np.r_[0, step.cumsum()].round(6) for step in steps]

    def panels(self, grid, normal):
        """The corners of the shells that face along this axis. `grid` numbers every crossing of the lines."""
        planes = np.moveaxis(grid, normal, 0)[:: self.divisions]
        corners = np.stack(
            [planes[:, :-1, :-1], planes[:, 1:, :-1], planes[:, 1:, 1:], planes[:, :-1, 1:]], axis=3
        )
        if normal == 2:
            return corners[1:].reshape(-1, 4)
        # A doorway takes the middle third of a wall's length, and two thirds of its height.
        plane, along, up = np.indices(corners.shape[:3])
        third_along, third_up = (3 * (at % self.divisions) // self.divisions for at in (along, up))
        is_inner = (plane > 0) & (plane < len(planes) - 1)
        return corners[~(is_inner & (third_along == 1) & (third_up < 2))]

    def mesh(self):
        """The nodes, numbered floor by floor; the corners of each shell; and its thickness."""
        x, y, z = self.grid_lines()
        grid = np.arange(len(x) * len(y) * len(z)).reshape(len(z), len(y), len(x)).T
        panels = [self.panels(grid, normal) for normal in range(3)]
        used, corners = np.unique(np.vstack(panels), return_inverse=True)
        level, row, line = np.unravel_index(used, grid.T.shape)
        thickness = np.repeat([WALL, WALL, SLAB], [len(panel) for panel in panels])
        return np.column_stack([x[line], y[row], z[level]]), corners.reshape(-1, 4), thickness


BUILDINGS = {"W": Building(3, 2, 4, 6), "X": Building(5, 4, 5, 9), "million": Building(9, 7, 8, 12)}
