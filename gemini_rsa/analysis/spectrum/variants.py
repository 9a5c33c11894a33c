"""Every rule in turn, on one solved model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.analysis.response.quantities import Quantities, blocks, by_table
from gemini_rsa.analysis.response.states import States
from gemini_rsa.analysis.spectrum.loading import Loading
from gemini_rsa.combine.directions import NAMED_RULES
from gemini_rsa.combine.peaks import DirectionalPeaks, over_directions
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.options import METHODS, Correlation, ModalRule, Options, Order


def modal_name(options: Options) -> str:
    """The modal rule, as `compare` and `history` name it."""
    if (options.modal, options.correlation) == (ModalRule.DOUBLE_SUM, Correlation.CQC):
        return "cqc"
    return f"{options.modal} {options.correlation}" if options.modal.is_double_sum else options.modal.value


def spatial_name(options: Options) -> str:
    """The spatial rule, as `compare` and `history` name it."""
    if options.spatial == "cqc3":
        return "cqc3 critical" if options.angle is None else f"cqc3 at {options.angle:g} degrees"
    return options.spatial + (" directions-first" if options.order == Order.DIRECTIONS_FIRST else "")


def spatial_variants(base: Options) -> Iterator[tuple[str, Options]]:
    """Each spatial rule, with the base's own among them."""
    rules = dict.fromkeys([*NAMED_RULES, "100-30-30", "100-40-40", "100-60-60", base.spatial])
    for rule in rules:
        for angle in (None, base.angle or 0.0) if rule == "cqc3" else (None,):
            options = replace(base, spatial=rule, angle=angle)
            yield spatial_name(options), options


def modal_variants(base: Options) -> Iterator[tuple[str, Options]]:
    """Each modal rule with the base's rigid and residual response, then the presets. Directions join by SRSS."""
    base = replace(base, spatial="srss")
    correlations = [c for c in Correlation if c != Correlation.GIVEN or c == base.correlation]
    for rule in ModalRule:
        for correlation in correlations if rule.is_double_sum else [base.correlation]:
            options = replace(base, modal=rule, correlation=correlation)
            yield modal_name(options), options
    for name, preset in METHODS.items():
        yield name, replace(base, **preset)


def by_direction(
    loading: Loading, subjects: Sequence[Quantities], with_cross: bool = False
) -> DirectionalPeaks:
    """The modes combined, for the quantities of several tables one after another."""
    found = [loading.combination.directions(block, with_cross) for block in blocks(subjects, loading.states)]
    peaks, cross, of_1999 = zip(*found, strict=True)
    return DirectionalPeaks(np.hstack(peaks), _joined(cross), _joined(of_1999))


def anchor_parts(loading: Loading, subjects: Sequence[Quantities]) -> Floats:
    """The response to the anchor movements, for the quantities of several tables one after another."""
    if not len(loading.combination.anchors):
        return np.zeros(sum(q.size for q in subjects))
    return np.hstack([loading.combination.anchor_part(block) for block in blocks(subjects, loading.states)])


def totals(loading: Loading, subjects: Sequence[Quantities]) -> Floats:
    """The peaks that a run gives, anchor movements included, for several tables one after another."""
    options, found = loading.combination.options, by_direction(loading, subjects)
    inertial = over_directions(options, found.peaks_of_1999() if options.legacy else found.peaks, found.cross)
    return loading.combination.total(inertial, anchor_parts(loading, subjects))


def _joined(parts: Sequence[Floats]) -> Floats | None:
    return None if parts[0] is None else np.hstack(parts)


def significant(values: Floats, subjects: Sequence[Quantities], share: float, errors: States) -> Bools:
    """Values above round-off, and above this share of the largest of their dimension in their table."""
    kept = []
    for q, part in by_table(subjects, values):
        shown = np.abs(q.table(part, q.round_off(errors)).shown)
        kept.append((shown > share * (shown.max(axis=0, initial=0.0) * q.type.alike).max(axis=1)).ravel())
    return np.concatenate(kept)


def describe(subjects: Sequence[Quantities], index: int) -> str:
    """Where a value stands, in words, by its index among the quantities of all these tables."""
    ends = np.cumsum([q.size for q in subjects])
    at = int(np.searchsorted(ends, index, side="right"))
    return subjects[at].describe(index - ends[at] + subjects[at].size)
