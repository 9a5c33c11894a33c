"""What matching starts from: shaped noise, or a real record."""

import math
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.motion.random_vibration import HERTZ

DT, LENGTH = 0.005, 24.0  # seconds
_RISE_END, _STRONG_END, _DECAY, _TAPER = 2.0, 12.0, 0.3, 2.0  # s, s, 1/s, s


class Start(NamedTuple):
    """A motion of any size, and the envelope e(t), at most 1, within which it may be changed."""

    acceleration: Floats
    envelope: Floats
    dt: float


def from_noise(psd: Floats, random: np.random.Generator) -> Start:
    """Random phases with this PSD, times e(t): (t/2)² for 2 s, 1 for 10 s, then exp(−0.3 t), tapered to 0."""
    time = DT * np.arange(round(LENGTH / DT) + 1)
    envelope = np.minimum(time / _RISE_END, 1) ** 2 * np.exp(-_DECAY * np.maximum(time - _STRONG_END, 0))
    envelope *= np.minimum((time[-1] - time) / _TAPER, 1)
    size = 2 ** math.ceil(math.log2(2 * len(time)))
    amplitude = np.sqrt(np.interp(np.fft.rfftfreq(size, DT), HERTZ, psd, left=0))
    noise = np.fft.irfft(amplitude * np.exp(2j * np.pi * random.random(len(amplitude))))
    return Start(noise[: len(time)] * envelope, envelope, DT)
