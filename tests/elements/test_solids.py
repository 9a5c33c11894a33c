"""Bricks and solids: patch tests, rigid-body modes, and results that depend on no axes and no numbering."""

from dataclasses import replace

import numpy as np
import pytest
from builders import (
    AREA,
    I3,
    NU,
    SPECTRUM,
    E,
    assert_close,
    beams,
    solve,
    springs,
    static,
    structure,
    trusses,
)
from scipy.spatial.transform import Rotation
from solid_builders import (
    CUBE,
    DENSITY,
    EDGES,
    KINDS,
    PATCH,
    alone,
    as_wedges,
    at_every_point,
    block,
    bricks,
    factors,
    mesh,
    on_rollers,
    solids,
    with_edge_nodes,
)

from gemini_rsa.elements.solids.distortion import wrongly_repeated
from gemini_rsa.elements.solids.elasticity import principal_stresses
from gemini_rsa.model.structure import NONE
from gemini_rsa.solver.assembly import sum_elements

TURN = Rotation.from_rotvec([0.4, -0.9, 0.7]).as_matrix()
SHAPES = {
    "hexahedron": [0, 1, 2, 3, 4, 5, 6, 7],
    "seven corners": [0, 1, 2, 3, 4, 5, 6, 6],
    "wedge": [0, 1, 2, 2, 4, 5, 6, 6],
    "lying wedge": [0, 1, 2, 3, 4, 5, 5, 4],
    "pyramid": [0, 1, 2, 3, 4, 4, 4, 4],
    "tetrahedron": [0, 1, 2, 2, 4, 4, 4, 4],
}


