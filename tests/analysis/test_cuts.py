"""Cuts, drifts and storeys against statics, and against figures computed apart from the program."""

from dataclasses import replace

import numpy as np
import pytest
import solid_builders
from builders import (
    SPECTRUM,
    E,
    assert_close,
    beams,
    case_a,
    codes,
    five_storeys,
    flat,
    frame,
    pipes,
    problem,
    solve,
    springs,
    structure,
    trusses,
)
from surface_models import membranes, mesh, planes, shells

from gemini_rsa.analysis.run import check
from gemini_rsa.elements.surfaces.plane import Idealisation
from gemini_rsa.model.cuts import Cut, Drift, Storeys
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import CQC, METHODS, DesignRequest, ModalRule, Residual

X, Y, Z = range(3)
ORIGIN = (0.0, 0.0, 0.0)
BASE = Cut("base", Z, 0.0, about=ORIGIN)
LOAD = np.array([300.0, -200.0, 500.0, 70.0, 110.0, -130.0])


def cut_of(model, cut):
    return solve(model, cuts=(cut,)).cases[0].table("cuts").values[0]


def holding(load, at, about=ORIGIN):
    """What balances a load of six values at a point."""
    return -np.r_[load[:3], load[3:] + np.cross(np.subtract(at, about), load[:3])]


def refusal(model, **options):
    with pytest.raises(InputError) as raised:
        check(problem(model, **options))
    return raised.value.diagnostics[0]


FLOORS = Storeys(tuple(144.0 * n for n in range(6)))
SHEARS = [66.4635, 56.8947, 49.8508, 42.5451, 29.3161]
MOMENTS = 12 * np.array([2571.15, 1932.03, 1368.10, 840.886, 351.793])
DRIFTS = np.array([2.10728, 1.80389, 1.58056, 1.34893, 0.92949])


def test_the_five_storey_frame_by_cuts_and_drifts():
    result = five_storeys(
        cuts=tuple(Cut(f"c{n}", Z, 144.0 * n) for n in range(5)),
        drifts=tuple(Drift(f"d{n}", n + 2, n + 1) for n in range(5)),
    )
    case = result.cases[-1]
    assert result.modes.period == pytest.approx([2.00067, 0.68540, 0.43479, 0.33845, 0.29675], abs=6e-6)
    assert case.table("cuts").values[:, 0] == pytest.approx(SHEARS, rel=4e-6)
    assert case.table("cuts").values[:, 4] == pytest.approx(MOMENTS, rel=4e-6)
    assert case.table("drifts").values[:, 0] == pytest.approx(DRIFTS, abs=6e-6)
    subtracted = np.diff(case.displacements.values[:6, 0])
    assert subtracted == pytest.approx([2.10728, 1.71710, 1.35520, 1.01422, 0.59956], abs=6e-6)


def test_the_five_storey_frame_by_storeys():
    result = five_storeys(storeys=FLOORS)
    forces, drifts = result.cases[-1].table("storeys"), result.cases[-1].table("storey_drifts")
    assert forces.values[:, 0] == pytest.approx(SHEARS, rel=4e-6)
    assert forces.values[:, 4] == pytest.approx(MOMENTS, rel=4e-6)
    assert drifts.values[:, 0] == pytest.approx(DRIFTS, abs=6e-6)
    assert drifts.values[:, drifts.columns.index("ratio_x")] == pytest.approx(DRIFTS / 144, rel=6e-6)
    assert drifts.between[:, 0].tolist() == ["2-1", "3-2", "4-3", "5-4", "6-5"]
    assert not [code for code in codes(result) if code.startswith("W45")]


def test_floors_that_are_held_against_rocking_are_warned_of():
    result = five_storeys(rocks=False, storeys=FLOORS)
    assert result.cases[-1].table("storeys").values[:, 4] == pytest.approx(72 * np.array(SHEARS), rel=4e-6)
    assert "W454" in codes(result)


