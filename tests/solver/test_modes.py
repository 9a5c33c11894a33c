"""The fast path against a dense solve, on the models that trouble eigensolvers."""

from dataclasses import replace

import numpy as np
import oracle
import pytest
from builders import (
    AREA,
    I2,
    I3,
    SPECTRUM,
    E,
    assert_close,
    assert_same_case,
    beams,
    codes,
    frame,
    problem,
    solve,
    springs,
    structure,
    trusses,
)

from gemini_rsa import SolveError
from gemini_rsa.analysis.run import analyse
from gemini_rsa.model.options import CQC
from gemini_rsa.model.problem import ModeRequest
from gemini_rsa.model.structure import Nodes, Structure
from gemini_rsa.solver import factor, lanczos


def apart(*models):
    """Several beam models as one, with nothing between them."""
    starts = np.cumsum([0, *(len(model.nodes) for model in models)])
    groups = [
        replace(g, nodes=g.nodes + start)
        for model, start in zip(models, starts, strict=False)
        for g in model.groups
    ]
    nodes = Nodes(
        *(
            np.concatenate([getattr(m.nodes, name) for m in models])
            for name in ("xyz", "fixed", "master", "temperature")
        )
    )
    return Structure(nodes, tuple(groups), np.vstack([model.masses for model in models]))


def with_stiff_links(model):
    model.groups[0].sections[::7] *= 1e5
    return model


def with_duplicates(model):
    again = model.groups[0]
    return replace(model, groups=(again, beams(again.nodes[::3, [1, 0, 2]]), beams(again.nodes[[5, 5, 5]])))


def with_slaved_floors(model, per_floor):
    for master in range(per_floor, len(model.nodes) - 1, per_floor):
        model.nodes.master[master + 1 : master + per_floor, [0, 1, 5]] = master
    return model


def on_stiff_springs(model, base):
    """The fixed base nodes put on skewed springs of 1e20 instead, with mass on them too."""
    model.nodes.fixed[:base] = False
    model.masses[:base, :3] = 500.0
    pairs = [
        (node, other)
        for node in range(base)
        for other in (base + node, base + (node + 1) % base, len(model.nodes) - 1)
    ]
    return replace(model, groups=(*model.groups, springs(pairs, 1e20, acts=(True, True))))


def masts(count):
    """Identical masts, each with one mode that is repeated in the others."""
    xyz = [(at, 0, 2.0 * level) for at in range(count) for level in range(5)] + [(-1, 0, 0)]
    members = beams(
        [(5 * at + level, 5 * at + level + 1, 5 * count) for at in range(count) for level in range(4)]
    )
    return structure(
        xyz, [members], range(0, 5 * count + 1, 5), {n: 100.0 for n in range(5 * count) if n % 5}
    )


def spans(count):
    """A crooked beam over many supports, whose low modes crowd together."""
    xyz = np.cumsum(
        np.random.default_rng(0).uniform([0.8, -0.1, -0.1], [1.2, 0.1, 0.1], (count + 1, 3)), axis=0
    )
    fixed = dict.fromkeys(range(0, count, 6), "111100") | {count: "111111", count + 1: "111111"}
    members = beams([(at, at + 1, count + 1) for at in range(count)], density=7800.0)
    return structure([*xyz, (0, 500, 0)], [members], fixed)


HARD = {
    "a long run": (lambda: spans(180), 8),
    "irregular": (lambda: frame(3, 3, 6, seed=1), 25),
    "disconnected": (
        lambda: apart(frame(2, 2, 6, seed=2), frame(2, 1, 7, seed=3), frame(1, 1, 3, seed=4)),
        25,
    ),
    "stiff links": (lambda: with_stiff_links(frame(3, 3, 6, seed=5)), 25),
    "duplicate members": (lambda: with_duplicates(frame(3, 3, 6, seed=6)), 25),
    "slaved floors": (lambda: with_slaved_floors(frame(4, 4, 8, seed=7), 25), 20),
    "square": (lambda: frame(3, 3, 6, square=True), 22),
    "more repeats than the block": (lambda: masts(30), 30),
    "nearly every mode": (lambda: frame(2, 2, 4, seed=8), 106),
}


