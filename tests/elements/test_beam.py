"""Beams, trusses, springs and slaves against closed forms."""

import numpy as np
import pytest
from builders import (
    AREA,
    I2,
    I3,
    E,
    G,
    J,
    assert_close,
    beams,
    case_a,
    releases,
    solve,
    springs,
    static,
    structure,
    trusses,
)
from scipy.spatial.transform import Rotation

from gemini_rsa import SolveError

L, P = 3.0, 1000.0
LINE = np.array([(0, 0, 0), (L, 0, 0), (0, 1, 0)])
TURN = Rotation.from_rotvec([0.3, -0.9, 0.5]).as_matrix()


def cantilever(load, turn=None, **beam):
    turn = np.eye(3) if turn is None else turn
    loads = {1: (np.reshape(load, (2, 3)) @ turn.T).ravel()}
    return structure(LINE @ turn.T, [beams([(0, 1, 2)], **beam)], [0, 2], loads=loads)


@pytest.mark.parametrize("turn", [np.eye(3), TURN], ids=["along X", "skewed"])
@pytest.mark.parametrize(
    ("freedom", "tip", "root"),
    [
        (0, [L / (E * AREA), 0, 0, 0, 0, 0], [-1, 0, 0, 0, 0, 0]),
        (1, [0, L**3 / (3 * E * I3), 0, 0, 0, L**2 / (2 * E * I3)], [0, -1, 0, 0, 0, -L]),
        (2, [0, 0, L**3 / (3 * E * I2), 0, -(L**2) / (2 * E * I2), 0], [0, 0, -1, 0, L, 0]),
        (3, [0, 0, 0, L / (G * J), 0, 0], [0, 0, 0, -1, 0, 0]),
        (5, [0, L**2 / (2 * E * I3), 0, 0, 0, L / (E * I3)], [0, 0, 0, 0, 0, -1]),
    ],
)
def test_cantilever(turn, freedom, tip, root):
    load = P * np.eye(6)[freedom]
    case = static(cantilever(load, turn))
    assert_close((case.displacements.values[1].reshape(2, 3) @ turn).ravel(), P * np.array(tip))
    assert_close(case.groups[0].values[0], [*(P * np.array(root)), *load])
    assert_close((case.reactions.values[0].reshape(2, 3) @ turn).ravel(), P * np.array(root))
    assert_close(case.base_shear, case.reactions.values[0])
    assert case.imbalance < 1e-12


def test_each_shear_area_goes_with_its_plane():
    tip = static(cantilever([0, P, P, 0, 0, 0], section=(AREA, 1e-4, 3e-4, J, I2, I3))).displacements.values[
        1
    ]
    assert_close(
        tip[1:3], [P * L**3 / (3 * E * I3) + P * L / (G * 1e-4), P * L**3 / (3 * E * I2) + P * L / (G * 3e-4)]
    )


def test_cantilever_frequencies_with_massless_rotations():
    model = structure(LINE, [beams([(0, 1, 2)], density=7800.0)], [0, 2], {1: 50.0})
    mass = 50 + 7800 * AREA * L / 2
    assert_close(
        solve(model, 3).modes.omega ** 2 * mass, [3 * E * I2 / L**3, 3 * E * I3 / L**3, E * AREA / L]
    )


def test_hinge_makes_a_propped_cantilever_under_gravity():
    w = 80.0 * AREA
    beam = beams([(0, 1, 2)], weight=80.0, factors=case_a(3, r1=-1), released=releases("000000 000001"))
    forces = static(structure(LINE, [beam], [0, 1, 2], loads={})).groups[0].values[0]
    assert_close(forces, [0, 5 * w * L / 8, 0, 0, 0, w * L**2 / 8, 0, 3 * w * L / 8, 0, 0, 0, 0])


@pytest.mark.parametrize(("axis", "inertia"), [(1, I3), (2, I2)])
def test_cantilever_under_its_own_weight(axis, inertia):
    case = static(cantilever([0] * 6, weight=80.0, factors=case_a(3, **{f"r{axis}": 1})))
    assert case.displacements.values[1, axis] == pytest.approx(80 * AREA * L**4 / (8 * E * inertia))
    assert not case.groups[0].shown[0, 6:].any()


