"""Shells, membranes and plane elements against patch tests and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from builders import SPECTRUM, assert_close, codes, solve, static, structure
from surface_models import (
    NU,
    TURN,
    E,
    constants,
    halved,
    held,
    isotropic,
    membranes,
    mesh,
    planes,
    results_under,
    shells,
    translations,
)

from gemini_rsa.analysis.response.recovery import rigid_motions
from gemini_rsa.elements.surfaces import group as surface_group
from gemini_rsa.solver.assembly import assemble

# MacNeal and Harder's patch
PATCH = np.array([[0, 0], [24, 0], [24, 12], [0, 12], [4, 2], [18, 3], [16, 8], [8, 8]]) / 100
X, Y = PATCH.T
QUADS = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]])
MESHES = {"quads": QUADS, "triangles": halved(QUADS), "mixed": np.vstack([QUADS[:3], halved(QUADS[3:])])}
IN_XY, IN_YZ = np.column_stack([X, Y, 0 * X]), np.column_stack([0 * X, X, Y])
U, V, W = 1e-3 * (X + Y / 2), 1e-3 * (Y + X / 2), 1e-3 * (X**2 + X * Y + Y**2) / 2
OUTER = range(4)
ANISOTROPIC = np.array([[9.0, 2.0, 1.0], [2.0, 5.0, -0.5], [1.0, -0.5, 3.0]]) * 1e6
ORTHOTROPIC = [0.0, 4e6, 1e6, 2e6, 0.3, 0.2, 0.1, 7e5, 1e-5, 3e-5, 2e-5]

patches = pytest.mark.parametrize("corners", MESHES.values(), ids=MESHES)
both_shapes = pytest.mark.parametrize("triangles", [False, True])


def field(**parts):
    return np.column_stack([parts.get(name, 0 * X) for name in ("x", "y", "z", "rx", "ry", "rz")])


def turned(components, angles, shear=1):
    """xx, yy and xy in axes at these angles. `shear` is 2 for engineering strains."""
    xx, yy, xy = components
    c, s, xy = np.cos(angles), np.sin(angles), xy / shear
    return np.column_stack(
        [
            c * c * xx + s * s * yy + 2 * c * s * xy,
            s * s * xx + c * c * yy - 2 * c * s * xy,
            shear * (c * s * (yy - xx) + (c * c - s * s) * xy),
        ]
    )


def angles_of(vectors):
    return np.arctan2(vectors[:, 1], vectors[:, 0])


def shell_angles(corners):
    i, j, k, m = PATCH[corners.T]
    return angles_of(np.where((corners[:, 2] == corners[:, 3])[:, None], j - i, (j + k) / 2 - (m + i) / 2))


@patches
def test_the_shell_passes_both_patch_tests(corners):
    imposed = field(x=U, y=V, z=W, rx=1e-3 * (Y + X / 2), ry=-1e-3 * (X + Y / 2))
    results, moved = results_under(IN_XY, shells(corners, 0.001, isotropic(1e6, 0.25)), imposed, OUTER)
    assert_close(moved, imposed, 1e-8)
    assert_close(results[:, :3], turned([4000 / 3, 4000 / 3, 400], shell_angles(corners)))
    # w curves up, which shortens the +z face.
    assert_close(results[:, 3:], turned([-1e-6 / 9, -1e-6 / 9, -1e-7 / 3], shell_angles(corners)), 1e-7)


@patches
def test_an_anisotropic_shell_passes_them_too(corners):
    angles = shell_angles(corners)
    # One material, laid along X, as each element sees it in its own axes.
    back = np.stack([turned(strain, -angles, 2) for strain in np.eye(3)], axis=2)
    own = back.mT @ ANISOTROPIC @ back
    group = replace(
        shells(corners, 0.01),
        material=np.arange(len(corners)),
        materials=np.hstack([np.zeros((len(own), 4)), own[:, *np.triu_indices(3)]]),
    )
    imposed = field(x=U, y=V, z=W, rx=1e-3 * (Y + X / 2), ry=-1e-3 * (X + Y / 2))
    stress = turned(ANISOTROPIC @ [1e-3, 1e-3, 1e-3], angles)
    results, _ = results_under(IN_XY, group, imposed, OUTER)
    assert_close(results[:, :3], stress)
    assert_close(results[:, 3:], -stress * 0.01**3 / 12, 1e-8)


@patches
@pytest.mark.parametrize("incompatible", [True, False])
def test_the_membrane_passes_the_patch_test_at_every_point(corners, incompatible):
    group = membranes(corners, 0.001, constants(1e6, 0.25), incompatible_modes=incompatible)
    moves = np.pad(field(x=U, y=V)[:, :3] @ TURN.T, ((0, 0), (0, 3)))
    results, _ = results_under(IN_XY @ TURN.T, group, moves, OUTER)
    angles = angles_of(PATCH[corners[:, 1]] - PATCH[corners[:, 0]])[group.result_points().element]
    assert_close(results, np.insert(turned([4000 / 3, 4000 / 3, 400], angles), 2, 0, axis=1))


@patches
@pytest.mark.parametrize(
    ("idealisation", "stress"),
    [("plane stress", [4000 / 3, 4000 / 3, 0, 400]), ("plane strain", [1600, 1600, 800, 400])],
)
def test_the_plane_element_passes_the_patch_test(corners, idealisation, stress):
    results, _ = results_under(
        IN_YZ, planes(corners, idealisation, table=constants(1e6, 0.25)), field(y=U, z=V), OUTER
    )
    assert_close(results, np.tile(stress, (len(results), 1)))


@patches
@pytest.mark.parametrize("bore", [0.0, 0.5])
def test_the_axisymmetric_element_passes_the_patch_test(corners, bore):
    group = planes(corners, "axisymmetric", table=constants(1e6, 0.25))
    results, _ = results_under(
        IN_YZ + np.array([0, bore, 0]), group, field(y=1e-3 * (X + bore), z=2e-3 * Y), OUTER
    )
    assert_close(results, np.tile([2400, 3200, 2400, 0], (len(results), 1)))  # λ = G = 4e5


@patches
@pytest.mark.parametrize("idealisation", ["plane stress", "plane strain"])
def test_an_orthotropic_material_at_an_angle(corners, idealisation):
    """The strains of a unit stress along n, which is 30° from Y."""
    along_t = 0.2 * 2e6 / 4e6 if idealisation == "plane strain" else 0.0
    own = [1 / 4e6 - 0.2 / 4e6 * along_t, -0.3 / 4e6 - 0.1 / 1e6 * along_t, 0.0]
    ((yy, zz, yz),) = turned(own, np.radians([-30]), 2)
    group = planes(corners, idealisation, table=ORTHOTROPIC, material=(0, 0, 30))
    results, _ = results_under(IN_YZ, group, field(y=yy * X + yz * Y, z=zz * Y), OUTER)
    assert_close(results, np.tile([0.75, 0.25, along_t, 3**0.5 / 4], (len(results), 1)))


SHAPES = {
    "flat": [[0, 0, 0], [2, 0.2, 0], [1.7, 1.4, 0], [-0.2, 1, 0]],
    "warped": [[0, 0, 0], [2, 0.2, 0.15], [1.7, 1.4, 0], [-0.2, 1, 0.1]],
    "triangle": [[0, 0, 0], [2, 0.2, 0], [0.7, 1.4, 0]],
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("build", "per_corner", "rigid"), [(shells, 5, 6), (membranes, 2, 3)])
def test_one_element_has_its_rigid_motions_and_no_other(shape, build, per_corner, rigid):
    xyz = np.array(SHAPES[shape]) @ TURN.T + 3.0
    system = assemble(structure(xyz, [build([[0, 1, 2, len(xyz) - 1]])], []))
    stiffness, recovery = system.elements.stiffness.toarray(), system.elements.recoveries[0]
    largest, motions = np.abs(stiffness).max(), rigid_motions(xyz).T
    assert np.abs(stiffness @ motions).max() < 1e-13 * largest
    assert np.abs(recovery.matrix @ motions[recovery.dofs]).max() < 1e-13 * np.abs(recovery.matrix).max()
    assert (np.linalg.eigvalsh(stiffness) > 1e-9 * largest).sum() == per_corner * len(xyz) - rigid


@both_shapes
def test_a_curved_and_warped_mesh_has_six_rigid_motions(triangles):
    xyz, corners, _ = mesh(lambda u, v: (3 * u + v**2 / 3, 2 * v, 0.6 * u * v + 0.4 * u**2), 3, 3, triangles)
    system = assemble(structure(xyz, [shells(corners)], []))
    values = np.linalg.eigvalsh(system.K.toarray())
    assert (values < 1e-12 * values[-1]).sum() == 6 and values[6] > 1e-7 * values[-1]
    assert np.abs(system.elements.stiffness @ rigid_motions(xyz).T).max() < 1e-13 * values[-1]


@both_shapes
@pytest.mark.parametrize(("idealisation", "rigid"), [("plane strain", 3), ("axisymmetric", 1)])
def test_the_rigid_motions_of_a_plane_element(idealisation, rigid, triangles):
    xyz = np.roll(SHAPES["triangle" if triangles else "flat"], 1, axis=1) + np.array([0, 0.2, 0])
    values = np.linalg.eigvalsh(
        assemble(structure(xyz, [planes([[0, 1, 2, len(xyz) - 1]], idealisation)], [])).K.toarray()
    )
    assert len(values) == 2 * len(xyz) and (values < 1e-9 * values[-1]).sum() == rigid


def canopy(triangles, turn=None, order=None, roll=0):
    """A warped cantilever under every kind of load."""
    xyz, corners, grid = mesh(
        lambda u, v: (4 * u + v**2 / 3, 2 * v, 0.6 * u * v + 0.4 * u**2), 4, 3, triangles
    )
    turn, order = np.eye(3) if turn is None else turn, np.arange(len(xyz)) if order is None else order
    loads = {"gravity": turn @ [1.0, 2.0, -9.0], "pressure": 1.0, "thermal": 1.0}
    corners = np.roll(corners, roll, axis=1)
    each = {"pressure": 3e3, "heating": 5.0, "temperature_gradient": 20.0}
    group = shells(order[corners], density=2500, expansion=(1e-5, 1e-5, 0), loads=loads, **each)
    return structure((xyz @ turn.T)[np.argsort(order)], [group], order[grid[0]].tolist(), loads={})


@both_shapes
def test_a_shell_turned_in_space_and_renumbered(triangles):
    order = np.random.default_rng(1).permutation(20)
    plain, other = solve(canopy(triangles), 6), solve(canopy(triangles, TURN, order), 6)
    assert_close(other.frequency_hz, plain.frequency_hz)
    assert_close(other.cases[0].groups[0].values, plain.cases[0].groups[0].values, 1e-8)
    moved = other.cases[0].displacements.values[order].reshape(-1, 3) @ TURN
    assert_close(moved, plain.cases[0].displacements.values.reshape(-1, 3), 1e-8)
    assert codes(plain) == codes(other) == []


def test_it_does_not_matter_which_corner_comes_first():
    assert_close(translations(canopy(False, roll=1)), translations(canopy(False)))


def test_blocks_join_up(monkeypatch):
    xyz, corners, grid = mesh(lambda u, v: (0, 4 * u + v**2 / 3, 2 * v), 4, 3)
    group = planes(corners, "plane strain", sides=np.arange(12) % 5, loads={"thermal": 1.0})
    models = canopy(False), structure(xyz, [group], grid[0].tolist(), loads={}, temperature=9.0)
    whole = [static(model).groups[0].values for model in models]
    monkeypatch.setattr(surface_group, "_BLOCK", 5)
    for model, expected in zip(models, whole, strict=True):
        assert_close(static(model).groups[0].values, expected)


@both_shapes
def test_pressure_and_weight_on_a_simply_supported_plate(triangles):
    """Timoshenko: w = 0.00406 q a⁴/D and M = 0.0479 q a², for ν = 0.3."""
    xyz, corners, grid = mesh(lambda u, v: (4 * u, 4 * v, 0), 16, 16, triangles)
    edges = held((grid[[0, -1]], "111100"), (grid[:, [0, -1]], "111010"))
    by_pressure = shells(corners, 0.1, isotropic(E, 0.3), pressure=500.0, loads={"pressure": 2.0})
    by_weight = shells(corners, 0.1, isotropic(E, 0.3), density=1000, loads={"gravity": (0, 0, 10)})
    for group in (by_pressure, by_weight):
        case = static(structure(xyz, [group], edges, loads={}))
        deflection = 0.00406 * 1000 * 4**4 / (E * 0.1**3 / 12 / 0.91)
        assert case.displacements.values[grid[8, 8], 2] == pytest.approx(deflection, rel=0.01)
        assert case.groups[0].values[:, 3].max() == pytest.approx(0.0479 * 1000 * 16, rel=0.015)
        assert case.base_shear[2] == pytest.approx(-16_000)


@patches
def test_a_heated_shell_held_and_free(corners):
    heat = {
        "expansion": (1e-5, 1e-5, 0),
        "loads": {"thermal": 2.0},
        "heating": 15.0,
        "temperature_gradient": 400.0,
    }
    group, stiffness = shells(corners, 0.01, **heat), E / (1 - NU)
    clamped = static(structure(IN_XY, [group], OUTER, loads={}))
    stress, moment = -stiffness * 3e-4, -stiffness * 8e-3 * 0.01**3 / 12
    assert_close(
        clamped.groups[0].values / [stress, stress, stress, moment, moment, moment],
        [[1, 1, 0] * 2] * len(corners),
    )
    top, bottom = (-stiffness * 2e-5 * (15 + 400 * z) for z in (0.005, -0.005))
    assert_close(
        clamped.table("shell_principal", 1).values,
        [[top, top, -top, bottom, bottom, -bottom]] * len(corners),
        1e-7,
    )

    free = static(structure(IN_XY, [group], {0: "111111", 1: "010000"}, loads={}))
    assert_close(
        free.displacements.values[:, :3], np.column_stack([3e-4 * PATCH, -8e-3 * (X**2 + Y**2) / 2]), 1e-8
    )
    assert not free.groups[0].shown.any()


def test_a_shell_grows_by_each_of_its_coefficients():
    xyz, corners, _ = mesh(lambda u, v: (2 * u, v, 0), 1, 1)
    group = shells(
        corners, elasticity=ANISOTROPIC, expansion=(1e-5, 2e-5, 4e-5), loads={"thermal": 1.0}, heating=1.0
    )
    moved = translations(structure(xyz, [group], {0: "111111", 2: "010000"}, loads={}))
    assert_close(moved[3], [2e-5 + 4e-5, 2e-5, 0])


@patches
def test_constants_are_taken_at_the_temperature(corners):
    table = [constants(2e10, 0.2, 1e-5, 0.0), constants(1e10, 0.3, 2e-5, 200.0)]
    for idealisation, divisor, across in (("plane stress", 1 - 0.225, 0), ("plane strain", 1 - 0.45, 1)):
        group = planes(corners, idealisation, table=table, loads={"thermal": 1.0})
        group = replace(group, stress_free_temperature=np.full(len(corners), 20.0))
        case = static(structure(IN_YZ, [group], OUTER, loads={}, temperature=50.0))
        stress, rows = -1.75e10 * 1.25e-5 * 30 / divisor, len(case.groups[0].ids)
        assert_close(case.groups[0].values, [[stress, stress, across * stress, 0]] * rows)
        assert_close(
            case.table("plane_principal", 1).values, [[stress, stress, (across - 1) * stress]] * rows, 1e-7
        )


def test_orthotropic_growth_follows_the_material_axes():
    group = planes(QUADS, "plane stress", table=ORTHOTROPIC, material=(0, 0, 30), loads={"thermal": 1.0})
    moved = translations(structure(IN_YZ, [group], {0: "111111", 1: "001000"}, loads={}, temperature=1.0))
    ((yy, zz, yz),) = turned([1e-5, 3e-5, 0], np.radians([-30]), 2)
    assert_close(moved[:, 1:], np.column_stack([yy * X + yz * Y, zz * Y]))


def test_a_linear_temperature_curves_a_free_strip_without_stress():
    xyz, corners, grid = mesh(lambda u, v: (4 * u, v, 0), 4, 1)
    group = membranes(corners, loads={"thermal": 1.0})
    case = static(
        structure(xyz, [group], held((0, "111000"), (1, "100000")), loads={}, temperature=10 * xyz[:, 1])
    )
    assert case.displacements.values[grid[-1, 0], 1] == pytest.approx(-1e-4 * 16 / 2)
    assert not case.groups[0].shown.any()


def test_pure_bending_is_exact_at_the_sides():
    xyz, corners, grid = mesh(lambda u, v: (6 * u, v, 0), 3, 1)
    couple = {grid[-1, 0]: [100, 0, 0, 0, 0, 0], grid[-1, 1]: [-100, 0, 0, 0, 0, 0]}
    group = membranes(corners, sides=np.array([4, 1, 0]))
    table = static(structure(xyz, [group], held((0, "111000"), (1, "100000")), loads=couple)).groups[0]
    assert table.points.tolist() == ["centre", "li", "jk", "ij", "kl", "centre", "li", "centre"]
    assert_close(table.values, np.outer([0, 0, 0, 1, -1, 0, 0, 0], [6 * 100 / 0.2, 0, 0, 0]))


@both_shapes
def test_a_column_under_its_weight_and_a_pressure_on_top(triangles):
    xyz, corners, grid = mesh(lambda u, v: (0, 1 - u, 8 - 8 * v), 1, 8, triangles)
    pressure = np.r_[700.0, np.zeros(len(corners) - 1)]
    loads = {"gravity": (0, 0, -1), "pressure": 1.0}
    group = planes(
        corners,
        "plane stress",
        0.5,
        table=constants(E, 0),
        material=(25e3, 0, 0),
        loads=loads,
        pressure=pressure,
    )
    case = static(structure(xyz, [group], grid[:, -1].tolist(), loads={}))
    assert case.base_shear[2] == pytest.approx((25e3 * 8 + 700) * 0.5)
    shortening = (25e3 * 64 / 2 + 700 * 8) / E
    assert case.displacements.values[grid[:, 0], 2].mean() == pytest.approx(
        -shortening, rel=0.004 if triangles else 1e-9
    )


@pytest.mark.parametrize("poisson", [0.3, 0.499])
def test_a_thick_cylinder_as_a_ring(poisson):
    """Lamé's solution, for radii 3 and 9 under an inner pressure of 1."""
    xyz, corners, grid = mesh(lambda u, v: (0, 3 * 3**v, 0.5 - u / 2), 1, 12)
    pressure = np.r_[1.0, np.zeros(11)]
    group = planes(
        corners, "axisymmetric", table=constants(1000, poisson), pressure=pressure, loads={"pressure": 1.0}
    )
    case = static(structure(xyz, [group], held((grid, "101111")), loads={}))
    assert case.displacements.values[0, 1] == pytest.approx(
        (1 + poisson) / 8000 * (3 - 6 * poisson + 27), rel=0.003
    )
    radius, table = xyz[corners, 1].mean(axis=1), case.groups[0]
    lame = np.column_stack([1 - 81 / radius**2, 2 * poisson + 0 * radius, 1 + 81 / radius**2, 0 * radius]) / 8
    assert_close(table.values[table.points == "centre"], lame, 0.005)


