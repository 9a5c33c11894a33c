"""Design spectra: RG 1.60's, envelopes, and broadened peaks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Ordinate, Spectrum
from gemini_rsa.model.record import G_IN
from gemini_rsa.motion.interpolate import acceleration, points

_RG160_DAMPINGS = (0.005, 0.02, 0.05, 0.07, 0.10)
RG160_DAMPING_RANGE = _RG160_DAMPINGS[0], _RG160_DAMPINGS[-1]
_AT_9_HZ = (4.96, 3.54, 2.61, 2.27, 1.90)
# The peak's frequency, the amplifications there, and those of the ground's displacement at 0.25 Hz.
_RG160 = {
    "horizontal": (2.5, (5.95, 4.25, 3.13, 2.72, 2.28), (3.20, 2.50, 2.05, 1.88, 1.70)),
    "vertical": (3.5, (5.67, 4.05, 2.98, 2.59, 2.17), (2.13, 1.67, 1.37, 1.25, 1.13)),
}
_INCHES_FOR_1_G = 36.0
_CHORD_ERROR = 2e-4
_AT_ONCE = 8  # spectra that are enveloped together


def rg160(
    direction: str, damping: float, pga: float, g: float = 1.0, longest_period: float = 100.0
) -> Spectrum:
    """The spectrum described in RG 1.60. `pga` and the points are in g, and `g` is in the model's units."""
    if direction not in _RG160:
        raise InputError(Diagnostic("E532", f"RG 1.60 is horizontal or vertical, not {direction!r}"))
    if not _RG160_DAMPINGS[0] <= damping <= _RG160_DAMPINGS[-1]:
        raise InputError(Diagnostic("E532", f"RG 1.60 covers dampings from 0.005 to 0.1, not {damping:g}"))
    if not 0 < pga <= 10:
        raise InputError(
            Diagnostic("E532", f"the ground's peak must be in g, above 0 and up to 10, not {pga:g}")
        )
    peak_hz, *tables = _RG160[direction]
    at_9_hz, peak, displacement = (np.interp(damping, _RG160_DAMPINGS, row) for row in (_AT_9_HZ, *tables))
    long = np.array([4.0, max(longest_period, 10.0)])
    period = [0.0, 1 / 33, 1 / 9, 1 / peak_hz, *long]
    sa = [1.0, 1.0, at_9_hz, peak, *(2 * np.pi / long) ** 2 * displacement * _INCHES_FOR_1_G / G_IN["in/s2"]]
    table = np.column_stack([period, pga * np.array(sa)])
    return Spectrum(f"RG 1.60 {direction}, {pga:g} g", table, damping, unit_factor=g, always_log_log=True)


def envelope(spectra: Sequence[Spectrum], log_log: bool = False) -> Spectrum:
    """The largest of the spectra at every period, with the points at which they cross.

    Each holds its end values outside its table. `log_log` says how to read those that do not say themselves.
    """
    curves, in_logs = _straight(spectra, log_log)
    # A few at a time, as each must be read at the periods of all the others.
    while len(curves) > _AT_ONCE:
        groups = (curves[first : first + _AT_ONCE] for first in range(0, len(curves), _AT_ONCE))
        curves = [Spectrum("", _top_of(group, in_logs), 0.0, always_log_log=in_logs) for group in groups]
    return _like(spectra[0], f"envelope of {len(spectra)} spectra", _top_of(curves, in_logs), in_logs)


def _top_of(curves: Sequence[Spectrum], in_logs: bool) -> Floats:
    period = np.unique(np.concatenate([curve.period for curve in curves]))
    sa = np.array([acceleration(curve, period) for curve in curves])
    return (
        _upper(period, sa[:, :-1], sa[:, 1:], in_logs) if len(period) > 1 else np.array([[*period, sa.max()]])
    )


def broaden(spectrum: Spectrum, share: float, log_log: bool = False) -> Spectrum:
    """At each f the largest Sa from f/(1 + share) to f/(1 − share). The table grows to keep its end values."""
    if not 0 <= share < 1:
        raise InputError(
            Diagnostic("E533", "broadening must be a ratio from 0 to below 1: write 15 % as 0.15")
        )
    [curve], in_logs = _straight([spectrum], log_log)
    corner, value = points(curve)
    table, stretches = np.column_stack([corner, value]), np.array([[1 - share], [1 + share]])
    if len(corner) > 1:
        period = np.unique(corner / stretches)
        # Between two of these periods, the window's edges slide along straight lines over the same corners.
        edges = acceleration(curve, stretches * period)
        inside = np.searchsorted(corner, stretches * (period[:-1] + period[1:]) / 2)
        plateau = _largest_within(value, *inside)
        table = _upper(
            period, np.vstack([edges[:, :-1], plateau]), np.vstack([edges[:, 1:], plateau]), in_logs
        )
    return _like(spectrum, f"{spectrum.title}, broadened by {100 * share:g} %", table, in_logs)


