"""Floor spectra: what is asked for, and what is found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Spectrum

CONFIDENCE = 0.95  # of the interval within which a mean over sets is known


class Floor(NamedTuple):
    """Nodes, by their numbers in the deck, whose spectra are enveloped under one name."""

    name: str
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class FloorRequest:
    """All that decides the floor spectra of a deck. The JSON records it, so that `check` can run it again."""

    nodes: tuple[int, ...] = ()
    floors: tuple[Floor, ...] = ()
    equipment_damping: tuple[float, ...] = (0.02, 0.05)
    frequencies: tuple[float, ...] = ()  # to report; none: all that are computed
    broaden: float = 0.0
    records: tuple[str, ...] = ()  # files
    reading: Mapping[str, Any] = field(default_factory=dict)  # their flags: the fields of RecordFlags
    synthetic: int = 0  # pairs
    matched: int = 0  # sets
    seed: int = 1
    direct: bool = False
    duration: float = 12.0  # for the direct estimate: seconds from 5 to 95 % of the Arias intensity
    directions: tuple[int, ...] = ()  # the axis of each component of a set; none: the usual ones
    damping: float | None = None  # of every mode, in place of the deck's
    problem: int | None = None  # from 1; None: the last

    @property
    def g(self) -> float | None:
        """Gravity in the model's units, if it is given."""
        return self.reading.get("g")

    @property
    def all_nodes(self) -> tuple[int, ...]:
        """Those named alone and those of the floors, each once."""
        return tuple(dict.fromkeys([*self.nodes, *(node for floor in self.floors for node in floor.nodes)]))

    @property
    def places(self) -> tuple[Floor, ...]:
        """What gets spectra: each node, as a floor of its own, and then the named floors."""
        return (*(Floor(f"node {node}", (node,)) for node in self.all_nodes), *self.floors)


class Scatter(NamedTuple):
    """How the spectra of single sets of records lie about their mean, before broadening."""

    deviation: Floats  # the sample's standard deviation
    standard_error: Floats  # of the mean
    margin: Floats  # half the width of the mean's confidence interval, by Student's t
    least: Floats
    greatest: Floats


@dataclass(frozen=True, eq=False)
class FloorSpectrum:
    """One place, direction and equipment damping, in model units. Arrays go with `FloorSpectra.grid_hz`."""

    place: Floor
    axis: int
    unbroadened: Floats
    zpa: float
    final: Spectrum  # by period from 0, broadened if that is asked for
    scatter: Scatter | None = None  # of two or more sets; in a floor, of the node that governs each frequency

    @property
    def damping(self) -> float:
        """Of the equipment."""
        return self.final.damping

    @property
    def name(self) -> str:
        """Such as "node 6 X"."""
        return f"{self.place.name} {AXES[self.axis]}"


class GroundSummary(NamedTuple):
    """The ground's motion along one axis, as one method had it."""

    axis: int
    method: str
    source: str
    damping: float  # at which it is compared with its target
    zpa: float
    fit: tuple[float, float, float] | None = None  # over the target: least Sa, greatest Sa, and ZPA


@dataclass(frozen=True, eq=False)
class FloorSpectra:
    """The answer to a request. Spectra go by place, then by axis, then by damping."""

    title: str
    request: FloorRequest  # with the directions that were taken
    modal_hz: Floats
    modal_damping: Floats
    grid_hz: Floats  # at which the spectra were computed
    frequency_hz: Floats  # at which they are reported
    sets: int
    from_records: tuple[FloorSpectrum, ...]
    direct: tuple[FloorSpectrum, ...]
    ground: tuple[GroundSummary, ...]
    solver: str
    diagnostics: tuple[Diagnostic, ...]

    @property
    def spectra(self) -> tuple[FloorSpectrum, ...]:
        """Those from records, or failing them the direct estimates."""
        return self.from_records or self.direct
