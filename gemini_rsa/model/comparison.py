"""Rules side by side: against a reference rule, or against time histories."""

from dataclasses import dataclass

from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.problem import Problem


@dataclass(frozen=True)
class Ratios:
    """One rule's results over those of another."""

    family: str  # "spatial", "modal", or "deck" for the problem's own rules
    rule: str
    over: str
    least: float
    least_at: str
    greatest: float
    greatest_at: str
    bounds: tuple[float, float] | None = None  # López's


@dataclass(frozen=True, eq=False)
class Comparison:
    problem: Problem
    reference: str
    gamma: float | None  # None where no rule takes it
    ignored_below: float
    compared: int
    ratios: tuple[Ratios, ...]
    left_out: tuple[tuple[str, str], ...]  # each rule that does not apply, and why
    diagnostics: tuple[Diagnostic, ...]
    solver: str


@dataclass(frozen=True)
class Score:
    """Exact peaks over one rule's estimates: above 1, the rule is too low."""

    family: str
    rule: str
    mean: float
    spread: float  # the standard deviation
    worst_mean: float  # of the highest WORST_SHARE of the ratios


WORST_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Audit:
    problem: Problem
    records: tuple[tuple[str, ...], ...]  # the names in each set
    axes: tuple[int, ...]
    subject: str  # the quantities, in words
    ratios: int  # how many each score rests on
    gamma: float
    coherency: float
    scores: tuple[Score, ...]
    diagnostics: tuple[Diagnostic, ...]
    solver: str
