"""A sound model is never called a mechanism, and an ill-conditioned one is solved rightly or refused."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import solid_builders
import surface_models
from builders import (
    AREA,
    I2,
    I3,
    SECTION,
    E,
    J,
    beams,
    codes,
    frame,
    releases,
    solve,
    springs,
    structure,
    trusses,
)
from surface_models import TURN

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


def test_the_advice_for_a_body_on_soft_springs_is_to_stiffen_them():
    def on_spring(stiffness):
        fixed = {0: "011111", 1: "011111", 2: "111111"}
        groups = [trusses([(0, 1)]), springs([(0, 2)], stiffness)]
        return solve(
            structure([(0, 0, 0), (1, 0, 0), (-1, 0, 0)], groups, fixed, loads={1: [P, 0, 0, 0, 0, 0]})
        )

    factor = re.search(r"springs' stiffness by (\S+),", on_spring(1e-3).diagnostics[0].hint)[1]
    assert "W401" not in codes(on_spring(1e-3 * float(factor)))


def hinged(kind, digits=16, origin=(0, 0, 0), off_line=0.0):
    """A body on pins that lie on one skewed line, as nearly as its coordinates can say."""
    if kind == "beam":
        xyz = np.array([(0, 0, 0), (3, 0, 0), (7, 0, 0), (3, 0, 2), (1, 5, 5)], float)
        group = beams([(0, 1, 4), (1, 2, 4), (1, 3, 4)])
    elif kind == "shell":
        xyz, corners, _ = surface_models.mesh(lambda u, v: (2 * u, 0, 6 * v), 2, 3)
        group = surface_models.shells(corners)
    else:
        xyz, corners = solid_builders.block((2, 0.1, 4), (2, 1, 2))
        group = solid_builders.bricks(corners)
    pins = np.flatnonzero(~xyz[:, 1:].any(axis=1))
    xyz[pins[1], 1] += off_line
    xyz = (xyz @ TURN.T + origin).round(digits)
    return structure(xyz, [group], dict.fromkeys(pins, "111000"), loads={3: [P, 0, 0, 0, 0, 0]})


@pytest.mark.parametrize("kind", ["beam", "shell", "brick"])
def test_rounded_coordinates_do_not_hide_a_mechanism(kind):
    for model in (hinged(kind, 7), hinged(kind, origin=(512345.67, 4321098.76, 0))):
        with pytest.raises(SolveError, match="E401"):
            solve(model)
    digits = 3 if kind == "beam" else 4
    warning = solve(hinged(kind, digits, off_line=10.0**-digits)).diagnostics[0]
    assert "all but a mechanism" in warning.message
    assert codes(solve(hinged(kind, 3, off_line=-0.3))) == []


def test_a_slab_with_a_slight_fall_that_is_pinned_along_one_skewed_edge():
    along, across = np.array([[np.cos(0.5), np.sin(0.5), 0.002], [-np.sin(0.5), np.cos(0.5), 0]])
    xyz, corners, grid = surface_models.mesh(lambda u, v: (7 * u, 4 * v, 0), 6, 4)
    xyz = (xyz[:, :2] @ [along, across]).round(3)
    pins = dict.fromkeys(grid[:, 0], "111000")
    model = structure(xyz, [surface_models.shells(corners)], pins, loads={4: [0, 0, P, 0, 0, 0]})
    assert "all but a mechanism" in solve(model).diagnostics[0].message


@pytest.mark.parametrize("solver", ["dense", "ldlt", "superlu"])
def test_the_modes_of_tiny_dummy_masses_are_counted_and_change_no_other(solver):
    model = frame(1, 1, 3, seed=1)
    dummy = replace(model, masses=np.where(model.masses > 0, model.masses, 1e-15))
    modes = solve(dummy, 40, solver=solver).modes
    assert modes.sturm_count == 40
    assert modes.omega[:36] == pytest.approx(solve(model, 36).modes.omega, rel=1e-9)
