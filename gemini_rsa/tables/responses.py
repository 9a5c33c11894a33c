"""Another program's results as a table: by mode and direction, or by direction alone."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, Row, headed_table, raise_any
from gemini_rsa.files.numbers import number
from gemini_rsa.files.table_numbers import numbers
from gemini_rsa.model.arrays import AXES, Floats, Ints
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.tables.columns import ColumnRoles, is_header, layout_of
from gemini_rsa.tables.mode_facts import LIMITS, RESIDUAL, frequency_of, of_modes

CROSS = 3  # after X, Y and Z: the place of Rxy
MOST_MODES = 5000
_DIRECTIONS = {
    **{name: axis for axis, x in enumerate("xyz") for name in (x, f"u{x}", f"{axis + 1}", f"u{axis + 1}")},
    "xy": CROSS,
    "rxy": CROSS,
}
_NAMES = (*AXES, "XY")
_EXPECTED = "a header needs the columns 'mode' and 'frequency', or 'direction', or 'Rx' and 'Ry'"


@dataclass(frozen=True, eq=False)
class Responses:
    """A table by direction alone has one mode, and no frequency. What a table does not hold is zero."""

    label_names: tuple[str, ...]
    labels: list[tuple[str, ...]]  # of each quantity
    directions: tuple[int, ...]  # those that the table holds
    values: Floats  # (4, modes, quantities): X, Y, Z and Rxy
    residual: Floats | None = None  # (4, quantities)
    frequency: Floats | None = None  # (modes,)
    damping: Floats | None = None  # (modes,)
    alpha: Floats | None = None  # (3, modes)
    sa: Floats | None = None  # (3, modes)


def parse_responses(text: str, file: str, decimal: str = "") -> Responses:
    """Read a table by mode or by direction. `decimal` names its decimal mark, where the cells cannot prove it."""
    table = headed_table(text, file, is_header, _EXPECTED)
    layout = layout_of(table)
    facts = {role: layout.at[role] for role in LIMITS if role in layout.at}
    modes = _modes(table, layout)
    columns = [*facts.values(), *layout.responses]
    cells = numbers(table, columns, decimal, optional=facts.values(), ratios=[facts.get("damping", -1)])
    directions = _directions(table, layout)
    labels, values = _gather(table, layout, modes, directions, cells[:, len(facts) :])
    present, count = tuple(sorted(set(directions.ravel().tolist()))), max(modes) + 1
    if "mode" not in layout.at:
        if CROSS in present and len(present) < 3:
            raise InputError(table.error("E541", "Rxy needs both horizontal directions", table.header))
        return Responses(layout.label_names, labels, present, values)
    if CROSS in present:
        raise InputError(
            table.error("E541", "Rxy has no place in a table by mode, which yields it", table.header)
        )
    given = dict(zip(facts, cells.T, strict=False))
    of_mode = {
        role: of_modes(
            table,
            facts[role],
            role,
            given[role],
            modes,
            directions if role in ("alpha", "sa") else 0 * directions,
        )
        for role in facts
    }
    return Responses(
        layout.label_names,
        labels,
        present,
        values[:, :count],
        values[:, RESIDUAL] if RESIDUAL in modes else None,
        frequency_of(table, facts, of_mode),
        of_mode["damping"][0] if "damping" in facts else None,
        of_mode.get("alpha"),
        of_mode.get("sa"),
    )


def _modes(table: DelimitedTable, layout: ColumnRoles) -> list[int]:
    """Each row's mode, counted from 0 in the order that they appear."""
    if "mode" not in layout.at:
        return [0] * len(table.rows)
    seen: dict[float, int] = {}
    modes, errors = [], []
    for row in table.rows:
        cell = row.cell(layout.at["mode"])
        value = number(cell.lower().removeprefix("mode").strip().replace(",", "."))
        if cell.lower().replace("-", " ") in ("residual", "missing mass"):
            modes.append(RESIDUAL)
        elif value >= 0 and value.is_integer():
            modes.append(seen.setdefault(value, len(seen)))
        else:
            errors.append(
                table.error("E541", f"the mode {cell!r} is neither a whole number nor 'residual'", row)
            )
    raise_any(errors)
    if not 0 < len(seen) <= MOST_MODES:
        raise InputError(
            table.error("E541", f"a table needs 1 to {MOST_MODES} modes, not {len(seen)}", table.header)
        )
    return modes


def _directions(table: DelimitedTable, layout: ColumnRoles) -> Ints:
    """Shape (rows, columns of responses)."""
    shape = len(table.rows), len(layout.responses)
    if "direction" not in layout.at:
        return np.broadcast_to(layout.directions or 0, shape)
    cells = [row.cell(layout.at["direction"]) for row in table.rows]
    raise_any(
        [
            table.error("E541", f"the direction {cell!r} is none of X, Y, Z, 1, 2, 3 and XY", row)
            for row, cell in zip(table.rows, cells, strict=True)
            if cell.lower() not in _DIRECTIONS
        ]
    )
    return np.broadcast_to([[_DIRECTIONS[cell.lower()]] for cell in cells], shape)


def _gather(
    table: DelimitedTable, layout: ColumnRoles, modes: list[int], directions: Ints, cells: Floats
) -> tuple[list[tuple[str, ...]], Floats]:
    """The quantities' labels and their values, each of which must stand in the table exactly once."""
    quantities: dict[tuple[str, ...], int] = {}
    seen: dict[tuple[int, int, int], Row] = {}
    errors = []
    for row, mode, axes in zip(table.rows, modes, directions.tolist(), strict=True):
        label = tuple(row.cell(column) for column in layout.labels)
        keys = [
            (axis, mode, quantities.setdefault(label + suffix, len(quantities)))
            for axis, suffix in zip(axes, layout.suffixes, strict=True)
        ]
        if keys[0] in seen:
            hint = "a column that tells such rows apart must have a name such as 'element' or 'quantity'"
            errors.append(
                table.error("E542", f"this row repeats the one on line {seen[keys[0]].line}", row, hint)
            )
        seen.update(dict.fromkeys(keys, row))
    raise_any(errors)
    labels, present = list(quantities), sorted(set(directions.ravel().tolist()))
    first_rows = dict(zip(modes[::-1], table.rows[::-1], strict=True))
    if lacking := len(present) * len(first_rows) * len(labels) - len(seen):
        axis, mode, quantity = next(
            key for key in product(present, sorted(first_rows), range(len(labels))) if key not in seen
        )
        which = f", mode {first_rows[mode].cell(layout.at['mode'])}" if "mode" in layout.at else ""
        more = f", nor for {lacking - 1} more" if lacking > 1 else ""
        message = (
            f"there is no value for {' '.join(labels[quantity])!r}{which}, direction {_NAMES[axis]}{more}"
        )
        raise InputError(table.error("E543", message, Row(0, []), "write 0 where a response is zero"))
    values = np.zeros((len(_NAMES), len(first_rows), len(labels)))
    values[tuple(np.array(list(seen)).T)] = cells.ravel()
    if np.abs(values).max() > 1e100:
        raise InputError(
            table.error("E541", "a response is beyond 1e100", table.rows[np.abs(cells).max(axis=1).argmax()])
        )
    return labels, values