def pipe_run():
    xyz = [(0, 0, 0), (0, 0, 2), (0, 0, 4), (3, 0, 4), (3, 2, 4), (3, 2, 0)]
    group = pipes([(n, n + 1) for n in range(5)], 400.0, 40.0, factors=case_a(5, r0=0.3, r2=-1, r3=1))
    return structure(xyz, [group], [0, 5], loads={3: LOAD}, temperature=80.0)


def folded_wall(triangles=False):
    xyz, corners, grid = mesh(lambda u, v: (4 * u, 3 * abs(u - 0.5), 6 * v), 4, 4, triangles)
    loads = {"gravity": (2, 0, -9.8)}
    group = shells(corners, density=2400.0, loads=loads)
    return structure(xyz, [group], grid[:, 0].tolist(), loads={int(grid[0, -1]): LOAD * [1, 1, 1, 0, 0, 0]})


def flat_wall():
    xyz, corners, grid = mesh(lambda u, v: (0, 4 * u, 6 * v), 3, 3)
    group = membranes(corners, material=(24000, 2400, 0), loads={"gravity": (0, 0.2, -1)})
    fixed = dict.fromkeys(range(len(xyz)), "100111") | dict.fromkeys(grid[:, 0].tolist(), "111111")
    return structure(xyz, [group], fixed, loads={})


def tower(kind):
    xyz, group = solid_builders.mesh(kind, *solid_builders.block((2, 3, 6), (1, 2, 2)))
    group = solid_builders.factors(group, gravity_X=0.3, gravity_Z=-1)
    return structure(xyz, [group], np.flatnonzero(xyz[:, 2] == 0).tolist(), loads={})


def on_springs():
    """A pipe whose foot is held by springs alone."""
    xyz = [(0, 0, 0), (0, 0, 2), (3, 0, 4), *-np.eye(3)]
    mounts = springs([(0, 3), (0, 4), (0, 5)], [1e7, 2e7, 1e20], acts=(True, True))
    return structure(xyz, [pipes([(0, 1), (1, 2)]), mounts], [3, 4, 5], {1: 50.0, 2: 80.0}, {2: LOAD})


MODELS = {
    "springs": on_springs,
    "frame": lambda: frame(2, 1, 3),
    "pipes": pipe_run,
    "shells": folded_wall,
    "triangles": lambda: folded_wall(True),
    "membranes": flat_wall,
    "bricks": lambda: tower("brick"),
    "solids": lambda: tower("mixed"),
}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("rules", [{}, CQC | {"spatial": "100-40-40"}, {"modal": ModalRule.GROUPING}])
def test_a_cut_at_the_supports_is_the_base_shear(name, rules):
    directions = (0, 1, 1) if name == "membranes" else (1, 1, 1)
    result = solve(MODELS[name](), 6, [SPECTRUM], directions, cuts=(BASE,), signed=True, **rules)
    for case in (*result.cases, *result.signed):
        scale = np.abs(result.cases[-1].base_shear).max() + np.abs(case.base_shear).max()
        assert case.table("cuts").values[0] == pytest.approx(case.base_shear, abs=1e-7 * scale)


def test_a_cut_has_the_residual_but_for_the_mass_on_the_supports():
    model = frame(1, 1, 2)
    model.masses[0, :3] = 5000.0
    rules = {"residual": Residual.MISSING_MASS, "signed": True}
    result = solve(model, 2, [SPECTRUM], (1, 0, 0), cuts=(BASE,), zpa=(3.0, 3.0, 3.0), **rules)
    (residual,) = (case for case in result.signed if case.kind == "residual")
    lumped = residual.base_shear - residual.table("cuts").values[0]
    assert np.abs(lumped) == pytest.approx([5000 * 3.0, 0, 0, 0, 0, 0], abs=1e-6)


def test_a_cut_has_the_anchor_movements():
    model = structure(
        [(0, 0, 0), (0, 0, 2), (0, 0, 4)], [trusses([(0, 1), (1, 2)])], [0, 2], {1: [0, 0, 1, 0, 0, 0]}
    )
    groups = [
        SupportGroup("a", (), (0,), (0, 0, 1), ORIGIN),
        SupportGroup("b", (), (2,), (0, 0, 1), (0, 0, 1e-3)),
    ]
    case = solve(model, 1, [flat(1e-9)], groups=groups, cuts=(BASE,), drifts=(Drift("d", 3, 2),)).cases[-1]
    assert case.table("cuts").values[0, 2] == pytest.approx(E * 0.01 * 1e-3 / 4)
    assert case.table("drifts").values[0, 2] == pytest.approx(0.5e-3)


