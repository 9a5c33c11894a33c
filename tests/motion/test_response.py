import numpy as np
import pytest
from scipy.signal import lsim

from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.motion.response import oscillator_state, pseudo_acceleration, refined
from gemini_rsa.motion.synthetic import synthetic_pair

RECORD = synthetic_pair(3, length=8)[0]
SAMPLING = 0.0022  # 1 − cos(π/48): the most by which a cycle's peak can be missed


@pytest.mark.parametrize("damping", [0.0, 0.02, 0.05, 0.3])
def test_a_sudden_steady_acceleration_overshoots_as_in_closed_form(damping):
    sa = pseudo_acceleration(np.ones(501), 0.02, [0.02, 0.033, 0.1, 0.7, 2.0], damping)
    assert sa == pytest.approx(1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2)), rel=SAMPLING)


def test_a_triangular_pulse_peaks_in_the_free_vibration_after_it():
    dt, period = 0.05, np.array([0.4, 1.0, 10.0, 200.0])
    x = np.pi * dt / period
    assert pseudo_acceleration(np.array([0.0, 1.0, 0.0]), dt, period, 0.0) == pytest.approx(
        2 * np.sin(x) ** 2 / x, rel=SAMPLING
    )


def test_a_long_sine_at_resonance_is_amplified_by_one_over_twice_the_damping():
    sine = np.sin(2 * np.pi * np.arange(8001) / 200)
    assert pseudo_acceleration(sine, 0.005, 1.0, 0.05) == pytest.approx(10, rel=1e-3)


@pytest.mark.parametrize(("period", "damping"), [(0.004, 0.05), (0.3, 0.0), (2.0, 0.9), (500.0, 0.02)])
def test_the_history_is_that_of_scipy_at_every_sample(period, damping):
    omega, time = 2 * np.pi / period, np.arange(len(RECORD.acceleration)) * RECORD.dt
    expected = lsim(([-1.0], [1.0, 2 * damping * omega, omega**2]), RECORD.acceleration, time)[1]
    found, _ = oscillator_state(RECORD.acceleration, RECORD.dt, omega, damping)
    assert found == pytest.approx(expected, abs=1e-8 * np.abs(expected).max())


@pytest.mark.parametrize("damping", [0.005, 0.05, 0.2])
def test_spectra_agree_with_eqsig_within_one_per_cent(damping):
    from eqsig.sdof import pseudo_response_spectra

    # eqsig looks only at the samples it is given, so it gets the same motion finely sampled and followed by rest.
    period, coarse = np.geomspace(0.02, 8, 30), np.append(RECORD.acceleration, np.zeros(500))
    fine = np.interp(np.arange(len(coarse) * 10) / 10, np.arange(len(coarse)), coarse)
    expected = pseudo_response_spectra(fine, RECORD.dt / 10, period, damping)[2]
    assert pseudo_acceleration(RECORD.acceleration, RECORD.dt, period, damping) == pytest.approx(
        expected, rel=0.01
    )


def test_the_shortest_periods_give_the_peak_of_the_ground():
    peak = np.abs(RECORD.acceleration).max()
    sa = pseudo_acceleration(RECORD.acceleration, RECORD.dt, [0, 1e-8, 1e-4], 0.05)
    assert sa[0] == peak
    assert sa == pytest.approx(peak, rel=1e-3)


def test_sub_steps_for_many_modes_leave_each_peak_at_its_spectrum_value():
    periods = [0.03, 0.2, 3.0]
    motion = refined(RECORD.acceleration, RECORD.dt, min(periods), max(periods))
    peaks = [
        w**2 * np.abs(oscillator_state(*motion, w, 0.05)[0]).max() for w in 2 * np.pi / np.array(periods)
    ]
    assert peaks == pytest.approx(
        pseudo_acceleration(RECORD.acceleration, RECORD.dt, periods, 0.05), rel=SAMPLING
    )


@pytest.mark.parametrize(
    ("dt", "period", "damping", "code"),
    [(0.01, 1, 5, "E509"), (0.01, -1, 0.05, "E509"), (1e-9, 10, 0.05, "E508")],
)
def test_what_cannot_be_computed_is_refused(dt, period, damping, code):
    with pytest.raises(InputError, match=code):
        pseudo_acceleration(np.ones(3), dt, period, damping)


@pytest.mark.parametrize("period", [0.004, 0.05, 3.0])
def test_a_long_record_is_followed_in_blocks_as_if_it_were_whole(period):
    ground = np.random.default_rng(1).standard_normal(20_000) * np.linspace(0, 1, 20_000)
    whole, _ = oscillator_state(*refined(ground, 0.01, period, period), 2 * np.pi / period, 0.0)
    expected = (2 * np.pi / period) ** 2 * np.abs(whole).max()
    assert pseudo_acceleration(ground, 0.01, period, 0.0) == pytest.approx([expected], rel=1e-9)
