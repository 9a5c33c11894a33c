"""The exact response of a linear oscillator to an acceleration that is linear between its samples."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.record import Record

Complexes = NDArray[np.complex128]

# Looking 48 times a cycle misses a sine's peak by at most 1 − cos(π/48) = 0.21 %.
POINTS_PER_CYCLE = 48
MOST_STEPS = 20_000_000
_BLOCK = 8192  # steps that are followed at a time, so that a long record needs little memory

# 0, then 100 to a decade from 0.01 to 10 s.
DEFAULT_PERIODS = np.array([0.0, *(float(f"{period:.4g}") for period in np.logspace(-2, 1, 301))])


def oscillator_state(acceleration: Floats, dt: float, omega: float, damping: float) -> tuple[Floats, Floats]:
    """u and u̇ at each sample, from rest, where ü + 2ζωu̇ + ω²u = −acceleration. It is exact for any dt."""
    z = _complex_response(acceleration, dt, omega, damping)
    return z.imag, omega * (math.sqrt(1 - damping**2) * z.real - damping * z.imag)


def _complex_response(
    acceleration: Floats, dt: float, omega: float, damping: float, start: complex = 0
) -> Complexes:
    """z = q/ωD at each sample, from z = `start`.

    With the pole s = −ζω + iωD, u = Im(q)/ωD and q̇ = sq − acceleration, whose exact step is a recurrence.
    """
    from scipy.linalg.blas import ztbsv

    decay, of_first, of_last = exact_step(np.array(dt), omega, damping)
    load = np.full(len(acceleration), start, np.complex128)
    np.multiply(acceleration[:-1], of_first, out=load[1:])
    load[1:] += of_last * acceleration[1:]
    # A recurrence is a bidiagonal solve. scipy.signal.lfilter does the same, but takes a second to import.
    band = np.full((2, len(load)), -decay, order="F")
    return ztbsv(1, band, load, lower=1, diag=1, overwrite_x=1)


def exact_step(
    dt: Floats | float, omega: Floats | float, damping: Floats | float
) -> tuple[Complexes, Complexes, Complexes]:
    """The factors in z(dt) = decay · z(0) + of_first · a(0) + of_last · a(dt), where a is linear between."""
    damped = omega * np.sqrt(1 - damping**2)
    x = np.asarray((-damping * omega + 1j * damped) * dt, np.complex128)
    step_integral = np.expm1(x) / x
    ramp_integral = (step_integral - 1) / x
    return np.exp(x), (ramp_integral - step_integral) * dt / damped, -ramp_integral * dt / damped


def _peak_displacement(acceleration: Floats, dt: float, period: float, damping: float) -> float:
    """max|u| over the `sub_steps` of the record, and of one period of free vibration after it.

    The recurrence gives z at the samples. Within a step, u is linear in its first z and its two accelerations.
    """
    omega, parts = 2 * np.pi / period, sub_steps(dt, period)
    share = np.arange(1, parts + 1) / parts
    decay, of_first, of_last = exact_step(share * dt, omega, damping)
    within = np.column_stack(
        [decay.imag, decay.real, (of_first + (1 - share) * of_last).imag, (share * of_last).imag]
    )
    padded = np.concatenate([acceleration, np.zeros(2 + math.ceil(period / dt))])
    peak, state = 0.0, 0j
    for first in range(0, len(padded) - 1, _BLOCK):
        ground = padded[first : first + _BLOCK + 1]
        z = _complex_response(ground, dt, omega, damping, state)
        u = within @ np.array([z.real[:-1], z.imag[:-1], ground[:-1], ground[1:]])
        peak, state = max(peak, u.max(), -u.min()), z[-1]
    return peak


def sub_steps(dt: float, shortest_period: float) -> int:
    """The parts into which a step is cut, so that no peak falls far between two of them.

    An oscillator of a period below dt follows the ground, and needs no more than one of period dt.
    """
    return max(2, math.ceil(POINTS_PER_CYCLE * dt / max(shortest_period, dt)))


def refined(
    acceleration: Floats, dt: float, shortest_period: float, longest_period: float
) -> tuple[Floats, float]:
    """The same motion in sub-steps, and their length, for oscillators within these periods.

    The ground comes to rest over one more step, and the longest period of free vibration follows.
    """
    parts = sub_steps(dt, shortest_period)
    room = MOST_STEPS // parts - longest_period / dt
    if len(acceleration) > room:
        message = (
            f"following {len(acceleration):,} samples, and a period of {longest_period:g} s after them, in "
            f"{parts} parts to a step of {dt:g} s takes more than {MOST_STEPS:,} steps"
        )
        hint = (
            f"cut the record to {int(room):,} samples" if room > 1 else "resample the record at a longer step"
        )
        raise InputError(Diagnostic("E508", message, hint=hint))
    padded = np.concatenate([acceleration, np.zeros(2 + math.ceil(longest_period / dt))])
    fine = padded[:-1, None] + np.diff(padded)[:, None] * (np.arange(parts) / parts)
    return fine.ravel(), dt / parts


def pseudo_acceleration(acceleration: Floats, dt: float, periods: ArrayLike, damping: ArrayLike) -> Floats:
    """Sa = ω² max|u| at each period, with one damping or one for each. Period 0 gives the ground's peak."""
    period, zeta = np.broadcast_arrays(np.atleast_1d(np.asarray(periods, np.float64)), damping)
    if not np.all((zeta >= 0) & (zeta < 1)):
        raise InputError(Diagnostic("E509", "damping must be a ratio from 0 to below 1: write 5 % as 0.05"))
    if not np.all(np.isfinite(period) & (period >= 0)):
        raise InputError(Diagnostic("E509", "periods must be finite and not negative"))
    if period.max(initial=0) > MOST_STEPS * dt:
        message = f"a period of {period.max():g} s takes more than {MOST_STEPS:,} steps of {dt:g} s"
        hint = f"resample the record, or keep --periods below {MOST_STEPS * dt:g}"
        raise InputError(Diagnostic("E508", message, hint=hint))
    sa = np.full(len(period), np.abs(acceleration).max())
    for at in np.flatnonzero(period > 1e-9 * dt):
        sa[at] = (2 * np.pi / period[at]) ** 2 * _peak_displacement(acceleration, dt, period[at], zeta[at])
    return sa


def record_spectrum(
    record: Record, damping: float, periods: ArrayLike = DEFAULT_PERIODS, unit_factor: float = 1.0
) -> Spectrum:
    """The points are in the record's units, which `unit_factor` takes to a model's."""
    period = np.unique(np.asarray(periods, np.float64))
    sa = pseudo_acceleration(record.acceleration, record.dt, period, damping)
    return Spectrum(record.name, np.column_stack([period, sa]), damping, unit_factor=unit_factor)
