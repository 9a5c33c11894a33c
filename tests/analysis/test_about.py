"""Base moments about a point."""

import json
from dataclasses import replace

import numpy as np
import pytest
from builders import DECKS, SPECTRUM, assert_close, beams, frame, problem, solve, structure

import gemini_rsa
from gemini_rsa.analysis.history import history
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.options import CQC, Residual
from gemini_rsa.motion.synthetic import synthetic_pair

SURVEY = (512_345.0, 5_123_456.0, 210.0)
AT_ORIGIN = frame(1, 1, 2, seed=4)
SURVEYED = replace(AT_ORIGIN, nodes=replace(AT_ORIGIN.nodes, xyz=AT_ORIGIN.nodes.xyz + SURVEY))
POST = structure(
    [(10, 20, 0), (10, 20, 3), (11, 20, 0)], [beams([(0, 1, 2)])], [0, 2], loads={1: [5, 0, -7, 0, 0, 0]}
)


@pytest.mark.parametrize("options", [{}, {**CQC, "residual": Residual.MISSING_MASS, "spatial": "cqc3"}])
def test_a_spectrum_case_in_survey_coordinates(options):
    expected = solve(AT_ORIGIN, 6, [SPECTRUM], signed=True, **options)
    found = solve(SURVEYED, 6, [SPECTRUM], signed=True, about=SURVEY, **options)
    assert_close(found.cases[0].base_shear, expected.cases[0].base_shear, 1e-7)
    assert_close(found.signed[0].base_shear, expected.signed[0].base_shear, 1e-7)


def test_a_history_in_survey_coordinates():
    records = synthetic_pair(3, length=2.0, dt=0.02)
    expected, found = (
        history(problem(model, 6, about=about), records, [0, 1], 0.05, ()).cases[0].base_shear
        for model, about in ((AT_ORIGIN, (0, 0, 0)), (SURVEYED, SURVEY))
    )
    assert_close(found, expected, 1e-7)


@pytest.fixture
def static_deck(tmp_path):
    def written(lines=""):
        path = tmp_path / "post.inp"
        path.write_text(write_deck([problem(POST)]) + lines)
        return path

    return written


@pytest.mark.parametrize(
    ("lines", "flags"),
    [
        ("", ["--about", "9,20,0"]),
        ("*ABOUT 9, 20, 0  $ a corner\n", []),
        ("*ABOUT 1,1,1\n", ["--about", "9,20,0"]),
    ],
)
def test_a_static_problem(run, static_deck, lines, flags):
    (found,) = json.loads(run(static_deck(lines), *flags, "--format", "json").stdout)["problems"]
    assert_close(found["cases"][0]["base_shear"]["values"], [[-5, 0, 7, 0, -(5 * 3 + 7 * 1), 0]])
    assert "moments are about the point (9, 20, 0)" in run(static_deck(lines), *flags).stdout


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("*ABOUT 1,2\n", "E252"),
        ("*ABOUT 1,2,3 modal=cqc\n", "E252"),
        ("*ABOUT 1,2,3\n*ABOUT 1,2,4\n", "E253"),
        ("*MODAL cqc\n", "E254"),
    ],
)
def test_a_static_problem_takes_one_point_and_no_other_keyword(run, static_deck, lines, code):
    result = run(static_deck(lines))
    assert (result.exit_code, code in result.stderr) == (2, True)


def test_convert_keeps_the_point_of_each_problem(run, static_deck, tmp_path):
    deck = static_deck("*ABOUT 2,2,2\n" + (DECKS / "column.inp").read_text() + "*ABOUT 512345.125,-1,0\n")
    run("convert", deck, "-o", tmp_path / "converted.inp")
    points = [own.options.about for own in gemini_rsa.read_deck(tmp_path / "converted.inp").problems]
    assert np.array_equal(points, [(2, 2, 2), (512345.125, -1, 0)])
