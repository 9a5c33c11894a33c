"""What an analysis gives."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.model.arrays import Floats, Ints, Texts
from gemini_rsa.model.cuts import LocatedCut, LocatedStorey
from gemini_rsa.model.damping import ModalDamping
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.explanation import Explanation
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.record import Record
from gemini_rsa.model.tables import BASE_SHEAR, REQUESTED_TABLES, TableType


@dataclass(frozen=True, eq=False)
class Table:
    """One kind of response in one case: a row a node or element."""

    type: TableType
    group: int  # the element group's number from 1, or 0 in a table of nodes
    ids: Ints  # node or element numbers
    values: Floats  # (rows, columns)
    round_off: Floats  # like values: a smaller magnitude cannot be told from zero
    angle: Floats | None = None  # like values: the critical angle of CQC3, in degrees
    time: Floats | None = None  # like values: when a time history peaks, in seconds
    points: Texts | None = None  # like ids, where the type has points: the name of each row's
    is_derived: bool = False  # from the table before it, as pipe stresses are from pipe forces
    names: Texts | None = None  # like ids, where the type has names
    between: Texts | None = None  # like values: the two nodes of a storey's largest drift, as "12-4"

    @property
    def kind(self) -> str:
        return self.type.name

    @property
    def columns(self) -> tuple[str, ...]:
        return self.type.names

    @property
    def labels(self) -> Ints | Texts:
        """Each row's name, or else its number."""
        return self.ids if self.names is None else self.names

    @property
    def keys(self) -> list[tuple[int | str, ...]]:
        """What names each row: nothing in a table of one row, else its label, and a point if the type has them."""
        if not self.type.noun:
            return [()]
        return list(
            zip(self.labels.tolist(), *([] if self.points is None else [self.points.tolist()]), strict=True)
        )

    def key_of(self, row: int) -> tuple[int | str, ...]:
        """One of `keys`."""
        names = [self.labels] * bool(self.type.noun) + ([] if self.points is None else [self.points])
        return tuple(own[row].item() for own in names)

    def rows_of(self, labels: ArrayLike) -> Ints:
        """The first row of each of these nodes or elements: an element's centre, if it has other points."""
        if self.names is not None:
            return np.array([self.names.tolist().index(name) for name in np.asarray(labels)], np.int64)
        return np.searchsorted(self.ids, np.asarray(labels, np.int64))

    @property
    def shown(self) -> Floats:
        """The values with round-off as zero."""
        return np.where(np.abs(self.values) <= self.round_off, 0.0, self.values)


@dataclass(frozen=True, eq=False)
class Case:
    """The tables of one load case. A table that the analysis was not asked for raises KeyError."""

    number: int
    kind: str  # "static", "spectrum" or "history"; among signed results "mode" or "residual"
    tables: tuple[Table, ...]
    label: str = ""  # for signed results: the direction, and the support group if any
    imbalance: float | None = None  # static: loads plus reactions, over the size of the loads

    def table(self, kind: str, group: int = 0) -> Table:
        for table in self.tables:
            if (table.kind, table.group) == (kind, group):
                return table
        raise KeyError(f"case {self.number} has no {kind} table" + (f" for group {group}" if group else ""))

    @property
    def displacements(self) -> Table:
        return self.table("displacements")

    @property
    def accelerations(self) -> Table:
        return self.table("accelerations")

    @property
    def reactions(self) -> Table:
        return self.table("reactions")

    @property
    def base_shear(self) -> Floats:
        return self.table(BASE_SHEAR.name).values[0]

    @property
    def groups(self) -> tuple[Table, ...]:
        """The forces of each element group, in deck order."""
        return tuple(table for table in self.tables if table.group and not table.is_derived)


@dataclass(frozen=True, eq=False)
class Modes:
    omega: Floats  # (modes,) in rad/s, rising
    shapes: Floats  # (nodes, 6, modes), of unit modal mass
    participation: Floats  # (modes, 3): Γ for X, Y, Z
    residual: Floats  # (modes,): |ω² K⁻¹Mφ − φ| in the mass norm
    free_mass: Floats  # (3,): what the effective masses of all modes add up to
    total_mass: Floats  # (3,)
    next_omega: float  # of the first mode left out; infinite if there is none
    sturm_count: int | None  # modes below sturm_hz by the inertia of K − ω²M; None if skipped
    sturm_hz: float
    factor_error: float = 0.0  # the share by which the round-off of the stiffness may move an eigenvalue

    @property
    def frequency_hz(self) -> Floats:
        return self.omega / (2 * np.pi)

    @property
    def period(self) -> Floats:
        return 2 * np.pi / self.omega

    @property
    def effective_mass(self) -> Floats:
        return self.participation**2

    @property
    def mass_fraction(self) -> Floats:
        """Effective mass over free mass; zero for a direction that has none."""
        return self.effective_mass / np.where(self.free_mass > 0, self.free_mass, np.inf)