@pytest.mark.parametrize("name", HARD)
def test_fast_path_agrees_with_a_dense_solve(name):
    build, count = HARD[name]
    model = build()
    result = solve(model, count, [SPECTRUM], **CQC)
    assert "W403" not in codes(result)
    np.testing.assert_allclose(result.modes.omega, oracle.modes(model, count)[0], rtol=1e-7)
    assert result.modes.sturm_count == count
    assert_close(result.cases[0].displacements.values, oracle.cqc_displacements(model, count, SPECTRUM), 1e-7)
    for solver in ("superlu", "dense") if name in ("irregular", "slaved floors") else ("superlu",):
        assert_same_case(
            solve(model, count, [SPECTRUM], solver=solver, **CQC).cases[0], result.cases[0], 1e-7
        )


def test_thick_restarts_on_a_dense_cluster():
    values = 1 / np.linspace(1, 1.5, 3000)
    found, vectors = lanczos.largest(
        lambda rows: rows * values, np.zeros((0, 3000)), 10, np.random.default_rng(0), lambda _: None
    )
    assert_close(found, values[:10], 1e-12)
    assert_close(np.abs(vectors[:, :10]), np.eye(10), 1e-5)


def test_far_more_repeats_than_were_asked_for():
    result = solve(masts(60), 3)
    assert_close(result.modes.omega, oracle.modes(masts(1), 1)[0].repeat(3))
    assert result.modes.sturm_count == 60
    assert "goes on to mode 60" in result.diagnostics[0].message


def test_skewed_springs_of_1e20_act_as_a_fixed_base():
    fixed, sprung = (
        solve(m, 20, [SPECTRUM], **CQC) for m in (frame(3, 3, 6, 9), on_stiff_springs(frame(3, 3, 6, 9), 16))
    )
    assert_close(sprung.modes.omega, fixed.modes.omega)
    assert_close(sprung.cases[0].groups[0].values, fixed.cases[0].groups[0].values, 1e-8)
    assert_close(sprung.cases[0].reactions.values, fixed.cases[0].reactions.values, 1e-8)


def test_the_modes_of_masses_on_springs_of_1e20_are_found_too():
    xyz = [(0, 0, 0), (3, 0, 0), (0, 1, 0), (3, -1, 0)]
    model = structure(xyz, [beams([(0, 1, 2)]), springs([(1, 3)], 1e20)], [0, 2, 3], {1: 50.0})
    np.testing.assert_allclose(
        solve(model, 3).modes.omega ** 2 * 50, [E * I2 / 9, E * AREA / 3, 1e20 + E * I3 / 9]
    )
    modes = solve(on_stiff_springs(frame(1, 1, 3, 10), 4), 48).modes
    assert_close(modes.effective_mass.sum(axis=0), modes.total_mass)


@pytest.mark.parametrize("count", [90, 100, 108])
def test_modes_of_members_and_of_stiff_skewed_springs_together(count):
    model = frame(2, 2, 4, seed=3)
    others = np.random.default_rng(1).integers(0, 9, 30)
    model = replace(
        model, groups=(*model.groups, springs(np.column_stack([np.arange(12, 42), others]), 1e20))
    )
    modes = solve(model, count).modes
    assert_close(
        modes.omega[-(count - 78) :] ** -2, np.sort(model.masses[12:42, 0] / 1e20)[::-1][: count - 78], 1e-8
    )


def test_repeated_modes_are_settled_the_same_way_by_every_solver():
    results = [
        solve(frame(2, 2, 3, square=True), 2, solver=solver) for solver in ("ldlt", "superlu", "dense")
    ]
    for result in results:
        assert_close(result.modes.shapes, results[0].modes.shapes)
        assert (np.sign(result.modes.participation) == [[1, 0, 0], [0, 1, 0]]).all()


