"""Each surface and solid type, mixed with members, through the rules, the commands and the formats.

A pier of 1 by 0.2 stands on the ground. Its top is slaved to a beam, above which come a pipe, a mass and a spring.
"""

import csv
import json

import numpy as np
import openpyxl
import pytest
import solid_builders as solid
import surface_models as surface
from builders import (
    AREA,
    DIAMETER,
    SPECTRUM,
    WALL,
    E,
    assert_close,
    beams,
    flat,
    pipes,
    problem,
    springs,
    structure,
)
from scipy import signal

import gemini_rsa
from gemini_rsa.deck.writing.problems import write_deck

MODULUS, DENSITY, SECTION, LEVELS = 3e8, 8000.0, 0.2, 3
TIP_MASS, SPRING = 900.0, 4e7
VERTICAL_STRESS = {"membrane": "s22", "plane": "s22", "shell": "syy", "brick": "szz", "solid": "szz"}


def pier(kind):
    """Its coordinates and its elements, which have no Poisson effect, and every result point that they can have."""
    if kind in ("brick", "solid"):
        xyz, corners = solid.block((0.2, 1, LEVELS), (1, 1, LEVELS))
        xyz, group = solid.mesh(kind.replace("solid", "8"), xyz, corners, modulus=MODULUS, poisson=0.0)
        return xyz, solid.factors(solid.at_every_point(group), gravity_Z=-1)
    xyz, corners, _ = surface.mesh(lambda u, v: (0, u, LEVELS * v), 1, LEVELS)
    if kind == "shell":
        elasticity = surface.isotropic(MODULUS, 0.0)
        return xyz, surface.shells(corners, 0.2, elasticity, DENSITY, loads={"gravity": (0, 0, -10)})
    own = {"table": surface.constants(MODULUS, 0.0), "material": (10 * DENSITY, DENSITY, 0)}
    own["loads"] = {"gravity": (0, 0, -1)}
    if kind == "plane":
        return xyz, surface.planes(corners, "plane stress", 0.2, **own)
    return xyz, surface.membranes(corners, 0.2, **own)


def write(kind, path, modes, *lines, spectra=(SPECTRUM,), directions=(1, 1, 1)):
    """A deck that moves in the Y-Z plane. In its keyword lines, {base} is the nodes on the ground."""
    xyz, group = pier(kind)
    top, base = len(xyz), np.flatnonzero(xyz[:, 2] == 0)
    added = [(xyz[:, 0].mean(), 0.5, LEVELS + rise) for rise in (0, 1, 2, 3)]
    members = [beams([(top, top + 1, 0)]), pipes([(top + 1, top + 2)]), springs([(top + 2, top + 3)], SPRING)]
    slaves = dict.fromkeys(np.flatnonzero(xyz[:, 2] == LEVELS), (top, "011000"))
    fixed = surface.held((range(top + 3), "100011"), ([*base, top + 3], "111111"))
    model = structure([*xyz, *added], [group, *members], fixed, {top + 2: TIP_MASS}, {}, slaves)
    keywords = "".join(line.format(base=",".join(map(str, base + 1))) + "\n" for line in lines)
    path.write_text(write_deck([problem(model, modes, spectra, directions)]) + keywords)
    return path


def chain():
    """The vertical motion as four masses between two supports: K and M, and the stresses from the displacements."""
    above = 1 / (1 / (E * AREA) + 1 / (E * np.pi * WALL * (DIAMETER - WALL)))
    extension = np.diff(np.eye(6), axis=0)
    stiffness = extension.T @ np.diag([*[MODULUS * SECTION] * 3, above, SPRING]) @ extension
    return stiffness, np.r_[DENSITY * SECTION * np.array([1, 1, 0.5]), TIP_MASS], MODULUS * extension[:3]


def analysed(path, **options):
    return gemini_rsa.analyse(gemini_rsa.read_deck(path, **options), signed=True)[0]


def at_centres(case, kind):
    table = case.groups[0]
    return table.values[table.rows_of([1, 2, 3]), table.columns.index(VERTICAL_STRESS[kind])]


every_type = pytest.mark.parametrize("kind", VERTICAL_STRESS)