@patches
def test_volume_and_mass(corners):
    nodes, area = structure(IN_YZ + np.array([0, 1.0, 0]), [], []).nodes, 0.24 * 0.12
    for group, volume in (
        (shells(corners, 0.2, density=7.0), 0.2 * area),
        (membranes(corners, 0.2, material=(0, 7, 0)), 0.2 * area),
        (planes(corners, "axisymmetric", material=(0, 7, 0)), 1.12 * area),
    ):
        mass = group.matrices(nodes).mass
        assert (group.volumes(nodes).sum(), mass.sum()) == pytest.approx((volume, 7 * volume))
        assert (mass * nodes.xyz[corners, 2]).sum() == pytest.approx(7 * volume * 0.06)
        assert not mass[group.is_triangle, 3].any()


@both_shapes
def test_a_slaved_floor_is_the_limit_of_a_stiff_one(triangles):
    xyz, corners, grid = mesh(
        lambda u, v: (
            6 * u,
            4 * np.minimum(1, np.maximum(0, 3 * v - 1)),
            3 * np.minimum(1, 1.5 - abs(3 * v - 1.5)),
        ),
        2,
        6,
        triangles,
    )
    top = np.flatnonzero(np.isclose(xyz[:, 2], 3))
    in_floor, master = np.isin(corners, top).all(axis=1), len(xyz)
    xyz, base = np.vstack([xyz, [2.0, 1.0, 3.0]]), held((grid[:, [0, -1]], "111111"), (master, "001110"))
    walls, slab = shells(corners[~in_floor], density=2500), shells(corners[in_floor], density=2500)
    # Thin, stiff and as heavy: it bends as the slab does, and hardly stretches.
    stiff = shells(corners[in_floor], 0.2e-3, isotropic(E * 1e9), density=2500e3)
    slaved = structure(xyz, [walls, slab], base, slaves=dict.fromkeys(top, (master, "110001")))
    ours, limit = (solve(model, 3, [SPECTRUM]) for model in (slaved, structure(xyz, [walls, stiff], base)))
    assert_close(ours.frequency_hz[:1], limit.frequency_hz[:1], 2e-3)
    assert not ours.cases[0].groups[1].shown[:, :3].any() and ours.cases[0].groups[1].shown[:, 3:].any()
    assert [table.kind for table in ours.cases[0].tables if table.group] == ["shell", "shell"]
