"""Cuts, drifts and storeys: what is asked for, and where it was found to lie. Numbers are the deck's, from 1."""

from dataclasses import dataclass, field

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Place


@dataclass(frozen=True)
class Cut:
    """The plane on which the coordinate along `axis` is `position`. Beyond it, that coordinate is larger."""

    name: str
    axis: int
    position: float
    within: tuple[float, ...] = ()  # X1, X2, Y1, Y2, Z1, Z2; empty: everywhere
    groups: tuple[int, ...] = ()  # empty: all
    about: tuple[float, ...] = ()  # empty: the centre of the nodes that act on the cut
    place: Place | None = field(default=None, compare=False)  # of its keyword line


@dataclass(frozen=True)
class Drift:
    """The movement of one node less that of another."""

    name: str
    upper: int
    lower: int
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Storeys:
    """Storey k stands between the kth level and the next."""

    levels: tuple[float, ...]  # along the vertical, rising
    about: tuple[float, ...] = ()  # a point of the vertical line that moments are about; empty: as for a cut
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, eq=False)
class LocatedCut:
    """A cut, with what it passes through."""

    cut: Cut
    about: Floats  # (3,)
    elements: dict[int, Ints]  # by the row of each group that is cut: the rows of its elements
    links: Ints  # the slaved degrees of freedom whose masters lie across the plane, and are counted

    @property
    def element_count(self) -> int:
        return sum(map(len, self.elements.values()))

    @property
    def slaves(self) -> list[int]:
        """The numbers of the nodes that the links belong to."""
        return sorted(set((self.links // 6 + 1).tolist()))


@dataclass(frozen=True, eq=False)
class LocatedStorey:
    """A storey, with the cut at its foot and the nodes that give its drift."""

    foot: LocatedCut
    top: float
    pairs: Ints  # (pairs, 2): the rows of a node on its top level, and of one straight below on its foot

    @property
    def bottom(self) -> float:
        return self.foot.cut.position
