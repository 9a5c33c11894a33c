"""Records from PEER AT2 files, and from columns of text or CSV."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, Row, name_and_unit, number_table
from gemini_rsa.files.table_numbers import numbers
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.record import Record
from gemini_rsa.motion.peer import peer_record
from gemini_rsa.motion.units import agreed_units, stated_units

ACROSS = "across"  # in place of a column: one record runs along the rows
_LARGEST = 1e30


def parse_records(
    text: str,
    file: str,
    *,
    dt: float | None = None,
    columns: Sequence[str] = (),
    units: str = "",
    decimal: str = "",
) -> list[Record]:
    """A record for each of the `columns` (numbers from 1, or headings), or the file's only one.

    `dt` and `units` supply what the file does not state, and must agree with what it does.
    """
    if dt is not None and not 0 < dt < np.inf:
        raise InputError(Diagnostic("E503", "the time step must be above 0"))
    peer = peer_record(text.split("\n"), file)
    records = [peer] if peer else _from_table(number_table(text, file, decimal), dt, columns, decimal)
    for record in records:
        if len(record.acceleration) < 2 or np.abs(record.acceleration).max() > _LARGEST:
            message = f"a record needs at least two values, none beyond {_LARGEST:g}"
            raise InputError(Diagnostic("E501", message, Place(file)))
        if dt is not None and abs(record.dt - dt) > 1e-3 * dt:
            message = f"the file's time step is {record.dt:g} s, not {dt:g} s"
            raise InputError(Diagnostic("E503", message, Place(file), "leave out --dt"))
    return [replace(record, units=agreed_units(record.units, units, file)) for record in records]


def _from_table(
    table: DelimitedTable, dt: float | None, columns: Sequence[str], decimal: str
) -> list[Record]:
    name = PurePath(table.file).name
    if any(name_and_unit(cell)[0] in ("period", "frequency", "freq") for cell in table.header.cells):
        raise InputError(table.error("E502", "this is a spectrum, not a record", table.header, "use --table"))
    if list(columns) == [ACROSS]:
        cells = [Row(row.line, [cell]) for row in table.rows for cell in row.cells]
        table, columns = replace(table, header=Row(0, []), rows=cells), ()
    filled = table.filled_columns()
    values = dict(zip(filled, numbers(table, filled, decimal).T, strict=True))
    named = [c for c in filled if re.match(r"t(ime)?\b", name_and_unit(table.header.cell(c))[0])]
    clock = (named or filled)[0]
    first = values[clock]
    if len(filled) > 1 and (named or dt is None or _rises(first)):
        dt = _time_step(table, clock, first, dt)
        filled.remove(clock)
    elif dt is None:
        hint = "give the step with --dt"
        raise InputError(Diagnostic("E503", "the file has no times", Place(table.file), hint))
    chosen = _chosen(table, columns, filled)
    if len(values) == 1 and len(first) > 10 and first[0] in (len(first) - 1, len(first) - 2):
        message = "the first number looks like a count of the values"
        raise InputError(table.error("E501", message, table.rows[0], "remove it, or put # before it"))
    return [
        Record(
            f"{name} {table.header.cell(column) or column + 1}" if len(chosen) > 1 else name,
            dt,
            values[column].copy(),
            stated_units(table.header.cell(column)),
        )
        for column in chosen
    ]


def _rises(values: Floats) -> bool:
    """Time rises at nearly every step, as no ground acceleration does."""
    return len(values) > 2 and bool(np.mean(np.diff(values) > 0) > 0.9)


def _time_step(table: DelimitedTable, column: int, time: Floats, dt: float | None) -> float:
    """The even step of the times, which may have been rounded for printing."""
    step = float(time[-1] - time[0]) / max(len(time) - 1, 1)
    printed = next((10.0**-n for n in range(9) if np.allclose(time, time.round(n), rtol=0, atol=1e-10)), 0.0)
    allowed = max(0.01 * step, min(printed, 0.2 * step))
    if step <= 0 or np.abs(time - time[0] - step * np.arange(len(time))).max() > allowed:
        steps = np.diff(time, prepend=time[0] - step)
        at = int(np.abs(steps - np.median(steps)).argmax())
        message = f"the times do not rise in even steps: {time[at]:g} follows {time[at - 1]:g}"
        hint = "resample the record; if the file has no times, give --dt (and --decimal comma for 0,12)"
        raise InputError(table.error("E504", message, table.rows[at], hint))
    in_milliseconds = re.search(r"(?<![a-z])(ms|msec|millisec)", table.header.cell(column), re.I)
    if step < 1 and not in_milliseconds:
        return dt if dt is not None and abs(step - dt) * (len(time) - 1) <= allowed else float(f"{step:.12g}")
    if dt is None:
        message = f"column {table.name(column)} rises by {step:g}, so it counts samples or is not in seconds"
        raise InputError(table.error("E503", message, table.rows[1], "give the step in seconds with --dt"))
    return step / 1000 if in_milliseconds else dt


def _chosen(table: DelimitedTable, columns: Sequence[str], offered: list[int]) -> list[int]:
    if not columns and len(offered) > 1:
        hint = f"choose with --column, or give --column {ACROSS} if one record runs along the rows"
        if table.delimiter == ",":
            hint += "; for decimal commas, give --decimal comma"
        raise InputError(
            table.error("E505", f"there are {len(offered)} columns of values", table.rows[0], hint)
        )
    chosen = [] if columns else list(offered)
    for wanted in columns:
        found = [c for c in offered if wanted == str(c + 1)] or [
            c
            for c in offered
            if wanted.lower() in (table.header.cell(c).lower(), name_and_unit(table.header.cell(c))[0])
        ]
        if len(found) != 1:
            message = f"{wanted!r} does not name one column of values: choose from "
            raise InputError(table.error("E505", message + ", ".join(map(table.name, offered)), table.header))
        chosen += found
    for column in chosen:
        if re.search(r"(?<![a-z])(vel|disp)", table.header.cell(column), re.I):
            raise InputError(
                table.error("E502", f"column {table.name(column)} is no acceleration", table.header)
            )
    return chosen
