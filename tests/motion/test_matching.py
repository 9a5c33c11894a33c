"""Matched records, judged by eqsig's spectrum and by sums written here."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching import Target, adjusted_set, criteria, matched_set
from gemini_rsa.motion.matching.oscillators import Oscillators
from gemini_rsa.motion.matching.power import POWER_HERTZ, record_power
from gemini_rsa.motion.response import pseudo_acceleration
from gemini_rsa.motion.synthetic import synthetic_pair

HERTZ = np.geomspace(0.1, 50, 271)
INCHES = 386.089


def log_log(*corners):
    hertz, sa = np.log(corners).T
    return lambda period: np.exp(np.interp(-np.log(np.maximum(period, 1e-6)), hertz, sa))


AT_4_S = 2.05 * 36 * (np.pi / 2) ** 2 / INCHES
RG160 = log_log((0.1, AT_4_S * 0.16), (0.25, AT_4_S), (2.5, 3.13), (9, 2.61), (33, 1))
ROCK = log_log((0.1, 0.004), (1, 0.08), (5, 0.38), (10, 0.65), (25, 1.05), (50, 0.8), (100, 0.42))
FLOOR = log_log((0.1, 6), (0.25, 54), (3, 460), (5, 850), (6.8, 2300), (9.2, 2300), (12, 700), (33, 386))
TARGETS = (RG160, ROCK, FLOOR)


@cache
def made():
    return matched_set(TARGETS, 1, 1)


def assert_fits(record, target):
    """eqsig looks only at samples, so it gets six to a step, and 5 s of rest. Both ways may miss a peak by 0.3 %."""
    from eqsig.sdof import pseudo_response_spectra

    a = np.append(record.acceleration, np.zeros(1000))
    fine = np.interp(np.arange(6 * len(a)) / 6, np.arange(len(a)), a)
    parts = [(a, record.dt, HERTZ[HERTZ < 5]), (fine, record.dt / 6, HERTZ[HERTZ >= 5])]
    sd = np.concatenate([pseudo_response_spectra(own, dt, 1 / hertz, 0.05)[0] for own, dt, hertz in parts])
    ratio = sd * (2 * np.pi * HERTZ) ** 2 / target(1 / HERTZ)
    assert ratio.min() > 0.9 * 0.997 and ratio.max() < 1.3 * 1.003
    assert np.convolve(ratio < 0.997, np.ones(10)).max() < 10
    arias = np.cumsum(a**2) / (a @ a)
    assert np.count_nonzero((arias > 0.05) & (arias < 0.75)) * record.dt >= 6
    assert record.length >= 20 and record.dt <= 0.01


@pytest.mark.parametrize("at", range(3), ids=["RG 1.60", "hard rock", "floor"])
def test_a_made_record_fits_by_another_programs_spectrum_and_reaches_the_zpa(at):
    assert_fits(made()[at], TARGETS[at])
    assert 1 <= np.abs(made()[at].acceleration).max() / TARGETS[at](0) < 1.07


def test_the_ground_stays_within_72_inches_for_1_g_and_comes_back_to_rest():
    velocity = cumulative_trapezoid(made()[0].acceleration * INCHES, dx=made()[0].dt)
    displacement = cumulative_trapezoid(velocity, dx=made()[0].dt)
    assert Target(RG160).ground_displacement * INCHES == pytest.approx(36)
    assert np.abs(displacement).max() <= 72
    assert (velocity[-1], displacement[-1]) == pytest.approx((0, 0), abs=0.01)


def test_components_are_uncorrelated_and_a_set_depends_on_its_seed_and_number_alone():
    assert np.corrcoef([record.acceleration for record in made()]) == pytest.approx(np.eye(3), abs=1e-5)
    first = made()[0].acceleration
    assert np.array_equal(matched_set([RG160], 1, 1)[0].acceleration, first)
    for target, seed, number in ((RG160, 2, 1), (RG160, 1, 2), (lambda t: RG160(t) / (1 + t) ** 0.2, 1, 1)):
        assert abs(np.corrcoef(matched_set([target], seed, number)[0].acceleration, first)[0, 1]) < 0.3


def test_a_record_that_is_started_from_can_still_be_recognised():
    original, _ = synthetic_pair(3, length=30, dt=0.02)
    [record] = adjusted_set([Target(RG160)], [original])
    assert_fits(record, RG160)
    assert np.corrcoef(record.acceleration[::4], original.acceleration)[0, 1] > 0.7


def test_a_spectrum_that_no_motion_has_is_refused(monkeypatch):
    monkeypatch.setattr("gemini_rsa.motion.matching._DRAWS", 2)
    monkeypatch.setattr("gemini_rsa.motion.matching._STEPS", 3)
    with pytest.raises(InputError, match=r"E781.*none of 2 draws"):
        matched_set([log_log((4.9, 1), (5, 10), (5.1, 1))], 1, 1)


@pytest.mark.parametrize(
    "target", [Target(np.zeros_like), Target(RG160, lowest_hz=60), Target(RG160, damping=0)]
)
def test_a_target_that_says_nothing_is_refused(target):
    with pytest.raises(InputError, match="E780"):
        matched_set([target], 1, 1)


@pytest.mark.parametrize(
    ("value", "count", "fails"),
    [
        (0.9, 9, []),
        (0.999, 10, ["points_below"]),
        (0.899, 1, ["lowest_ratio"]),
        (1.3, 50, []),
        (1.301, 1, ["highest_ratio"]),
    ],
)
def test_the_spectrums_limits(value, count, fails):
    ratio = np.ones(271)
    ratio[:5], ratio[-count:] = 0.95, value
    assert [c.key for c in criteria.spectrum_criteria(ratio, HERTZ) if not c.passes] == fails


@pytest.mark.parametrize(
    ("dt", "steps", "strong", "fails"),
    [
        (0.01, 2000, 860, []),
        (0.01, 1999, 860, ["length"]),
        (0.02, 2000, 860, ["nyquist_hz"]),
        (0.01, 2000, 850, ["duration"]),  # 70 % of 8.5 s
    ],
)
def test_the_limits_in_time(dt, steps, strong, fails):
    record = Record("", dt, 1.0 * (np.arange(steps + 1) < strong))
    assert [c.key for c in criteria.time_criteria(record) if not c.passes] == fails


def test_the_correlation_of_two_sines_at_different_steps_is_the_cosine_of_their_lag():
    first, second = (
        Record("", dt, np.sin(2 * np.pi * np.arange(0, 20.001, dt) + lag))
        for dt, lag in ((0.01, 0), (0.004, 2))
    )
    assert criteria.correlation_criterion(first, second).value == pytest.approx(-np.cos(2), rel=2e-3)


def test_the_quick_oscillators_agree_with_the_exact_ones_and_with_their_own_derivatives():
    a, hertz = made()[1].acceleration, HERTZ[::18]
    peaks, influence = Oscillators(hertz, 0.05, 0.005, len(a)).peaks(a)
    assert np.abs(peaks) == pytest.approx(pseudo_acceleration(a, 0.005, 1 / hertz, 0.05), rel=0.02)
    assert influence @ a == pytest.approx(peaks, rel=1e-3)


def test_the_power_of_white_noise_is_its_variance_over_the_band():
    noise = Record("", 0.01, 3 * np.random.default_rng(0).standard_normal(100_000))
    assert record_power(noise)[POWER_HERTZ > 2] == pytest.approx(9 / (np.pi / 0.01), rel=0.15)
