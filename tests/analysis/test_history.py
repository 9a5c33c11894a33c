import json
import tracemalloc
from dataclasses import replace

import numpy as np
import oracle
import pytest
from builders import DECKS, ROOT, SPECTRUM, assert_close, codes, frame, problem, solve, springs, structure
from scipy import linalg, signal

from gemini_rsa.analysis.audit import audit
from gemini_rsa.analysis.history import history
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.options import DesignRequest, ModalRule, Residual
from gemini_rsa.model.record import Record
from gemini_rsa.motion.response import pseudo_acceleration
from gemini_rsa.motion.synthetic import synthetic_pair

X, Y = synthetic_pair(3, length=4.0, dt=0.02)
EXAMPLE = [DECKS / "five_storey.inp", ROOT / "examples/synthetic_x.at2", "--g", "386.4"]


def test_agrees_with_scipys_integration_of_the_coupled_equations():
    model, damping = frame(1, 1, 1, seed=2), np.linspace(0.02, 0.07, 12)
    case = history(problem(model, 12, [SPECTRUM], damping=damping), [X, Y], [0, 2], None, TABLE_TYPES).cases[
        0
    ]

    stiffness, mass, spread = oracle.matrices(model)
    k, m = spread.T @ stiffness @ spread, mass @ spread
    heavy = m > 0
    k = np.linalg.inv(np.linalg.inv(k)[np.ix_(heavy, heavy)])
    m = m[heavy][:, None]
    squares, shapes = linalg.eigh(k, np.diagflat(m))
    c = (m * shapes) @ np.diag(2 * damping * np.sqrt(squares)) @ (m * shapes).T
    a = np.block([[np.zeros((12, 12)), np.eye(12)], [-k / m, -c / m]])
    b = np.vstack([np.zeros((12, 2)), -np.tile(np.eye(3), (4, 1))[:, [0, 2]]])
    time = np.arange(0, 4.5, X.dt / 48)
    ground = np.column_stack(
        [np.interp(time, np.arange(202) * X.dt, np.r_[r.acceleration, 0]) for r in (X, Y)]
    )
    _, out, _ = signal.lsim((a, b, np.vstack([np.eye(12, 24), a[12:]]), np.zeros((24, 2))), ground, time)

    peaks, when = np.abs(out).max(axis=0).reshape(2, 4, 3), time[np.abs(out).argmax(axis=0)].reshape(2, 4, 3)
    for at, table in enumerate((case.displacements, case.accelerations)):
        np.testing.assert_allclose(table.values[4:8, :3], peaks[at], rtol=1e-8)
        assert_close(table.time[4:8, :3], when[at])


def two_oscillators(hertz):
    group = springs([(0, 2), (1, 2)], (2 * np.pi * np.array(hertz)) ** 2)
    return structure(
        [(1, 0, 0), (2, 0, 0), (0, 0, 0)], [group], [2], {at: [1, 0, 0, 0, 0, 0] for at in (0, 1)}
    )


def test_one_mode_peaks_at_its_spectrum_value_and_the_residual_at_the_ground_peak():
    case = history(problem(two_oscillators([2.5, 300]), 1), [X], [0], 0.05, TABLE_TYPES).cases[0]
    sa = pseudo_acceleration(X.acceleration, X.dt, [0.4, 0.0], 0.05)
    assert_close(case.groups[0].values[:, 0], sa)
    assert case.groups[0].time[1, 0] == pytest.approx(X.dt * np.abs(X.acceleration).argmax())


def test_flexible_mass_left_to_the_static_term_earns_a_warning():
    for second, expected in ((5, ["W751"]), (50, [])):
        assert codes(history(problem(two_oscillators([2.5, second]), 1), [X], [0], 0.05, ())) == expected


def test_memory_does_not_grow_with_steps_times_quantities():
    task, record = problem(frame(3, 3, 5, seed=1), 3), Record("long", 0.02, np.tile(X.acceleration, 25))
    tracemalloc.start()
    case = history(task, [record], [0], 0.05, TABLE_TYPES).cases[0]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    whole = 8 * len(record.acceleration) * sum(table.values.size for table in case.tables)
    assert peak < whole / 20


