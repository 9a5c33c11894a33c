"""The choices of an analysis, and who made each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import Any

from gemini_rsa.model.arrays import horizontal_axes
from gemini_rsa.model.cuts import Cut, Drift, Storeys
from gemini_rsa.model.diagnostics import Place

# Two frequencies whose ratio is within this of 1 are one, repeated: rounded coordinates split a pair that far.
REPEATED = 1e-4


class ModalRule(StrEnum):
    """How the modes are combined."""

    SRSS = "srss"
    GROUPING = "grouping"
    TEN_PERCENT = "ten-percent"
    NRC_DOUBLE_SUM = "nrc-double-sum"
    DOUBLE_SUM = "double-sum"
    ABSOLUTE_SUM = "abs"
    NRL = "nrl"

    @property
    def keeps_signs(self) -> bool:
        """Whether the responses enter the sum with their signs, and not as magnitudes."""
        return _KEEPS_SIGNS[self]

    @property
    def is_double_sum(self) -> bool:
        """Whether the coefficients ε come from a `Correlation`."""
        return self in (ModalRule.NRC_DOUBLE_SUM, ModalRule.DOUBLE_SUM)

    @property
    def needs_signs(self) -> bool:
        """Whether the modes' signs enter its cross terms. SRSS keeps signs, but has no such terms."""
        return self.keeps_signs and self != ModalRule.SRSS


_KEEPS_SIGNS = {
    ModalRule.SRSS: True,
    ModalRule.GROUPING: False,
    ModalRule.TEN_PERCENT: False,
    ModalRule.NRC_DOUBLE_SUM: False,
    ModalRule.DOUBLE_SUM: True,
    ModalRule.ABSOLUTE_SUM: False,
    ModalRule.NRL: False,
}


class Correlation(StrEnum):
    """The coefficients ε of a double sum."""

    GUPTA_CORDERO = "gupta-cordero"
    ROSENBLUETH = "rosenblueth"
    DER_KIUREGHIAN = "der-kiureghian"
    CQC = "cqc"
    GIVEN = "given"


class Rigid(StrEnum):
    """How each mode's rigid response coefficient α is found."""

    NONE = "none"
    GUPTA = "gupta"
    ASCE_4_86 = "asce-4-86"
    LINDLEY_YOW = "lindley-yow"
    GIVEN = "given"


class RigidSum(StrEnum):
    """How the rigid parts add under a modal rule that drops signs. The other rules always keep theirs."""

    ALGEBRAIC = "algebraic"
    ABSOLUTE = "absolute"


class Residual(StrEnum):
    """How the mass that the modes miss is counted."""

    NONE = "none"
    MISSING_MASS = "missing-mass"
    STATIC_ZPA = "static-zpa"


class Interpolation(StrEnum):
    """How a spectrum is read between its points."""

    LINEAR = "linear"
    LOG_LOG = "log-log"


class Order(StrEnum):
    """Whether modes or directions are combined first."""

    MODES_FIRST = "modes-first"
    DIRECTIONS_FIRST = "directions-first"


class GroupRule(StrEnum):
    """How the responses to several support groups are joined."""

    ABSOLUTE_SUM = "abs"
    SRSS = "srss"
    ENVELOPE = "envelope"  # every support moves as one, with the envelope of the groups' spectra


class AnchorRule(StrEnum):
    """How the responses to the groups' anchor movements along one axis are joined."""

    ABSOLUTE_SUM = "abs"
    SRSS = "srss"
    SIGNED = "signed"  # the groups move at once, each by its movement with its sign


class AnchorJoin(StrEnum):
    """How the anchor part joins the inertial part."""

    SRSS = "srss"
    ABSOLUTE_SUM = "abs"


# Spatial rules, by what they need.
NEED_RXY = ("cqc3", "coherent")
NEED_GAMMA = ("srss-gamma", "cqc3")
NEED_SIGNS = ("srss-gamma", "cqc3", "coherent")

# Presets, as values of Options' fields. The methods are as RG 1.92 Revision 2 is described.
CQC: dict[str, Any] = {"modal": ModalRule.DOUBLE_SUM, "correlation": Correlation.CQC}
F2_AT_CUTOFF: dict[str, Any] = {"f2": (0.0, 0.0, 0.0), "f2_at_cutoff": True}
_BOTH_METHODS: dict[str, Any] = {**CQC, "cutoff_follows_spectrum": True}
METHODS: dict[str, dict[str, Any]] = {
    "rg1.92-a": {**_BOTH_METHODS, "rigid": Rigid.GUPTA, **F2_AT_CUTOFF, "residual": Residual.MISSING_MASS},
    "rg1.92-b": {**_BOTH_METHODS, "rigid": Rigid.LINDLEY_YOW, "residual": Residual.STATIC_ZPA},
}


