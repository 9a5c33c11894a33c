"""Random vibration: the mean peak of a response to stationary shaking, and the PSD that fits a spectrum.

A PSD G(ω) is one-sided, so that ∫G dω is the mean square. PSDs and gains are given at `OMEGA`.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.model.arrays import Floats

HERTZ = np.geomspace(0.05, 100.0, 1321)  # 400 to a decade
OMEGA = 2 * np.pi * HERTZ
FITTED_HERTZ = HERTZ[::4]  # the oscillators at which a PSD is fitted
DURATION = 12.0  # seconds from 5 to 95 % of the Arias intensity, about those of a matched record
FIT_STEPS = 30

_FIRST_PEAK_FACTOR = 2.5
_LEAST_CROSSINGS = 1.33
_WIDTHS = np.convolve(np.diff(OMEGA), [0.5, 0.5])  # the trapezoidal rule's weights
_LEVEL_STEP = 0.1
_LEVELS = np.arange(_LEVEL_STEP / 2, 8.0, _LEVEL_STEP)  # peaks over the root mean square, at mid-step


def short_motion_damping(damping: ArrayLike, omega: ArrayLike, duration: float) -> Floats:
    """ζ' = ζ / (1 − exp(−2ζωT)), which allows for a response that has no time to build up. ζ must be above 0."""
    zeta = np.asarray(damping, np.float64)
    return zeta / -np.expm1(-2 * zeta * np.asarray(omega, np.float64) * duration)


def oscillator_gain(omega: Floats, damping: ArrayLike, duration: float) -> Floats:
    """K = 1 / ((1 − s²)² + (2ζ's)²) with s = `OMEGA`/ω, in a row for each oscillator's ω."""
    s = OMEGA / omega[:, None]
    zeta = short_motion_damping(damping, omega, duration)[:, None]
    return 1 / ((1 - s**2) ** 2 + (2 * zeta * s) ** 2)


def mean_peak(gains: Floats, psd: Floats, duration: float) -> Floats:
    """√m₀ ∫(1 − F) dx for each gain W along the last axis, where mₖ = ∫ωᵏ W G dω and F is Vanmarcke's distribution.

    F(x) = (1 − q) exp(−N q (1 − exp(−√(π/2) δ^1.2 x)) / (1 − q)), with q = exp(−x²/2),
    N = max(1.33, (T/π) √(m₂/m₀)) and δ = √(1 − m₁²/(m₀m₂)). A response with no power has a peak of 0.
    """
    m0, m1, m2 = (np.asarray(gains @ (OMEGA**k * psd * _WIDTHS))[..., None] for k in range(3))
    mean_omega, mean_square_omega = (np.divide(m, m0, out=np.ones_like(m), where=m0 > 0) for m in (m1, m2))
    crossings = np.maximum(_LEAST_CROSSINGS, duration / np.pi * np.sqrt(mean_square_omega))
    bandwidth = np.sqrt(np.maximum(1 - mean_omega**2 / mean_square_omega, 0))
    q = np.exp(-(_LEVELS**2) / 2)
    clumping = -np.expm1(-np.sqrt(np.pi / 2) * bandwidth**1.2 * _LEVELS)
    distribution = (1 - q) * np.exp(-crossings * q * clumping / (1 - q))
    return (np.sqrt(m0) * (1 - distribution)).sum(axis=-1) * _LEVEL_STEP


def fitted_psd(sa: Callable[[Floats], Floats], damping: float = 0.05, duration: float = DURATION) -> Floats:
    """The G whose oscillators' mean peaks come near a spectrum, which is given as Sa of the periods.

    From G = 4ζ Sa²/(πω 2.5²), it is multiplied 30 times by (Sa/peak)². Where the spectrum falls to its ZPA no
    G fits, and more steps would only drain that range further.
    """
    psd = 4 * damping * sa(1 / HERTZ) ** 2 / (np.pi * OMEGA * _FIRST_PEAK_FACTOR**2)
    gains, wanted = oscillator_gain(2 * np.pi * FITTED_HERTZ, damping, duration), sa(1 / FITTED_HERTZ)
    for _ in range(FIT_STEPS if psd.any() else 0):
        ratio = wanted / mean_peak(gains, psd, duration)
        psd = psd * np.interp(np.log(HERTZ), np.log(FITTED_HERTZ), ratio) ** 2
    return psd
