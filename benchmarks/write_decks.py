"""The benchmark models as decks: python write_decks.py FOLDER MODEL..."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from models import DAMPING, MODELS, MODES, POISSON, SECTIONS, SPECTRUM, YOUNG

from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import ModalRule, Options
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.structure import NONE, Nodes, Structure

RESTARTS = 26


def problem_of(name):
    model = MODELS[name]()
    nodes, beams = len(model.xyz), len(model.beams)
    group = BeamGroup(
        nodes=model.beams,
        material=np.zeros(beams, int),
        section=model.section,
        fixed_end_set=np.full((beams, 4), NONE),
        released=np.zeros((beams, 12), bool),
        materials=np.array([[YOUNG, POISSON, 0, 0]]),
        sections=np.insert(SECTIONS, [1, 1], 0, axis=1),
        fixed_end_sets=np.zeros((0, 12)),
        factors=np.zeros((3, 4)),
    )
    points = Nodes(model.xyz, model.fixed, np.full((nodes, 6), NONE), np.zeros(nodes))
    structure = Structure(points, (group,), np.outer(model.mass, [1, 1, 1, 0, 0, 0]))
    excitation = Excitation((Spectrum("design spectrum", SPECTRUM, DAMPING),), (1, 1, 1), np.array([DAMPING]))
    return Problem(
        f"Benchmark {name}", structure, ModeRequest(MODES), excitation, Options(ModalRule.DOUBLE_SUM)
    )


def with_restarts(problem):
    rules = list(ModalRule)
    restarts = (
        replace(problem, options=Options(rules[at % len(rules)]), restart_of=problem.modes)
        for at in range(RESTARTS)
    )
    return [replace(problem, excitation=None, options=Options()), *restarts]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for name in sys.argv[2:]:
        problem = problem_of(name)
        (folder / f"{name}.inp").write_text(write_deck([problem]))
        if name == "M":
            (folder / "M_restarts.inp").write_text(write_deck(with_restarts(problem)))
