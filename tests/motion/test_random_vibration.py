"""Random vibration, against closed forms and figures from a separate calculation."""

import numpy as np
import pytest

from gemini_rsa.motion import random_vibration as rv
from gemini_rsa.motion.design_spectra import rg160
from gemini_rsa.motion.interpolate import acceleration


def rg160_sa(period):
    return acceleration(rg160("horizontal", 0.05, 1.0), period)


def test_white_noise_gives_an_oscillator_the_mean_square_of_the_closed_form():
    [gain] = rv.oscillator_gain(np.array([20.0]), 0.05, duration=1e6)
    assert np.trapezoid(gain, rv.OMEGA) + rv.OMEGA[0] == pytest.approx(np.pi * 20 / (4 * 0.05), rel=1e-3)


def test_a_single_frequency_has_the_mean_of_rayleighs_distribution_as_its_peak():
    psd = np.zeros(len(rv.OMEGA))
    psd[700] = 9 / ((rv.OMEGA[701] - rv.OMEGA[699]) / 2)
    peaks = rv.mean_peak(np.outer([1, 4, 0], np.ones(len(psd))), psd, 12)
    assert peaks == pytest.approx(np.array([3, 6, 0]) * np.sqrt(np.pi / 2), rel=1e-4)


def test_the_fitted_psd_gives_back_its_spectrum():
    hertz = np.array([0.5, 1, 2, 5, 15])
    peaks = rv.mean_peak(rv.oscillator_gain(2 * np.pi * hertz, 0.05, 12), rv.fitted_psd(rg160_sa), 12)
    assert peaks == pytest.approx(rg160_sa(1 / hertz), rel=0.02)


@pytest.mark.parametrize(("first_hz", "peak", "zpa"), [(2, 31.26, 3.856), (8, 30.63, 3.176)])
def test_the_roof_of_five_equal_storeys(first_hz, peak, zpa):
    angles = (2 * np.arange(1, 6) - 1) * np.pi / 11
    shapes = np.sin(np.outer(np.arange(1, 6), angles))
    omega = 2 * np.pi * first_hz * np.sin(angles / 2) / np.sin(angles[0] / 2)
    s, zeta = rv.OMEGA[:, None] / omega, rv.short_motion_damping(0.05, omega, 12)
    shares = shapes[-1] * shapes.sum(axis=0) / (shapes**2).sum(axis=0)
    roof = np.abs(1 + (s**2 / (1 - s**2 + 2j * zeta * s)) @ shares) ** 2
    gains = np.vstack([rv.oscillator_gain(omega[:1], 0.02, 12) * roof, roof])
    assert rv.mean_peak(gains, rv.fitted_psd(rg160_sa), 12) == pytest.approx([peak, zpa], rel=0.002)
