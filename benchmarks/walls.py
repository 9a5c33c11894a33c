"""The benchmark buildings of walls and slabs as decks: python walls.py FOLDER MODEL...

Concrete rooms of uneven size stand on a fixed base, with a doorway in every inner wall. Units are N, m, kg and s,
and Z is up. The job is that of the frames: 100 modes, one spectrum along X, Y and Z, and CQC.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from models import DAMPING, MODES, SPECTRUM

from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import Correlation, ModalRule, Options
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.structure import NONE, Nodes, Structure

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


BUILDINGS = {"W": Building(3, 2, 4, 6), "X": Building(5, 4, 5, 9)}


def structure_of(building):
    x, y, z = building.grid_lines()
    grid = np.arange(len(x) * len(y) * len(z)).reshape(len(z), len(y), len(x)).T
    panels = [building.panels(grid, normal) for normal in range(3)]
    used, corners = np.unique(np.vstack(panels), return_inverse=True)
    level, row, line = np.unravel_index(used, grid.T.shape)
    xyz, count = np.column_stack([x[line], y[row], z[level]]), sum(map(len, panels))
    stiffness = YOUNG / (1 - POISSON**2)
    shells = ShellGroup(
        nodes=np.column_stack([corners.reshape(-1, 4), np.full(count, NONE)]),
        factors=np.zeros((5, 4)),
        material=np.zeros(count, int),
        thickness=np.repeat([WALL, WALL, SLAB], [len(panel) for panel in panels]),
        pressure=np.zeros(count),
        heating=np.zeros(count),
        temperature_gradient=np.zeros(count),
        materials=np.array(
            [[DENSITY, 0, 0, 0, *stiffness * np.array([1, POISSON, 0, 1, 0, (1 - POISSON) / 2])]]
        ),
    )
    nodes = Nodes(
        xyz, np.outer(level == 0, np.ones(6, bool)), np.full((len(xyz), 6), NONE), np.zeros(len(xyz))
    )
    return Structure(nodes, (shells,), np.zeros((len(xyz), 6)))


def problem_of(name):
    excitation = Excitation((Spectrum("design spectrum", SPECTRUM, DAMPING),), (1, 1, 1), np.array([DAMPING]))
    options = Options(modal=ModalRule.DOUBLE_SUM, correlation=Correlation.CQC)
    return Problem(
        f"Benchmark {name}", structure_of(BUILDINGS[name]), ModeRequest(MODES), excitation, options
    )


if __name__ == "__main__":
    for name in sys.argv[2:]:
        (Path(sys.argv[1]) / f"{name}.inp").write_text(write_deck([problem_of(name)]))
