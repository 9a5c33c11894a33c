"""Changing a motion until its spectrum fits: first in frequency, then in time."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import fft

from gemini_rsa.model.arrays import Floats
from gemini_rsa.motion.matching.criteria import MOST_DISPLACEMENT, integrated
from gemini_rsa.motion.matching.oscillators import Oscillators, Singles
from gemini_rsa.motion.matching.starts import Start
from gemini_rsa.motion.matching.target import HERTZ, HIGHEST_HZ, LOWEST_HZ, Target

AIM = 1.05  # records aim at this multiple of the target

# Above the criteria's frequencies a few more oscillators lead the spectrum down to its ZPA.
_HERTZ = np.append(HERTZ, HIGHEST_HZ * np.array([1.08, 1.17, 1.28, 1.42, 1.6]))
_SCALINGS = 3
_RIDGE = 0.05  # keeps neighbouring oscillators, whose rows are nearly alike, from asking for large changes
_RELAXATION = 0.7
_HELD_DISPLACEMENT = 0.85 * MOST_DISPLACEMENT
_MOST_SWINGS = 20
_QUIET = 0.05  # where the envelope is below this, what scaling has spread there is tapered away
_HIGH_PASS_HZ = 0.7 * LOWEST_HZ


def adjustments(start: Start, target: Target, others: Sequence[Floats]) -> Iterator[tuple[Floats, Floats]]:
    """Ever closer motions without end, each with an estimate of Sa/target at the target's frequencies.

    Each ends at rest where it began, has no peak far above the aim's ZPA, and is uncorrelated with the `others`.
    """
    envelope, dt = start.envelope, start.dt
    oscillators, conditions = _oscillators(target.damping, dt, len(envelope)), _Conditions(envelope, others)
    # Work is in units of the ZPA, which keeps single precision in its range.
    aim = AIM * target(1 / _HERTZ) / target.zpa
    furthest = _HELD_DISPLACEMENT * target.ground_displacement / target.zpa
    judged, known = np.isin(_HERTZ, target.hertz), target.covers(_HERTZ)

    motion = conditions.imposed(start.acceleration / np.abs(start.acceleration).max())
    for _ in range(_SCALINGS):
        peaks, _ = oscillators.peaks(motion)
        motion = _scaled(motion, dt, aim / np.abs(peaks))
        motion = conditions.imposed(motion * np.minimum(envelope / _QUIET, 1))
    while True:
        motion = conditions.imposed(np.clip(motion, -AIM, AIM))
        peaks, influence = oscillators.peaks(motion)
        yield motion * target.zpa, (AIM * np.abs(peaks) / aim)[judged]
        wishes = [
            _Wish((np.sign(peaks) * aim - peaks)[known], influence[known]),
            _less_displacement(motion, dt, furthest),
            *([_peak_at_the_aim(motion)] if target.has_zpa else []),
        ]
        motion = motion + _RELAXATION * _least_change(wishes, envelope, conditions.basis)


class _Wish(NamedTuple):
    """Changes that are wanted in some responses, and for each a row of its derivatives by the samples."""

    misfit: Floats
    influence: Floats | Singles


class _Conditions:
    """No end velocity, no end displacement, and no correlation with the others: each is a sum Σ c(t) a(t) = 0."""

    def __init__(self, envelope: Floats, others: Sequence[Floats]) -> None:
        steps_left = np.arange(len(envelope), dtype=np.float64)[::-1]
        self._weights = np.column_stack([np.ones(len(envelope)), steps_left, *others])
        # A change e·b keeps the conditions if b is orthogonal to this.
        self.basis = np.linalg.qr(envelope[:, None] * self._weights)[0]
        shapes = envelope[:, None] * self.basis
        self._correction = shapes @ np.linalg.inv(self._weights.T @ shapes)

    def imposed(self, motion: Floats) -> Floats:
        """The motion less as much of each shape e²c as makes the sums 0."""
        return motion - self._correction @ (self._weights.T @ motion)


@lru_cache(maxsize=1)
def _oscillators(damping: float, dt: float, samples: int) -> Oscillators:
    return Oscillators(_HERTZ, damping, dt, samples)


def _scaled(motion: Floats, dt: float, factors: Floats) -> Floats:
    """The Fourier transform times the factors at `_HERTZ`, and times a high pass below them."""
    size = fft.next_fast_len(4 * len(motion), real=True)
    hertz = np.fft.rfftfreq(size, dt)
    low = (hertz / _HIGH_PASS_HZ) ** 8
    gain = np.interp(hertz, _HERTZ, factors) * np.sqrt(low / (1 + low))
    return np.fft.irfft(np.fft.rfft(motion, size) * gain, size)[: len(motion)]


def _less_displacement(motion: Floats, dt: float, furthest: float) -> _Wish:
    """Bring the ground's largest swings back to ±`furthest`. For one at time tᵢ, ∂d/∂a = (tᵢ − t) dt."""
    _, displacement = integrated(motion, dt)
    size = np.abs(displacement)
    steps = 1 + np.flatnonzero((size[1:-1] > furthest) & (size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))
    steps = steps[np.argsort(-size[steps])[:_MOST_SWINGS]]
    misfit = np.sign(displacement[steps]) * furthest - displacement[steps]
    return _Wish(misfit, np.maximum(steps[:, None] - np.arange(len(motion)), 0) * dt**2)


def _peak_at_the_aim(motion: Floats) -> _Wish:
    """Raise the ground's largest peak to the aim's ZPA, or rigid parts would get too little."""
    step = np.abs(motion).argmax(axis=0, keepdims=True)
    return _Wish(np.sign(motion[step]) * AIM - motion[step], np.eye(1, len(motion), step[0]))


def _least_change(wishes: Sequence[_Wish], envelope: Floats, basis: Floats) -> Floats:
    """e Cᵀx, where (CCᵀ + 0.05 diag(CCᵀ)) x = d: about the smallest change that removes the misfits d.

    A row of C is an influence times e, less its part along the orthonormal `basis`.
    """
    rows = np.vstack([wish.influence for wish in wishes], dtype=np.float32) * envelope.astype(np.float32)
    rows -= (rows @ basis.astype(np.float32)) @ basis.T.astype(np.float32)
    products = (rows @ rows.T).astype(np.float64)
    misfit = np.concatenate([wish.misfit for wish in wishes])
    weights = np.linalg.solve(products + _RIDGE * np.diag(products.diagonal()), misfit)
    return envelope * (weights.astype(np.float32) @ rows)
