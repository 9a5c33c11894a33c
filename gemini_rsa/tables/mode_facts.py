"""What a table of results says of each mode, on every one of that mode's rows."""

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, Row, raise_any
from gemini_rsa.files.table_numbers import hertz, seconds
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import InputError

RESIDUAL = -1  # in place of a mode's index
LIMITS = {
    "frequency": (1e-30, 1e30, "above 0"),
    "period": (1e-30, 1e30, "above 0"),
    "damping": (0.0, 1 - 1e-9, "a ratio from 0 to below 1: write 5 % as 0.05 or 5%"),
    "alpha": (-1.0, 1.0, "from -1 to 1"),
    "sa": (0.0, 1e100, "0 or more"),
}


def of_modes(
    table: DelimitedTable, column: int, role: str, given: Floats, modes: list[int], directions: Ints
) -> Floats:
    """Shape (3, modes): what every row of a mode and direction must agree on. A residual has none of it."""
    least, most, wanted = LIMITS[role]
    result, errors = np.zeros((3, max(modes) + 1)), []
    first: dict[tuple[int, int], Row] = {}
    for row, mode, axes, value in zip(table.rows, modes, directions.tolist(), given.tolist(), strict=True):
        if mode == RESIDUAL:
            continue
        if not least <= value <= most:
            message = f"column {table.name(column)} holds {row.cell(column)!r}, but must be {wanted}"
            errors.append(table.error("E544", message, row))
        elif (earlier := first.setdefault((axes[0], mode), row)) is row:
            result[axes, mode] = value
        elif abs(value - result[axes[0], mode]) > 1e-6 * abs(value):
            there = f"{earlier.cell(column)} on line {earlier.line}"
            message = f"this mode's {role} is {row.cell(column)} here, but {there}"
            errors.append(table.error("E544", message, row))
    raise_any(errors)
    return result


def frequency_of(table: DelimitedTable, facts: dict[str, int], of_mode: dict[str, Floats]) -> Floats:
    """Each mode's frequency in Hz, from the column of frequencies or of periods. If both stand, they must agree."""
    if "period" not in facts:
        return hertz(table, facts["frequency"], of_mode["frequency"][0])
    period = seconds(table, facts["period"], of_mode["period"][0])
    if "frequency" not in facts:
        return 1 / period
    frequency = hertz(table, facts["frequency"], of_mode["frequency"][0])
    if not np.allclose(1 / frequency, period, rtol=0.02, atol=0.005):
        raise InputError(table.error("E544", "the periods are not those of the frequencies", table.header))
    return frequency
