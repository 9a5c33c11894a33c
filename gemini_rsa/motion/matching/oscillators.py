"""Many oscillators under one record after another: quick, for matching. No verdict rests on these figures."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from gemini_rsa.model.arrays import Floats

Singles = NDArray[np.float32]

_STILLNESS = 5.0  # seconds after the record: half the longest period
_POINTS_PER_CYCLE = 16  # a sine's peak is missed by at most 1 − cos(π/16) = 2 %


class Oscillators:
    """Their pseudo-accelerations ω²u, by convolution with the response h to a unit sample.

    One of a high frequency is looked at several times in a step: each such look is a row of h of its own.
    """

    def __init__(self, hertz: Floats, damping: float, dt: float, samples: int) -> None:
        looks = np.ceil(_POINTS_PER_CYCLE * hertz * dt).astype(int)
        self._owner = np.repeat(np.arange(len(hertz)), looks)
        self._firsts = np.cumsum(looks) - looks
        delays = np.concatenate([np.arange(count) / count for count in looks]) * dt
        self._samples, self._steps = samples, samples + math.ceil(_STILLNESS / dt)
        time = dt * np.arange(-1, self._steps)
        self._unit = np.array(
            [
                _unit_response(time + delay, dt, 2 * np.pi * own, damping).astype(np.float32)
                for own, delay in zip(hertz[self._owner], delays, strict=True)
            ]
        )
        self._size = fft.next_fast_len(samples + self._steps, real=True)
        self._transform = fft.rfft(self._unit, self._size)

    def peaks(self, acceleration: Floats) -> tuple[Floats, Singles]:
        """Each one's signed peak y, and a row of ∂y/∂a at the samples, which is h(t_peak − t)."""
        ground = fft.rfft(acceleration.astype(np.float32), self._size)
        steps, values = np.empty(len(self._unit), int), np.empty(len(self._unit))
        for first in range(0, len(self._unit), 16):  # a few at a time stay in the processor's cache
            rows = slice(first, first + 16)
            response = fft.irfft(self._transform[rows] * ground, self._size)[:, : self._steps]
            steps[rows] = np.abs(response).argmax(axis=1)
            values[rows] = response[np.arange(len(response)), steps[rows]]
        largest = np.lexsort((-np.abs(values), self._owner))[self._firsts]
        influence = np.zeros((len(largest), self._samples), np.float32)
        for row, look in zip(influence, largest, strict=True):
            backward = self._unit[look, steps[look] :: -1][: self._samples]
            row[: len(backward)] = backward
        return values[largest], influence


def _unit_response(time: Floats, dt: float, omega: float, damping: float) -> Floats:
    """ω²u under a triangle of acceleration, 1 at time 0 and 0 from ±dt outward, at times that rise by dt from −dt.

    The triangle is three ramps. Under a ramp, ω²u = −Im((e^st − 1 − st)/s²) ω²/ωD with the pole s = −ζω + iωD.
    """
    damped = omega * math.sqrt(1 - damping**2)
    pole = complex(-damping * omega, damped)
    # Once it has died out it is left at 0, as numbers near underflow are slow.
    since = np.maximum(time[0] + dt * np.arange(-1, min(len(time), 3 + 16 / (damping * omega * dt)) + 1), 0)
    ramp = -((np.exp(pole * since) - 1 - pole * since) / pole**2).imag * omega**2 / damped
    triangle = np.diff(ramp, 2)[: len(time)] / dt
    return np.pad(triangle, (0, len(time) - len(triangle)))
