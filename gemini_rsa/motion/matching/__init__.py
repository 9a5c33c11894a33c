"""Records that fit a target spectrum: making them, and judging them."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching.adjustment import AIM, adjustments
from gemini_rsa.motion.matching.criteria import (
    Criterion,
    correlation_criterion,
    judge,
    motion_criteria,
    spectrum_criteria,
)
from gemini_rsa.motion.matching.starts import Start, from_noise
from gemini_rsa.motion.matching.target import Target, target_of
from gemini_rsa.motion.random_vibration import fitted_psd

__all__ = ["AIM", "Target", "matched_set", "target_of"]

_DRAWS, _STEPS = 8, 20


def matched_set(targets: Sequence[Callable[[Floats], Floats]], seed: int, number: int) -> tuple[Record, ...]:
    """Set `number` of this `seed`: a record for each target, in its units, which meets all the criteria.

    A target gives Sa at 5 % for any periods. A `Target` also says how far it is known, and is judged only there.
    """
    records: list[Record] = []
    for component, given in enumerate(targets, 1):
        target = given if isinstance(given, Target) else Target(given)
        target.require_usable()
        psd, name = (
            fitted_psd(target, target.damping),
            f"synthetic {seed}, set {number}, component {component}",
        )
        for draw in range(_DRAWS):
            start = from_noise(psd, np.random.default_rng([seed, number, component, draw]))
            record, failures = _matched(name, start, target, records, _STEPS)
            if not failures:
                break
        else:
            message = (
                f"none of {_DRAWS} records could be made to fit {target.name}: in the last, {failures[0]}"
            )
            raise InputError(Diagnostic("E781", message))
        records.append(record)
    return tuple(records)


def _matched(
    name: str, start: Start, target: Target, others: Sequence[Record], steps: int
) -> tuple[Record, list[Criterion]]:
    """The first adjustment that passes, or else the last, and the criteria that it fails."""
    for motion, ratio in islice(adjustments(start, target, [other.acceleration for other in others]), steps):
        record = Record(name, start.dt, motion, target.units)
        failures = [c for c in (*spectrum_criteria(ratio), *motion_criteria(record, target)) if not c.passes]
        if not failures:
            record = Record(name, start.dt, np.array([float(f"{a:.6E}") for a in motion]), target.units)
            pairs = [correlation_criterion(record, other) for other in others]
            failures = judge(record, target).failures + [pair for pair in pairs if not pair.passes]
        if not failures:
            break
    return record, failures
