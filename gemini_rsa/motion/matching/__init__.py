"""Records that fit a target spectrum: making them, and judging them."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.matching.adjustment import AIM, adjustments
from gemini_rsa.motion.matching.at2 import as_written
from gemini_rsa.motion.matching.criteria import (
    Criterion,
    correlation_criterion,
    judge,
    own_criteria,
    spectrum_criteria,
    time_criteria,
)
from gemini_rsa.motion.matching.starts import Start, from_noise, from_records
from gemini_rsa.motion.matching.target import HERTZ, Target, target_of
from gemini_rsa.motion.random_vibration import fitted_psd

__all__ = ["AIM", "Target", "adjusted_set", "matched_set", "target_of"]

_DRAWS, _STEPS = 8, 20
_STEPS_FROM_A_RECORD = 60  # as there is no other to draw


def matched_set(targets: Sequence[Callable[[Floats], Floats]], seed: int, number: int) -> tuple[Record, ...]:
    """Set `number` of this `seed`: a record for each target, in its units, which meets all the criteria.

    A target gives Sa at 5 % for any periods. A `Target` also says how far it is known, and is judged only there.
    """
    records: list[Record] = []
    for component, given in enumerate(targets, 1):
        target = given if isinstance(given, Target) else Target(given)
        target.require_usable()
        name, psd = f"seed {seed}, set {number}, component {component}", fitted_psd(target, target.damping)
        for draw in range(_DRAWS):
            random = np.random.default_rng([seed, number, component, draw, *_shape(target)])
            record, failures = _matched(name, from_noise(psd, random), target, records, _STEPS)
            if not failures:
                break
        else:
            message = f"none of {_DRAWS} draws could be made to fit {target.name}: in the last, {failures[0]}"
            hint = "no motion has a spectrum with very narrow peaks or steep sides: broaden or smooth it"
            raise InputError(Diagnostic("E781", message, hint=hint))
        records.append(record)
    return tuple(records)


def adjusted_set(targets: Sequence[Target], originals: Sequence[Record]) -> tuple[Record, ...]:
    """The components of a real motion, each changed until it meets all the criteria for its target."""
    records: list[Record] = []
    for target, original, start in zip(targets, originals, from_records(originals), strict=True):
        target.require_usable()
        record, failures = _matched(original.name, start, target, records, _STEPS_FROM_A_RECORD)
        if failures:
            message = f"{original.name} could not be made to fit {target.name}: {failures[0]}"
            raise InputError(
                Diagnostic("E781", message, hint="start from a record with longer strong motion")
            )
        records.append(record)
    return tuple(records)


def _shape(target: Target) -> list[int]:
    """Whole numbers for a spectrum's rough shape. With them in the seed, unlike targets get unlike phases."""
    return np.round(10 * np.abs(np.log(target(1 / HERTZ[::30]) / target.zpa))).astype(int).tolist()


def _matched(
    name: str, start: Start, target: Target, others: Sequence[Record], steps: int
) -> tuple[Record, list[Criterion]]:
    """The first adjustment that passes, or else the last, and the criteria that it fails.

    Quick estimates say when a motion is worth judging. The verdict is on the values as a file holds them.
    """
    for motion, ratio in islice(adjustments(start, target, [other.acceleration for other in others]), steps):
        record = Record(name, start.dt, as_written(motion), target.units)
        criteria = [
            *time_criteria(record),
            *spectrum_criteria(ratio, target.hertz),
            *own_criteria(record, target),
        ]
        criteria += [correlation_criterion(record, other) for other in others]
        failures = [criterion for criterion in criteria if not criterion.passes] or judge(
            record, target
        ).failures
        if not failures:
            break
    return record, failures
