"""An estimate of floor spectra from the ground's spectra alone, by random vibration through a fitted PSD."""

from collections.abc import Sequence

import numpy as np

from gemini_rsa.analysis.floor.ground import GroundSpectrum
from gemini_rsa.analysis.floor.transfer import Transfer
from gemini_rsa.model.arrays import Floats
from gemini_rsa.motion.random_vibration import (
    OMEGA,
    fitted_psd,
    mean_peak,
    oscillator_gain,
    short_motion_damping,
)

LEAST_DAMPING = 0.005  # a sharper resonance falls between the PSD's frequencies


def direct_spectra(
    transfer: Transfer,
    column: int,
    ground: GroundSpectrum,
    hertz: Floats,
    dampings: Sequence[float],
    duration: float,
) -> tuple[Floats, Floats]:
    """Under the motion of one of the transfer's axes: the table of Sa, and the ground's spectrum as it is fitted.

    With K an oscillator's gain and H a freedom's, Sa is the mean peak of K |H|², and the ZPA that of |H|².
    """
    target, period = ground.target(), np.append(1 / hertz, 0.0)
    psd = fitted_psd(target, target.damping, duration)

    def gains(damping: float) -> Floats:
        return np.vstack([oscillator_gain(2 * np.pi * hertz, damping, duration), np.ones(len(OMEGA))])

    floor_psds = psd * np.abs(_frequency_response(transfer, column, duration)) ** 2
    sa = np.zeros((len(floor_psds), len(dampings), len(period)))
    supports = transfer.is_rigid & (transfer.influence[:, column] != 0)
    for level, zeta in enumerate(dampings):
        gain = gains(zeta)
        for freedom in np.flatnonzero(~transfer.is_rigid):
            sa[freedom, level] = mean_peak(gain, floor_psds[freedom], duration)
        # No PSD fits the ground's own ZPA, so a support takes the spectrum itself: at most, its damping is changed.
        known = ground.target(zeta)
        change = mean_peak(gain, psd, duration) / mean_peak(gains(known.damping), psd, duration)
        sa[supports, level] = known(period) * change
    return sa, mean_peak(gains(target.damping), psd, duration)


def _frequency_response(transfer: Transfer, column: int, duration: float) -> Floats:
    """(freedoms, OMEGA): H = r + Σ Γφ s² / (1 − s² + 2iζ's), with s = ω/ωⱼ and the ζ' of a short motion."""
    s = OMEGA / transfer.omega[:, None]
    zeta = short_motion_damping(transfer.damping, transfer.omega, duration)[:, None]
    contributions = transfer.shapes * transfer.participation[:, column]
    return transfer.influence[:, [column]] + contributions @ (s**2 / (1 - s**2 + 2j * zeta * s))
