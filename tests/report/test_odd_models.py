"""Every format copes with the smallest and oddest models, without a warning from numpy."""

import re
from dataclasses import replace

import numpy as np
import pytest
from builders import SPECTRUM, beams, flat, frame, problem, solve, springs, structure, trusses
from surface_models import shells

from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.model.options import DesignRequest, ModalRule, Rigid
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats import FORMATS, render_run
from gemini_rsa.report.sheets.sections import SECTIONS

ON_A_SPRING = structure(
    [(0, 0, 0), (-1, 0, 0)], [springs([(0, 1)], 1e3)], {0: "011111", 1: "111111"}, {0: 2.0}
)
STICK = structure([(0, 0, 0), (0, 0, 3), (1, 0, 0)], [beams([(0, 1, 2)])], [0, 2], {1: (9, 9, 9, 0, 0, 4)})
TRUSS = structure(
    [(0, 0, 0), (2, 0, 0), (1, 1, 0)],
    [trusses([(0, 2), (1, 2)]), trusses(np.zeros((0, 2), int))],
    {0: "111111", 1: "111111", 2: "001111"},
    {2: 5.0},
    {2: (0, 0, 0, 0, 0, 0)},
)
TRIANGLE = structure([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [shells(np.array([[0, 1, 2, 2]]))], [0, 1], {2: 5.0})
DISPLACEMENTS = Spectrum("", np.array([[0.0, 0.0], [9.0, 1.0]]), 0.02, ordinate=Ordinate.DISPLACEMENT)
DESIGNS = (
    DesignRequest(1, (1,), ("r1_i",)),
    DesignRequest(1, (1, 2, 3), BeamGroup.results.names[:7], 0, True),
)

RESULTS = {
    "one mass on a spring": lambda: solve(ON_A_SPRING, 1, [SPECTRUM], rigid=Rigid.GUPTA, signed=True),
    "a stick that twists": lambda: solve(STICK, 4, [DISPLACEMENTS], spatial="cqc3"),
    "an empty group, no load and no motion": lambda: solve(TRUSS, 2, [flat(0.0)]),
    "no element": lambda: Result(replace(problem(structure([(1, 1, 1)], [], [0])), check_only=True)),
    "design of one force and of many": lambda: solve(
        frame(1, 1, 1), 3, [SPECTRUM], (1, 0, 0), design=DESIGNS
    ),
    "one triangle": lambda: solve(TRIANGLE, 3, [SPECTRUM]),
    "many modes": lambda: solve(frame(2, 2, 4), 105, [SPECTRUM], modal=ModalRule.DOUBLE_SUM),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_format_is_written_and_no_picture_has_a_hole(name):
    result = RESULTS[name]()
    sections = [section for section in SECTIONS if section != "shapes" or name != "many modes"]
    written = {kind: render_run(kind, Deck((result.problem,)), [result], sections) for kind in FORMATS}
    assert all(written.values())
    pictures = re.findall(r"<svg.*?</svg>", written["html"].decode())
    assert pictures
    assert not re.search("nan|inf", re.sub('base64,[^"]*', "", "".join(pictures)))
