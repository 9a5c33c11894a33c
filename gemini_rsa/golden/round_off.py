"""The differences from a golden value that are only round-off."""

from collections.abc import Callable

import numpy as np

from gemini_rsa.analysis.response.quantities import MODAL_ROUND_OFF
from gemini_rsa.combine.repeated import lead_modes
from gemini_rsa.golden.grid import Grid, RowKey
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.model.tables import Dimension
from gemini_rsa.report.sheets.design_sets import PEAK_OF
from gemini_rsa.solver.conventions import SETTLED

_SPREAD = 4  # two runs each have their own round-off, and the estimate of it is itself random
_OF_A_SHAPE = ("participation", "effective mass", "mass %", "cumulative %")
_LARGEST_TRACE = 1e-7  # so that no model is too ill-conditioned for a drift to be seen
_LARGEST_TURN = 1e-4  # the same, for the modes of a repeated set


def round_off(grid: Grid, result: Result) -> Floats:
    """For one of our grids: the differences that cannot be told from none. It broadcasts against the values."""
    return _of_arithmetic(grid, result) + _of_mixed_modes(grid, result)


def _of_arithmetic(grid: Grid, result: Result) -> Floats:
    subject = grid.subject
    if subject.angles:
        return _by_value(grid, result, _of_angles)
    if subject.kind or subject.section == "design":
        return _SPREAD * _by_value(grid, result, lambda table: table.round_off)
    trace = _trace_of_other_modes(result)
    if subject.section == "modes" and result.modes:
        # A mode that takes no part in a direction has round-off for its participation.
        mass = result.modes.free_mass.max()
        least = {"participation": 10 * mass**0.5, "effective mass": 1e-3 * mass}
        return trace * np.array([least.get(c, c == "alpha" or "%" in c) for c in grid.columns])
    return trace * np.abs(grid.values).max(initial=0.0)


def _trace_of_other_modes(result: Result) -> float:
    """What a mode may hold of them: from the search, or from the stiffness of an ill-conditioned model."""
    return float(np.clip(result.modes.factor_error if result.modes else 0.0, MODAL_ROUND_OFF, _LARGEST_TRACE))


def _of_mixed_modes(grid: Grid, result: Result) -> Floats:
    """Round-off turns two modes into each other by its own size over their gap, which in a repeated set is tiny.

    So a mode's own value is known only to that share of the largest in its set. Combined results do not change.
    """
    subject, modes = grid.subject, result.modes
    if not modes or not (subject.section in ("modes", "shapes") or subject.direction):
        return np.zeros(1)
    lead, gaps = lead_modes(modes.omega), np.diff(np.log(modes.omega**2))
    is_open = (np.diff(lead) == 0) & (gaps > SETTLED)
    turns = np.divide(modes.factor_error, gaps, out=np.zeros_like(gaps), where=is_open)
    if not turns.any():
        return np.zeros(1)
    turn_of_set = np.minimum(np.bincount(lead[1:], turns, len(lead)), _LARGEST_TURN)
    alike: dict[tuple[int, RowKey], list[int]] = {}
    for at, row in enumerate(grid.rows):
        mode, place = (int(row[-1]), row[:-1]) if subject.direction else (int(row[0]), row[1:])
        if mode <= len(lead):  # the residual comes after the modes
            alike.setdefault((lead[mode - 1], place), []).append(at)
    limits = np.zeros_like(grid.values)
    for (first, _), rows in alike.items():
        limits[rows] = _SPREAD * turn_of_set[first] * np.abs(grid.values[rows]).max(axis=0)
    return limits * [subject.section != "modes" or column in _OF_A_SHAPE for column in grid.columns]


def once_printed_as_zero(grid: Grid, result: Result) -> Floats:
    """Version 0.1.0 wrote 0 for any value below 1e-9 of its table's largest, and its golden files must still pass."""
    if not (grid.subject.kind or grid.subject.section == "design"):
        return np.zeros(1)
    length = result.problem.structure.typical_length
    lengths = {Dimension.MOMENT: length, Dimension.ROTATION: 1 / length}

    def limit(table: Table) -> Floats:
        if grid.subject.direction:  # it judged a mode by the others
            table = result.cases[-1].table(table.kind, table.group)
        units = np.array([lengths.get(column.dimension, 1.0) for column in table.type.columns])
        is_stress = np.array([column.dimension == Dimension.STRESS for column in table.type.columns])
        largest = np.abs(table.values / units).max(axis=0, initial=0.0)
        limits = 1e-9 * units * (largest * (is_stress == is_stress[:, None])).max(axis=1)
        if grid.subject.angles:  # and gave such a value no angle
            return np.where(np.abs(table.values) <= limits, 90.0, 0.0)
        return np.broadcast_to(limits, table.values.shape)

    return _by_value(grid, result, limit)


def _by_value(grid: Grid, result: Result, limit: Callable[[Table], Floats]) -> Floats:
    """A limit for each value of a table, at that value's place in the grid."""
    subject = grid.subject
    if subject.section == "design":
        tables = [
            table
            for case in result.cases
            for table in ([case.table(subject.designed)] if subject.designed else case.groups)
            if table.group == subject.group
        ]
        rows = tables[0].rows_of([label for label, *_ in grid.rows])
        of_force = dict(
            zip(tables[0].columns, np.max([limit(table) for table in tables], axis=0)[rows].T, strict=True)
        )
        if forces := grid.row_forces:
            return np.array([[of_force[force][at]] for at, force in enumerate(forces)])
        by_column = np.column_stack([of_force.get(column, np.zeros(len(rows))) for column in grid.columns])
        if PEAK_OF not in grid.keys:
            return by_column
        # The nearer a force is to its round-off, the less is known of those that act with its peak.
        peaks = np.abs(tables[-1].values[rows][:, [tables[-1].columns.index(name) for name in grid.columns]])
        leading = np.arange(len(rows)), [grid.columns.index(force.lstrip("+-")) for _, force in grid.rows]
        doubt = np.divide(by_column, peaks, out=np.ones_like(peaks), where=peaks > by_column)[leading]
        return by_column + peaks * doubt[:, None]
    limits: dict[RowKey, Floats] = {}
    for case in _cases(result, subject.direction, {row[-1] for row in grid.rows}):
        table = case.table(subject.kind, subject.group)
        keys = ((*map(str, key), str(case.number)) for key in table.keys)
        columns = [table.columns.index(name) for name in grid.columns]  # an archived listing has only some
        limits.update(zip(keys, limit(table)[:, columns], strict=True))
    return np.reshape([limits[row] for row in grid.rows], grid.values.shape)


def _cases(result: Result, label: str, numbers: set[str]) -> list[Case]:
    return [
        c
        for c in (*result.cases, *result.parts, *result.signed)
        if c.label == label and str(c.number) in numbers
    ]


def _of_angles(table: Table) -> Floats:
    """In degrees. The nearer a response is to round-off, the less its angle means."""
    size, limit = np.abs(table.values), _SPREAD * table.round_off
    return 1e-4 + 90 * np.divide(limit, size, out=np.ones_like(size), where=size > 2 * limit)
