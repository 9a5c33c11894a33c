"""Each property on a truss's or a pipe's cards, against a closed form that it alone decides."""

import numpy as np
import pytest
from builders import AREA, DIAMETER, NU, WALL, E, G, beams, case_a, pipes, solve, static, structure, trusses

LENGTH = 2.0
XYZ = [(0, 0, 0), (LENGTH, 0, 0)]
OUTER, INNER = DIAMETER / 2, DIAMETER / 2 - WALL
PIPE_AREA, PIPE_INERTIA = np.pi * (OUTER**2 - INNER**2), np.pi / 4 * (OUTER**4 - INNER**4)


@pytest.mark.parametrize(
    "group",
    [
        trusses([(0, 1)], density=7800.0),
        beams([(0, 1, 2)], density=7800.0),
        pipes([(0, 1)], mass=7800.0 * PIPE_AREA),
    ],
    ids=lambda group: group.kind,
)
def test_a_bar_carries_half_its_mass_at_its_free_end(group):
    modes = solve(structure([*XYZ, (0, 1, 0)], [group], {0: "111111", 1: "011111", 2: "111111"}), 1).modes
    area = PIPE_AREA if group.kind == "pipe" else AREA
    assert modes.total_mass == pytest.approx([7800.0 * area * LENGTH] * 3)
    assert modes.omega[0] ** 2 == pytest.approx((E * area / LENGTH) / (7800.0 * area * LENGTH / 2))


def heated(group, temperatures, fixed):
    model = structure(XYZ, [group], fixed, loads={})
    model.nodes.temperature[:] = temperatures
    return static(model)


@pytest.mark.parametrize("member", [pipes, trusses])
def test_growth_is_by_the_mean_temperature_over_the_stress_free_one(member):
    factors = case_a(5 if member is pipes else 4, r3=1.0)
    group = member([(0, 1)], stress_free_temperature=np.array([20.0]), factors=factors)
    tip = heated(group, [100.0, 300.0], {0: "111111", 1: "011111"}).displacements.values[1]
    assert tip[0] == pytest.approx(1e-5 * (200.0 - 20.0) * LENGTH)


def test_a_pipes_properties_are_those_at_its_mean_temperature():
    table = np.array([[0.0, E, NU, 1e-5], [400.0, E / 2, NU, 2e-5]])
    group = pipes([(0, 1)], materials=(table,), factors=case_a(5, r3=1.0))
    thrust = heated(group, [100.0, 300.0], [0, 1]).groups[0].values[0, 0]
    assert thrust == pytest.approx(0.75 * E * PIPE_AREA * 1.5e-5 * 200.0)


@pytest.mark.parametrize("load", [(0, 1e3, 0, 0, 0, 0), (0, 0, 1e3, 0, 0, 0)])
def test_a_given_shear_factor_sets_a_pipes_shear_deflection(load):
    group = pipes([(0, 1)], sections=np.array([[DIAMETER, WALL, 5.0, 0.0, 0.0]]))
    tip = static(structure(XYZ, [group], [0], loads={1: load})).displacements.values[1, :3]
    bending, shear = LENGTH**3 / (3 * E * PIPE_INERTIA), LENGTH * 5.0 / (G * PIPE_AREA)
    assert tip.sum() == pytest.approx(1e3 * (bending + shear))
