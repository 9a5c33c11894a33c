"""For each default, an ordinary input that it does not suit, and one that it does."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from builders import (
    DECKS,
    ROOT,
    SPECTRUM,
    beams,
    codes,
    flat,
    frame,
    pipes,
    problem,
    solve,
    springs,
    structure,
)

import gemini_rsa
from gemini_rsa.analysis.history import history
from gemini_rsa.analysis.spectrum.legacy import has_no_answer
from gemini_rsa.combine.peaks import DirectionalPeaks
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.model.options import CQC, Interpolation, ModalRule
from gemini_rsa.model.record import Record

SI_PIPE = (Path(__file__).parent / "decks/si_pipe.inp").read_text()
SAP_IV = (ROOT / "tests/releases/38cdb13/decks/sap4.inp").read_text().rstrip() + "\n"
FIVE_STOREY = (DECKS / "five_storey.inp").read_text()


@pytest.fixture
def analysed(tmp_path):
    def last_result(text, **flags):
        (tmp_path / "deck.inp").write_text(text)
        return gemini_rsa.analyse(gemini_rsa.read_deck(tmp_path / "deck.inp", **flags))[-1]

    return last_result


def oscillators(*hertz):
    count = len(hertz)
    group = springs([(at, count) for at in range(count)], (2 * np.pi * np.array(hertz)) ** 2)
    xyz = [(at + 1, 0, 0) for at in range(count)] + [(0, 0, 0)]
    return structure(xyz, [group], {count: "111111"}, {at: [1, 0, 0, 0, 0, 0] for at in range(count)})


def remarks(hertz, spectrum, **options):
    return codes(solve(oscillators(*hertz), len(hertz), [spectrum], (1, 0, 0), **options))


def test_a_pipe_in_metres_needs_its_mass(analysed):
    assert codes(analysed(SI_PIPE, modal="cqc")) == ["W260"]
    mended = analysed(SI_PIPE.replace("460.        0.", "460.  46.89093"), modal="cqc")
    assert (mended.cases[0].base_shear[1], codes(mended)) == (pytest.approx(794, rel=2e-3), [])


@pytest.mark.parametrize(
    ("modulus", "diameter", "wall", "weight", "code"),
    [
        pytest.param(29e6, 6.625, 0.28, 1.58, "N202", id="steel in lb and in"),
        pytest.param(29e3, 6.625, 0.28, 2.6e-3, "N202", id="full, in kip and in"),
        pytest.param(28e6, 0.375, 0.049, 0.016, "N202", id="tubing"),
        pytest.param(29e6, 48, 0.375, 80, "N202", id="a water main"),
        pytest.param(1.1e5, 12.75, 1.16, 4.5, "N202", id="polyethylene"),
        pytest.param(2e8, 0.168, 0.007, 0.46, "W260", id="kN and m"),
        pytest.param(2e5, 168, 7, 0.46, "W260", id="N and mm"),
        pytest.param(2e5, 60.3, 3.9, 0.075, "W260", id="a small one in N and mm"),
        pytest.param(2.1e6, 16.8, 0.7, 0.28, "W260", id="kgf and cm"),
        pytest.param(2.1e7, 0.61, 0.03, 0.67, "W260", id="tonnes and m"),
        pytest.param(4.2e9, 0.552, 0.0233, 19, "W260", id="lb and ft"),
        pytest.param(4.2e6, 0.552, 0.0233, 0.019, "W260", id="kip and ft"),
    ],
)
def test_which_pipes_are_in_inches(tmp_path, modulus, diameter, wall, weight, code):
    text = SI_PIPE.replace("      2E11", f"{modulus:10.3E}")
    text = text.replace(
        "     0.168     0.007        0.      460.", f"{diameter:10.4f}{wall:10.4f}{0:10.1f}{weight:10.4f}"
    )
    (tmp_path / "deck.inp").write_text(text)
    assert codes(gemini_rsa.read_deck(tmp_path / "deck.inp").problems[0]) == [code]


def test_a_spectrum_left_in_g():
    def run(spectrum):
        model = structure([(0, 0, 0), (9, 0, 0)], [pipes([(0, 1)], weight=386.4, mass=1.0)], [0])
        return codes(solve(model, 3, [spectrum], modal=ModalRule.GROUPING))

    assert run(flat(1.5)) == ["W429"]
    assert run(flat(1.5 * 386.4)) == run(replace(flat(1.5), unit_factor=386.4)) == []


@pytest.mark.parametrize("modes", [0, 3])
@pytest.mark.parametrize(("inertia", "warned"), [(1e-5, False), (1.0, True)])
def test_a_default_spring_that_is_not_rigid(analysed, modes, inertia, warned):
    """A post, held against turning by a default spring at its foot, and against sway at its top in the static run."""
    post = beams([(0, 1, 2)], (1.0, 0, 0, inertia, inertia, inertia))
    fixed = {0: "111101", 1: "011101" if modes else "111111", 2: "111111"}
    model = structure(
        [(0, 0, 0), (0, 0, 10), (0, 1, 0)],
        [post, springs([(0, 2)], 1e10, (False, True))],
        fixed,
        {1: [1e5, 0, 0, 0, 0, 0]} if modes else None,
        None if modes else {0: [0, 0, 0, 0, 1, 0]},
    )
    stated = write_deck([problem(model, min(modes, 1))])
    (card,) = (line for line in stated.splitlines() if len(line) > 60 and float(line[60:70]) == 1e10)
    assert ("W428" in codes(analysed(stated.replace(card, card[:60])))) == warned
    assert "W428" not in codes(analysed(stated))


def test_a_coarse_table_of_displacements():
    period = np.array([0.0, 0.2, 1.0])
    level = Spectrum("Sa = 4π²", np.column_stack([period, period**2]), 0.05, ordinate=Ordinate.DISPLACEMENT)
    assert remarks([2], level) == remarks([20], level) == ["W425"]
    assert remarks([5], level) == remarks([2], level, interpolation=Interpolation.LOG_LOG) == []


def test_the_corners_of_a_log_log_plot():
    corners = Spectrum("", np.array([[33, 1], [9, 2.61], [2.5, 3.13], [0.25, 0.47]]), 0.05, in_hertz=True)
    assert remarks([1], corners) == ["N426"]
    assert remarks([5], corners) == remarks([1], corners, interpolation=Interpolation.LOG_LOG) == []


def test_a_spectrum_of_blank_damping_cannot_suit_two():
    blank = replace(SPECTRUM, damping=0.0)
    assert remarks([2, 5], blank, damping=[0.02, 0.07]) == ["W413"]
    assert remarks([2, 5], blank, damping=0.02) == []


def test_the_damping_of_a_sap_iv_deck(analysed):
    assert "W413" not in codes(analysed(SAP_IV + "*DAMPING 0.02\n"))
    family = "".join(
        f"*SPECTRUM {n} rg1.60 horizontal pga=0.3 g=386 damping=0.0{3 * n} family=1\n" for n in (1, 2)
    )
    assert "W221" in codes(analysed(SAP_IV + family))
    assert "W221" not in codes(analysed(SAP_IV + family + "*DAMPING 0.04\n"))


def test_a_history_says_when_its_damping_was_never_given(analysed):
    record = Record("pulse", 0.01, np.array([0.0, 1.0, 0.0]))
    for deck in (analysed(SAP_IV).problem, problem(oscillators(2), 1, [SPECTRUM], damping=0.0)):
        assert "W221" in codes(history(deck, [record], [0], None, ()))
        assert "W221" not in codes(history(deck, [record], [0], 0.05, ()))


@pytest.mark.parametrize(("hertz", "expected"), [(45, ["W751"]), (3, [])])
def test_a_history_whose_record_shakes_the_modes_left_out(hertz, expected):
    time = np.arange(0, 1, 0.002)
    record = Record("burst", 0.002, np.sin(2 * np.pi * hertz * time) * np.sin(np.pi * time))
    assert codes(history(problem(oscillators(5, 45), 1), [record], [0], 0.05, ())) == expected


def test_a_model_that_stands_on_its_lowest_y():
    upright = frame(1, 1, 1)
    on_y = replace(upright, nodes=replace(upright.nodes, xyz=upright.nodes.xyz[:, [1, 2, 0]]))
    for model, warned in ((upright, False), (on_y, True)):
        assert ("W420" in codes(solve(model, 3, [SPECTRUM], spatial="coherent", **CQC))) == warned


@pytest.mark.parametrize(("rule", "stated"), [("cqc3", "*GAMMA 0.65"), ("coherent", "*COHERENCY 0.6")])
def test_a_default_relation_of_the_components_is_noted_until_it_is_stated(analysed, rule, stated):
    deck = write_deck([problem(oscillators(2), 1, [SPECTRUM], spatial=rule)])
    assert "N435" in codes(analysed(deck))
    converted = write_deck([analysed(f"{deck}{stated}\n*VERTICAL z\n").problem])
    assert "N435" not in codes(analysed(converted))
    assert "*VERTICAL z" in converted


def test_the_listing_says_why_a_support_has_no_acceleration(run):
    for residual, says in (("none", True), ("missing-mass", False)):
        text = run(DECKS / "ten_storey.inp", "--residual", residual, "--print", "accelerations").stdout
        assert ("No mode moves a support" in text) == says


@pytest.mark.parametrize(
    ("flags", "noted"),
    [
        ({}, True),
        ({"zpa": 500}, True),
        ({"method": "rg1.92-a"}, False),
        ({"modal": "cqc"}, False),
        ({"modal": "cqc", "legacy": "yes"}, True),
        ({"modal": "cqc", "legacy": "no"}, True),
    ],
)
def test_only_runs_that_1999_could_have_made_are_compared_with_it(analysed, flags, noted):
    assert ("N401" in codes(analysed(FIVE_STOREY, **flags))) == noted


def test_round_off_makes_no_1999_sum_negative():
    # Each column is a quantity: a trace of response to Y, a sum that cancels, and one that is truly negative.
    peaks = np.array([[1.0, 1.0, 1.0], [1e-15, 0, 0], [0, 0, 0]])
    squares = np.array([[1.0, -1e-10, -0.5], [-1e-30, 0, 0], [0, 0, 0]])
    assert has_no_answer(DirectionalPeaks(peaks, None, squares)).tolist() == [False, False, True]