def test_fixed_end_set_for_a_central_load():
    held = np.array([[0, P / 2, 0, 0, 0, P * L / 8, 0, P / 2, 0, 0, 0, -P * L / 8]])
    case = static(cantilever([0] * 6, fixed_end_sets=held, fixed_end_set=np.array([[0, -1, -1, -1]])))
    assert case.displacements.values[1, 1] == pytest.approx(-5 * P * L**3 / (48 * E * I3))
    assert_close(case.groups[0].values[0], [0, P, 0, 0, 0, P * L / 2, *[0] * 6])


def test_hinge_between_two_cantilevers():
    xyz = [(0, 0, 0), (L, 0, 0), (2 * L, 0, 0), (0, 1, 0)]
    pair = beams([(0, 1, 3), (1, 2, 3)], released=releases("000000 000001", "000001 000000"))
    result = solve(structure(xyz, [pair], [0, 2, 3], loads={1: [0, P, 0, 0, 0, 0]}))
    assert result.cases[0].displacements.values[1, 1] == pytest.approx(P * L**3 / (6 * E * I3))
    assert result.held == ((2, "RZ"),)


def test_releases_that_drop_a_members_own_load_are_refused():
    beam = beams([(0, 1, 2)], weight=80.0, factors=case_a(3, r0=1), released=releases("100000 100000"))
    with pytest.raises(SolveError, match="beam 1 is a mechanism"):
        static(structure(LINE, [beam], [0, 1, 2], loads={}))


@pytest.mark.parametrize("turn", [np.eye(3), TURN], ids=["along X", "skewed"])
def test_no_torsional_stiffness(turn):
    result = solve(cantilever([0, P, 0, 0, 0, 0], turn, section=(AREA, 0, 0, 0, I2, I3)))
    tip = (result.cases[0].displacements.values[1].reshape(2, 3) @ turn).ravel()
    assert_close(tip, [0, P * L**3 / (3 * E * I3), 0, 0, 0, P * L**2 / (2 * E * I3)])
    assert [node for node, _ in result.held] == [2]
    with pytest.raises(SolveError, match="nothing resists the load on node 2, freedom R"):
        static(cantilever([0, 0, 0, P, 0, 0], turn, section=(AREA, 0, 0, 0, I2, I3)))


def test_two_bar_truss():
    model = structure(
        [(0, 0, 0), (8, 0, 0), (4, 3, 0)], [trusses([(0, 2), (1, 2)])], [0, 1], loads={2: [0, -P, 0, 0, 0, 0]}
    )
    case = static(model)
    assert_close(case.groups[0].values, [[-P / 1.2, -P / 1.2 / AREA]] * 2)
    assert case.displacements.values[2, 1] == pytest.approx(-P * 5 / (2 * E * AREA * 0.6**2))


def test_heated_truss_held_and_free():
    bar = trusses([(0, 1)], factors=case_a(4, r3=1), stress_free_temperature=np.array([20.0]))
    held = static(structure(LINE[:2], [bar], [0, 1], loads={}, temperature=120.0))
    assert_close(held.groups[0].values, [[-E * AREA * 1e-3, -E * 1e-3]])
    free = static(
        structure(LINE[:2] @ TURN.T, [bar], {0: "111111", 1: "011111"}, loads={}, temperature=120.0)
    )
    assert free.displacements.values[1, 0] * TURN[0, 0] == pytest.approx(1e-3 * L)
    assert not free.groups[0].shown.any()


def test_hanging_truss():
    case = static(
        structure(LINE[:2], [trusses([(0, 1)], weight=80.0, factors=case_a(4, r0=1))], [0], loads={})
    )
    assert case.displacements.values[1, 0] == pytest.approx(80 * L**2 / (2 * E))
    assert case.reactions.values[0, 0] == pytest.approx(-80 * AREA * L)


@pytest.mark.parametrize("turn", [np.eye(3), TURN], ids=["along X", "skewed"])
@pytest.mark.parametrize("k", [1e5, 1e20])
def test_spring_under_a_cantilever_with_a_load_and_a_settlement(turn, k):
    own, settlement = 3 * E * I3 / L**3, 0.01
    prop = springs([(1, 3)], k, imposed=np.array([[settlement, 0.0]]), factors=case_a(1, r0=1))
    xyz = np.vstack([LINE, (L, -1, 0)]) @ turn.T
    case = static(
        structure(xyz, [beams([(0, 1, 2)]), prop], [0, 2, 3], loads={1: [*turn @ [0, P, P], 0, 0, 0]})
    )
    tip = (P + k * settlement) / (own + k)
    assert_close(case.displacements.values[1, :3] @ turn, [0, tip, P * L**3 / (3 * E * I2)])
    assert_close(case.groups[1].values, [[P - own * tip, 0]])
    assert_close(case.reactions.values[1, :3] @ turn, [0, own * tip - P, 0])
    assert case.imbalance < 1e-12


