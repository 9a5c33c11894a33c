"""A record's power by frequency, and that of the PSD which fits its target. Nothing is judged by these."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.record import Record
from gemini_rsa.motion import random_vibration
from gemini_rsa.motion.matching.target import Target

POWER_HERTZ = np.geomspace(0.3, 24.0, 96)
_WINDOW = np.linspace(0.8, 1.2, 401)  # each value is a mean over ±20 % of its frequency


def record_power(record: Record) -> Floats:
    """The one-sided PSD |F(ω)|²/(πT) at `POWER_HERTZ`, of the T seconds from 5 to 75 % of the Arias intensity."""
    arias = np.cumsum(record.acceleration**2)
    first, last = np.searchsorted(arias, arias[-1] * np.array([0.05, 0.75]))
    strong = record.acceleration[first : last + 1]
    size = 8 * len(strong)
    psd = np.abs(np.fft.rfft(strong, size) * record.dt) ** 2 / (np.pi * len(strong) * record.dt)
    return _averaged(np.fft.rfftfreq(size, record.dt).astype(np.float64), psd)


def fitted_power(target: Target) -> Floats:
    """The fitted PSD at `POWER_HERTZ`, averaged as a record's is."""
    return _averaged(random_vibration.HERTZ, random_vibration.fitted_psd(target, target.damping))


def _averaged(hertz: Floats, psd: Floats) -> Floats:
    return np.interp(np.outer(POWER_HERTZ, _WINDOW), hertz, psd, right=0).mean(axis=1)
