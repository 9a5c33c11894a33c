"""How long a record is strong, and from which direction a pair of components comes."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import Record


def effective_duration(record: Record, start: float = 0.05, end: float = 0.75) -> float:
    """The seconds in which the Arias intensity, ∫a² dt, grows from one share of its total to another."""
    a = record.acceleration / (np.abs(record.acceleration).max() or 1.0)
    arias = np.concatenate([[0.0], np.cumsum(a[:-1] ** 2 + a[:-1] * a[1:] + a[1:] ** 2)])
    first, last = np.interp(np.array([start, end]) * arias[-1], arias, np.arange(len(a)) * record.dt)
    return float(last - first)


@dataclass(frozen=True, eq=False)
class PrincipalAxes:
    """The principal axes of a pair's covariance, with a value for each window."""

    start: Floats  # seconds
    end: Floats
    angle: Floats  # of the major axis, in degrees from the first component toward the second
    directivity: Floats  # 1 − s₂/s₁: 1 for motion along a line, 0 for motion with no preferred direction
    correlation: Floats  # of the two components as they are given


def principal_directions(first: Record, second: Record, window: float | None = None) -> PrincipalAxes:
    """Over windows of this many seconds, each half a window after the last, or over the whole pair."""
    if not same_step(first, second):
        message = f"the pair has two time steps, {first.dt:g} and {second.dt:g} s"
        raise InputError(Diagnostic("E510", message))
    count = max(len(first.acceleration), len(second.acceleration))
    pair = np.array([np.pad(r.acceleration, (0, count - len(r.acceleration))) for r in (first, second)])
    steps = count - 1 if window is None else round(min(window / first.dt, count - 1))
    if window is not None and window < 4 * first.dt:
        raise InputError(Diagnostic("E510", f"a window of {window:g} s holds fewer than 4 time steps"))
    starts = np.unique([*range(0, count - steps, max(1, steps // 2)), count - 1 - steps])
    pair /= np.abs(pair).max() or 1.0
    covariance = np.array([np.cov(pair[:, start : start + steps + 1]) for start in starts])
    xx, xy, yy = covariance[:, 0, 0], covariance[:, 0, 1], covariance[:, 1, 1]
    swing = np.hypot(xx - yy, 2 * xy)  # s₁ − s₂
    return PrincipalAxes(
        starts * first.dt,
        (starts + steps) * first.dt,
        np.degrees(np.arctan2(2 * xy, xx - yy)) / 2,
        _share(2 * swing, xx + yy + swing),
        _share(xy, np.sqrt(xx * yy)),
    )


def same_step(first: Record, second: Record) -> bool:
    """Whether the two stay within a tenth of a step of each other to the end."""
    return abs(first.dt - second.dt) * max(len(first.acceleration), len(second.acceleration)) < first.dt / 10


def _share(part: Floats, whole: Floats) -> Floats:
    """0 where the ground is still."""
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)
