"""The sets of records that a request for floor spectra names: checked at once, and then read a set at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from gemini_rsa.analysis.floor.from_records import RecordSet
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.floor import FloorRequest
from gemini_rsa.model.options import Options
from gemini_rsa.model.record import Record
from gemini_rsa.motion.components import from_one_start, require_one_step, turned_channels, usual_axes
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.units import Warn, unheard

_LONGEST_STEP = 0.01  # for a Nyquist frequency of 50 Hz


class _Component(NamedTuple):
    """A record, and where to find it again."""

    record: Record  # without its samples, if it can be read again
    path: str  # "" for what comes through a pipe
    channel: int


def record_sets(
    request: FloorRequest, options: Options, warn: Warn
) -> tuple[list[RecordSet], tuple[int, ...]]:
    """The sets, and the axis of each of their components."""
    reading = RecordFlags(**request.reading)
    if request.synthetic:
        axes = request.directions or tuple(options.horizontal)
        if len(axes) != 2:
            raise InputError(
                Diagnostic("E792", f"--synthetic makes pairs, not sets of {len(axes)} components")
            )
        reading.to_model("g", "a synthetic record")
        return [partial(_synthetic_set, reading, seed) for seed in range(1, request.synthetic + 1)], axes
    components = list(_components(request.records, reading, warn))
    records = [component.record for component in components]
    if reading.unit_factor and len({record.units for record in records} - {""}) > 1:
        message = "one --unit-factor cannot serve records in different units"
        raise InputError(Diagnostic("E792", message, hint="give --g"))
    axes = request.directions or _usual_axes(records, options)
    if len(records) % len(axes):
        message = f"the {len(records)} records do not make sets of {len(axes)} components"
        raise InputError(
            Diagnostic("E792", message, hint="check --directions, and --column for files of channels")
        )
    for remark in (*turned_channels(records, axes, options.vertical), *_too_coarse(records)):
        warn(remark)
    sets = [components[first : first + len(axes)] for first in range(0, len(records), len(axes))]
    _check_each(sets, reading, warn)
    return [partial(_read_set, reading, own) for own in sets], axes


def _components(paths: Sequence[str], reading: RecordFlags, warn: Warn) -> Iterator[_Component]:
    for path in paths:
        again = str(Path(path).resolve()) if path != "-" and Path(path).is_file() else ""
        for channel, record in enumerate(reading.read([path], warn)):
            reading.to_model(record.units, record.name)  # so that an error names the file as the user did
            kept = replace(record, acceleration=record.acceleration[:1].copy()) if again else record
            yield _Component(kept, again, channel)


def _read_set(reading: RecordFlags, components: Sequence[_Component], warn: Warn = unheard) -> list[Record]:
    files = {path: reading.read([path], unheard) for path in {own.path for own in components} - {""}}
    records = [
        replace(files[own.path][own.channel], name=own.record.name) if own.path else own.record
        for own in components
    ]
    return from_one_start(list(map(reading.in_model_units, records)), warn)


def _synthetic_set(reading: RecordFlags, seed: int) -> list[Record]:
    return list(map(reading.in_model_units, reading.synthetic(seed)))


def _usual_axes(records: Sequence[Record], options: Options) -> tuple[int, ...]:
    if len(records) > 3:
        message = f"there are {len(records)} records, and nothing says how many make a set"
        raise InputError(
            Diagnostic("E792", message, hint="give the axes of one set, as in --directions x,y,z")
        )
    return tuple(usual_axes(records, options.horizontal, options.vertical))


def _too_coarse(records: Sequence[Record]) -> Iterator[Diagnostic]:
    coarsest = max(records, key=lambda record: record.dt)
    if coarsest.dt > 1.001 * _LONGEST_STEP:
        message = (
            f"{coarsest.name} has a step of {coarsest.dt:g} s, so it says nothing of the ground's motion "
            f"above {0.5 / coarsest.dt:g} Hz"
        )
        yield Diagnostic("N792", message)


def _check_each(sets: Sequence[Sequence[_Component]], reading: RecordFlags, warn: Warn) -> None:
    """Before the long part. A set that is given twice would make the scatter seem less than it is."""
    first_with: dict[tuple[bytes, ...], int] = {}
    repeats = []
    for number, components in enumerate(sets, 1):
        records = _read_set(reading, components, warn)
        require_one_step(records)
        digests = tuple(sha256(record.acceleration.tobytes()).digest() for record in records)
        if first_with.setdefault(digests, number) != number:
            repeats.append(
                f"set {number} repeats set {first_with[digests]}, so the mean seems surer than it is"
            )
        if len(set(digests)) < len(digests):
            repeats.append(f"set {number} has one record along two axes, so it shakes along a slanting line")
    for message in repeats[:3]:
        warn(Diagnostic("W792", message))