def column(loads, slaves=None, weight=0.0, joined=((0, 1), (1, 2), (2, 3)), extra=()):
    """Nodes 0 to 3 at z = 0, 2, 4 and 6, node 4 for a direction, and any more."""
    xyz = [(0, 0, 0), (0, 0, 2), (0, 0, 4), (0, 0, 6), (9, 0, 0), *extra]
    group = beams([(i, j, 4) for i, j in joined], weight=weight, factors=case_a(3, r2=-1))
    return structure(xyz, [group], [0, 4], loads=loads, slaves=slaves)


def test_loads_on_the_plane_stay_out_and_those_of_the_cut_elements_count():
    model = column({1: 7 * LOAD, 3: LOAD}, weight=1e4)
    expected = holding(LOAD, (0, 0, 6), (0, 0, 2)) + np.array([0, 0, 1e4 * 0.01 * 4, 0, 0, 0])
    for position in (2.0, 3.0):  # either way the nodes are those at 2
        assert_close(cut_of(model, Cut("c", Z, position)), expected)
    about = (1.0, -2.0, 3.0)
    assert_close(cut_of(column({3: LOAD}), Cut("c", Z, 3.0, about=about)), holding(LOAD, (0, 0, 6), about))


def test_thermal_strain_gives_a_force_only_where_it_is_held():
    bars = trusses([(0, 1), (1, 2)], factors=case_a(4, r3=1))
    xyz, cut = [(0, 0, 0), (1, 0, 0), (2, 0, 0)], Cut("c", X, 1.0)
    held = structure(xyz, [bars], [0, 2], loads={}, temperature=50.0)
    assert_close(cut_of(held, cut), [E * 0.01 * 1e-5 * 50, 0, 0, 0, 0, 0])
    free = structure(xyz, [bars], [0], loads={}, temperature=50.0)
    assert not solve(free, cuts=(cut,)).cases[0].table("cuts").shown.any()


@pytest.mark.parametrize("slaves", [{2: (1, "111111")}, {1: (2, "111111")}])
@pytest.mark.parametrize("joined", [((0, 1), (2, 3)), ((0, 1), (1, 2), (2, 3))])
def test_a_rigid_link_across_the_plane_is_counted(slaves, joined):
    model = column({1: 5 * LOAD, 2: 2 * LOAD, 3: LOAD}, slaves, joined=joined)
    expected = holding(LOAD, (0, 0, 6)) + holding(2 * LOAD, (0, 0, 4))
    assert_close(cut_of(model, Cut("c", Z, 3.0, about=ORIGIN)), expected)


@pytest.mark.parametrize("slaves", [{2: (1, "110001")}, {1: (2, "110001")}, {5: (1, "111111")}])
def test_a_cut_through_links_and_springs_balances_what_is_beyond_it(slaves):
    """Some freedoms only are slaved, and the slaves have masses, springs and elements with weight."""
    model = column({2: LOAD, 5: LOAD}, slaves, 1e4, ((0, 1), (1, 2), (2, 3), (5, 3)), [(1, 2, 5)])
    model = replace(model, groups=(*model.groups, springs([(1, 4), (2, 4), (5, 4)], 1e6)))
    model.masses[[1, 2, 3, 5], :3] = 100.0
    rules = {"residual": Residual.MISSING_MASS, "signed": True}
    result = solve(model, 3, [SPECTRUM], cuts=(Cut("c", Z, 3.0, about=ORIGIN),), **rules)
    xyz, beyond = model.nodes.xyz, (2, 3, 5)
    for case in (result.cases[0], *result.signed):
        loads = np.zeros((6, 6))
        loads[case.reactions.ids - 1] = case.reactions.values
        if case.kind == "static":
            loads[[2, 5]] += LOAD
            loads[2, 2] -= 100.0 * 4
            loads[[3, 5], 2] -= 100.0 * np.sqrt(6) / 2
        else:
            loads += model.masses * case.accelerations.values
        expected = sum(holding(loads[node], xyz[node]) for node in beyond)
        assert_close(case.table("cuts").values[0], expected, 1e-7)