@every_type
def test_support_groups_and_design_sets_are_those_of_a_chain_of_masses(kind, tmp_path):
    lines = "*GROUP a nodes={base} z=1 dz=0.001", "*GROUP b springs=1 z=2 dz=-0.002", "*CUT c z=1"
    design = f"*DESIGN group=1 elements=1-3 forces={VERTICAL_STRESS[kind]} static=1"
    path = write(
        kind, tmp_path / "a.inp", 30, *lines, design, spectra=(flat(7.0), flat(4.0)), directions=(0, 0, 1)
    )
    result = analysed(path, modal="cqc", group_rule="srss")

    stiffness, mass, to_stress = chain()
    free = stiffness[1:5, 1:5]
    squares, vectors = np.linalg.eigh(free / np.sqrt(np.outer(mass, mass)))
    shapes, r = vectors / np.sqrt(mass)[:, None], np.sqrt(squares / squares[:, None])
    cqc = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    inertial = anchors = 0.0
    for support, sa, movement in ((0, 7.0, 0.001), (5, 4.0, 0.002)):
        moved = np.eye(6)[support]
        moved[1:5] = -np.linalg.solve(free, stiffness[1:5, support])
        modal = to_stress[:, 1:5] @ shapes * (shapes.T @ (mass * moved[1:5])) * sa / squares
        inertial += np.einsum("ei,ij,ej->e", modal, cqc, modal)
        anchors += np.abs(to_stress @ moved) * movement
    peak = np.sqrt(inertial + anchors**2)
    weight = to_stress[:, 1:5] @ np.linalg.solve(free, -10 * mass * [1, 1, 1, 0])
    assert_close(at_centres(result.cases[-1], kind), peak, 1e-7)
    assert_close(result.design[0].sets[..., 0], np.column_stack([weight + peak, weight - peak]), 1e-7)
    assert_close(result.cases[-1].table("cuts").values[0, 2], peak[1] * SECTION, 1e-7)


@every_type
def test_the_residual_and_a_slow_record_give_the_static_stresses(kind, tmp_path, run):
    stiffness, mass, to_stress = chain()
    static = np.abs(to_stress[:, 1:5] @ np.linalg.solve(stiffness[1:5, 1:5], 3.0 * mass))
    path = write(kind, tmp_path / "a.inp", 4, spectra=(flat(3.0),), directions=(0, 0, 1))
    for modal in ("srss", "grouping", "ten-percent", "nrc-double-sum", "cqc", "abs", "nrl"):
        signed = {} if modal in ("srss", "cqc") else {"rigid_sum": "algebraic"}
        case = analysed(path, modal=modal, residual="missing-mass", cutoff=0.1, **signed).cases[-1]
        assert_close(at_centres(case, kind), static, 1e-7)

    time = np.linspace(0, 20, 4001)  # the kinks of a coarser record would ring the first mode
    np.savetxt(tmp_path / "slow.txt", np.column_stack([time, 3.0 * np.sin(np.pi * time / 10) ** 3]))
    flags = "--directions=z", "--unit-factor=1", "--format=json"
    table = json.loads(run("history", path, tmp_path / "slow.txt", *flags).stdout)["problems"][0]["cases"][0]
    table = table["groups"][0]
    stress = np.array(table["values"])[:, table["columns"].index(VERTICAL_STRESS[kind])]
    assert_close(stress, static[case.groups[0].ids - 1], 1e-4)


@every_type
def test_concurrent_stresses_are_those_of_the_equivalent_static_loads(kind, tmp_path, run):
    name, path = VERTICAL_STRESS[kind], write(kind, tmp_path / "a.inp", 5)
    columns = analysed(path).cases[-1].groups[0].columns
    design = f"group=1 elements=2 forces={','.join(columns)} concurrent"
    concurrent = analysed(path, modal="cqc", design=[design]).design[0].concurrent[0, columns.index(name)]
    run("loads", path, "--modal=cqc", f"--peak=group=1 elements=2 forces={name}", "-o", tmp_path / "b.inp")
    static = analysed(tmp_path / "b.inp").cases[0].groups[0]
    assert_close(static.values[static.rows_of([2])[0]], concurrent, 1e-7)


