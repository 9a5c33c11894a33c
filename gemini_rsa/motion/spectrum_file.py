"""Spectra from a table by period or by frequency."""

import math
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, raise_any
from gemini_rsa.files.header import titles
from gemini_rsa.files.header.headings import read_heading
from gemini_rsa.files.table_numbers import hertz, numbers, seconds
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion import resemblance
from gemini_rsa.motion.spectrum_columns import SpectrumColumns, spectrum_columns, spectrum_table
from gemini_rsa.motion.table_columns import column_units
from gemini_rsa.motion.units import GivenUnits, Warn, unheard

DEFAULT_DAMPING = 0.05


def parse_spectra(
    text: str,
    file: str,
    *,
    damping: float | None = None,
    assumed_damping: float = DEFAULT_DAMPING,
    columns: Sequence[str] = (),
    abscissa: str = "",
    units: str = "",
    decimal: str = "",
    scale: float = 1.0,
    has_unit_factor: bool = False,
    warn: Warn = unheard,
) -> tuple[list[Spectrum], str]:
    """The spectra of acceleration that `columns` name, or all of them, and their units if anyone states them.

    A spectrum's damping is that of its heading, of a column `damping` or of a title. Failing those it is the
    user's `damping`, or else `assumed_damping`. `scale` is for the caller to apply.
    """
    table = spectrum_table(text, file, abscissa, decimal)
    layout = spectrum_columns(table, columns, abscissa, decimal, warn)
    zetas = [] if layout.damping is None else [layout.damping]
    abscissae, *ordinates = numbers(table, [layout.axis, *layout.spectra, *zetas], decimal, ratios=zetas).T
    row_dampings = ordinates.pop().tolist() if zetas else [None] * len(table.rows)
    if table.header.cell(layout.axis):
        abscissae = (hertz if layout.in_hertz else seconds)(table, layout.axis, abscissae)
    if any(map(resemblance.swings, ordinates)):
        message = "this looks like a record: it swings about zero, as no spectrum does"
        raise InputError(table.error("E531", message, table.rows[0], "read it without --table"))
    stated, multipliers = _units(table, layout, GivenUnits(units, scale, has_unit_factor), warn)
    unstated = None if zetas else _unstated_damping(table, layout, damping, assumed_damping, warn)

    spectra = []
    for (name, zeta, is_log_log), rows in _curves(table, layout, row_dampings).items():
        for column, values, multiplier in zip(layout.spectra, ordinates, multipliers, strict=True):
            own = _damping(table, column, rows[0], unstated if zeta is None else zeta)
            points = np.column_stack([abscissae[rows], values[rows] * multiplier])
            title = f"{name} {layout.titles[column]}".strip()
            points = _ordered(table, rows, points, layout.in_hertz)
            spectra.append(Spectrum(title, points, own, layout.in_hertz, always_log_log=is_log_log))
    return spectra, stated


def _curves(
    table: DelimitedTable, layout: SpectrumColumns, dampings: Sequence[float | None]
) -> dict[tuple[str, float | None, bool], list[int]]:
    """The rows of each curve, by its name, its damping and whether it is log-log."""
    curves: dict[tuple[str, float | None, bool], list[int]] = {}
    file = PurePath(table.file).name
    for index in layout.rows:
        row = table.rows[index]
        scale = "" if layout.interpolation is None else row.cell(layout.interpolation)
        if scale.lower() not in ("", "linear", "log-log"):
            raise InputError(
                table.error("E530", f"the interpolation {scale!r} is not linear or log-log", row)
            )
        key = (layout.row_names[index] or file, dampings[index], scale.lower() == "log-log")
        curves.setdefault(key, []).append(index)
    return curves


def _units(
    table: DelimitedTable, layout: SpectrumColumns, given: GivenUnits, warn: Warn
) -> tuple[str, list[float]]:
    """The units that the spectra share, and each one's multiplier."""
    stated = [tuple(column_units(table, column)) for column in layout.spectra]
    settled = {own: given.settle(own, warn) for own in dict.fromkeys(stated)}
    names = {name for name, _ in settled.values()}
    if len(names) > 1:
        message = "the columns of accelerations do not all state the same units"
        raise InputError(table.error("E530", message, table.header, "choose among them with --column"))
    return names.pop(), [settled[own][1] for own in stated]


def _unstated_damping(
    table: DelimitedTable, layout: SpectrumColumns, given: float | None, assumed: float, warn: Warn
) -> float:
    """The damping of the columns whose headings give none. A doubt about it is never passed over."""
    said = {column: read_heading(table.header.cell(column)).damping for column in layout.spectra}
    lacking = [column for column, zeta in said.items() if zeta is None or math.isnan(zeta)]
    stated = titles.stated_dampings(table.titles) if lacking else []
    is_clear = len(stated) == 1 and not math.isnan(stated[0].value)
    damping = stated[0].value if is_clear else assumed if given is None else given
    hint = "write it as in 'Sa 2%' or 'damping 0.02', or take one --column and give its --damping"
    taken = f"is not understood, so {100 * damping:g} % is taken"
    if given is not None and len(lacking) == 1:
        return damping
    if stated and not is_clear:
        warn(Diagnostic("W534", f"the damping in this line {taken}", stated[0].place, hint))
    elif doubtful := [
        c for c in lacking if said[c] is not None or (len(lacking) < len(said) and not is_clear)
    ]:
        names = ", ".join(map(table.name, doubtful[:4]))
        warn(table.error("W534", f"the damping of column {names} {taken}", table.header, hint))
    return damping


def _damping(table: DelimitedTable, column: int, row: int, otherwise: float | None) -> float:
    own = read_heading(table.header.cell(column)).damping
    damping = otherwise if own is None or math.isnan(own) else own
    if damping is None or not 0 <= damping < 1:
        message = f"a damping of {damping:g} is no ratio from 0 to below 1: write 5 % as 0.05 or 5%"
        raise InputError(table.error("E509", message, table.rows[row]))
    return damping


def _ordered(table: DelimitedTable, rows: list[int], points: Floats, in_hertz: bool) -> Floats:
    """By rising period. The table may rise or fall, but not both."""
    if len(points) < 2:
        raise InputError(table.error("E531", "a spectrum needs at least two points", table.rows[rows[0]]))
    rises = points[-1, 0] > points[0, 0]
    steps = np.diff(points[:, 0]) * (1 if rises else -1)
    faults = {
        "a spectrum cannot hold a negative value": (points < 0).any(axis=1),
        "a frequency must be above 0": (points[:, 0] == 0) & in_hertz,
        "this point is out of order, or repeats the one before": np.append(False, steps <= 0),
    }
    raise_any(
        [
            table.error("E531", message, table.rows[rows[at]])
            for message, wrong in faults.items()
            for at in np.flatnonzero(wrong)
        ]
    )
    return points[::-1] if rises == in_hertz else points
