"""What a combined result is made up of."""

from dataclasses import dataclass
from typing import NamedTuple

MODE, OTHER_MODES, RESIDUAL, ANCHOR = "mode", "other modes", "residual", "anchor"


class Share(NamedTuple):
    """One term's part in a result."""

    kind: str  # one of the four above
    axis: int
    support_group: str  # "" when all supports move as one
    modes: tuple[int, ...]  # of a MODE: its number, or those of a repeated set
    response: float | None  # its own, with its sign; None for several modes, or where the result is derived
    share: float  # of the result, which may be negative


@dataclass(frozen=True)
class Explanation:
    """One value of the spectrum case. Its shares add up to 1, the largest first, unless it is zero and has none."""

    measure: str  # that it governs, such as "Bending moment"; "" if it was asked for by name
    where: str
    kind: str  # of its table
    group: int
    key: tuple[int | str, ...]  # of its row
    column: str
    value: float
    shares: tuple[Share, ...]

    def share_along(self, axis: int) -> float:
        """Of the modes and the residual under the shaking along an axis."""
        return sum(own.share for own in self.shares if own.axis == axis and own.kind != ANCHOR)

    def share_of(self, kind: str) -> float:
        """Of all the terms of one kind."""
        return sum(own.share for own in self.shares if own.kind == kind)