def rigid_floors(lift=0.0):
    """A frame of two storeys whose floors follow masters, which take a load each."""
    old = frame(1, 1, 2)
    slaves = {node: (13 + (node - 4) // 4, "110001") for node in range(4, 12)}
    fixed = dict.fromkeys([0, 1, 2, 3, 12], "111111") | dict.fromkeys([13, 14], "001110")
    load = LOAD * [1, 1, 0, 0, 0, 1]
    xyz = [*old.nodes.xyz, (1, 1, 3 + lift), (1, 1, 6)]
    return structure(xyz, old.groups, fixed, loads={13: 3 * load, 14: load}, slaves=slaves), load


def test_storeys_of_rigid_floors():
    model, load = rigid_floors()
    result = solve(model, storeys=Storeys((0.0, 3.0, 6.0)))
    first = holding(load, (1, 1, 6), (2.5, 2, 0)) + holding(3 * load, (1, 1, 3), (2.5, 2, 0))
    assert_close(result.cases[0].table("storeys").values, [first, holding(load, (1, 1, 6), (2.5, 2, 3))])
    assert not codes(result)
    about = solve(model, storeys=Storeys((0.0, 3.0, 6.0), (1.0, 1.0, 99.0))).cases[0].table("storeys")
    assert_close(about.values[1], holding(load, (1, 1, 6), (1, 1, 3)))


def test_a_master_above_its_floor_is_warned_of_and_cannot_be_halved():
    model, load = rigid_floors(lift=0.2)
    assert "W453" in codes(check(problem(model, storeys=Storeys((0.0, 3.0, 6.0)))))
    assert refusal(model, cuts=(Cut("c", Z, 3.0, within=(0, 0, 0, 4, 0, 9)),)).code == "E451"
    assert_close(cut_of(model, Cut("c", Z, 3.0, groups=(1,), about=ORIGIN)), holding(load, (1, 1, 6)))


def test_a_plane_takes_nodes_within_rounding_and_warns_of_a_near_miss():
    model = column({1: LOAD, 3: LOAD})
    for position, loads, warnings in ((1.9995, 1, []), (1.99, 2, ["W450"]), (1.5, 2, [])):
        result = solve(model, cuts=(Cut("c", Z, position),))
        assert result.cases[0].table("cuts").values[0, 0] == pytest.approx(-loads * LOAD[0])
        assert codes(result) == warnings


@pytest.mark.parametrize("triangles", [False, True])
def test_walls_that_share_an_edge_add_up_to_the_whole(triangles):
    xyz, corners, grid = mesh(
        lambda u, v: (np.maximum(8 * u - 4, 0), np.maximum(4 - 8 * u, 0), 6 * v), 8, 3, triangles
    )
    model = structure(xyz, [shells(corners)], grid[:, 0].tolist(), loads={int(grid[4, -1]): LOAD})
    boxes = [(), (0, 4, 0, 0, 2, 2), (0, 0, 0, 4, 0, 6), (-0.2, 4.2, -0.2, 0.2, 1.9, 2.1)]
    result = solve(model, cuts=tuple(Cut(str(n), Z, 2.0, box, about=ORIGIN) for n, box in enumerate(boxes)))
    whole, along_x, along_y, with_margin = result.cases[0].table("cuts").values
    assert_close(whole, holding(LOAD, (0, 0, 6)), 1e-8)
    assert_close(along_x + along_y, whole)
    assert_close(with_margin, along_x)
    assert [cut.element_count // (1 + triangles) for cut in result.cuts] == [8, 4, 4, 4]
    assert not codes(result)
    assert codes(check(problem(model, cuts=(Cut("c", Z, 2.0, (0, 2.5, 0, 0, 0, 6)),)))) == ["W451"]


@pytest.mark.parametrize(
    ("cut", "code"),
    [
        (Cut("c", Z, 6.0), "E450"),
        (Cut("c", Z, -1.0), "E450"),
        (Cut("c", X, 4.0), "E450"),  # only the node that gives a direction is beyond it
        (Cut("c", Z, 1.0, within=(1, 2, 1, 2, 0, 9)), "E450"),
        (Cut("c", Z, 1.0, groups=(2,)), "E452"),
    ],
)
def test_a_cut_that_meets_nothing_is_refused(cut, code):
    assert refusal(column({3: LOAD}), cuts=(cut,)).code == code


def test_a_body_of_revolution_has_only_its_axial_force():
    xyz, corners, grid = mesh(lambda u, v: (0, 1 + u, 4 * v), 2, 2)
    fixed = dict.fromkeys(range(len(xyz)), "100111") | dict.fromkeys(grid[:, 0].tolist(), "111111")
    model = structure(
        xyz,
        [planes(corners, Idealisation.AXISYMMETRIC)],
        fixed,
        loads={int(grid[1, -1]): [0, 40, -90, 0, 0, 0]},
    )
    assert_close(cut_of(model, Cut("c", Z, 2.0)), [0, 0, 90, 0, 0, 0])
    assert refusal(model, cuts=(Cut("c", Y, 1.5),)).code == "E452"


def test_the_largest_drift_is_taken_after_the_pairs_are_combined():
    model = frame(1, 1, 2)
    model.masses[[4, 8], :3] *= 6
    drifts = tuple(Drift(str(node), node + 4, node) for node in range(1, 9))
    case = solve(
        model, 8, [SPECTRUM], drifts=drifts, storeys=Storeys((0.0, 3.0, 6.0)), **METHODS["rg1.92-a"]
    ).cases[-1]
    each = case.table("drifts").values[:, :3].reshape(2, 4, 3)
    assert np.ptp(each[1, :, 0]) > 0.1 * each[1, :, 0].max()
    assert_close(case.table("storey_drifts").values[:, :3], each.max(axis=1))


def test_sticks_on_one_axis_keep_their_own_drifts():
    joined = ((0, 1), (1, 2), (0, 5), (5, 6))
    push = np.array([1000.0, 0, 0, 0, 0, 0])
    model = column({2: push, 6: -2 * push}, joined=joined, extra=[(0, 0, 2), (0, 0, 4)])
    case = solve(model, storeys=Storeys((0.0, 2.0, 4.0))).cases[0]
    ux = case.displacements.values[:, 0]
    assert_close(case.table("storey_drifts").values[:, 0], [ux[5], ux[6] - ux[5]])


def test_a_storey_with_no_nodes_above_each_other_has_no_drift():
    result = solve(column({3: LOAD}), storeys=Storeys((0.0, 2.0, 5.0)))
    assert codes(result) == ["W452"]
    assert result.cases[0].table("storey_drifts").ids.tolist() == [1]
    assert result.cases[0].table("storeys").ids.tolist() == [1, 2]


def test_storeys_doubt_a_default_vertical():
    assert "W420" in codes(
        check(problem(replace(pipe_run(), groups=(pipes([(0, 1), (1, 2)]),)), storeys=Storeys((0, 2))))
    )


def test_a_drift_needs_nodes_that_move_or_are_fixed():
    model = column({3: LOAD}, extra=[(5, 5, 5)])
    assert [refusal(model, drifts=(Drift("d", node, 1),)).code for node in (6, 7)] == ["E452", "E452"]


def test_design_sets_of_cuts():
    cuts = (BASE, Cut("upper", Z, 2.0))
    request = DesignRequest(0, (), ("fx", "my"), 1, True, kind="cuts", names=("upper", "base"))
    result = solve(pipe_run(), 4, [SPECTRUM], cuts=cuts, design=(request,), spatial="100-40-40")
    (design,), (static, seismic) = (
        result.design,
        (case.table("cuts").values[::-1, [0, 4]] for case in result.cases),
    )
    assert_close(design.sets.max(axis=1), static + seismic)
    assert_close(design.permutations.max(axis=1), seismic)
