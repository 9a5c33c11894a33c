"""Seeded pairs of synthetic records, for examples and tests. They match no site and no design spectrum."""

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.record import Record

_GROUND_DAMPING = 0.6
_CORNER_HZ = 0.25
_HIGHEST_HZ = 20.0


def synthetic_pair(
    seed: int, length: float = 20.0, dt: float = 0.01, pga: float = 0.3
) -> tuple[Record, Record]:
    """X and Y in g: two independent principal components, at a random angle to the axes.

    The major one peaks at `pga`, and the minor one has 0.5 to 0.85 of its root mean square. The ground's
    frequency and the length of the strong motion vary from seed to seed too.
    """
    random = np.random.default_rng(seed)
    angle, share = random.uniform(0, np.pi), random.uniform(0.5, 0.85)
    ground_hz, strong_end = random.uniform(1.5, 4.0), random.uniform(0.3, 0.55)
    count = round(length / dt) + 1
    noise = random.standard_normal((2, count)) * _envelope(np.linspace(0, 1, count), strong_end)
    # Filtering after the envelope leaves no drift in velocity. The padding keeps the end from wrapping round.
    gain = _ground_filter(np.linspace(0, 0.5 / dt, count + 1), ground_hz)
    major, minor = np.fft.irfft(np.fft.rfft(noise, 2 * count) * gain)[:, :count]
    major *= pga / np.abs(major).max()
    minor *= share * np.linalg.norm(major) / np.linalg.norm(minor)
    x = major * np.cos(angle) - minor * np.sin(angle)
    y = major * np.sin(angle) + minor * np.cos(angle)
    return Record(f"synthetic {seed} X", dt, x, "g"), Record(f"synthetic {seed} Y", dt, y, "g")


def _envelope(time: Floats, strong_end: float) -> Floats:
    """A parabolic rise, a plateau and an exponential decay, over a time from 0 to 1."""
    return np.minimum(time / 0.12, 1) ** 2 * np.exp(-4 * np.maximum(time - strong_end, 0) / (1 - strong_end))


def _ground_filter(hertz: Floats, ground_hz: float) -> NDArray[np.complex128]:
    """Kanai and Tajimi's soil layer, Clough and Penzien's high pass, and a low pass."""
    soil, low, high = 1j * hertz / ground_hz, 1j * hertz / _CORNER_HZ, 1j * hertz / _HIGHEST_HZ
    layer = (1 + 2 * _GROUND_DAMPING * soil) / (1 + 2 * _GROUND_DAMPING * soil + soil**2)
    return layer * low**2 / (1 + 2 * _GROUND_DAMPING * low + low**2) / (1 + 2**0.5 * high + high**2)
