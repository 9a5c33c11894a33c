"""Records in columns of text or CSV: which numbers are times, and which are accelerations."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, Row, number_table
from gemini_rsa.files.header import titles
from gemini_rsa.files.header.headings import read_heading
from gemini_rsa.files.table_numbers import numbers
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.motion import resemblance
from gemini_rsa.motion.formats.channel import Channel, is_vertical
from gemini_rsa.motion.record_times import stated_timing, time_column, timing_of
from gemini_rsa.motion.table_columns import axis_of, chosen_columns, column_units, listed, other_motion
from gemini_rsa.motion.units import Warn

ACROSS = "across"  # in place of a column: one record runs along the rows


def table_channels(
    text: str, file: str, dt: float | None, columns: Sequence[str], decimal: str, warn: Warn
) -> list[Channel]:
    """A channel for each of the `columns`, or else for the only acceleration, or for each of NS, EW and UD."""
    table = number_table(text, file, decimal, counted=True)
    if any(axis_of(cell) and not re.match(r"t\b", cell, re.I) for cell in table.header.cells):
        raise _spectrum_error(table, "this is a spectrum, not a record")
    if _holds_pairs(table, decimal):
        table, columns = _reshaped(table, 2), ()
    elif list(columns) == [ACROSS] or (not columns and _count_shows_across(table)):
        table, dt = _along_rows(table, dt, decimal, warn)
        columns = ()
    elif not table.header.cells and len(table.rows[-1].cells) < len(table.rows[0].cells) > 2:
        message = "the last row is shorter than the others, as when one record runs along the rows"
        hint = f"if one does, give --column {ACROSS}{_and_dt(table, dt)}; if not, complete or remove that row"
        raise InputError(table.error("E505", message, table.rows[-1], hint))

    filled = table.filled_columns()
    values = dict(zip(filled, numbers(table, filled, decimal).T, strict=True))
    clock = time_column(table, values, has_step=not _and_dt(table, dt))
    offered = _value_columns(values, clock)
    if clock is not None:
        _refuse_spectrum(table, values, clock, offered, dt)
    chosen = _chosen(table, values, columns, offered, clock is None, dt, warn)
    timing = stated_timing(table, dt) if clock is None else timing_of(table, clock, values[clock], dt, warn)
    _check_titles(table, len(table.rows), warn)
    if len(values) == 1:
        _check_first_value(table, values[chosen[0]], timing.dt, warn)
    return [
        Channel(
            values[column].copy(),
            timing.dt,
            timing.place,
            column_units(table, column),
            table.header.cell(column) or str(column + 1),
            start=timing.start,
            vertical=None if columns or len(chosen) == 1 else is_vertical(_component(table, column)),
        )
        for column in chosen
    ]


def _reshaped(table: DelimitedTable, width: int, skip: int = 0) -> DelimitedTable:
    """The cells in reading order, `width` to a row, without the first `skip` of each line."""
    rows = [
        Row(row.line, row.cells[at : at + width])
        for row in table.rows
        for at in range(skip, len(row.cells), width)
    ]
    header = Row(table.header.line, table.header.cells[:2] if width == 2 else [])
    above = [] if header.cells or not header.line else [table.place(header)]
    return replace(table, header=header, rows=rows, titles=table.titles + above)


def _holds_pairs(table: DelimitedTable, decimal: str) -> bool:
    """Whether each row holds several pairs of time and value, with the times rising along the rows."""
    head = replace(table, rows=table.rows[:50])
    if len(head.rows[0].cells) < 4 or any(len(row.cells) % 2 or "" in row.cells for row in head.rows):
        return False
    pairs = _reshaped(head, 2)
    try:
        time, value = numbers(pairs, [0, 1], decimal).T
    except InputError:
        return False
    return resemblance.rises(time) and not resemblance.rises(value)


def _count_shows_across(table: DelimitedTable) -> bool:
    """Whether the file counts as many values as all its rows hold together."""
    counts = [count.value for count in titles.stated_counts(table.titles)]
    if not counts or len(table.rows[0].cells) < 2 or sum(len(row.cells) for row in table.rows) not in counts:
        return False
    return len(table.rows) not in counts and not table.header.cells


def _along_rows(
    table: DelimitedTable, dt: float | None, decimal: str, warn: Warn
) -> tuple[DelimitedTable, float | None]:
    """The table as one column, and its step. A row may start with the time or number of its first value."""
    width = len(table.rows[0].cells)
    full = replace(table, rows=[row for row in table.rows[:2000] if len(row.cells) == width])
    grid = numbers(full, range(width), decimal)
    if width > 1 and resemblance.rises(grid[:, 0]) and not resemblance.rises(grid.ravel()):
        per_value = float(np.median(np.diff(grid[:, 0]))) / (width - 1)
        step = stated_timing(table, dt).dt
        if per_value != 1 and abs(per_value - step) > 0.01 * step:
            message = "the first column holds times or row numbers, so one record does not run along the rows"
            raise InputError(table.error("E505", message, table.rows[0], "choose a column by its number"))
        return _reshaped(table, 1, skip=1), step
    if width > 1 and resemblance.runs_along_rows(grid) is False:
        message = "each column looks like a record of its own, but they are read along the rows as one"
        warn(table.error("W518", message, table.rows[0], "choose a column by its number"))
    return _reshaped(table, 1), dt


def _value_columns(values: dict[int, Floats], clock: int | None) -> list[int]:
    """All but the times, their repetitions and the numbers of the rows."""
    others = [column for column in values if column != clock]
    if clock is None:
        return others
    plain = [
        c
        for c in others
        if not np.array_equal(values[c], values[clock]) and not resemblance.is_counter(values[c])
    ]
    return plain or others


def _refuse_spectrum(
    table: DelimitedTable, values: dict[int, Floats], clock: int, offered: list[int], dt: float | None
) -> None:
    """A user who gives the time step insists that it is a record, unless the file itself says otherwise."""
    content = titles.stated_content(table.titles)
    names_sa = all(re.match(r"p?sa\b|spectral", read_heading(table.header.cell(c)).name) for c in offered)
    if (content and content.value == "a spectrum") or (
        names_sa and all(values[c].min() >= 0 for c in offered)
    ):
        raise _spectrum_error(table, "this is a spectrum, not a record", values[clock])
    crossings = 2 if read_heading(table.header.cell(clock)).name.startswith("time") else 20
    steps = np.diff(values[clock])
    is_uneven = len(steps) > 1 and (steps.min() <= 0 or steps.max() > 2.5 * steps.min())
    ordinates = [values[c][values[c] != 0] if is_uneven and values[c].any() else values[c] for c in offered]
    if dt is None and all(resemblance.is_like_a_spectrum(own, crossings) for own in ordinates):
        message = "this looks like a spectrum: no value is below 0, but a record swings about zero"
        raise _spectrum_error(table, message, values[clock], "; only for a pulse, give its step with --dt")


def _spectrum_error(
    table: DelimitedTable, message: str, abscissa: Floats | None = None, more: str = ""
) -> InputError:
    hint = "read it with spectrum --table"
    if abscissa is not None and not any(map(axis_of, table.header.cells)):
        hint += " and --abscissa period" + ("" if abscissa.min() == 0 else " or --abscissa frequency")
    return InputError(
        table.error("E502", message, table.header if table.header.line else table.rows[0], hint + more)
    )


def _chosen(
    table: DelimitedTable,
    values: dict[int, Floats],
    columns: Sequence[str],
    offered: list[int],
    untimed: bool,
    dt: float | None,
    warn: Warn,
) -> list[int]:
    along = None
    if untimed and len(offered) > 1 and not table.header.cells:
        along = resemblance.runs_along_rows(np.column_stack([values[column] for column in offered]))
    if columns:
        chosen = chosen_columns(table, columns, offered)
        if along:
            message = "one record seems to run along the rows, so a column holds only some of its samples"
            warn(table.error("W518", message, table.rows[0], f"give --column {ACROSS}"))
        return chosen
    chosen = [column for column in offered if not other_motion(table, column)] or offered[:1]
    if len(chosen) == 1 or all(_component(table, column) for column in chosen):
        return chosen
    hint = f"choose with --column from {listed(table, chosen)}"
    if untimed and not table.header.cells and along is not False:
        across = f"give --column {ACROSS}{_and_dt(table, dt)}"
        hint = (
            f"one record runs along the rows: {across}"
            if along
            else f"if one record runs along the rows, {across}; if each column is one, {hint}"
        )
    if (
        untimed
        and table.delimiter == ","
        and not any("." in cell for row in table.rows[:50] for cell in row.cells)
    ):
        hint += "; for decimal commas, give --decimal comma"
    raise InputError(table.error("E505", f"there are {len(chosen)} columns of values", table.rows[0], hint))


def _component(table: DelimitedTable, column: int) -> str:
    """The compass direction in the column's heading, or ""."""
    found = re.search(r"\b(n-?s|e-?w|u-?d|up|vertical)\b", read_heading(table.header.cell(column)).name)
    return found[0] if found else ""