@dataclass(frozen=True)
class Derived:
    value: float
    origin: str


@dataclass(frozen=True, eq=False)
class SpectralInput:
    """One direction of one support group, as the modes feel it. What the rules do not use is None."""

    axis: int
    group: str  # "" when all supports move as one
    spectra: tuple[int, ...]  # their numbers; several for a family or an envelope
    curve: Floats  # (points, 2): period and Sa, at the first mode's damping
    sa: Floats  # (modes,)
    alpha: Floats  # (modes,)
    participation: Floats  # (modes,)
    f1: Derived | None = None
    f2: Derived | None = None
    cutoff: Derived | None = None
    zpa: Derived | None = None

    @property
    def label(self) -> str:
        return f"{'XYZ'[self.axis]} {self.group}".strip()


@dataclass(frozen=True, eq=False)
class DesignSets:
    """The design combinations of M forces of some elements."""

    request: DesignRequest
    kind: str
    static: Floats  # (elements, M)
    extreme: Floats  # (elements, M): each force's own, by the spatial rule
    signs: Floats  # (2^M, M)
    round_off: tuple[Floats, Floats]  # like static, and like extreme
    permutations: Floats | None = None  # (elements, 24, M): seismic part alone; a derivation, not load cases
    inertial: Floats | None = (
        None  # like permutations, where anchors move: those before the anchor part joins them
    )
    anchors: Floats | None = None  # (elements, M): that part
    concurrent: Floats | None = None  # (elements, M, M): row a acts with the positive peak of force a

    @property
    def noun(self) -> str:
        """What each row is: "beam", "cut"."""
        return REQUESTED_TABLES[self.kind].noun if self.request.kind else self.kind

    @property
    def key(self) -> str:
        """The heading over the rows' numbers or names."""
        return self.noun if self.request.names else f"{self.noun} no."

    @property
    def sets(self) -> Floats:
        """(elements, 2^M, M)"""
        return self.static[:, None] + self.signs * self.extreme[:, None]

    @property
    def shown(self) -> "DesignSets":
        """The same with round-off as zero, for printing."""
        in_static, in_extreme = self.round_off
        is_real = self.extreme > in_extreme
        together = self.concurrent
        return replace(
            self,
            concurrent=None if together is None else together * (np.abs(together) > in_extreme[:, None]),
            static=np.where(np.abs(self.static) > in_static, self.static, 0.0),
            extreme=self.extreme * is_real,
            permutations=None if self.permutations is None else self.permutations * is_real[:, None],
        )


@dataclass(frozen=True, eq=False)
class Result:
    """The answer to one problem. Static cases come first, and the spectrum case last."""

    problem: Problem
    cases: tuple[Case, ...] = ()
    modes: Modes | None = None
    damping: Floats | None = None  # (modes,)
    shaking: tuple[SpectralInput, ...] = ()
    correlation: Floats | None = None  # (modes, modes): ε of the modal rule
    signed: tuple[Case, ...] = ()  # on request: each mode and residual, in each direction
    design: tuple[DesignSets, ...] = ()
    equations: int = 0  # 0 if the problem was only checked
    solver: str = ""  # as --solver names it; "" if the problem was only checked
    held: tuple[tuple[int, str], ...] = ()  # node number and freedom: fixed for want of stiffness and mass
    diagnostics: tuple[Diagnostic, ...] = ()  # the reader's too
    records: tuple[
        tuple[int, Record], ...
    ] = ()  # of a time history: each axis, and its record in model units
    parts: tuple[
        Case, ...
    ] = ()  # on request, where anchors move: the spectrum case's "inertial" and "anchors"
    cuts: tuple[LocatedCut, ...] = ()
    storeys: tuple[LocatedStorey, ...] = ()
    damping_source: ModalDamping | None = None  # how `damping` was found
    explanations: tuple[Explanation, ...] = ()

    @property
    def title(self) -> str:
        return self.problem.title

    @property
    def frequency_hz(self) -> Floats:
        return self.modes.frequency_hz if self.modes else np.zeros(0)