def test_audit_of_a_mass_that_two_equal_components_load_in_phase():
    """On a spring at 45°, the exact peak is twice the response to either direction alone."""
    group = springs([(0, 1), (0, 2)], [200.0, 900.0])
    model = structure([(0, 0, 0), (1, 1, 0), (1, -1, 0)], [group], [1, 2], {0: [1, 1, 0, 0, 0, 0]})
    found = audit(problem(model, 2), [[X, X], [Y, Y]], [0, 1], 0.05, DesignRequest(1, (1,), ("force",)))
    means = {score.rule: score.mean for score in found.scores if score.family == "spatial"}
    expected = {"srss": 2**0.5, "abs": 1, "100-30-30": 2 / 1.3, "100-40-40": 2 / 1.4, "100-60-60": 2 / 1.6}
    principal = (1 + 0.65**2) ** 0.5
    expected |= {"coherent": 2 / 3.2**0.5, "cqc3 critical": principal, "srss-gamma": 2**0.5}
    # The history and the spectrum look at the motion at different instants, each within 0.21 % of its peak.
    assert means == pytest.approx(expected, rel=0.0021)


def test_audit_statistics():
    sets = [[synthetic_pair(seed, 4.0, 0.02)[0]] for seed in range(4)]
    task = problem(frame(1, 1, 2, seed=1), 24)
    found = audit(task, sets, [0], 0.05, DesignRequest(1, (2,), ("m3_i",)))
    ratios = []
    for (record,) in sets:
        exact = history(task, [record], [0], 0.05, TABLE_TYPES).cases[0].groups[0].values[1, 5]
        periods = np.r_[0, np.sort(solve(task.structure, 24).modes.period)]
        own = replace(
            SPECTRUM,
            points=np.column_stack([periods, pseudo_acceleration(record.acceleration, 0.02, periods, 0.05)]),
        )
        estimate = solve(
            task.structure, 24, [own], (1, 0, 0), modal=ModalRule.DOUBLE_SUM, residual=Residual.MISSING_MASS
        )
        ratios.append(exact / estimate.cases[0].groups[0].values[1, 5])
    score = next(score for score in found.scores if score.rule == "cqc")
    assert_close(
        [score.mean, score.spread, score.worst_mean], [np.mean(ratios), np.std(ratios), max(ratios)], 1e-7
    )


def test_command_gives_peaks_and_times(run):
    data = json.loads(run("history", *EXAMPLE, "--format", "json").stdout)["problems"][0]
    (case,) = data["cases"]
    assert (case["kind"], data["records"][0]["axis"]) == ("history", "X")
    doubled = json.loads(run("history", *EXAMPLE, "--scale", "2", "--format", "json").stdout)["problems"][0][
        "cases"
    ][0]
    assert_close(doubled["groups"][0]["values"], 2 * np.array(case["groups"][0]["values"]))
    assert doubled["groups"][0]["time"] == case["groups"][0]["time"]
    assert "Times of the peaks for group 1: beam forces" in run("history", *EXAMPLE).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([*EXAMPLE, "--spatial", "100-40-40"], "not offered"),
        (EXAMPLE[:2], "--g 386.4"),
        ([*EXAMPLE, "--directions", "x,y"], "sets of 2"),
        ([*EXAMPLE, "--directions", "x,x"], "different axes"),
        ([*EXAMPLE, EXAMPLE[1], "--directions", "x"], "need --audit"),
        ([*EXAMPLE, "--problem", "1"], "no modal damping"),
        ([*EXAMPLE, "--problem", "3"], "only 2"),
        ([*EXAMPLE, "--audit", "--quantities", "elements=9 forces=r1_i"], "beam 9"),
        ([*EXAMPLE, "--audit", "--directions", "y"], "all zero"),
    ],
)
def test_command_refuses(run, arguments, words):
    result = run("history", *arguments)
    assert (result.exit_code, words in " ".join(result.stderr.split())) == (2, True)
