"""The times of a record's table: which column holds them, and their step and start."""

import re
from dataclasses import dataclass

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable
from gemini_rsa.files.header import titles
from gemini_rsa.files.header.headings import name_and_unit, read_heading
from gemini_rsa.files.unit_names import UnitKind
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.motion import resemblance
from gemini_rsa.motion.units import Warn


@dataclass(frozen=True)
class Timing:
    """When a table's samples are taken, in seconds."""

    dt: float
    place: Place  # that gives the step
    start: float | None


def same_dt(first: float, second: float) -> bool:
    """Whether two statements of a time step agree, as 0.00391 does with 1/256."""
    return abs(first - second) <= 1e-3 * second


def _is_headed_time(table: DelimitedTable, column: int) -> bool:
    heading = read_heading(table.header.cell(column))
    return bool(re.match(r"t(ime)?\b", heading.name) or (heading.unit and heading.unit.kind == UnitKind.TIME))


def time_column(table: DelimitedTable, values: dict[int, Floats], has_step: bool) -> int | None:
    """The column of times: the one so headed, or else the first, unless it only numbers the rows."""
    if len(values) == 1 or (len(table.rows) == 1 and len(values) > 2):
        return None
    if named := [column for column in values if _is_headed_time(table, column)]:
        unit = name_and_unit(table.header.cell(named[0]))[1]
        if re.fullmatch(r"min(ute)?s?|h|hours?|[uμn]s", unit):
            raise InputError(table.error("E503", f"times must be in s or ms, not {unit}", table.header))
        return named[0]
    first, second, *others = values
    if others and resemblance.is_counter(values[first]) and resemblance.rises(values[second]):
        return second
    # Without a step there must be times, even if they are rounded too far, or fall as a spectrum's periods may.
    steps = np.diff(values[first])
    is_ordered = values[first].min() >= 0 and (np.all(steps >= 0) or np.all(steps < 0))
    return first if resemblance.rises(values[first]) or (is_ordered and not has_step) else None


def stated_timing(table: DelimitedTable, dt: float | None) -> Timing:
    """Of a table without times: what its titles state, or else what its user gives."""
    steps, starts = titles.stated_steps(table.titles), titles.stated_starts(table.titles)
    start = starts[0].value if starts else None
    if dt is not None and (not steps or any(same_dt(step.value, dt) for step in steps)):
        return Timing(dt, Place(table.file), start)
    if not steps:
        raise InputError(
            Diagnostic("E503", "the file has no times", Place(table.file), "give the step with --dt")
        )
    if dt is None and not all(same_dt(step.value, steps[0].value) for step in steps):
        message = f"the file states several time steps: {', '.join(f'{step.value:g} s' for step in steps)}"
        raise InputError(Diagnostic("E503", message, steps[-1].place, "say which it is with --dt"))
    return Timing(*steps[0], start)


def timing_of(table: DelimitedTable, column: int, time: Floats, dt: float | None, warn: Warn) -> Timing:
    """The even step of the times, which may have been rounded for printing."""
    if np.abs(time).max() > 1e30:
        raise InputError(table.error("E504", "a time is beyond 1e30", table.rows[np.abs(time).argmax()]))
    step = float(time[-1] - time[0]) / max(len(time) - 1, 1)
    printed = next((10.0**-n for n in range(9) if np.allclose(time, time.round(n), rtol=0, atol=1e-10)), 0.0)
    allowed = max(0.01 * step, min(printed, 0.2 * step))
    if step <= 0 or np.abs(time - time[0] - step * np.arange(len(time))).max() > allowed:
        steps = np.diff(time, prepend=time[0] - step)
        at = int(np.abs(steps - np.median(steps)).argmax())
        message = f"the times do not rise in even steps: {time[at]:g} follows {time[at - 1]:g}"
        raise InputError(
            table.error("E504", message, table.rows[at], "mend that row, or resample the record")
        )
    unit, place = read_heading(table.header.cell(column)).unit, table.place(table.rows[1])
    seconds = unit.multiplier if unit and unit.kind == UnitKind.TIME else 1.0
    if re.search(r"(?<![a-z])(ms|msec|millisec)", table.header.cell(column), re.I):
        seconds = 1e-3
    if step >= 1 and seconds == 1:
        if dt is None and not titles.stated_steps(table.titles):
            message = (
                f"column {table.name(column)} rises by {step:g}, so it counts samples or is not in seconds"
            )
            raise InputError(Diagnostic("E503", message, place, "give the step in seconds with --dt"))
        return stated_timing(table, dt)
    step, allowed = float(f"{step * seconds:.12g}"), allowed * seconds
    if dt is not None and abs(step - dt) * (len(time) - 1) <= allowed:
        step = dt
    stated = titles.stated_steps(table.titles)
    if stated and not any(abs(own.value - step) <= 0.02 * step for own in stated):
        message = f"this line gives a step of {stated[0].value:g} s, but the times rise by {step:g} s, which is used"
        warn(Diagnostic("W519", message, stated[0].place))
    return Timing(step, place, float(time[0]) * seconds)
