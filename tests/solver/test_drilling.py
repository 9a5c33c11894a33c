"""Rotation about a shell's normal."""

from dataclasses import replace

import numpy as np
import pytest
from builders import AREA, I2, I3, SPECTRUM, J, assert_close, beams, codes, releases, solve, static, structure
from scipy.spatial.transform import Rotation
from surface_models import TURN, E, held, isotropic, membranes, mesh, shells, translations, with_springs

from gemini_rsa import SolveError
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import Residual


def about_z(degrees):
    return Rotation.from_euler("z", degrees, degrees=True).as_matrix()


def wall(turn=None, digits=12, base="111111", elsewhere="000000", triangles=False, moment=0.0):
    """In the X-Z plane before it is turned, under weight along and across it, and a moment along its top."""
    turn = np.eye(3) if turn is None else turn
    xyz, corners, grid = mesh(lambda u, v: (6 * u, 0, 4 * v), 6, 4, triangles)
    xyz = np.array(
        [[float(f"{value:.{digits}g}") for value in row] for row in xyz @ turn.T + [11.0, 23.0, 0.0]]
    )
    group = shells(corners, 0.3, density=2500, loads={"gravity": turn @ [30.0, 0.3, 0.0]})
    loads = {node: [0, 0, 0, *turn[:, 0] * moment] for node in grid[:, -1]}
    return structure(xyz, [group], held((grid[:, 0], base), (grid, elsewhere)), loads=loads), grid


def assert_alike(model, expected, tolerance=1e-9, turn=None):
    ours, theirs = solve(model, 5), solve(expected, 5)
    assert codes(ours) == [] and ours.cases[0].imbalance < 1e-9
    assert_close(ours.frequency_hz / theirs.frequency_hz, np.ones(5), tolerance)
    for part in (slice(0, 3), slice(3, 6)):
        assert_close(
            ours.cases[0].groups[0].values[:, part], theirs.cases[0].groups[0].values[:, part], tolerance
        )
    count = len(expected.nodes)
    moved = ours.cases[0].displacements.values[:count, :3] @ (np.eye(3) if turn is None else turn)
    assert_close(moved, theirs.cases[0].displacements.values[:, :3], tolerance)


@pytest.mark.parametrize("triangles", [False, True])
def test_a_flat_wall_with_it_fixed_sprung_and_free(triangles):
    free, grid = wall(triangles=triangles)
    assert_alike(wall(triangles=triangles, elsewhere="000010")[0], free)
    for stiffness in (1e-6, 1.0, 1e10):
        assert_alike(with_springs(free, grid, [0, 1, 0], stiffness), free)
    assert set(solve(free).held) == {(node + 1, "RY") for node in grid[:, 1:].ravel()}


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("turn", [about_z(31), about_z(4), TURN], ids=["31°", "4°", "any"])
def test_a_skewed_wall_with_rounded_coordinates(turn, triangles):
    assert_alike(wall(turn, triangles=triangles)[0], wall(triangles=triangles)[0], 1e-7, turn)
    rounded, grid = wall(turn, 4, triangles=triangles)
    assert_close(
        solve(rounded, 5).frequency_hz / solve(wall(triangles=triangles)[0], 5).frequency_hz,
        np.ones(5),
        0.005,
    )
    nearest = np.eye(6, dtype=int)[3 + np.abs(turn[:, 1]).argmax()]
    assert_alike(wall(turn, 4, elsewhere="".join(map(str, nearest)), triangles=triangles)[0], rounded, 1e-8)
    for stiffness in (1e-6, 1.0, 1e10):
        assert_alike(with_springs(rounded, grid[:, 1:], turn[:, 1], stiffness), rounded, 1e-8)


@pytest.mark.parametrize("soft_springs", [False, True])
def test_a_restraint_in_the_plane_of_a_rounded_wall_holds(soft_springs):
    """The base is clamped by springs about its own line, and by RZ. Moments act about the line of the top."""
    turn = about_z(31) @ Rotation.from_euler("x", 2e-4).as_matrix()
    model, grid = wall(turn, 5, base="111001", moment=2e3)
    model = with_springs(model, grid[:, 0], about_z(31)[:, 0], 1e16)
    if soft_springs:
        model = with_springs(model, grid[:, :-1], turn[:, 1], 1.0)
    assert_alike(model, wall(moment=2e3)[0], 0.005, turn)


def test_rotary_inertia_and_a_slaved_top_on_a_wall_that_is_not_quite_plumb():
    def built(turn):
        model, grid = wall(turn)
        master, masses = model.nodes.master.copy(), model.masses.copy()
        master[grid[1:, -1, None], [0, 1, 5]], masses[:, 5] = grid[0, -1], 300.0
        return replace(model, nodes=replace(model.nodes, master=master), masses=masses)

    leaning = solve(built(about_z(31) @ Rotation.from_euler("x", 2e-4).as_matrix()), 4)
    assert leaning.frequency_hz == pytest.approx(solve(built(None), 4).frequency_hz, rel=1e-3)
    assert codes(leaning) == []


