"""Records from a file in any format, checked against what the file and its user say of them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.record import Record
from gemini_rsa.motion.formats import read_channels
from gemini_rsa.motion.formats.channel import Channel
from gemini_rsa.motion.record_table import ACROSS, table_channels
from gemini_rsa.motion.record_times import same_dt
from gemini_rsa.motion.resemblance import has_offset
from gemini_rsa.motion.units import GivenUnits, Warn, unheard

_LARGEST = 1e30
_STEPS = (1e-9, 1000.0)  # seconds
_PEAK_WARNING, _PEAK_ERROR = 0.005, 0.05  # shares of a stated peak, beyond its rounding


def parse_records(
    text: str,
    file: str,
    *,
    dt: float | None = None,
    columns: Sequence[str] = (),
    units: str = "",
    decimal: str = "",
    scale: float = 1.0,
    has_unit_factor: bool = False,
    only_one: bool = False,
    warn: Warn = unheard,
) -> list[Record]:
    """The records times `scale`: one for each of the `columns`, by name or number, or else all the channels.

    `dt` and `units` supply what the file does not state, and must agree with what it does.
    """
    if dt is not None and not 0 < dt < np.inf:
        raise InputError(Diagnostic("E503", "the time step must be above 0"))
    given, name = GivenUnits(units, scale, has_unit_factor), PurePath(file).name
    if channels := read_channels(text, file):
        given = replace(given, has_unit_factor=False)  # a centre's units are its record's, never counts
        several, channels = len(channels) > 1, _chosen(channels, columns, file)
    else:
        channels = table_channels(text, file, dt, columns, decimal, warn)
        several = len(channels) > 1
    if only_one and len(channels) > 1:
        hint = f"choose one with --column: {_listed(channels)}"
        raise InputError(Diagnostic("E505", f"the file has {len(channels)} channels", Place(file), hint))
    return [
        _record(channel, f"{name} {_name(channel)}" if several else name, dt, given, warn)
        for channel in channels
    ]


def _record(channel: Channel, name: str, dt: float | None, given: GivenUnits, warn: Warn) -> Record:
    whole_file = Place(channel.dt_place.file)
    if len(channel.values) < 2 or np.abs(channel.values).max() > _LARGEST:
        message = f"a record needs at least two values, none beyond {_LARGEST:g}"
        raise InputError(Diagnostic("E501", message, whole_file))
    if not _STEPS[0] <= channel.dt <= _STEPS[1]:
        message = f"the time step must be a number of seconds from {_STEPS[0]:g} to {_STEPS[1]:g}"
        raise InputError(Diagnostic("E503", message, channel.dt_place))
    if dt is not None and not same_dt(channel.dt, dt):
        message = f"the file's time step is {channel.dt:g} s, not {dt:g} s"
        raise InputError(Diagnostic("E503", message, channel.dt_place, "leave out --dt"))
    if channel.dt >= 1 and dt is None:
        message = f"a time step of {channel.dt:g} s is far too long for an earthquake: is it in milliseconds?"
        warn(Diagnostic("W519", message, channel.dt_place))
    units, multiplier = given.settle(channel.units, warn)
    _check_peaks(channel, warn)
    acceleration = channel.values * multiplier * given.scale
    if not np.abs(acceleration).max() <= _LARGEST**2:
        raise InputError(Diagnostic("E501", "the record's multiplier makes its values too large", whole_file))
    if has_offset(acceleration):
        mean, peak = acceleration.mean(), np.abs(acceleration).max()
        message = f"{name} does not swing about zero: its mean is {mean:.3g}, and its peak {peak:.3g}"
        hint = "unless it is a pulse, remove its offset or use the corrected record"
        warn(Diagnostic("W516", message, whole_file, hint))
    return Record(name, channel.dt, acceleration, units, channel.start, channel.vertical)


def _check_peaks(channel: Channel, warn: Warn) -> None:
    multiplier = channel.units[0].value.multiplier if channel.units else 1.0
    peak = float(np.abs(channel.values).max()) * multiplier
    for stated in channel.peaks:
        miss = (abs(peak - stated.value) - stated.rounding) / stated.value if stated.value else 0.0
        message = f"the header gives a peak of {stated.value:g}, but that of the values is {peak:g}"
        hint = "download the file again; if it was changed on purpose, correct its header"
        if miss > _PEAK_ERROR and stated.binding:
            raise InputError(Diagnostic("E517", message, stated.place, hint))
        if miss > _PEAK_WARNING:
            warn(Diagnostic("W517", message, stated.place, hint))


def _chosen(channels: list[Channel], columns: Sequence[str], file: str) -> list[Channel]:
    """A channel goes by its number in the file, or by its direction, such as "90", "90 deg" or "up"."""
    if len({channel.number for channel in channels} - {0}) < len(channels):
        channels = [replace(channel, number=number) for number, channel in enumerate(channels, 1)]
    if not columns or (len(channels) == 1 and (list(columns) == [ACROSS] or not channels[0].label)):
        return channels
    chosen = []
    for wanted in columns:
        key = _key(wanted).removeprefix("channel").removeprefix("chan")
        found = [c for c in channels if key in (str(c.number), _key(_name(c)).removeprefix("chan"))]
        found = found or [c for c in channels if key == _key(c.label)]
        if len(found) != 1:
            hint = f"choose with --column: {_listed(channels)}"
            raise InputError(Diagnostic("E505", f"{wanted!r} does not name one channel", Place(file), hint))
        chosen += found
    return chosen


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower())).removesuffix("deg")


def _name(channel: Channel) -> str:
    return f"chan {channel.number}: {channel.label}".rstrip(": ") if channel.number else channel.label


def _listed(channels: list[Channel]) -> str:
    return ", ".join(
        f"{c.number} or {c.label!r}" if c.label and c.number else repr(_name(c)) for c in channels
    )
