"""The modal damping: ratios that are given, or a rule that finds them once the modes are known."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from gemini_rsa.model.arrays import Floats


@dataclass(frozen=True)
class CompositeDamping:
    """Each mode takes the mean of the element groups' ratios, weighted by their strain energy in it."""

    name: ClassVar[str] = "composite"
    ratios: tuple[float, ...]  # of each group, in deck order


@dataclass(frozen=True)
class N411Damping:
    """As ASME Code Case N-411 is recalled: linear in frequency between two points, and constant beyond them."""

    name: ClassVar[str] = "n411"
    frequency_hz: ClassVar[tuple[float, ...]] = (10.0, 20.0)
    ratios: ClassVar[tuple[float, ...]] = (0.05, 0.02)


DampingRule = CompositeDamping | N411Damping
Damping = Floats | DampingRule  # an array has one value for all modes, or one for each


def damping_range(damping: Damping) -> tuple[float, float]:
    """The least and the greatest that a mode can have: all that is known before the modes are."""
    ratios = damping.ratios if isinstance(damping, DampingRule) else damping
    return float(np.min(ratios)), float(np.max(ratios))


def has_zero(damping: Damping) -> bool:
    """Whether some mode is sure to be undamped. One undamped group among others is not enough for that."""
    least, most = damping_range(damping)
    return (most if isinstance(damping, DampingRule) else least) == 0


@dataclass(frozen=True, eq=False)
class ModalDamping:
    """The damping of each mode, and where it came from."""

    ratios: Floats  # (modes,)
    rule: DampingRule | None  # None: they were given
    set_by: str  # such as "keyword *DAMPING"
    energy_shares: Floats | None = None  # (modes, groups), if composite: each row adds up to 1