def tensors(stresses):
    return stresses[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def jostled(xyz, size, seed=1):
    """With the nodes inside the unit cube moved a little, which curves any edge that has one."""
    inside = ((xyz > 0) & (xyz < 1)).all(axis=1, keepdims=True)
    return xyz + inside * np.random.default_rng(seed).uniform(-size, size, xyz.shape)


def patch_stresses(xyz, group, field):
    """With `field` imposed on the faces of the unit cube, and the nodes inside it left free."""
    sums = sum_elements(structure(xyz, [group], []), np.zeros((len(xyz), 3)))
    moved = np.hstack([field(xyz), np.zeros_like(xyz)]).ravel()
    free = np.outer(((xyz > 0) & (xyz < 1)).all(axis=1), [1, 1, 1, 0, 0, 0]).ravel() > 0
    K = sums.stiffness.toarray()
    moved[free] = np.linalg.solve(K[np.ix_(free, free)], -K[np.ix_(free, ~free)] @ moved[~free])
    recovery = sums.recoveries[0]
    return np.einsum("pcd,pd->pc", recovery.matrix, moved[recovery.dofs])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("patch", ["published", "wedges"])
def test_the_patch_test(kind, patch):
    xyz, corners = PATCH if patch == "published" else block((1, 1, 1), (2, 2, 2))
    xyz, group = mesh(kind, xyz, corners if patch == "published" else as_wedges(corners), modulus=1e6)
    xyz = xyz if (patch, kind) == ("published", "brick") else jostled(xyz, 0.01)
    stresses = patch_stresses(xyz, at_every_point(group), lambda x: 0.0005 * x @ (1 + np.eye(3)))
    assert len(stresses) > len(group)
    assert_close(stresses, np.tile([2000, 2000, 2000, 400, 400, 400], (len(stresses), 1)), 1e-9)


@pytest.mark.parametrize(("kind", "wedges"), [("brick", False), ("20", False), ("21", False), ("20", True)])
def test_pure_bending_is_exact(kind, wedges):
    xyz, corners = block((1, 1, 1), (2, 2, 2))
    xyz, group = mesh(kind, xyz, as_wedges(corners) if wedges else corners)

    def bent(at):
        x, y, z = at.T
        return np.column_stack([x * z, -NU * y * z, -(x**2 + NU * (z**2 - y**2)) / 2])

    top = {"stress_faces": np.tile([4, NONE], (8, 1))} if kind == "brick" else {}
    stresses = patch_stresses(xyz, replace(group, **top), bent)
    height = xyz[group.nodes[:, :8], 2].mean(axis=1)
    height = np.column_stack([height, height + 0.25]).ravel() if top else height
    assert_close(stresses, np.outer(E * height, np.eye(6)[0]), 1e-9)


def free_motions(xyz, group):
    """How many motions of the nodes of one element take no energy, having checked that the rigid ones take none."""
    stiffness = group.matrices(alone(xyz, group)).stiffness[0]
    joined = group.joined_nodes[0]
    for axis in np.eye(3):
        for motion in (np.tile(axis, len(joined)), np.cross(axis, xyz[joined]).ravel()):
            assert np.abs(stiffness @ motion).max() < 1e-13 * stiffness.max()
    values = np.linalg.eigvalsh(stiffness)
    return int((values < 1e-9 * values[-1]).sum()) - 3 * (len(joined) - len(set(joined)))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_an_element_has_six_rigid_motions_and_no_other_free_one(kind, shape):
    xyz, group = mesh(kind, CUBE, np.array([SHAPES[shape]]))
    assert not wrongly_repeated(group.nodes).any()
    assert free_motions(xyz, group) == 6
    assert free_motions(xyz + np.random.default_rng(2).uniform(-0.02, 0.02, xyz.shape), group) == 6


def test_no_mix_of_nodes_has_a_spurious_mode_or_a_negative_mass_at_order_2():
    xyz, full = with_edge_nodes(CUBE, np.arange(8)[None], centres=True)
    random = np.random.default_rng(3)
    for _ in range(40):
        group = solids(np.where((np.arange(21) < 8) | (random.random(21) < random.random()), full, NONE))
        mass = group.matrices(alone(xyz, group)).mass
        assert free_motions(xyz, group) == 6
        assert mass.min() > 0
        assert mass.sum() == pytest.approx(DENSITY)


def test_masses_of_twenty_nodes_are_those_of_hinton_rock_and_zienkiewicz():
    xyz, group = mesh("20", CUBE, np.arange(8)[None])
    assert_close(group.matrices(alone(xyz, group)).mass[0] / DENSITY, np.repeat([7, 16], [8, 12]) / 248)


def test_a_bricks_masses_keep_its_centre_of_mass():
    xyz = CUBE * np.where(CUBE[:, 2:], [1, 1, 3], [2, 2, 3])  # the frustum of a pyramid
    group = bricks([range(8)])
    mass = group.matrices(alone(xyz, group)).mass[0]
    assert mass.sum() == pytest.approx(7 * DENSITY)
    assert mass @ xyz[:, 2] / mass.sum() == pytest.approx(3 * (4 + 2 * 2 + 3) / (4 * 7))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("shape", "volume"), [("hexahedron", 1), ("wedge", 1 / 2), ("pyramid", 1 / 3), ("tetrahedron", 1 / 6)]
)
def test_volumes(kind, shape, volume):
    xyz, group = mesh(kind, CUBE * [2, 3, 4] + 1e6, np.array([SHAPES[shape]]))
    assert group.volumes(alone(xyz, group)) == pytest.approx([24 * volume])


@pytest.mark.parametrize("kind", ["brick", "8", "20"])
@pytest.mark.parametrize("wedges", [False, True])
def test_results_are_the_same_turned_in_space_and_renumbered(kind, wedges):
    xyz, corners = block((1, 1, 1), (2, 2, 2))
    random = np.random.default_rng(4)
    xyz = xyz * [1, 1.3, 2] + np.tile(random.uniform(-0.1, 0.1, (9, 1, 3)) * [1, 1, 0], (1, 3, 1)).reshape(
        27, 3
    )
    if wedges:
        corners = as_wedges(corners)
        first, third = corners[:, [0, 4]], corners[:, [2, 6]]
        renumbered = np.stack([third, first, corners[:, [1, 5]], corners[:, [1, 5]]], axis=2).reshape(-1, 8)
    else:
        xyz += (xyz[:, 2:] > 0) * random.uniform(-0.1, 0.1, xyz.shape)
        renumbered = corners[:, [1, 5, 6, 2, 0, 4, 7, 3]]

    def results(turn, corners):
        at, group = mesh(kind, xyz, corners)
        down = dict(zip(("gravity_X", "gravity_Y", "gravity_Z"), turn @ [0.3, 0.2, -1], strict=True))
        loads = {26: [*turn @ [1e5, -2e5, 3e4], 0, 0, 0]}
        group = factors(group, thermal=1e-3, **down)
        model = structure(at @ turn.T + 50, [group], np.flatnonzero(at[:, 2] == 0), loads=loads)
        model = replace(model, nodes=replace(model.nodes, temperature=at @ [10, 20, 30]))
        case = static(model)
        return (
            solve(model, 6).modes.omega,
            case.table("displacements").values[:27, :3] @ turn,
            turn.T @ tensors(case.table(group.kind, 1).values) @ turn,
            case.table(f"{group.kind}_principal", 1).values,
        )

    for ours, expected in zip(results(TURN, renumbered[::-1]), results(np.eye(3), corners), strict=True):
        assert_close(ours[::-1] if len(ours) == len(corners) else ours, expected, 1e-7)