class SetBy(IntEnum):
    """A later one beats an earlier one."""

    DEFAULT = 0
    CARD = 1
    KEYWORD = 2
    FLAG = 3


@dataclass(frozen=True)
class Origin:
    """Who set an option, and where."""

    set_by: SetBy = SetBy.DEFAULT
    detail: str = ""  # as the user wrote it: "NABS = 4", "*MODAL", "--method"
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.set_by.name.lower()} {self.detail}".strip()


@dataclass(frozen=True)
class DesignRequest:
    """Design combinations of some forces of some elements, cuts, drifts or storeys. Numbers count from 1."""

    group: int  # 0 unless they are elements
    elements: tuple[int, ...]  # or storeys
    forces: tuple[str, ...]  # column names of the group's table, such as "r1_i"
    static_case: int = 0  # 0: none
    permutations: bool = False
    kind: str = ""  # of the table, unless it is a group's: such as "cuts"
    names: tuple[str, ...] = ()  # of cuts or drifts
    concurrent: bool = False

    @property
    def rows(self) -> tuple[int, ...] | tuple[str, ...]:
        """The numbers or names of all that it is for."""
        return self.names or self.elements

    @property
    def subject(self) -> str:
        """Such as "group 1" or "cuts"."""
        return self.kind or f"group {self.group}"

    def reads(self, kind: str, group: int) -> bool:
        """Whether its forces are in this table."""
        return kind == self.kind if self.kind else group == self.group


@dataclass(frozen=True)
class Options:
    """A tuple of three is for X, Y and Z, and a 0 in it means "derive it"."""

    modal: ModalRule = ModalRule.SRSS
    correlation: Correlation = Correlation.CQC
    close_modes: bool = False  # Gupta-Cordero's correction for close, low modes
    duration: float = 0.0  # of the strong motion in seconds; 0: not given
    rigid: Rigid = Rigid.NONE
    f1: tuple[float, ...] = (0.0, 0.0, 0.0)
    f1_spectrum: tuple[int, ...] = (0, 0, 0)  # 0: the direction's own
    f2: tuple[float, ...] = (0.0, 0.0, 0.0)
    f2_at_cutoff: bool = False  # a derived f2 is Fr, and not (f1 + 2 Fr)/3
    cutoff: tuple[float, ...] = (0.0, 0.0, 0.0)
    cutoff_spectrum: tuple[int, ...] = (0, 0, 0)  # 0: none, so 33 Hz
    zpa: tuple[float, ...] = (0.0, 0.0, 0.0)
    residual: Residual = Residual.NONE
    interpolation: Interpolation = Interpolation.LINEAR
    spatial: str = "srss"  # a name that combine.spatial takes
    gamma: float = 0.65
    angle: float | None = None  # degrees; None: each quantity's critical angle
    coherency: float = 0.6
    vertical: int = 2  # the axis: 0, 1 or 2
    order: Order = Order.MODES_FIRST
    group_rule: GroupRule = GroupRule.ABSOLUTE_SUM
    legacy: bool = False
    design: tuple[DesignRequest, ...] = ()
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False)  # by field name
    rigid_sum: RigidSum = RigidSum.ABSOLUTE
    anchor_rule: AnchorRule = AnchorRule.ABSOLUTE_SUM
    anchor_join: AnchorJoin = AnchorJoin.SRSS
    about: tuple[float, ...] = (0.0, 0.0, 0.0)  # the point that base moments are taken about
    cutoff_follows_spectrum: bool = (
        False  # a default Fr is where the spectrum is down to its ZPA, if above 33 Hz
    )
    cuts: tuple[Cut, ...] = ()
    drifts: tuple[Drift, ...] = ()
    storeys: Storeys | None = None
    explain: tuple[DesignRequest, ...] = ()  # the values whose shares are asked for

    @property
    def horizontal(self) -> list[int]:
        """The two axes that are not the vertical."""
        return horizontal_axes(self.vertical)

    @property
    def has_rigid_part(self) -> bool:
        """Whether any response counts as rigid. If so, every mode from the cutoff frequency up does."""
        return self.rigid != Rigid.NONE or self.residual != Residual.NONE

    @property
    def differs_from_1999(self) -> bool:
        """Whether GEMINI's 1999 program, which `legacy` follows, departs from its report under these rules."""
        return self.modal.is_double_sum and self.residual == Residual.MISSING_MASS

    def origin(self, name: str) -> Origin:
        """Who set the option that has this field name."""
        return self.origins.get(name, Origin())
