"""What matching starts from: shaped noise, or a real record."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.random_vibration import HERTZ

DT, LENGTH = 0.005, 24.0  # seconds
_RISE_END, _STRONG_END, _DECAY, _TAPER = 2.0, 12.0, 0.3, 2.0  # s, s, 1/s, s
_WINDOW = 4.0  # seconds, of the running root mean square
_EDGE = 0.5  # seconds in which a real record is brought from rest, and to it
_MOST_SAMPLES = 60_001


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


def from_records(records: Sequence[Record]) -> list[Start]:
    """The components of one motion at our step, with stillness up to one length of at least 24 s.

    A component's e(t) is its running root mean square over 4 s.
    """
    from scipy.ndimage import uniform_filter1d

    longest = max(records, key=lambda record: record.length)
    samples = round(max(longest.length, LENGTH) / DT) + 1
    if samples > _MOST_SAMPLES:
        message = f"{longest.name} lasts {longest.length:g} s, and at most {(_MOST_SAMPLES - 1) * DT:g} s are matched"
        raise InputError(Diagnostic("E784", message, hint="cut it to its strong motion"))
    time, starts = DT * np.arange(samples, dtype=np.float64), []
    taper = np.minimum(np.minimum(time, time[-1] - time) / _EDGE, 1)
    for record in records:
        motion = _at_our_step(record, time) * taper
        if record.length < _WINDOW or not np.ptp(record.acceleration) or not motion.any():
            message = f"{record.name} does not shake for {_WINDOW:g} s, so matching cannot start from it"
            raise InputError(Diagnostic("E784", message))
        motion /= np.abs(motion).max()
        rms = np.sqrt(np.maximum(uniform_filter1d(motion**2, round(_WINDOW / DT), mode="constant"), 0))
        starts.append(Start(motion, rms / rms.max() * taper, DT))
    return starts


def _at_our_step(record: Record, time: Floats) -> Floats:
    """Less its mean, and less what is above our Nyquist frequency, which would come back as lower ones."""
    count = len(record.acceleration)
    transform = np.fft.rfft(record.acceleration - record.acceleration.mean(), 2 * count)
    transform[np.fft.rfftfreq(2 * count, record.dt) > 0.5 / DT] = 0
    return np.interp(time, record.dt * np.arange(count), np.fft.irfft(transform)[:count], right=0)
