"""Support springs against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from builders import AREA, I3, E, J, assert_close, beams, case_a, springs, static, structure
from surface_models import mesh, shells, with_springs

P = 1000.0


def test_each_group_of_springs_reports_its_own_forces():
    """Groups of unequal size, so that no miscount comes round to the right rows."""
    rows = [[0], [1, 2, 3], [4, 5]]
    groups = [springs([(node, 6) for node in own], 1e5) for own in rows]
    xyz = [*((node + 1, 0, 0) for node in range(6)), (0, 0, 0)]
    loads = {node: [P * (node + 1), 0, 0, 0, 0, 0] for node in range(6)}
    case = static(structure(xyz, groups, [6], loads=loads))
    for table, own in zip(case.groups, rows, strict=True):
        assert_close(table.values[:, 0], P * (np.array(own) + 1))


@pytest.mark.parametrize("stiffness", [1e20, 1e26])
def test_a_cantilever_on_a_roller_that_is_inclined_in_one_plane(stiffness):
    """The tip slides along t by P/(tᵀKt), where K holds the beam's EA/L and 3EI/L³."""
    cosine, sine = np.cos(0.5), np.sin(0.5)
    normal, slope = np.array([cosine, sine, 0]), np.array([-sine, cosine, 0])
    xyz = [(0, 0, 0), (2, 0, 0), (0, 1, 0), (2, 0, 0) - normal]
    groups = [beams([(0, 1, 2)], (AREA, 0, 0, J, I3, I3)), springs([(1, 3)], stiffness)]
    case = static(structure(xyz, groups, [0, 2, 3], loads={1: [*P * slope, 0, 0, 0]}))

    tip = np.diag([E * AREA / 2, 3 * E * I3 / 8, 0])
    slide = slope * P / (slope @ tip @ slope)
    assert_close(case.displacements.values[1, :3], slide)
    assert case.groups[1].values[0, 0] == pytest.approx(-normal @ tip @ slide)


def test_a_spring_about_a_shells_normal_follows_its_ground_with_no_moment():
    """The shell does not resist that turn."""
    xyz, corners, grid = mesh(lambda u, v: (u, v, 0), 1, 1)
    corner = grid[1, 1]
    model = with_springs(structure(xyz, [shells(corners)], grid[0], loads={}), corner, (0, 0, 1), 1e6)
    plate, spring = model.groups
    turned = replace(spring, imposed=np.array([[0, 0.01]]), factors=case_a(1, r0=1))
    case = static(replace(model, groups=(plate, turned)))
    assert_close(case.displacements.values[corner], [0, 0, 0, 0, 0, 0.01])
    assert case.groups[1].values[0, 1] == pytest.approx(0, abs=1e-6)
