"""What shakes the structure: spectra, damping and support groups."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.damping import Damping

NO_SPECTRUM = 0


class Ordinate(IntEnum):
    """The value is the power of ω that turns the ordinate into an acceleration."""

    ACCELERATION = 0
    VELOCITY = 1
    DISPLACEMENT = 2


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A table as it was given, sorted by rising period."""

    title: str
    points: Floats  # (n, 2): abscissa and ordinate, before any scale
    damping: float
    in_hertz: bool = False
    ordinate: Ordinate = Ordinate.ACCELERATION
    abscissa_scale: float = 1.0
    ordinate_scale: float = 1.0
    unit_factor: float = 1.0
    family: int = 0  # spectra of one family above 0 are one motion at several dampings
    always_log_log: bool = False  # for design spectra that are defined by their corners

    @property
    def period(self) -> Floats:
        abscissa = self.points[:, 0] * self.abscissa_scale
        return np.reciprocal(abscissa) if self.in_hertz else abscissa

    @property
    def values(self) -> Floats:
        """The ordinates in model units."""
        return self.points[:, 1] * self.ordinate_scale * self.unit_factor


@dataclass(frozen=True)
class SupportGroup:
    """Supports that move together."""

    name: str
    springs: tuple[int, ...]  # rows, counted through all spring groups in deck order
    nodes: tuple[int, ...]  # rows of restrained nodes
    spectra: tuple[int, ...]  # for X, Y, Z
    movement: tuple[float, ...] = (0.0, 0.0, 0.0)  # anchor movement along X, Y, Z


@dataclass(frozen=True, eq=False)
class Excitation:
    """Spectra are referred to by their number, from 1, or by NO_SPECTRUM."""

    spectra: tuple[Spectrum, ...]
    directions: tuple[int, ...]  # the spectrum for X, Y, Z; support groups replace it
    damping: Damping
    direction_factors: tuple[float, ...] = (1.0, 1.0, 1.0)  # other than 1 in plain SAP IV decks
    support_groups: tuple[SupportGroup, ...] = ()
    given_correlation: Floats | None = None  # (modes, modes), symmetric
    given_alpha: Floats | None = None  # (3, modes); zero for a direction that is not excited
