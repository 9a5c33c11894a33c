"""The check of many sets of records, which keeps a few figures of each and the traces of one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import G_IN, Record
from gemini_rsa.motion.matching.criteria import (
    MOST_DISPLACEMENT,
    Criterion,
    correlation_criterion,
    displacement_ratio,
    judge,
)
from gemini_rsa.motion.matching.power import record_power
from gemini_rsa.motion.matching.target import HERTZ, Target
from gemini_rsa.motion.units import Warn, unheard

_MOST_CURVES = 6  # of records, kept for each target


class RecordFigures(NamedTuple):
    """The figures of one record."""

    name: str
    target: str
    criteria: tuple[Criterion, ...]
    peak: float  # acceleration, in the target's units
    displacement_ratio: float

    @property
    def passes(self) -> bool:
        """Whether it meets all the criteria."""
        return all(criterion.passes for criterion in self.criteria)


class Pair(NamedTuple):
    """Two components of one set."""

    first: str
    second: str
    correlation: Criterion


class Examined(NamedTuple):
    """One record in its target's units, and all that was found of it."""

    record: Record
    finding: RecordFigures
    sa: Floats
    power: Floats


def examine(record: Record, target: Target, warn: Warn = unheard) -> Examined:
    """The verdict on a record in any units, and its power."""
    record = _in_units_of(target, record)
    verdict = judge(record, target)
    peak = float(np.abs(record.acceleration).max())
    moved = displacement_ratio(record, target)
    if moved > MOST_DISPLACEMENT and target.covers(HERTZ)[0]:  # a shorter table leaves the displacement open
        message = f"{record.name} moves the ground {moved:.2f} times as far as the target implies"
        warn(Diagnostic("W787", message, hint="see its displacement in the HTML report: it may drift"))
    finding = RecordFigures(record.name, target.name, verdict.criteria, peak, moved)
    return Examined(record, finding, verdict.sa, record_power(record))


def _in_units_of(target: Target, record: Record) -> Record:
    if record.units == target.units:
        return record
    if not (record.units and target.units):
        name, flag = (target.name, "--table-units") if record.units else (record.name, "--units")
        message = f"the units of {name} are not stated, so {record.name} cannot be held against the target"
        raise InputError(Diagnostic("E783", message, hint=f"give {flag}"))
    factor = G_IN[target.units] / G_IN[record.units]
    return replace(record, acceleration=factor * record.acceleration, units=target.units)


@dataclass(eq=False)
class Spread:
    """The lowest, mean and highest of many curves, and the first few of them by name."""

    lowest: Floats
    highest: Floats
    total: Floats
    count: int = 0
    first: list[tuple[str, Floats]] = field(default_factory=list)

    @property
    def mean(self) -> Floats:
        """At each point."""
        return self.total / self.count

    def add(self, name: str, curve: Floats) -> None:
        """Take in one more."""
        self.lowest, self.highest = np.minimum(self.lowest, curve), np.maximum(self.highest, curve)
        self.total, self.count = self.total + curve, self.count + 1
        self.first = [*self.first, (name, curve)][:_MOST_CURVES]


@dataclass(eq=False)
class Survey:
    """What has been found of all the sets so far."""

    targets: Sequence[Target]  # of the components of a set
    sets: int = 0
    findings: list[RecordFigures] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)
    spectra: dict[Target, Spread] = field(default_factory=dict)
    powers: dict[Target, Spread] = field(default_factory=dict)
    traces: Sequence[Record] = ()  # of the first set that fails, or else of the first
    passes: bool = True

    def add(self, components: Sequence[Examined]) -> None:
        """Take in one more set."""
        records, pairs = [component.record for component in components], pairs_of(components)
        passes = all(c.finding.passes for c in components) and all(pair.correlation.passes for pair in pairs)
        if not self.traces or (self.passes and not passes):
            self.traces = records
        self.sets, self.passes = self.sets + 1, self.passes and passes
        self.pairs += pairs
        for target, (record, finding, sa, power) in zip(self.targets, components, strict=True):
            self.findings.append(finding)
            for spreads, curve in ((self.spectra, sa), (self.powers, power)):
                spreads.setdefault(target, Spread(curve, curve, np.zeros_like(curve))).add(record.name, curve)


def pairs_of(components: Sequence[Examined]) -> list[Pair]:
    """Every two of a set."""
    records = [component.record for component in components]
    return [Pair(a.name, b.name, correlation_criterion(a, b)) for a, b in combinations(records, 2)]