def test_principal_and_von_mises_stresses():
    turned = TURN @ np.diag([-30.0, 50, 10]) @ TURN.T
    stresses = np.array([turned[[0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]], [0, 0, 0, 0, 7, 0]])
    assert_close(principal_stresses(stresses), [[50, 10, -30, 4800**0.5], [7, 0, -7, 7 * 3**0.5]])


def test_principal_stresses_are_given_in_static_cases_only():
    xyz, corners = block((1, 1, 3), (1, 1, 3))
    model = structure(xyz, [bricks(corners)], np.flatnonzero(xyz[:, 2] == 0), loads={3: [1, 0, 0, 0, 0, 0]})
    cases = solve(model, 3, [SPECTRUM]).cases
    has = {case.kind: "brick_principal" in [table.type.name for table in case.tables] for case in cases}
    assert has == {"static": True, "spectrum": False}


def test_an_orthotropic_material_in_turned_axes_at_its_temperature():
    cold = [0, 10, 20, 40, 0.1, 0.2, 0.3, 3, 5, 7, 1e-3, 2e-3, 3e-3]
    hot = [100, 6, 12, 24, 0.1, 0.2, 0.3, 3, 5, 7, 3e-3, 4e-3, 5e-3]
    xyz, group = mesh("8", CUBE, np.arange(8)[None], materials=(np.array([cold, hot]),))
    xyz = np.vstack([xyz, [0, 0, 0], 2 * TURN[0], TURN[0] + TURN[1]])
    group = factors(replace(group, axis_sets=np.array([[8, 9, 10]]), axis_set=np.array([0])), thermal=1)
    matrices = group.matrices(structure(xyz, [group], [], temperature=50.0).nodes)
    # At 50 degrees E is 8, 16 and 32. These are the strains, in the material's axes, under these stresses.
    stress = np.array([[1.0, 4, 6], [4, 2, 5], [6, 5, 3]])
    normal = [
        1 / 8 - 0.1 * 2 / 8 - 0.2 * 3 / 8,
        2 / 16 - 0.1 / 8 - 0.3 * 3 / 16,
        3 / 32 - 0.2 / 8 - 0.3 * 2 / 16,
    ]
    strain = np.array([[0, 4 / 3, 6 / 5], [4 / 3, 0, 5 / 7], [6 / 5, 5 / 7, 0]]) / 2 + np.diag(normal)
    strain += np.diag([2e-3, 3e-3, 4e-3]) * 50
    moved = xyz[group.joined_nodes[0]] @ TURN.T @ strain @ TURN
    found = matrices.recovery @ moved.ravel() + matrices.initial[:, :, 0]
    assert_close(tensors(found)[0], TURN.T @ stress @ TURN)


def test_stress_points_are_where_their_names_say():
    xyz, group = mesh("20", 2 * CUBE - 1, np.arange(8)[None])
    # The first place is at (−1, −1, 1), so r runs along −X and s along −Y.
    group = replace(group, point_sets=np.array([[26, 0, 6, 9, 18, 21, 20]]), point_set=np.array([0]))
    where = {"centre": (0, 0, 0), "corner1": (-1, -1, 1), "corner7": (1, 1, -1), "edge10": (1, 0, 1)}
    where |= {"edge19": (1, 1, 0), "face1": (-1, 0, 0), "face6": (0, 0, -1)}
    group = replace(group, materials=solids(group.nodes, 1.0, 0.0).materials)
    stresses = group.matrices(alone(xyz, group)).recovery @ (xyz[group.joined_nodes[0]] ** 2 / 2).ravel()
    assert group.result_points().name.tolist() == list(where)
    assert_close(stresses[:, :3], list(where.values()))


