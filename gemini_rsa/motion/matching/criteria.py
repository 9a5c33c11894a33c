"""The criteria for a matched record, as described in SRP 3.7.1, and two of our own."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching.target import Target
from gemini_rsa.motion.measures import effective_duration
from gemini_rsa.motion.response import pseudo_acceleration

LEAST_LENGTH = 20.0  # seconds
LEAST_NYQUIST = 50.0  # Hz
LOWEST_RATIO, HIGHEST_RATIO = 0.90, 1.30
MOST_BELOW = 9  # points in a row
LEAST_DURATION = 6.0  # seconds from 5 to 75 % of the Arias intensity
MOST_CORRELATION = 0.16
MOST_DISPLACEMENT = 2.0  # times what the target implies


class Criterion(NamedTuple):
    """A measure of a record, and its limit."""

    key: str
    name: str
    value: float
    limit: float
    is_least: bool  # whether the limit is the least allowed, or the most
    hertz: float | None = None  # where a spectrum has the value

    @property
    def passes(self) -> bool:
        """Round-off aside, so that 2,000 steps of 0.01 s make 20 s."""
        margin = self.value - self.limit if self.is_least else self.limit - self.value
        return bool(margin >= -1e-12 * self.limit)

    def __str__(self) -> str:
        digits = next((n for n in range(3, 13) if f"{self.value:.{n}g}" != f"{self.limit:.{n}g}"), 3)
        bound = "at least" if self.is_least else "at most"
        where = f" at {self.hertz:.3g} Hz" if self.hertz else ""
        return f"{self.name} is {self.value:.{digits}g}{where}, and must be {bound} {self.limit:g}"


@dataclass(frozen=True, eq=False)
class Judgement:
    """How one record stands against a target."""

    sa: Floats  # at the target's frequencies
    criteria: tuple[Criterion, ...]

    @property
    def failures(self) -> list[Criterion]:
        """Those that it does not meet."""
        return [criterion for criterion in self.criteria if not criterion.passes]


def judge(record: Record, target: Target) -> Judgement:
    """The verdict on a record that is in the target's units."""
    sa = pseudo_acceleration(record.acceleration, record.dt, 1 / target.hertz, target.damping)
    return Judgement(
        sa, (*spectrum_criteria(sa / target(1 / target.hertz), target.hertz), *time_criteria(record))
    )


def spectrum_criteria(ratio: Floats, hertz: Floats) -> tuple[Criterion, ...]:
    """Of the ratios of Sa to the target at these frequencies."""
    lowest, highest = ratio.argmin(), ratio.argmax()
    below = max((len(list(run)) for is_below, run in groupby(ratio < 1) if is_below), default=0)
    return (
        Criterion("lowest_ratio", "the lowest Sa/target", ratio[lowest], LOWEST_RATIO, True, hertz[lowest]),
        Criterion(
            "highest_ratio", "the highest Sa/target", ratio[highest], HIGHEST_RATIO, False, hertz[highest]
        ),
        Criterion("points_below", "the longest run of points below the target", below, MOST_BELOW, False),
    )


def time_criteria(record: Record) -> tuple[Criterion, ...]:
    """Those that need no spectrum."""
    return (
        Criterion("length", "the length in s", record.length, LEAST_LENGTH, True),
        Criterion("nyquist_hz", "the Nyquist frequency in Hz", 0.5 / record.dt, LEAST_NYQUIST, True),
        Criterion("duration", "the 5-75 % duration in s", effective_duration(record), LEAST_DURATION, True),
    )


def own_criteria(record: Record, target: Target) -> tuple[Criterion, ...]:
    """What we ask only of the records that we make: a plausible displacement, and a peak that reaches the ZPA."""
    moved, peak = displacement_ratio(record, target), float(np.abs(record.acceleration).max()) / target.zpa
    return (
        Criterion("displacement_ratio", "the peak displacement/implied", moved, MOST_DISPLACEMENT, False),
        Criterion("peak_ratio", "the peak acceleration/ZPA", peak, 1.0 if target.has_zpa else 0.0, True),
    )


def displacement_ratio(record: Record, target: Target) -> float:
    """The ground's largest displacement, over that which the target implies."""
    _, displacement = integrated(record.acceleration, record.dt)
    return float(np.abs(displacement).max()) / target.ground_displacement


def correlation_criterion(first: Record, second: Record) -> Criterion:
    """The size of two components' correlation coefficient, at the finer of their steps, over the longer."""
    dt = min(first.dt, second.dt)
    time = dt * np.arange(round(max(first.length, second.length) / dt) + 1)
    a, b = (
        np.interp(time, r.dt * np.arange(len(r.acceleration) + 1), np.append(r.acceleration, 0.0))
        for r in (first, second)
    )
    a, b = a - a.mean(), b - b.mean()
    size = float(abs(a @ b) / (np.linalg.norm(a) * np.linalg.norm(b) or 1.0))
    return Criterion("correlation", "the size of the correlation", size, MOST_CORRELATION, False)


def integrated(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """The ground's velocity and displacement from rest, exact for an acceleration linear between samples."""
    first, last = acceleration[:-1], acceleration[1:]
    velocity = np.append(0.0, np.cumsum(dt * (first + last) / 2))
    return velocity, np.append(0.0, np.cumsum(dt * velocity[:-1] + dt**2 * (first / 3 + last / 6)))