def test_supports_that_move_alike_in_one_group_shake_a_skewed_wall_as_the_ground_does():
    model, grid = wall(TURN, 4)
    base = SupportGroup("base", (), tuple(grid[:, 0].tolist()), (1, 1, 1), (0.1, 0.2, 0.0))
    ours, theirs = (
        solve(model, 4, [SPECTRUM], groups=groups, residual=Residual.MISSING_MASS).cases[-1].groups[0].values
        for groups in ([base], [])
    )
    assert_close(ours, theirs, 1e-7)


def test_a_moment_about_the_normal_is_refused():
    model, grid = wall()
    model = replace(model, loads=replace(model.loads, values=np.tile([0, 0, 0, 0, 1e3, 0], (len(grid), 1))))
    with pytest.raises(SolveError, match="nothing resists the load on node 5, freedom RY"):
        solve(model)


def dome(rise, elsewhere="000000", count=12):
    xyz, corners, grid = mesh(lambda u, v: (10 * u, 10 * v, 2 * rise * (u - u * u + v - v * v)), count, count)
    edges = held((grid[[0, -1]], "011000"), (grid[:, [0, -1]], "101000"), (grid, elsewhere))
    return structure(xyz, [shells(corners, density=2500, loads={"gravity": (0, 0, -10)})], edges, loads={})


@pytest.mark.parametrize("rise", [0.0, 1e-6, 1e-3, 0.05, 0.4])
def test_a_shallow_dome(rise):
    """On diaphragms, ρ t ω² = D (2 π²/a²)² + E t/R²."""
    result, curvature = solve(dome(rise), 1), 4 * rise / 100
    stiffness = E * 0.2**3 / 12 / 0.96 * (2 * np.pi**2 / 100) ** 2 + E * 0.2 * curvature**2
    assert result.modes.omega[0] == pytest.approx((stiffness / 500) ** 0.5, rel=0.008)
    assert codes(result) == [] and result.cases[0].imbalance < 1e-10
    assert_close(translations(dome(rise, "000001")), translations(dome(rise)))