@pytest.mark.parametrize("kind", KINDS)
def test_cells_are_in_vtks_order(kind):
    xyz, group = mesh(kind, *block((1, 1, 1), (2, 1, 1)))
    (cells,) = group.cells()
    at = xyz[cells.nodes[0]]
    assert cells.shape.name == ("hexahedron20" if kind in ("20", "21") else "hexahedron")
    assert_close(at[:8], CUBE * [0.5, 1, 1])
    assert len(at) == 8 or np.allclose(at[8:], at[EDGES].mean(axis=1))


@pytest.mark.parametrize(
    "nodes",
    [
        [0, 1, 0, 3, 4, 5, 6, 7],
        [0, 1, 2, 3, 4, 5, 0, 7],
        [0, 0, 0, 3, 4, 5, 6, 7],
        [*range(8), 8, 8, *[NONE] * 11],
        [*range(8), 3, *[NONE] * 12],
        [*range(8), *[NONE] * 12, 2],
        [*SHAPES["wedge"], NONE, NONE, 9, *[NONE] * 10],
        [*SHAPES["wedge"], *[NONE] * 10, 9, NONE, NONE],
    ],
)
def test_repeats_that_are_no_collapse(nodes):
    assert wrongly_repeated(np.array([nodes])).all()


@pytest.mark.parametrize("kind", ["brick", "20"])
def test_a_beam_passes_its_moment_through_a_slaved_face(kind):
    xyz, group = mesh(kind, *block((0.3, 0.2, 2), (1, 1, 4)), poisson=0.0)
    top, moment = len(xyz), 1e3
    slaves = dict.fromkeys(np.flatnonzero(xyz[:, 2] == 2), (top, "111000"))
    model = structure(
        [*xyz, (0.15, 0.1, 2), (0.15, 0.1, 3), (9, 0.1, 2)],
        [group, beams([(top, top + 1, top + 2)])],
        [*np.flatnonzero(xyz[:, 2] == 0), top + 2],
        loads={top + 1: [0, 0, 0, 0, moment, 0]},
        slaves=slaves,
    )
    turn = static(model).table("displacements").values[top + 1, 4]
    assert turn == pytest.approx(moment * (2 / (E * 0.2 * 0.3**3 / 12) + 1 / (E * I3)))


@pytest.mark.parametrize("kind", KINDS)
def test_an_element_whose_nodes_all_follow_one_master_is_a_rigid_mass(kind):
    xyz, group = mesh(kind, CUBE, np.arange(8)[None])
    master = len(xyz)
    model = structure(
        [*xyz, (0.5, 0.5, 0.5), (0.5, 0.5, -1)],
        [at_every_point(group), springs([(master, master + 1)], 1e3)],
        {master: "110111", master + 1: "111111"},
        slaves=dict.fromkeys(range(master), (master, "111000")),
    )
    result = solve(model, 1, [SPECTRUM])
    assert result.modes.omega == pytest.approx([(1e3 / DENSITY) ** 0.5])
    assert not result.cases[0].table(group.kind, 1).shown.any()


@pytest.mark.parametrize("kind", ["brick", "8"])
def test_a_cube_shares_its_load_with_trusses_and_springs(kind):
    xyz, group = mesh(kind, CUBE, np.arange(8)[None], modulus=E / 100)
    top, above = np.arange(4, 8), np.arange(8, 12)
    pairs, stiffness = np.column_stack([top, above]), 3e8
    model = structure(
        [*xyz, *(xyz[top] + [0, 0, 2])],
        [group, trusses(pairs), springs(pairs, stiffness)],
        on_rollers(xyz) | dict.fromkeys(above, "111111"),
        loads=dict.fromkeys(top, (0, 0, -1e3, 0, 0, 0)),
    )
    strain = -4e3 / (E / 100 + 4 * E * AREA / 2 + 4 * stiffness)
    assert_close(static(model).table(group.kind, 1).values, [[0, 0, E / 100 * strain, 0, 0, 0]])
