"""The spectrum that records are to fit, and the frequencies at which they are judged."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion.interpolate import acceleration, points

DAMPING = 0.05
LOWEST_HZ, HIGHEST_HZ = 0.1, 50.0
HERTZ = np.geomspace(LOWEST_HZ, HIGHEST_HZ, 271)  # 100 to a decade
# As described in RG 1.60, the horizontal spectrum's largest displacement at 5 % is this times the ground's.
_DISPLACEMENT_AMPLIFICATION = 2.05
_RIGID_HZ = 100.0
_DAMPINGS = (0.005, 0.2)
_ROUNDING = 1.001  # a table that ends at 0.02001 s reaches 50 Hz


@dataclass(frozen=True, eq=False)
class Target:
    """A spectrum that is known between two frequencies. Calling it gives Sa at any periods."""

    sa: Callable[[Floats], Floats]  # of the periods
    name: str = "the target"
    units: str = ""
    damping: float = DAMPING
    lowest_hz: float = 0.0
    highest_hz: float = np.inf

    def __call__(self, period: Floats) -> Floats:
        """Below the known frequencies Sa falls as f², at constant displacement. Above them it holds."""
        longest = 1 / max(self.lowest_hz, LOWEST_HZ)
        known = np.clip(period, max(1 / self.highest_hz, 1e-6), longest)
        return self.sa(known) * (longest / np.maximum(period, longest)) ** 2

    def covers(self, hertz: Floats) -> Bools:
        """Whether it is known at each frequency."""
        return (hertz >= self.lowest_hz / _ROUNDING) & (hertz <= self.highest_hz * _ROUNDING)

    @property
    def hertz(self) -> Floats:
        """Those of the criteria's frequencies at which it is known."""
        return HERTZ[self.covers(HERTZ)]

    @property
    def zpa(self) -> float:
        """Sa at period 0, or at the shortest that is known."""
        return float(self(np.zeros(1))[0])

    @property
    def has_zpa(self) -> bool:
        """Whether it goes on to 100 Hz, where Sa is the ground's peak even on hard rock."""
        return self.highest_hz * _ROUNDING >= _RIGID_HZ

    @property
    def ground_displacement(self) -> float:
        """What the spectrum implies, in its units times s²: its largest Sa/ω² from 0.1 Hz up, over 2.05."""
        return float((self(1 / HERTZ) / (2 * np.pi * HERTZ) ** 2).max()) / _DISPLACEMENT_AMPLIFICATION

    def require_usable(self) -> None:
        """Refuse a target against which nothing can be judged."""
        if len(self.hertz) < 2:
            message = f"{self.name} covers nothing of {LOWEST_HZ:g} to {HIGHEST_HZ:g} Hz"
            raise InputError(Diagnostic("E780", message, hint="see that its periods are in seconds"))
        if not _DAMPINGS[0] <= self.damping <= _DAMPINGS[1]:
            message = f"{self.name} is at a damping of {self.damping:g}, outside {_DAMPINGS[0]:g} to {_DAMPINGS[1]:g}"
            raise InputError(Diagnostic("E780", message, hint="give the spectrum at 5 %"))
        hertz = np.append(HERTZ, np.inf)
        sa = self(1 / hertz)
        if len(wrong := hertz[~((sa > 1e-30) & (sa < 1e30))]):
            where = f"{max(wrong[0], self.lowest_hz):.3g} Hz" if wrong[0] < np.inf else "period 0"
            message = f"{self.name} is not a number from 1e-30 to 1e30 at {where}, so no record can fit it"
            raise InputError(Diagnostic("E780", message, hint="leave the points of 0 out of its table"))


def target_of(spectrum: Spectrum, units: str = "", log_log: bool = False) -> Target:
    """A table as a target, which is known as far as its points go."""
    period, _ = points(spectrum)
    highest_hz = 1 / period[0] if period[0] else np.inf
    sa = partial(acceleration, spectrum, log_log=log_log)
    return Target(sa, spectrum.title, units, spectrum.damping, 1 / period[-1], highest_hz)