@pytest.mark.parametrize("round_it", [8, 16, 48])
def test_a_cylinder_under_pressure(round_it):
    """A polygon's sides, each loaded at its ends, pull with p times the distance of their middles from the axis."""
    xyz, corners, grid = mesh(
        lambda u, v: (5 * np.cos(2 * np.pi * u), 5 * np.sin(2 * np.pi * u), 4 * v), round_it, 3
    )
    corners, xyz = corners % grid[-1, 0], xyz[: grid[-1, 0]]
    fixed = held(
        (grid[:-1, 0], "001110"), (grid[[0, round_it // 2], 0], "010000"), (grid[round_it // 4, 0], "100000")
    )
    result = solve(
        structure(
            xyz,
            [shells(corners, elasticity=isotropic(E, 0), pressure=1e4, loads={"pressure": 1})],
            fixed,
            loads={},
        )
    )
    hoop = 1e4 * 5 * np.cos(np.pi / round_it) / 0.2
    assert_close(result.cases[0].groups[0].values, [[hoop, 0, 0, 0, 0, 0]] * len(corners), 1e-8)
    assert codes(result) == []


@pytest.mark.parametrize(
    ("count", "triangles", "within"), [(8, False, 0.02), (16, False, 0.01), (16, True, 0.02)]
)
def test_the_hemisphere(count, triangles, within):
    def place(u, v):
        longitude, latitude = np.pi / 2 * u, np.radians(72) * v
        return (
            10 * np.cos(latitude) * np.cos(longitude),
            10 * np.cos(latitude) * np.sin(longitude),
            10 * np.sin(latitude),
        )

    xyz, corners, grid = mesh(place, count, count, triangles)
    fixed = held((grid[0], "010101"), (grid[-1], "100011"), (grid[count // 2, 0], "001000"))
    loads = {grid[0, 0]: [1, 0, 0, 0, 0, 0], grid[-1, 0]: [0, -1, 0, 0, 0, 0]}
    result = solve(structure(xyz, [shells(corners, 0.04, isotropic(6.825e7, 0.3))], fixed, loads=loads))
    assert result.cases[0].displacements.values[0, 0] == pytest.approx(0.0940, rel=within)
    assert codes(result) == []


@pytest.mark.parametrize("thickness", [0.32, 0.0032])
@pytest.mark.parametrize("axis", [1, 2])
def test_a_twisted_strip_thick_or_thin(thickness, axis):
    """By beam theory, the tip moves ∫ (L − x)² (cos² φ/EI₁ + sin² φ/EI₂) dx."""
    xyz, corners, grid = mesh(
        lambda u, v: (12 * u, *(1.1 * (v - 0.5) * f(np.pi / 2 * u) for f in (np.cos, np.sin))), 12, 2
    )
    loads = {node: share * np.eye(6)[axis] for node, share in zip(grid[-1], (0.25, 0.5, 0.25), strict=True)}
    model = structure(xyz, [shells(corners, thickness, isotropic(29e6, 0.22))], grid[0].tolist(), loads=loads)
    with_cosine, with_sine = 12**3 * (1 / 6 + 1 / np.pi**2), 12**3 * (1 / 6 - 1 / np.pi**2)
    inertias = np.array([thickness * 1.1**3, 1.1 * thickness**3])[:: 1 if axis == 1 else -1] / 12
    assert translations(model)[grid[-1, 1], axis] == pytest.approx(
        ([with_cosine, with_sine] / inertias).sum() / 29e6, rel=0.02
    )


@pytest.mark.parametrize("degrees", [5, 25, 39, 41, 60, 90])
def test_a_fold_passes_its_moment_at_any_angle(degrees):
    """A wall and a slab as one bent cantilever, with a moment on the slab's edge."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    xyz, corners, grid = mesh(
        lambda u, v: (
            s * np.maximum(6 * u - 3, 0),
            2 * v,
            np.minimum(6 * u, 3) + c * np.maximum(6 * u - 3, 0),
        ),
        6,
        2,
    )
    loads = {
        node: [0, 0, 0, *TURN[:, 1] * share] for node, share in zip(grid[-1], (50, 100, 50), strict=True)
    }
    result = solve(
        structure(xyz @ TURN.T, [shells(corners, elasticity=isotropic(E, 0))], grid[0].tolist(), loads=loads)
    )
    assert_close(result.cases[0].groups[0].values[:, 3:], [[100, 0, 0]] * 12, 1e-8)
    assert_close(result.cases[0].displacements.values[-1, 3:], TURN[:, 1] * 100 * 6 / (E * 0.2**3 / 12), 1e-8)
    assert codes(result) == []


def wall_and_beam(offset, embedded=False, turn=None, digits=12, far_end="111111", **changes):
    """A beam from the middle of the wall's edge to a support, and perhaps one more along the wall."""
    model, grid = wall(turn, digits)
    xyz, start, count = model.nodes.xyz, grid[-1, 2], grid.size
    xyz = np.vstack([xyz, xyz[start] + (np.eye(3) if turn is None else turn) @ offset, [-50, -70, 90]])
    members = beams([[start, count, count + 1], *[[grid[-2, 2], start, count + 1]] * embedded], **changes)
    return structure(
        xyz,
        [*model.groups, members],
        held((grid[:, 0], "111111"), (count, far_end), (count + 1, "111111")),
        loads={},
    )


def test_a_beam_in_the_plane_of_a_wall_is_pinned_there():
    result = solve(wall_and_beam([3, 0, 0]))
    (warning,) = result.diagnostics
    assert warning.code == "W430" and "group 2 beam 1 at node 33" in warning.message


@pytest.mark.parametrize(
    "model",
    [
        wall_and_beam([3, 0, 0], embedded=True),
        wall_and_beam([0, 3, 0]),
        wall_and_beam([3, 0, 0], released=releases("000011 000000")),
    ],
    ids=["runs on along the wall", "stands on it", "is released"],
)
def test_no_warning_of_a_beam_that(model):
    assert codes(solve(model)) == []


def test_a_beam_with_no_torsion_is_still_clamped_to_a_rounded_wall():
    section = (AREA, 0, 0, 0, 100 * I2, 100 * I3)
    exact, rounded = (
        solve(wall_and_beam([0, 3, 0], turn=TURN, digits=digits, section=section)) for digits in (15, 5)
    )
    assert_close(rounded.cases[0].groups[1].values[:, 3:6], exact.cases[0].groups[1].values[:, 3:6], 0.02)
    assert codes(rounded) == []


def test_a_member_that_can_spin_on_a_shell_is_told_why():
    with pytest.raises(SolveError, match="mechanism") as caught:
        static(wall_and_beam([0, 3, 0], far_end="111000", section=(AREA, 0, 0, J, I2, I3)))
    assert "about its normal" in caught.value.diagnostics[0].hint


@pytest.mark.parametrize(
    ("digits", "across", "expected"), [(15, "000000", []), (3, "000000", ["W431"]), (3, "010000", [])]
)
def test_membranes_that_are_all_but_flat(digits, across, expected):
    xyz, corners, grid = mesh(lambda u, v: (6 * u, 0, 4 * v), 2, 2)
    xyz = (xyz @ TURN.T).round(digits)
    rim = np.setdiff1d(grid, grid[1, 1])
    model = structure(
        xyz, [membranes(corners)], held((rim, "111111"), (grid, across)), loads={4: [*TURN[:, 0], 0, 0, 0]}
    )
    assert codes(solve(model)) == expected