def test_stiff_springs_in_one_skewed_line_share_their_load():
    xyz = np.vstack([LINE, (L, -1, 0), (L, 7, 0)]) @ TURN.T
    props = springs([(1, 3), (1, 4)], [1e20, 3e20])
    case = static(
        structure(xyz, [beams([(0, 1, 2)]), props], [0, 2, 3, 4], loads={1: [*TURN @ [0, P, P], 0, 0, 0]})
    )
    assert_close(case.groups[1].values[:, 0], [P / 4, -3 * P / 4])
    assert_close(case.displacements.values[1, :3] @ TURN, [0, 0, P * L**3 / (3 * E * I2)])


def test_rotational_spring_with_its_axis_from_four_nodes():
    spring = springs([(0, 0)], 1e6, acts=(False, True), nodes=np.array([[0, 0, 1, 0, 2]]))
    case = static(
        structure(
            LINE, [beams([(0, 1, 2)]), spring], {0: "111110", 2: "111111"}, loads={1: [0, P, 0, 0, 0, 0]}
        )
    )
    assert case.displacements.values[1, 1] == pytest.approx(P * L**3 / (3 * E * I3) + P * L**2 / 1e6)
    assert_close(case.groups[1].values, [[0, P * L]])


def slaved_floor(master_at, mass_on_corners=100.0):
    """Four columns under a rigid floor, with their tops held against tilting."""
    corners = [(x, y) for x in (-2, 2) for y in (-3, 3)]
    xyz = [(x, y, z) for z in (0, L) for x, y in corners] + [(*master_at, L), (50, 0, 0)]
    columns = beams([(at, at + 4, 9) for at in range(4)], (AREA, 0, 0, J, I3, I3))
    fixed = dict.fromkeys((0, 1, 2, 3, 9), "111111") | dict.fromkeys((4, 5, 6, 7, 8), "001110")
    masses = dict.fromkeys(range(4, 8), mass_on_corners)
    return structure(xyz, [columns], fixed, masses, slaves=dict.fromkeys(range(4, 8), (8, "110001")))


@pytest.mark.parametrize("master_at", [(0, 0), (7, -5)])
def test_slaved_floor_counts_its_mass_once(master_at):
    modes, k = solve(slaved_floor(master_at), 3).modes, 12 * E * I3 / L**3
    assert_close(modes.omega**2, [k / 100, k / 100, (13 * k + G * J / L) / (13 * 100)])
    assert_close(modes.free_mass, [400, 400, 0])
    assert_close(modes.effective_mass, [[400, 0, 0], [0, 400, 0], [0, 0, 0]])


def test_one_slaved_mass_gives_only_the_modes_that_it_has():
    model = slaved_floor((0, 0))
    model.masses[5:] = 0
    assert len(solve(model, 3).modes.omega) == 2


@pytest.mark.parametrize("times", [1.0, 1e12])
def test_a_member_within_a_rigid_body_changes_nothing(times):
    xyz, load = [(0, 0, 0), (L, 0, 0), (0, 1, 0), (L + 0.3, 1.3, 0.7)], {3: [P, 2 * P, -P, 0, 0, 0]}
    column, link = beams([(0, 1, 2)]), beams([(1, 3, 0)], np.array([AREA, 0, 0, J, I2, I3]) * times)
    bare, linked = (
        solve(structure(xyz, groups, [0, 2], {3: 100.0}, load, {3: (1, "111111")}), 3)
        for groups in ([column], [column, link])
    )
    assert_close(linked.frequency_hz, bare.frequency_hz, 1e-12)
    assert_close(linked.cases[0].groups[0].values, bare.cases[0].groups[0].values, 1e-12)
    assert not linked.cases[0].groups[1].values.any()


