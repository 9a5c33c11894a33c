"""Records that act together: their common start, and the axis of each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import cycle

import numpy as np

from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.record import Record
from gemini_rsa.motion.measures import same_step
from gemini_rsa.motion.response import MOST_STEPS
from gemini_rsa.motion.units import Warn, unheard


def from_one_start(records: Sequence[Record], warn: Warn = unheard) -> list[Record]:
    """The records with zeros before those that start later, so that their samples keep their times."""
    padded = []
    for record, delay in zip(records, _delays(records, warn), strict=True):
        steps = delay / record.dt
        if steps > MOST_STEPS:
            message = f"{record.name} starts {delay:g} s after another component: over {MOST_STEPS:,} steps"
            raise InputError(Diagnostic("E760", message, hint="count the times of all from one start"))
        if abs(steps - round(steps)) > 0.2:
            message = (
                f"{record.name} starts {delay:g} s after another component, which is no whole number of steps: "
                f"{round(steps) * record.dt:g} s is taken"
            )
            warn(Diagnostic("W761", message, hint="resample the components at the same times"))
        padded.append(replace(record, acceleration=np.pad(record.acceleration, (round(steps), 0))))
    return padded


def usual_axes(records: Sequence[Record], horizontal: Sequence[int], vertical: int) -> list[int]:
    """The vertical axis for a record that says it is vertical. The others take the horizontal axes in turn."""
    upright = sum(record.vertical is True for record in records)
    free = [*horizontal, *([] if upright else [vertical])]
    if upright <= 1:
        axes = [vertical if record.vertical else free.pop(0) for record in records]
        if not any(r.vertical is False and axis == vertical for r, axis in zip(records, axes, strict=True)):
            return axes
    message = (
        f"these are not two horizontal components and a vertical one: {'; '.join(r.name for r in records)}"
    )
    raise InputError(
        Diagnostic("E762", message, hint="choose with --column, or give their axes with --directions")
    )


def turned_channels(records: Sequence[Record], axes: Sequence[int], vertical: int) -> Iterator[Diagnostic]:
    """Centres list their channels in different orders, so --directions may suit one file and not the next."""
    for record, axis in zip(records, cycle(axes) if len(axes) > 1 else (), strict=False):
        if record.vertical is not None and record.vertical != (axis == vertical):
            message = (
                f"{record.name} is {'' if record.vertical else 'not '}vertical, but acts along {AXES[axis]}"
            )
            yield Diagnostic("W763", message, hint="check --directions, --column and --vertical")


def require_one_step(records: Sequence[Record]) -> None:
    """Refuse components whose time steps differ."""
    if not all(same_step(records[0], record) for record in records):
        steps = ", ".join(f"{record.dt:g} s in {record.name}" for record in records)
        raise InputError(Diagnostic("E751", f"components applied at once need one time step, not {steps}"))


def _delays(records: Sequence[Record], warn: Warn) -> list[float]:
    """How long after the earliest each record starts, in seconds."""
    seconds = [record.start for record in records if isinstance(record.start, float)]
    clocks = [record.start for record in records if isinstance(record.start, datetime)]
    if len(clocks) == len(records):
        delays = [(clock - min(clocks)).total_seconds() for clock in clocks]
        # Records that do not overlap are of different events, which their user has chosen to put together.
        if max(delays) < records[delays.index(0)].length:
            return delays
    if any(seconds) and len(seconds) < len(records):
        message = f"a component's times start at {max(seconds, key=abs):g} s, but another states no start"
        warn(Diagnostic("W761", f"{message}: it is taken to start with the earliest"))
    return [record.start - min(seconds) if isinstance(record.start, float) else 0.0 for record in records]