def _and_dt(table: DelimitedTable, dt: float | None) -> str:
    return "" if dt or titles.stated_steps(table.titles) else " and the step with --dt"


def _check_titles(table: DelimitedTable, count: int, warn: Warn) -> None:
    counts = titles.stated_counts(table.titles)
    if counts and all(stated.value != count for stated in counts):
        message = f"the header counts {counts[0].value} values, but {count} follow"
        if counts[0].place.text.split()[0].strip(",;").isdigit():  # part of the data, and no mere remark
            raise InputError(Diagnostic("E501", message, counts[0].place))
        warn(Diagnostic("W519", message, counts[0].place))
    for factor, place in titles.stated_factors(table.titles):
        if not 0.05 < abs(factor) < 20:  # one near 1 tells how the record has been scaled
            message = f"this line's factor of {factor:g} is not applied by itself"
            warn(Diagnostic("W515", message, place, "if they are yet to be multiplied by it, give --scale"))


def _check_first_value(table: DelimitedTable, values: Floats, dt: float, warn: Warn) -> None:
    """Some programs write the count or the step above a column of values, with no word to say so."""
    if len(values) <= 10 or titles.stated_counts(table.titles):
        return
    if values[0] in (len(values) - 1, len(values) - 2):
        hint = f"remove it{' and the step' if values[1] == dt else ''}, or put # before it"
        raise InputError(
            table.error("E501", "the first number looks like a count of the values", table.rows[0], hint)
        )
    if values[0] == dt != values[1] and not titles.stated_steps(table.titles):
        message = "the first number is read as a sample, but equals the time step"
        warn(table.error("W519", message, table.rows[0], "if it is the step, put 'dt =' before it"))
