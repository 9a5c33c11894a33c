"""A ground motion, and the units that accelerations come in."""

from dataclasses import dataclass
from datetime import datetime

from gemini_rsa.model.arrays import Floats

_GRAVITY = 9.80665

# Standard gravity in each unit.
G_IN = {
    "g": 1.0,
    "m/s2": _GRAVITY,
    "cm/s2": _GRAVITY * 100,
    "mm/s2": _GRAVITY * 1000,
    "in/s2": _GRAVITY / 0.0254,
    "ft/s2": _GRAVITY / 0.3048,
}


@dataclass(frozen=True, eq=False)
class Record:
    """One component of ground acceleration, linear between its samples. Time counts from the first."""

    name: str
    dt: float  # seconds
    acceleration: Floats
    units: str = ""  # a key of G_IN, or "" where nobody has stated them
    start: float | datetime | None = (
        None  # of the first sample, in seconds or by the clock, where it is stated
    )
    vertical: bool | None = None  # None where its file does not say

    @property
    def length(self) -> float:
        """In seconds."""
        return self.dt * (len(self.acceleration) - 1)