@pytest.mark.parametrize("seed", range(8))
def test_bars_in_a_rigid_floor_do_not_hide_its_free_twist(seed):
    corners = np.column_stack([np.random.default_rng(seed).uniform(-4, 4, (3, 2)), np.full(3, L)])
    groups = [beams([(0, 1, 2)], (AREA, 0, 0, 0, I2, I3)), trusses([(3, 4), (4, 5), (5, 3)])]
    on_floor = dict.fromkeys((3, 4, 5), (1, "111111"))
    model = structure(
        [(0, 0, 0), (0, 0, L), (1, 0, 0), *corners],
        groups,
        [0, 2],
        dict.fromkeys(on_floor, 100.0),
        slaves=on_floor,
    )
    with pytest.raises(SolveError, match=r"mechanism.*node 2, freedom RZ"):
        solve(model, 3)


@pytest.mark.parametrize("end", [(2, 7, 0), (2.2, 3.1, 0), (1, 3, 0), (7, 3, 0)])
def test_a_bar_in_line_with_a_skewed_spring_is_a_mechanism(end):
    model = structure(
        [(0, 0, 0), end], [trusses([(0, 1)]), springs([(1, 0)], 1e7)], {0: "111111", 1: "001111"}, {1: 10.0}
    )
    with pytest.raises(SolveError, match=r"mechanism.*node 2"):
        solve(model, 1)


@pytest.mark.parametrize("k", [1e3, 1e10])
@pytest.mark.parametrize("offset", [1e-6, 1e-10])
def test_nearly_parallel_springs_act_as_one(k, offset):
    xyz = np.vstack([LINE, (L, -1, 0), (L, 1, offset)]) @ TURN.T
    case = static(
        structure(
            xyz,
            [beams([(0, 1, 2)]), springs([(1, 3), (1, 4)], k)],
            [0, 2, 3, 4],
            loads={1: [*TURN @ [0, P, 0], 0, 0, 0]},
        )
    )
    assert (case.displacements.values[1, :3] @ TURN)[1] == pytest.approx(
        P / (2 * k + 3 * E * I3 / L**3), rel=1e-7
    )


def test_redundant_stiff_springs_that_move_as_one_take_no_force():
    grounds = np.array([(-1, -2, -0.3), (1, -2.2, 0.7), (0.4, 0.3, -1), (1.3, 0.9, 0.2)])
    imposed = np.column_stack([-grounds @ [0.5, 0.4, 0.3] / np.linalg.norm(grounds, axis=1), np.zeros(4)])
    props = springs([(0, at) for at in range(3, 7)], 1e20, imposed=imposed, factors=case_a(1, r0=1))
    fixed = {0: "000111"} | dict.fromkeys(range(2, 7), "111111")
    result = solve(structure([*LINE, *grounds], [beams([(0, 1, 2)]), props], fixed, loads={}))
    assert_close(result.cases[0].displacements.values[1], [0.5, 0.4, 0.3, 0, 0, 0])
    assert not any(table.shown.any() for table in result.cases[0].groups)
    assert not result.diagnostics


def test_a_spring_alone_follows_its_ground_with_no_force_or_warning():
    prop = springs([(1, 0)], 3e7, imposed=np.array([[0.1, 0.0]]), factors=case_a(1, r0=1))
    result = solve(structure([(0, 0, 0), (1, 2, 3)], [prop], [0], loads={}))
    assert np.linalg.norm(result.cases[0].displacements.values[1]) == pytest.approx(0.1)
    assert (result.cases[0].groups[0].shown.any(), result.diagnostics) == (False, ())


def test_a_hot_stiff_bar_elsewhere_does_not_turn_real_forces_to_zero():
    bar = trusses([(2, 3)], factors=case_a(4, r3=1), materials=np.array([[1e6 * E, 1e-5, 0, AREA, 0]]))
    model = structure(
        [*LINE, (0, 2, 0)],
        [beams([(0, 1, 2)]), bar],
        [0, 2],
        loads={1: [0, P, 0, 0, 0, 0]},
        temperature=100.0,
    )
    assert_close(static(model).groups[0].shown[0, :6], [0, -P, 0, 0, 0, -P * L])


def test_heat_between_anchors_moves_nothing():
    bars = trusses([(0, 1), (1, 2)], factors=case_a(4, r3=1))
    model = structure(np.outer([0, 1, 2.3], TURN[0]), [bars], [0, 2], loads={}, temperature=100.0)
    assert not static(model).displacements.shown.any()


def test_a_case_with_no_load_earns_a_warning():
    assert [d.code for d in solve(cantilever([0] * 6)).diagnostics] == ["W406"]