def _largest_within(values: Floats, first: Ints, end: Ints) -> Floats:
    """The largest of each values[first:end], or the least of all where that is empty.

    Two runs of a length 2ⁿ cover any such stretch, and the runs' maxima come from those half as long.
    """
    largest, of_run, length = np.full(len(first), values.min()), values, 1
    while length <= len(values):
        fits = (length <= end - first) & (end - first < 2 * length)
        largest[fits] = np.maximum(of_run[first[fits]], of_run[end[fits] - length])
        of_run, length = np.maximum(of_run[:-length], of_run[length:]), 2 * length
    return largest


def linearised(spectrum: Spectrum, log_log: bool = False) -> Spectrum:
    """Acceleration by period, with enough points that straight lines follow the spectrum within 0.02 %."""
    period, sa = points(spectrum)
    if log_log or spectrum.always_log_log or spectrum.ordinate != Ordinate.ACCELERATION:
        for _ in range(30):
            middle = (period[:-1] + period[1:]) / 2
            true = acceleration(spectrum, middle, log_log)
            bent = np.abs((sa[:-1] + sa[1:]) / 2 - true) > 0.9 * _CHORD_ERROR * true
            if not bent.any():
                break
            period = np.union1d(period, middle[bent])
            sa = acceleration(spectrum, period, log_log)
    return _like(spectrum, spectrum.title, np.column_stack([period, sa]), in_logs=False)


def _straight(spectra: Sequence[Spectrum], log_log: bool) -> tuple[list[Spectrum], bool]:
    """The spectra as straight lines: all on log-log axes where they are so already, else on linear ones."""
    if all((log_log or s.always_log_log) and _has_logarithms(*points(s)) for s in spectra):
        return [_like(s, s.title, np.column_stack(points(s)), in_logs=True) for s in spectra], True
    return [linearised(spectrum, log_log) for spectrum in spectra], False


def _has_logarithms(period: Floats, sa: Floats) -> bool:
    """A level stretch from period 0 is straight on any axes."""
    return bool(np.all(sa > 0) and (period[0] > 0 or (len(sa) > 1 and sa[0] == sa[1])))


def _upper(period: Floats, left: Floats, right: Floats, in_logs: bool) -> Floats:
    """The corners of the top of several lines, given at each stretch's ends in shape (lines, stretches)."""
    if not in_logs:
        return _top_corners(period, left, right)
    skip = int(period[0] == 0)
    if len(period) - skip < 2:
        return np.column_stack([period, [left.max(), right.max()]])
    table = np.exp(_top_corners(np.log(period[skip:]), np.log(left[:, skip:]), np.log(right[:, skip:])))
    table[[0, -1], 0] = period[[skip, -1]]
    return np.vstack([[0.0, table[0, 1]], table]) if skip else table


def _top_corners(x: Floats, left: Floats, right: Floats) -> Floats:
    corners = [np.column_stack([x, np.append(left[:, 0].max(), right.max(axis=0))])]
    rise, stretch, top = right - left, np.arange(len(x) - 1), left.argmax(axis=0)
    # The top line can only give way to a steeper one that ends above it: the first of them that it meets.
    while len(stretch):
        gain = rise[:, stretch] - rise[top, stretch]
        is_rival = (gain > 0) & (right[:, stretch] > right[top, stretch])
        lead = left[top, stretch] - left[:, stretch]
        meeting = np.divide(lead, gain, out=np.full(gain.shape, np.inf), where=is_rival)
        meeting, stretch = meeting[:, is_rival.any(axis=0)], stretch[is_rival.any(axis=0)]
        top, share = meeting.argmin(axis=0), meeting.min(axis=0)
        at = x[stretch] + share * (x[stretch + 1] - x[stretch])
        corners.append(np.column_stack([at, left[top, stretch] + share * rise[top, stretch]]))
    table = np.vstack(corners)
    return _without_idle_points(table[np.argsort(table[:, 0], kind="stable")])


def _without_idle_points(table: Floats) -> Floats:
    """Only the corners: no point twice, and none on the line between its neighbours."""
    kept, round_off = [table[0].tolist()], 1e-13 * float(np.abs(table[:, 1]).max())
    for point in table[1:].tolist():
        if point[0] - kept[-1][0] <= 1e-12 * abs(point[0]) + 1e-15:
            continue
        if len(kept) > 1:
            (x0, y0), (x1, y1) = kept[-2:]
            if abs(y0 + (point[1] - y0) * (x1 - x0) / (point[0] - x0) - y1) <= round_off:
                kept.pop()
        kept.append(point)
    return np.array(kept)


def _like(model: Spectrum, title: str, table: Floats, in_logs: bool) -> Spectrum:
    """A table of period and Sa in model units, kept in the units of `model` with its damping and family."""
    plain = Spectrum(title, table / [1.0, model.unit_factor], model.damping, unit_factor=model.unit_factor)
    return replace(plain, family=model.family, always_log_log=in_logs)