@every_type
def test_a_floor_on_the_pier_has_the_peak_of_a_chain_of_masses(kind, tmp_path, run):
    stiffness, mass, _ = chain()
    squares, vectors = np.linalg.eigh(stiffness[1:5, 1:5] / np.sqrt(np.outer(mass, mass)))
    shares = vectors[-1] / np.sqrt(mass[-1]) * (vectors.T @ np.sqrt(mass))
    time = np.linspace(0, 0.5, 2001)
    ground = np.sin(2 * np.pi * 20 * time) * np.sin(2 * np.pi * time) ** 2
    tip = sum(
        share * signal.lsim(([0.1 * omega, omega**2], [1, 0.1 * omega, omega**2]), ground, time)[1]
        for share, omega in zip(shares, np.sqrt(squares), strict=True)
    )
    np.savetxt(tmp_path / "ground.txt", np.column_stack([time, ground]))
    path, node = write(kind, tmp_path / "a.inp", 30), len(pier(kind)[0]) + 3
    flags = "--directions=z", "--unit-factor=1", f"--nodes={node}", "--frequencies=5", "-j1", "--format=json"
    spectra = json.loads(run("floor", path, tmp_path / "ground.txt", *flags).stdout)["spectra"]
    zpa = next(spectrum["zpa"] for spectrum in spectra if spectrum["direction"] == "Z")
    assert zpa == pytest.approx(np.abs(tip).max(), rel=1e-3)


@every_type
def test_every_point_is_combined_from_its_signed_stresses(kind, tmp_path):
    path = write(kind, tmp_path / "a.inp", 5)
    for modal, spatial, by_hand in (
        ("srss", "srss", lambda r: np.sqrt((r**2).sum(axis=(0, 1)))),
        ("abs", "abs", lambda r: np.abs(r).sum(axis=(0, 1))),
        ("srss", "100-40-40", lambda r: np.sort(np.linalg.norm(r, axis=1).T).dot([0.4, 0.4, 1]).T),
    ):
        result = analysed(path, modal=modal, spatial=spatial)
        signed = np.array([[c.groups[0].values for c in result.signed if c.label == axis] for axis in "XYZ"])
        assert_close(result.cases[-1].groups[0].values, by_hand(signed))


@every_type
def test_every_point_reaches_the_formats(kind, tmp_path, run):
    name = VERTICAL_STRESS[kind]
    path = write(kind, tmp_path / "a.inp", 5, f"*DESIGN group=1 elements=2 forces={name} static=1 concurrent")
    table = analysed(path).cases[-1].groups[0]
    last = table.values[-1, table.columns.index(name)]
    for ending in ("csv", "xlsx"):
        assert run(path, "--print=all", "-o", tmp_path / f"a.{ending}").exit_code == 0
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rows = [
            r
            for r in csv.DictReader(file)
            if (r["kind"], r["table"], r["quantity"]) == ("spectrum", kind, name)
        ]
    assert (len(rows), float(rows[-1]["value"])) == (len(table.ids), pytest.approx(last))
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet.values for cell in row
    ]
    assert np.isclose([cell for cell in cells if isinstance(cell, float)], last, rtol=1e-9).any()
    assert run("compare", path).exit_code == 0
    assert "at each element's centre" in run(path, "--print=design").stdout


@pytest.mark.parametrize("ending", ["out", "json"])
def test_check_passes_a_second_solver_and_sees_a_change_at_an_extra_point(ending, tmp_path, run):
    for kind in VERTICAL_STRESS:
        groups = "*GROUP a nodes={base} y=1 z=1 dy=0.001", "*GROUP b springs=1 z=1 dz=-0.002"
        path = write(kind, tmp_path / f"{kind}.inp", 5, *groups, directions=(0, 1, 1))
        run(path, "--print=all", "-o", path.with_suffix(f".{ending}"))
    table, golden = analysed(path).cases[-1].groups[0], path.with_suffix(f".{ending}")
    last, written = table.values[-1, table.columns.index("szz")], "{:.4E}" if ending == "out" else "{}"
    golden.write_text(golden.read_text().replace(written.format(last), written.format(1.01 * last)))
    result = run("check", tmp_path, "--print=all", "--solver=superlu", "-j1", "--golden", tmp_path)
    assert (result.exit_code, "4 passed" in result.stdout) == (1, True)
    assert table.points[-1] in result.stdout
