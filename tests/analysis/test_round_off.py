"""Zero means round-off, and nothing else."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from builders import (
    DECKS,
    I2,
    I3,
    SPECTRUM,
    J,
    beams,
    case_a,
    frame,
    pipes,
    solve,
    static,
    structure,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import gemini_rsa
from gemini_rsa.model.options import CQC, Residual

BRACKET = Path(__file__).parent / "decks/light_bracket.inp"
DESIGN = "group=1 elements=7 forces=r2_i,m3_i"


def test_a_light_bracket_beside_a_reactor_building_has_its_forces(run):
    [result] = gemini_rsa.analyse(gemini_rsa.read_deck(BRACKET, modal="cqc", design=[DESIGN]))
    table = result.cases[0].groups[0]
    bracket = dict(zip(table.columns, table.shown[6], strict=True))
    # Its shear is by an independent calculation, and its root moment that times its length.
    assert (bracket["r2_i"], bracket["m3_i"]) == pytest.approx((26.716, 26.716 * 0.3), rel=1e-4)
    assert [bracket[name] for name in ("m2_j", "m3_j", "m1_i", "r1_i")] == [0, 0, 0, 0]
    assert result.design[0].shown.sets[0, 0] == pytest.approx([26.716, 8.015], rel=1e-4)
    assert re.search(
        r"7 +m3_i +0\.0000E\+00 +8\.01\d\dE\+00", run(BRACKET, "--modal=cqc", "--design", DESIGN).stdout
    )


def test_the_json_limits_of_a_column_hide_no_real_value(run):
    [table] = json.loads(run(BRACKET, "--format=json").stdout)["problems"][0]["cases"][0]["groups"]
    size = np.abs(table["values"])
    assert size[6, 5] > table["round_off"][5]
    assert size[6, 5] > 1e3 * table["round_off_each"][6][5]
    assert size[6, 11] <= table["round_off_each"][6][11]


@pytest.mark.parametrize("ending", ["out", "json"])
@pytest.mark.usefixtures("no_workers")
def test_check_sees_a_drift_in_the_bracket(run, tmp_path, ending):
    deck = tmp_path / "bracket.inp"
    deck.write_text(BRACKET.read_text())
    run(deck, "-o", tmp_path / f"bracket.{ending}")
    assert run("check", deck, "--golden", tmp_path).exit_code == 0
    deck.write_text(BRACKET.read_text().replace("        2.        2.        2.", "     2.002" * 3))
    result = run("check", deck, "--golden", tmp_path)
    assert (result.exit_code, "beam 7" in result.stdout) == (1, True)


@pytest.mark.usefixtures("no_workers")
def test_a_golden_zero_from_the_old_rule_passes_with_a_warning_and_no_other_does(run, tmp_path):
    listing = run(BRACKET, "--modal=cqc").stdout
    moment, base_moment = re.search(r"8\.01\d\dE\+00", listing)[0], re.search(r"\d\.\d{4}E\+10", listing)[0]
    for zeroed, code, warned in ((moment, 0, True), (base_moment, 1, False)):
        (tmp_path / "light_bracket.out").write_text(listing.replace(zeroed, "0.0000E+00"))
        result = run("check", BRACKET, "--modal=cqc", "--golden", tmp_path)
        assert (result.exit_code, "W624" in result.stderr) == (code, warned)


def test_a_small_load_beside_a_huge_one_gives_its_own_stress():
    model = structure(
        [(0, 0, 0), (2, 0, 0), (0, 5, 0), (2, 5, 0)],
        [pipes([(0, 1), (2, 3)])],
        [0, 2],
        loads={1: [0, 1e9, 0, 0, 0, 0], 3: [0, 1e-6, 0, 0, 0, 0]},
    )
    stresses = static(model).table("pipe_stress", 1).shown
    assert stresses[:, 0] == pytest.approx([2e9, 2e-6])
    assert not stresses[:, 2:].any()


def test_the_axial_forces_of_columns_made_rigid_by_a_huge_area_are_real():
    xyz = [(0, 0, 0), (0, 0, 3), (4, 0, 3), (4, 0, 0), (9, 0, 9)]
    columns = beams([(0, 1, 4), (3, 2, 4)], (1e15, 0, 0, J, I2, I3))
    case = static(structure(xyz, [columns, beams([(1, 2, 4)])], [0, 3, 4], loads={1: [1e3, 0, 0, 0, 0, 0]}))
    forces = case.groups[0].shown
    assert forces[0, 0] != 0
    assert abs(forces[0, 0]) * 4 + np.abs(forces[:, 5]).sum() == pytest.approx(1e3 * 3)


@given(st.integers(0, 10**6), st.integers(0, 5))
def test_a_turned_cantilever_prints_zero_for_all_that_its_load_does_not_cause(seed, force):
    turn = Rotation.random(random_state=seed)
    xyz = turn.apply([*((0.7 * n, 0, 0) for n in range(6)), (0, 1, 0)])
    load = turn.apply(1e3 * np.eye(6)[force].reshape(2, 3)).ravel()
    case = static(structure(xyz, [beams([(n, n + 1, 6) for n in range(5)])], [0, 6], loads={5: load}))
    caused = np.tile(np.eye(6, dtype=bool)[force], (5, 2))
    if force in (1, 2):  # a shear bends all but the tip
        caused[:, 6 - force] = caused[:4, 12 - force] = True
    assert np.array_equal(case.groups[0].shown != 0, caused)


@given(st.integers(0, 10**6))
def test_free_growth_prints_no_force(seed):
    xyz = np.random.default_rng(seed).uniform(-5, 5, (5, 3))
    run = pipes([(n, n + 1) for n in range(4)], factors=case_a(5, r3=1.0))
    case = static(structure(xyz, [run], [0], loads={}, temperature=300.0))
    assert not any(table.shown.any() for table in case.tables if table.kind != "displacements")
    assert case.displacements.shown[1:, :3] == pytest.approx(3e-3 * (xyz[1:] - xyz[0]))
    assert not case.displacements.shown[:, 3:].any()


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from([None, 1]))
def test_two_solvers_differ_by_no_more_than_the_round_off(seed, irregular):
    model = frame(3, 2, 5, seed=irregular and seed)
    model.groups[0].sections[::5] *= 10.0 ** (seed % 7)
    first, second = (
        solve(
            model, 4 + seed % 9, [SPECTRUM], (1, 0, 0), solver=solver, residual=Residual.MISSING_MASS, **CQC
        ).cases[0]
        for solver in ("ldlt", "superlu")
    )
    for ours, theirs in zip(first.tables, second.tables, strict=True):
        assert (np.abs(ours.values - theirs.values) <= 4 * ours.round_off + 1e-9 * ours.values).all()
        assert np.median(ours.round_off) < 1e-5 * ours.values.max()


def test_a_symmetric_building_shaken_along_x_has_no_base_shear_along_y():
    case = solve(frame(3, 3, 5, square=True), 14, [SPECTRUM], (1, 0, 0), **CQC).cases[0]
    assert (case.table("base_shear").shown[0] != 0).tolist() == [True, False, False, False, True, True]


def test_pressure_inside_a_cylinder_has_no_resultant_along_its_axis():
    for result in gemini_rsa.analyse(gemini_rsa.read_deck(DECKS / "benchmarks/solid_cylinder.inp")):
        _, along_axis, _, _, about_axis, _ = result.cases[0].table("base_shear").shown[0]
        assert along_axis == about_axis == 0


@pytest.mark.usefixtures("no_workers")
def test_check_allows_for_the_mixing_of_soft_modes_and_no_more(run, tmp_path):
    """The plate floats on springs so soft that round-off mixes its lowest modes by about 1e-7."""
    deck, golden = DECKS / "benchmarks/solid_fv52_20.inp", tmp_path / "solid_fv52_20.out"
    run(deck, "-o", golden)
    listing = golden.read_text()
    [stray] = re.findall(r"direction Y\n(?:.*\n){5} +3 +\S+ +\S+ +(\S+)", listing)
    for share, exit_code in ((1e-7, 0), (1e-5, 1)):  # of the root of the mass
        golden.write_text(listing.replace(stray, f"{float(stray) + share * 8e5**0.5:.4E}"))
        assert run("check", deck, "--golden", tmp_path).exit_code == exit_code
