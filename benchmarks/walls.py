"""The benchmark buildings of walls and slabs as decks: python walls.py FOLDER MODEL..."""

import sys
from pathlib import Path

import numpy as np
from buildings import BUILDINGS, DENSITY, POISSON, YOUNG
from models import DAMPING, MODES, SPECTRUM

from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import Correlation, ModalRule, Options
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.structure import NONE, Nodes, Structure


def structure_of(building):
    xyz, corners, thickness = building.mesh()
    count = len(corners)
    stiffness = YOUNG / (1 - POISSON**2)
    shells = ShellGroup(
        nodes=np.column_stack([corners, np.full(count, NONE)]),
        factors=np.zeros((5, 4)),
        material=np.zeros(count, int),
        thickness=thickness,
        pressure=np.zeros(count),
        heating=np.zeros(count),
        temperature_gradient=np.zeros(count),
        materials=np.array(
            [[DENSITY, 0, 0, 0, *stiffness * np.array([1, POISSON, 0, 1, 0, (1 - POISSON) / 2])]]
        ),
    )
    nodes = Nodes(
        xyz, np.outer(xyz[:, 2] == 0, np.ones(6, bool)), np.full((len(xyz), 6), NONE), np.zeros(len(xyz))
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
