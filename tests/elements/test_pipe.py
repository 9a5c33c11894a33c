"""Tangents and bends against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from builders import DIAMETER, NU, WALL, E, G, assert_close, case_a, pipes, solve, static, structure

OUTER, INNER, MEAN = DIAMETER / 2, DIAMETER / 2 - WALL, (DIAMETER - WALL) / 2
AREA, INERTIA = np.pi * (OUTER**2 - INNER**2), np.pi * (OUTER**4 - INNER**4) / 4
SHEAR_AREA = AREA / (4 / 3 * (OUTER**3 - INNER**3) / ((OUTER**2 + INNER**2) * WALL))
R, P = 0.6, 1000.0
K = 1.65 * MEAN**2 / (WALL * R)
QUARTER = [(0, 0, 0), (R, R, 0)]  # it leaves along X, and arrives along Y


def ring(load=(0,) * 6, temperature=0.0, **changes):
    bend = pipes([(0, 1)], bend_radius=np.array([R]), bend_centre=np.array([[0, R, 0.0]]), **changes)
    return structure(QUARTER, [bend], [0], loads={1: load}, temperature=temperature)


def test_tangent_with_shear_strain_and_its_stress():
    case = static(
        structure([(0, 0, 0), (2, 0, 0)], [pipes([(0, 1)])], [0], loads={1: [0, P, 0, 1.5 * P, 0, 0]})
    )
    assert case.displacements.values[1, 1] == pytest.approx(
        8 * P / (3 * E * INERTIA) + 2 * P / (G * SHEAR_AREA)
    )
    modulus = INERTIA / OUTER
    assert_close(
        case.table("pipe_stress", 1).values, [[2.5 * P, 2.5 * P / modulus, 1.5 * P, 1.5 * P / modulus]]
    )


@pytest.mark.parametrize(
    ("end", "axis_2", "expected"),
    [
        ((3, 0, 4), (0, 0, 0), (0, 1, 0)),
        ((0, 5, 0), (0, 0, 0), (0, 0, 1)),
        ((5, 0, 0), (9, 0, -2), (0, 0, -1)),
    ],
)
def test_axis_2_of_a_tangent(end, axis_2, expected):
    pipe = pipes([(0, 1)], axis_2=np.array([axis_2], float))
    case = static(structure([(0, 0, 0), end], [pipe], [0], loads={1: [*expected, 0, 0, 0]}))
    assert_close(case.groups[0].values[0, 6:9], [0, 1, 0])


def test_quarter_ring_in_its_plane():
    case, quarter = static(ring([P, 0, 0, 0, 0, 0])), np.pi / 4
    radial = quarter * (K * R**3 / (E * INERTIA) + R / (E * AREA) + R / (G * SHEAR_AREA))
    along = (-K * R**3 / (E * INERTIA) + R / (E * AREA) - R / (G * SHEAR_AREA)) / 2
    assert_close(
        case.displacements.values[1], P * np.array([radial, along, 0, 0, 0, -K * R**2 / (E * INERTIA)])
    )
    assert_close(case.groups[0].values[0], [-P, 0, 0, 0, 0, P * R, 0, -P, 0, 0, 0, 0])


def test_quarter_ring_out_of_its_plane():
    bending, torsion = K * np.pi / 4 / (E * INERTIA), (3 * np.pi / 4 - 2) / (2 * G * INERTIA)
    expected = P * R**3 * (bending + torsion) + P * R * np.pi / 2 / (G * SHEAR_AREA)
    assert static(ring([0, 0, P, 0, 0, 0])).displacements.values[1, 2] == pytest.approx(expected, rel=1e-11)


def test_bend_with_no_axial_strain():
    whole, stiff = (
        static(ring([P, 0, 0, 0, 0, 0], axial_strain_in_bends=a)).displacements.values[1, 0]
        for a in (True, False)
    )
    assert whole - stiff == pytest.approx(P * np.pi / 4 * R / (E * AREA))


def test_pressure_stiffens_a_bend():
    k = K / (1 + 6 * 1e7 / E * (MEAN / WALL) ** (7 / 3) * (R / MEAN) ** (1 / 3))
    turn = static(ring([0, 0, 0, 0, 0, P], pressure=np.array([1e7]))).displacements.values[1, 5]
    assert turn == pytest.approx(k * P * R * np.pi / 2 / (E * INERTIA))


def test_free_thermal_growth_gives_no_force():
    table = np.array([[0.0, E, NU, 1e-5], [400.0, E / 2, NU, 2e-5]])
    case = static(ring(temperature=100.0, factors=case_a(5, r3=1), materials=(table,)))
    assert_close(case.displacements.values[1], [1.25e-3 * R, 1.25e-3 * R, 0, 0, 0, 0])
    assert not case.groups[0].shown.any()
    assert not case.reactions.shown.any()


def test_held_tangent_under_heat_and_pressure():
    table = np.array([[0.0, E, NU, 1e-5], [400.0, E / 2, NU, 1e-5]])
    pipe = pipes([(0, 1)], factors=case_a(5, r3=1, r4=1), pressure=np.array([1e7]), materials=(table,))
    case = static(structure([(0, 0, 0), (1, 2, 3)], [pipe], [0, 1], loads={}, temperature=200.0))
    thrust = 0.75 * E * AREA * 2e-3 + 1e7 * np.pi * INNER**2 * (1 - 2 * NU)
    assert_close(case.groups[0].values[0], [thrust, 0, 0, 0, 0, 0, -thrust, 0, 0, 0, 0, 0])


def test_quarter_ring_under_its_own_weight():
    w, length = 500.0, np.pi * R / 2
    case = static(ring(weight=w, factors=case_a(5, r2=1)))
    centroid = np.array([2 * R / np.pi, R - 2 * R / np.pi, 0])
    assert_close(case.reactions.values[0], -w * length * np.r_[0, 0, 1, np.cross(centroid, [0, 0, 1])])
    # By virtual work, with M = wR²(1 − cos φ), T = wR²(φ − sin φ) and V = wRφ from the free end.
    torsion = (np.pi**2 / 8 - np.pi / 2 + 0.5) / (2 * G * INERTIA)
    sag = w * R**4 * (K / (2 * E * INERTIA) + torsion) + w * R**2 * np.pi**2 / 8 / (G * SHEAR_AREA)
    assert case.displacements.values[1, 2] == pytest.approx(sag, rel=1e-11)
    assert not case.groups[0].shown[0, 6:].any()


def test_a_bend_has_the_mass_of_its_arc():
    assert_close(solve(ring(mass=10.0), 1).modes.total_mass, [10 * np.pi * R / 2] * 3)


def test_a_bend_cut_in_two_is_the_same_bend():
    whole = ring([P, -2 * P, 3 * P, P, 0, -P], weight=500.0, factors=case_a(5, r0=1, r1=-2, r2=0.5))
    halves = pipes(
        [(0, 2), (2, 1)], 500.0, bend_radius=np.full(2, R), bend_centre=np.array([[0, R, 0.0]] * 2)
    )
    middle = (R * np.sin(0.4), R - R * np.cos(0.4), 0)
    cut = structure(
        [*QUARTER, middle],
        [replace(halves, factors=whole.groups[0].factors)],
        [0],
        loads={1: whole.loads.values[0]},
    )
    assert_close(static(cut).displacements.values[1], static(whole).displacements.values[1])
