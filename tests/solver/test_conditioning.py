"""A sound model is never called a mechanism, and an ill-conditioned one is solved rightly or refused."""

import re
from pathlib import Path

import numpy as np
import pytest
from builders import AREA, I2, I3, SECTION, E, J, beams, codes, releases, solve, springs, structure, trusses

import gemini_rsa
from gemini_rsa import SolveError

P = 1e3


def test_the_tall_stack_has_the_frequency_of_a_cantilever():
    [result] = gemini_rsa.analyse(
        gemini_rsa.read_deck(Path(__file__).parents[1] / "analysis/decks/tall_stack.inp")
    )
    exact = 1.8751041**2 / (2 * np.pi * 150e3**2) * np.sqrt(30e3 * 1.23675e14 / (2.5e-9 * 10610729.2))
    assert result.frequency_hz == pytest.approx([exact] * 2, rel=1e-6)
    assert exact == pytest.approx(0.29414, abs=5e-6)


def cantilever(count, **changes):
    xyz = [*((0, 0, z) for z in np.linspace(0, 30, count + 1)), (1, 0, 0)]
    members = beams([(n, n + 1, count + 1) for n in range(count)], **changes)
    return structure(xyz, [members], [0, count + 1], loads={count: [P, 0, 0, 0, 0, 0]})


def test_a_finely_cut_cantilever_keeps_its_digits_and_earns_no_warning():
    result = solve(cantilever(1000))
    assert result.cases[0].displacements.values[1000, 0] == pytest.approx(P * 30**3 / (3 * E * I3), rel=1e-9)
    assert result.cases[0].groups[0].shown[:, 1] == pytest.approx(np.full(1000, -P), rel=2e-5)
    assert codes(result) == []


def test_a_hinge_in_a_finely_cut_cantilever_is_a_mechanism():
    released = np.zeros((1000, 12), bool)
    released[600] = releases("000001 000000")
    with pytest.raises(SolveError, match=r"E401.*freedom X"):
        solve(cantilever(1000, released=released))


def with_link(stiffer):
    """A column with a skewed link on top."""
    members = beams([(0, 1, 3), (1, 2, 3)], [SECTION, np.multiply(SECTION, stiffer)])
    xyz = [(0, 0, 0), (0, 0, 3), (0.6, 0, 3.8), (1, 0, 0)]
    return structure(xyz, [members], [0, 3], loads={2: [P, 0, 0, 0, 0, 0]})


@pytest.mark.parametrize("solver", ["dense", "ldlt", "superlu"])
@pytest.mark.parametrize(("stiffer", "code"), [(1e9, "W401"), (1e13, "E410"), (1e19, "E410")])
def test_a_very_stiff_link_is_named_with_advice_that_works(stiffer, code, solver):
    try:
        [found] = [d for d in solve(with_link(stiffer), solver=solver).diagnostics if d.code != "W405"]
    except SolveError as error:
        [found] = error.diagnostics
    assert (found.code, found.message.rpartition(": ")[2]) == (code, "group 1 beam 2")
    mended = solve(with_link(stiffer / float(re.search(r"by (\S+),", found.hint)[1])), solver=solver)
    assert "W401" not in codes(mended)
    # The link is rigid, so this is the column's sway and its turn times the link's height.
    sway = P * (3**3 / 3 + 0.8 * 3**2 + 0.8**2 * 3) / (E * I3)
    assert mended.cases[0].displacements.values[2, 0] == pytest.approx(sway, rel=1e-5)


def test_a_skewed_member_with_a_huge_area_is_no_mechanism():
    member = beams([(0, 1, 2)], (1e16 * AREA, 0, 0, J, I2, I3))
    with pytest.raises(SolveError, match=r"E410.*no mechanism.*beam 1"):
        solve(structure([(0, 0, 0), (3, 4, 1), (0, 1, 0)], [member], [0, 2], loads={1: [P, 0, 0, 0, 0, 0]}))


def test_a_body_on_very_soft_springs_is_no_mechanism():
    soft = springs([(0, 2)], 1e-4)
    model = structure(
        [(0, 0, 0), (1, 0, 0), (-1, 0, 0)],
        [trusses([(0, 1)]), soft],
        {0: "011111", 1: "011111", 2: "111111"},
        {1: 5.0},
    )
    assert solve(model, 1).modes.omega[0] ** 2 == pytest.approx(1e-4 / 5.0, rel=1e-8)
