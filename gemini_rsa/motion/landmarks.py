"""Frequencies that the rigid response rules read off a curve: rows of rising period and Sa."""

import numpy as np

from gemini_rsa.model.arrays import Floats


def gupta_f1(curve: Floats) -> float:
    """Sa_max / (2π Sv_max) over the table's points, with Sv = Sa/ω. Zero for a spectrum of zeros."""
    period, sa = curve.T
    largest = (sa * period).max()
    return float(sa.max() / largest) if largest > 0 else 0.0


def flat_from_hz(curve: Floats) -> float:
    """The lowest tabled frequency from which Sa stays within 1 % of its value at the highest."""
    period, sa = curve.T
    flat = np.logical_and.accumulate(np.abs(sa - sa[0]) <= 0.01 * sa[0])
    return _hertz(period[flat][-1] or period[:2][-1])


def lowest_peak_hz(curve: Floats) -> float:
    """Going up in frequency, where Sa first reaches a value from which it next falls."""
    period, sa = curve[::-1].T
    falls = np.flatnonzero(np.diff(sa) < -1e-12 * sa.max())
    rise = sa[: falls[0] + 1] if len(falls) else sa
    return _hertz(period[np.argmax(rise >= rise[-1] * (1 - 1e-12))])


def _hertz(period: float) -> float:
    return float(1 / period) if period > 0 else np.inf
