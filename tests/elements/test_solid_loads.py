"""Each load on bricks and solids, against a closed form."""

from dataclasses import replace

import numpy as np
import pytest
from builders import NU, E, assert_close, static, structure
from solid_builders import (
    ALPHA,
    CUBE,
    KINDS,
    PATCH,
    WEIGHT,
    alone,
    as_wedges,
    at_every_point,
    block,
    factors,
    mesh,
    on_rollers,
)

from gemini_rsa.elements.solids.face_loads import Hydrostatic, Pressure
from gemini_rsa.model.structure import NONE


def resultant(xyz, group, case=0):
    """The force of the elements' loads, and their moment about the origin."""
    forces = group.matrices(alone(xyz, group)).loads[:, :, case].reshape(-1, 3)
    return forces.sum(axis=0), np.cross(xyz[group.joined_nodes.ravel()], forces).sum(axis=0)


def under(group, load):
    """With the load on every element in case A."""
    load_set = np.tile([0, NONE, NONE, NONE], (len(group), 1))
    return factors(replace(group, load_sets=(load,), load_set=load_set), pressure=1)


def face_at(xyz, group, axis, value):
    """The face of the first element that lies in a plane."""
    return int(np.flatnonzero((xyz[group.nodes[0, group.face_corners], axis] == value).all(axis=1))[0])


@pytest.mark.parametrize("kind", ["brick", "8", "20", "21"])
def test_a_column_under_its_own_weight(kind):
    xyz, group = mesh(kind, *block((1, 2, 6), (1, 1, 3)), poisson=0.0)
    case = static(structure(xyz, [factors(group, gravity_Z=-1)], on_rollers(xyz), loads={}))
    z = xyz[:, 2]
    assert_close(case.table("displacements").values[:, 2], -WEIGHT / E * (6 * z - z**2 / 2))
    assert_close(case.table(group.kind, 1).values[:, 2], -WEIGHT * np.array([5, 3, 1]))
    assert case.table("base_shear").values[0, 2] == pytest.approx(12 * WEIGHT)


@pytest.mark.parametrize("kind", KINDS)
def test_even_heat_strains_a_free_body_and_stresses_a_held_one(kind):
    xyz, group = mesh(kind, *PATCH, stress_free_temperature=np.full(7, 20.0))
    group = factors(at_every_point(group), thermal=0.5)
    free = static(structure(xyz, [group], on_rollers(xyz), loads={}, temperature=120.0))
    assert_close(free.table("displacements").values[:, :3], 50 * ALPHA * xyz)
    assert np.abs(free.table(group.kind, 1).values).max() < 1e-10 * E * ALPHA
    outside = np.flatnonzero(np.isin(xyz, (0, 1)).any(axis=1))
    held = static(structure(xyz, [group], outside, loads={}, temperature=120.0)).table(group.kind, 1).values
    assert_close(held, np.outer(np.full(len(held), -50 * ALPHA * E / (1 - 2 * NU)), [1, 1, 1, 0, 0, 0]))


@pytest.mark.parametrize("kind", ["brick", "20"])
def test_a_linear_temperature_bends_a_free_bar_without_stress(kind):
    xyz, group = mesh(kind, *block((4, 1, 1), (2, 1, 1)))
    group, (x, y, z) = factors(at_every_point(group), thermal=1), xyz.T
    held = {0: "111000", 1: "110000", 2: "100000"}
    model = structure(xyz, [group], held, loads={})
    case = static(replace(model, nodes=replace(model.nodes, temperature=30 * z)))
    expected = 30 * ALPHA * np.column_stack([x * z, y * z, (z**2 - x**2 - y**2) / 2])
    assert_close(case.table("displacements").values[:, :3], expected)
    assert np.abs(case.table(group.kind, 1).values).max() < 1e-9 * E * ALPHA


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("wedges", [False, True])
def test_pressure_on_every_face_of_a_curved_element_is_an_even_compression(kind, wedges):
    corners = np.arange(8)[None]
    xyz, group = mesh(kind, CUBE, as_wedges(corners)[:1] if wedges else corners)
    xyz = xyz + np.random.default_rng(0).uniform(-0.05, 0.05, xyz.shape)
    nodes = alone(xyz, group)
    loads = sum(under(group, Pressure(face, (7.0,) * 4)).matrices(nodes).loads[0, :, 0] for face in range(6))
    shrunk = -7 * (1 - 2 * NU) / E * xyz[group.joined_nodes[0]]
    assert_close(loads, group.matrices(nodes).stiffness[0] @ shrunk.ravel())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("face", range(6))
def test_a_varying_pressure(kind, face):
    xyz, group = mesh(kind, CUBE, np.arange(8)[None])
    corners = xyz[group.nodes[0, group.face_corners[face]]]
    inward = 2 * (0.5 - corners.mean(axis=0))
    for corner, opposite in ((0, 2), (1, 3), (2, 0), (3, 1)):
        # A pressure at one corner alone has a quarter of the force, a third of the way across.
        force, moment = resultant(xyz, under(group, Pressure(face, tuple(8.0 * np.eye(4)[corner]))))
        assert_close(force, 2 * inward)
        assert_close(moment, np.cross((2 * corners[corner] + corners[opposite]) / 3, 2 * inward))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("level", "tolerance"), [(3, 1e-12), (2, 1e-12), (2.6, 1e-4), (0.37, 2e-3)])
def test_water_against_a_wall(kind, level, tolerance):
    xyz, group = mesh(kind, *block((0.5, 2, 3), (1, 1, 3)))
    water = Hydrostatic(face_at(xyz, group, 0, 0), 10.0, (5, 6, level), (5, 6, -9))
    force, moment = resultant(xyz, under(group, water))
    thrust = 10 * 2 * level**2 / 2
    assert_close(force, [thrust, 0, 0], tolerance)
    assert_close(moment, [0, thrust * level / 3, -thrust], tolerance)


@pytest.mark.parametrize("kind", ["brick", "20"])
def test_each_case_takes_its_own_load_set_and_factor(kind):
    xyz, group = mesh(kind, CUBE, np.arange(8)[None])
    sets = tuple(Pressure(face_at(xyz, group, axis, 0), (10.0 + axis,) * 4) for axis in range(2))
    shares = np.outer(np.array(group.load_kinds) == "pressure", [1.0, 2, 3, 4])
    group = replace(group, load_sets=sets, load_set=np.array([[1, 0, NONE, 1]]), factors=shares)
    forces = [resultant(xyz, group, case)[0] for case in range(4)]
    assert_close(forces, [[0, 11, 0], [20, 0, 0], [0, 0, 0], [0, 44, 0]])
