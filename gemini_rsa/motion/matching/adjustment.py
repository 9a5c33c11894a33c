"""Changing a motion until its spectrum fits: first in frequency, then in time."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from scipy import fft

from gemini_rsa.model.arrays import Floats
from gemini_rsa.motion.matching.criteria import MOST_DISPLACEMENT, integrated
from gemini_rsa.motion.matching.oscillators import Oscillators, Singles
from gemini_rsa.motion.matching.starts import Start
from gemini_rsa.motion.matching.target import HERTZ, LOWEST_HZ, Target

AIM = 1.05  # records aim at this multiple of the target

_SCALINGS = 3
_RIDGE = 0.05  # keeps neighbouring oscillators, whose rows are nearly alike, from asking for large changes
_RELAXATION = 0.7
_HELD_DISPLACEMENT = 0.85 * MOST_DISPLACEMENT
_HIGH_PASS_HZ = 0.7 * LOWEST_HZ


def adjustments(start: Start, target: Target, others: Sequence[Floats]) -> Iterator[tuple[Floats, Floats]]:
    """Ever closer motions without end, each with an estimate of Sa/target at the target's frequencies.

    Each ends at rest where it began, has no peak far above the aim's ZPA, and is uncorrelated with the `others`.
    """
    envelope, dt, samples = start.envelope, start.dt, len(start.envelope)
    oscillators = _oscillators(target.damping, dt, samples)
    # Work is in units of the ZPA, which keeps single precision in its range.
    aim = AIM * target(1 / HERTZ) / target.zpa
    furthest = _HELD_DISPLACEMENT * target.ground_displacement / target.zpa
    judged = np.isin(HERTZ, target.hertz)
    # A motion a = e·b meets the conditions if b is orthogonal to these columns.
    conditions = np.column_stack([np.ones(samples), np.arange(samples)[::-1], *others])
    shapes = np.linalg.qr(envelope[:, None] * conditions)[0]
    correction = envelope[:, None] * shapes @ np.linalg.inv(conditions.T @ (envelope[:, None] * shapes))

    def conditioned(motion: Floats) -> Floats:
        return motion - correction @ (conditions.T @ motion)

    motion = conditioned(start.acceleration / np.abs(start.acceleration).max())
    for _ in range(_SCALINGS):
        peaks, _ = oscillators.peaks(motion)
        motion = conditioned(_scaled(motion, dt, aim / np.abs(peaks)) * np.minimum(envelope / 0.05, 1))
    while True:
        motion = conditioned(np.clip(motion, -AIM, AIM))
        peaks, influence = oscillators.peaks(motion)
        yield motion * target.zpa, (AIM * np.abs(peaks) / aim)[judged]
        excess, displacement_influence = _excess_displacement(motion, dt, furthest)
        rows = np.vstack([influence, displacement_influence], dtype=np.float32)
        misfit = np.append(np.sign(peaks) * aim - peaks, -excess)
        motion = motion + _RELAXATION * _least_change(rows, misfit, envelope, shapes)


@lru_cache(maxsize=1)
def _oscillators(damping: float, dt: float, samples: int) -> Oscillators:
    return Oscillators(HERTZ, damping, dt, samples)


def _scaled(motion: Floats, dt: float, factors: Floats) -> Floats:
    """The Fourier transform times the factors at `HERTZ`, and times a high pass below them."""
    size = fft.next_fast_len(4 * len(motion), real=True)
    hertz = np.fft.rfftfreq(size, dt)
    low = (hertz / _HIGH_PASS_HZ) ** 8
    gain = np.interp(hertz, HERTZ, factors) * np.sqrt(low / (1 + low))
    return np.fft.irfft(np.fft.rfft(motion, size) * gain, size)[: len(motion)]


def _excess_displacement(motion: Floats, dt: float, furthest: float) -> tuple[Floats, Floats]:
    """How far each swing of the ground goes beyond ±`furthest`, and its row of ∂d/∂a, which is (t_peak − t) dt."""
    _, displacement = integrated(motion, dt)
    size = np.abs(displacement)
    steps = 1 + np.flatnonzero((size[1:-1] > furthest) & (size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))
    steps = steps[np.argsort(-size[steps])[:20]]
    excess = displacement[steps] - np.sign(displacement[steps]) * furthest
    return excess, np.maximum(steps[:, None] - np.arange(len(motion)), 0) * dt**2


def _least_change(influence: Singles, misfit: Floats, envelope: Floats, shapes: Floats) -> Floats:
    """e Cᵀx, where (CCᵀ + 0.05 I) x = d: about the smallest change within the envelope that removes the misfit.

    A row of C is an influence times e, less its part along the orthonormal `shapes`. It and its d are scaled
    by the row's length.
    """
    rows, basis = influence * envelope.astype(np.float32), shapes.astype(np.float32)
    rows -= (rows @ basis) @ basis.T
    products = (rows @ rows.T).astype(np.float64)
    weights = np.linalg.solve(products + _RIDGE * np.diag(products.diagonal()), misfit)
    return envelope * (weights.astype(np.float32) @ rows)
