"""Warnings and zeros on each side of the limits that decide them."""

import numpy as np
import pytest
from builders import codes, flat, problem, solve, springs, structure

from gemini_rsa.analysis.history import history
from gemini_rsa.model.excitation import Spectrum, SupportGroup
from gemini_rsa.model.options import METHODS
from gemini_rsa.model.record import Record


def oscillators(*hertz):
    """Unit masses on springs along X."""
    count = len(hertz)
    group = springs([(at, count) for at in range(count)], (2 * np.pi * np.array(hertz)) ** 2)
    xyz = [*((at + 1, 0, 0) for at in range(count)), (0, 0, 0)]
    return structure(xyz, [group], [count], {at: [1, 0, 0, 0, 0, 0] for at in range(count)})


def burst(hertz, dt):
    time = np.arange(0, 1, dt)
    return Record("burst", dt, np.sin(2 * np.pi * hertz * time) * np.sin(np.pi * time))


def test_a_history_warns_of_support_groups_only_if_there_are_some():
    groups = [SupportGroup(name, (row,), (), (1, 0, 0)) for row, name in enumerate("ab")]
    for given, expected in ((groups, ["W750"]), ((), [])):
        task = problem(oscillators(2, 5), 2, [flat(1.0)], groups=given)
        assert codes(history(task, [burst(3, 0.02)], [0], 0.05, ())) == expected


def test_a_history_names_the_frequency_of_the_mode_left_out_that_its_record_shakes():
    [warning] = history(problem(oscillators(5, 45), 1), [burst(45, 0.004)], [0], 0.05, ()).diagnostics
    assert warning.code == "W751"
    assert "start at 45 Hz" in warning.message


@pytest.mark.parametrize(("level_from", "warned"), [(9, False), (11, True)])
def test_a_table_that_is_level_to_its_end_is_cut_short_only_if_it_levels_above_10_hz(level_from, warned):
    table = Spectrum("", np.array([[50.0, 6], [level_from, 6], [1, 1]]), 0.05, in_hertz=True)
    result = solve(oscillators(5), 1, [table], (1, 0, 0), **METHODS["rg1.92-a"])
    assert ("W422" in codes(result)) == warned


def test_a_stiff_mode_does_not_turn_a_small_real_acceleration_into_zero():
    """A mass on springs of 500 and 1 Hz, turned by θ from X and Y. Each mode gives Sa sin θ cos θ along Y."""
    cosine, sine = np.cos(1e-6), np.sin(1e-6)
    group = springs([(0, 1), (0, 2)], (2 * np.pi * np.array([500, 1])) ** 2)
    xyz = [(0, 0, 0), (cosine, sine, 0), (-sine, cosine, 0)]
    model = structure(xyz, [group], [1, 2], {0: [1, 1, 0, 0, 0, 0]})
    case = solve(model, 2, [flat(3.0)], (1, 0, 0)).cases[0]
    assert case.accelerations.shown[0, 1] == pytest.approx(2**0.5 * 3 * sine * cosine, rel=1e-6)
