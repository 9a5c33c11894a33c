"""Frequencies that the rigid response rules read off a curve: rows of rising period and Sa."""

import numpy as np

from gemini_rsa.model.arrays import Floats

FAR = 1.2  # the ratio at which two accelerations are far apart
NEAR = 1.1  # the ratio within which they are alike
_FLAT = 0.01
_WELL_ABOVE = 2.5  # as a ratio of frequencies; RG 1.60's peak is at 1.5 times its f1
_VALLEY = 1.5  # a major peak is this many times the valleys beside it,
_MAJOR = 0.25  # and at least this share of the highest


def gupta_f1(curve: Floats) -> float:
    """Sa_max / (2π Sv_max) over the table's points, with Sv = Sa/ω. Zero for a spectrum of zeros."""
    period, sa = curve.T
    largest = (sa * period).max()
    return float(sa.max() / largest) if largest > 0 else 0.0


def flat_from_hz(curve: Floats) -> float:
    """The lowest tabled frequency from which Sa stays within 1 % of its value at the highest."""
    period, sa = curve.T
    flat = np.logical_and.accumulate(np.abs(sa - sa[0]) <= _FLAT * sa[0])
    return _hertz(period[flat][-1] or period[:2][-1])


def at_zpa_hz(curve: Floats) -> float:
    """Where Sa has come down to its last value: `flat_from_hz`, unless only period 0 is that low.

    A line from period 0 gets there at no finite frequency, so on such a line it is where Sa is within 10 %.
    """
    period, sa = curve.T
    if len(curve) > 1 and not period[0] and abs(sa[1] - sa[0]) > (NEAR - 1) * sa[0] > 0:
        return _hertz(period[1] * (NEAR - 1) * sa[0] / abs(sa[1] - sa[0]))
    return flat_from_hz(curve)


def has_come_down(curve: Floats, hertz: float, sa_there: float) -> bool:
    """Whether Sa is not far above its last value at this frequency, and rises no more above it."""
    period, sa = curve.T
    highest = sa[period <= 1 / hertz].max(initial=sa_there)
    return bool(highest <= min(FAR * sa[0], (1 + _FLAT) * sa_there))


def major_peaks_hz(curve: Floats) -> list[float]:
    """Going up in frequency, the peaks that stand well above their valleys. A level top counts at its upper end."""
    period, sa = curve[::-1].T
    peaks, turn, is_rising = [], 0, True  # `turn` is the top of this rise, or the bottom of this fall
    for at, value in enumerate(sa):
        if value >= sa[turn] if is_rising else value <= sa[turn]:
            turn = at
        elif max(value, sa[turn]) > _VALLEY * min(value, sa[turn]):
            peaks += [turn] * is_rising
            turn, is_rising = at, not is_rising
    return [_hertz(period[at]) for at in peaks if sa[at] >= _MAJOR * sa.max()]


def peaks_missed_by(f1: float, curve: Floats) -> list[float]:
    """The major peaks above Gupta's f1 that its formula does not allow for.

    It allows for the first, unless Sv is still rising where the table ends, as it is when the last Sa is held
    out to a long period: then f1 tells only how far the table goes. Nor does it if Sa comes near its highest
    only well above f1, as on a stiff building's floor, where the ground's own slow motion sets Sv.
    """
    (period, sa), peaks = curve.T, major_peaks_hz(curve)
    sv = sa * period
    missed = [peak for peak in peaks[1:] if peak > NEAR * f1]
    is_set_by_the_end = len(sv) > 1 and sv[-1] > FAR * sv[:-1].max()
    is_set_by_the_ground = _WELL_ABOVE * f1 * period[NEAR * sa >= sa.max()].max() < 1
    is_missed = is_set_by_the_end or is_set_by_the_ground
    return [peak for peak in peaks[:1] if is_missed and peak > 2 * f1] + missed


def lowest_peak_hz(curve: Floats) -> float:
    """Going up in frequency, where Sa first reaches a value from which it next falls. Infinite at period 0."""
    period, sa = curve[::-1].T
    falls = np.flatnonzero(np.diff(sa) < -1e-12 * sa.max())
    rise = sa[: falls[0] + 1] if len(falls) else sa
    return _hertz(period[np.argmax(rise >= rise[-1] * (1 - 1e-12))])


def _hertz(period: float) -> float:
    return float(1 / period) if period > 0 else np.inf
