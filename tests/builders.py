"""Models built in Python. Nodes are given by row, from 0."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gemini_rsa.analysis.run import analyse
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.damping import DampingRule
from gemini_rsa.model.excitation import Excitation, Spectrum
from gemini_rsa.model.options import CQC, Options
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.structure import NONE, Loads, Nodes, Structure

ROOT = Path(__file__).parent.parent
DECKS = ROOT / "decks"

E, NU = 2.0e11, 0.25
G = E / (2 * (1 + NU))
AREA, J, I2, I3 = 0.01, 3.0e-5, 2.0e-5, 5.0e-5
SECTION = (AREA, 0, 0, J, I2, I3)
DIAMETER, WALL = 0.2, 0.01
SPECTRUM = Spectrum(
    "test", np.array([[0.0, 3.0], [0.03, 3.0], [0.15, 8.0], [0.5, 9.0], [2.0, 2.0], [1e4, 0.1]]), 0.05
)


def flat(sa):
    return Spectrum("flat", np.array([[0.0, sa], [1e6, sa]]), 0.05)


def case_a(rows, **loads):
    """Factor cards that put each load, named by its row as r0, r1 ..., in element load case A."""
    factors = np.zeros((rows, 4))
    for name, value in loads.items():
        factors[int(name[1:]), 0] = value
    return factors


def beams(nodes, section=SECTION, density=0.0, weight=0.0, **changes):
    """`section` is one row for all beams, or a row for each."""
    nodes, sections = np.array(nodes), np.atleast_2d(np.array(section, float))
    count = len(nodes)
    group = BeamGroup(
        nodes=nodes,
        material=np.zeros(count, int),
        section=np.arange(count) % len(sections),
        fixed_end_set=np.full((count, 4), NONE),
        released=np.zeros((count, 12), bool),
        materials=np.array([[E, NU, density, weight]]),
        sections=sections,
        fixed_end_sets=np.zeros((0, 12)),
        factors=np.zeros((3, 4)),
    )
    return replace(group, **changes)


def releases(*texts):
    return np.array([[digit == "1" for digit in text.replace(" ", "")] for text in texts])


def trusses(nodes, density=0.0, weight=0.0, **changes):
    count, material = len(nodes), np.array([[E, 1e-5, density, AREA, weight]])
    return replace(
        TrussGroup(np.array(nodes), np.zeros((4, 4)), np.zeros(count, int), np.zeros(count), material),
        **changes,
    )


def springs(pairs, stiffness, acts=(True, False), **changes):
    """Each pair is the node that is held and the node that the direction comes from."""
    count = len(pairs)
    nodes = np.hstack([np.array(pairs), np.full((count, 3), NONE)])
    group = SpringGroup(
        nodes,
        np.zeros((1, 4)),
        np.tile(acts, (count, 1)),
        np.zeros((count, 2)),
        np.resize(np.array(stiffness, float), count),
    )
    return replace(group, **changes)


def pipes(nodes, weight=0.0, mass=0.0, **changes):
    count = len(nodes)
    group = PipeGroup(
        nodes=np.array(nodes),
        material=np.zeros(count, int),
        section=np.zeros(count, int),
        stress_free_temperature=np.zeros(count),
        pressure=np.zeros(count),
        axis_2=np.zeros((count, 3)),
        bend_radius=np.zeros(count),
        bend_centre=np.zeros((count, 3)),
        materials=(np.array([[0.0, E, NU, 1e-5]]),),
        sections=np.array([[DIAMETER, WALL, 0.0, weight, mass]]),
        factors=np.zeros((5, 4)),
    )
    return replace(group, **changes)


def structure(xyz, groups, fixed, masses=None, loads=None, slaves=None, temperature=0.0):
    """`fixed` maps a node to six digits, or lists wholly fixed nodes. `slaves` maps one to (master, six digits).

    `loads` maps a node to six values, in one static case that also holds element load case A.
    """
    xyz = np.array(xyz, float)
    codes, master, mass = np.zeros((len(xyz), 6), bool), np.full((len(xyz), 6), NONE), np.zeros((len(xyz), 6))
    for node in fixed:
        codes[node] = releases(fixed[node])[0] if isinstance(fixed, dict) else True
    for node, (to, digits) in (slaves or {}).items():
        master[node, releases(digits)[0]] = to
    for node, values in (masses or {}).items():
        mass[node] = values if np.ndim(values) else [values] * 3 + [0] * 3
    model = Structure(Nodes(xyz, codes, master, np.full(len(xyz), temperature)), tuple(groups), mass)
    if loads is None:
        return model
    values = np.array(list(loads.values()), float).reshape(-1, 6)
    return replace(
        model, loads=Loads(np.array(list(loads), int), np.zeros(len(loads), int), values, np.eye(1, 4))
    )


def frame(nx, ny, storeys, seed=None, square=False):
    """A building with Z up and a mass on every node. A seed makes its mesh, members and masses irregular."""
    z, y, x = np.meshgrid(
        3.0 * np.arange(storeys + 1),
        (5.0 if square else 4.0) * np.arange(ny + 1),
        5.0 * np.arange(nx + 1),
        indexing="ij",
    )
    node, xyz = np.arange(x.size).reshape(x.shape), np.column_stack([x.ravel(), y.ravel(), z.ravel()])
    ends = [(node[:-1], node[1:]), (node[1:, :, :-1], node[1:, :, 1:]), (node[1:, :-1], node[1:, 1:])]
    pairs = np.vstack([np.column_stack([i.ravel(), j.ravel()]) for i, j in ends])
    section, mass = np.array([[AREA, 0, 0, J, I3, I3]]), np.full(x.size, 2000.0)
    if seed is not None:
        random = np.random.default_rng(seed)
        xyz += random.uniform(-0.6, 0.6, xyz.shape)
        section = np.array([AREA, 0.004, 0.006, J, I2, I3]) * random.uniform(0.3, 3, (len(pairs), 6))
        mass *= random.uniform(0.2, 3, x.size)
    members = beams(np.column_stack([pairs, np.full(len(pairs), x.size)]), section)
    masses = {at: mass[at] for at in node[1:].ravel()}
    return structure([*xyz, (-31.0, 17.0, -23.0)], [members], [*node[0].ravel(), x.size], masses)


def problem(model, modes=0, spectra=None, directions=(1, 1, 1), damping=0.05, groups=(), **options):
    damping = damping if isinstance(damping, DampingRule) else np.atleast_1d(damping)
    excitation = spectra and Excitation(tuple(spectra), directions, damping, support_groups=tuple(groups))
    return Problem("test", model, ModeRequest(modes) if modes else None, excitation, Options(**options))


def solve(model, *arguments, solver="auto", signed=False, **keywords):
    return analyse([problem(model, *arguments, **keywords)], solver=solver, signed=signed)[0]


def five_storeys(rocks=True, **options):
    """Floors of 100/386 kip s²/in on storeys of 31.54 kip/in and 12 ft, under the spectral displacements given."""
    stiffness, height, mass = 31.54, 144.0, 100 / 386
    omega = 2 * np.sqrt(stiffness / mass) * np.sin((2 * np.arange(1, 6) - 1) * np.pi / 22)
    sa = omega**2 * [5.378, 2.583, 1.505, 0.877, 0.653]
    points = [
        (2 * np.pi / w * side, a) for w, a in zip(omega[::-1], sa[::-1], strict=True) for side in (0.99, 1.01)
    ]
    # A stick that deforms in shear alone carries the whole overturning moment.
    shear_area, inertia = stiffness * height / G, 1e9 * stiffness * height**3 / E
    stick = beams([(n, n + 1, 6) for n in range(5)], (1.0, shear_area, shear_area, 1.0, inertia, inertia))
    fixed = {0: "111111", 6: "111111"} | dict.fromkeys(range(1, 6), "011101" if rocks else "011111")
    xyz = [*((0, 0, height * n) for n in range(6)), (100, 0, height)]
    model = structure(xyz, [stick], fixed, dict.fromkeys(range(1, 6), mass))
    return solve(model, 5, [Spectrum("steps", np.array(points), 0.05)], (1, 0, 0), **CQC | options)


def static(model):
    return solve(model).cases[0]


def codes(result):
    return [diagnostic.code for diagnostic in result.diagnostics]


def assert_close(actual, expected, tolerance=1e-9):
    """Within this share of the largest expected value."""
    expected = np.asarray(expected, float)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def assert_same_case(actual, expected, tolerance=1e-8):
    for ours, theirs in zip(actual.tables, expected.tables, strict=True):
        assert_close(ours.shown, theirs.shown, tolerance)