def test_runs_are_identical():
    first, second = (solve(frame(3, 3, 6, seed=1), 12).modes.shapes for _ in range(2))
    assert np.array_equal(first, second)


def test_cutting_a_repeated_set_warns():
    (warning,) = solve(frame(2, 2, 3, square=True), 1).diagnostics
    assert "repeated" in warning.message
    assert warning.hint == "ask for 2 modes"


def test_more_modes_than_there_are():
    result = solve(frame(1, 1, 1), 50)
    assert len(result.modes.omega) == 12
    assert "has only 12" in result.diagnostics[0].message


def test_cutoff_frequency():
    model = frame(2, 2, 4, seed=3)
    hertz = oracle.modes(model, 8)[0] / (2 * np.pi)
    (result,) = analyse([replace(problem(model), modes=ModeRequest(100, hertz[6:8].mean()))])
    assert_close(result.frequency_hz, hertz[:7])
    assert codes(result) == ["N402"]
    with pytest.raises(SolveError, match="no mode lies below"):
        analyse([replace(problem(model), modes=ModeRequest(100, hertz[0] / 2))])


def test_the_sturm_count_recovers_a_mode_that_the_search_missed(monkeypatch):
    honest, calls = lanczos.largest, []

    def careless(operator, known, count, *rest):
        calls.append(count)
        values, vectors = honest(operator, known, count + 1, *rest)
        return (np.delete(values, 2), np.delete(vectors, 2, axis=0)) if len(calls) == 1 else (values, vectors)

    monkeypatch.setattr(lanczos, "largest", careless)
    model = frame(3, 3, 6, seed=1)
    assert_close(solve(model, 6).modes.omega, oracle.modes(model, 6)[0])
    assert len(calls) == 2


def test_a_wrong_factorisation_is_caught(monkeypatch):
    honest = factor.FACTORISATIONS["dense"]
    monkeypatch.setitem(
        factor.FACTORISATIONS, "dense", lambda *pattern: lambda k: honest(*pattern)(k * 1.00001)
    )
    with pytest.raises(SolveError, match="cannot be proved"):
        solve(frame(1, 1, 2), 3)


def test_skipping_the_sturm_check_warns():
    (result,) = analyse([replace(problem(frame(1, 1, 1)), modes=ModeRequest(3, sturm_check=False))])
    assert codes(result) == ["W404"]


@pytest.mark.parametrize("solver", ["ldlt", "superlu", "dense"])
@pytest.mark.parametrize("offset", [(1.0, 0, 0), (1.0, 0.7, 0.2)], ids=["along X", "skewed"])
def test_a_mechanism_in_a_large_model_is_named(solver, offset):
    model = frame(3, 3, 6, seed=1)
    model.nodes.xyz[-1] = model.nodes.xyz[50] + offset
    model.nodes.fixed[-1], model.masses[-1, :3] = False, 10.0
    model.groups[0].nodes[:, 2] = 0
    model.nodes.xyz[0] -= 40
    model.groups[0].nodes[0, 2] = 1
    with pytest.raises(SolveError, match=r"mechanism.*node 113, freedom [XYZ]"):
        solve(replace(model, groups=(*model.groups, trusses([(50, 112)]))), 5, solver=solver)


@pytest.mark.parametrize("solver", ["ldlt", "superlu", "dense"])
def test_a_model_that_can_slide_is_a_mechanism(solver):
    model = frame(3, 3, 6, seed=1)
    model.nodes.fixed[:16, 1] = False
    with pytest.raises(SolveError, match=r"mechanism.*node \d+, freedom Y"):
        solve(model, 5, solver=solver)


def test_no_free_mass():
    with pytest.raises(SolveError, match="no free mass"):
        solve(replace(frame(1, 1, 1), masses=np.zeros((9, 6))), 1)


def test_members_so_stiff_that_digits_are_lost_earn_a_warning():
    model = frame(1, 1, 2, seed=1)
    model.groups[0].sections[-1] *= 1e10
    assert codes(solve(model, 2)) == ["W401"]
