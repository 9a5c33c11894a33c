"""Spectra from a table whose header says whether it is by period or by frequency."""

import re
from pathlib import PurePath

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, headed_table, name_and_unit, raise_any
from gemini_rsa.files.table_numbers import hertz, numbers, seconds
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.motion.units import agreed_units, stated_units

_ROLES = {
    "period": "period",
    "frequency": "frequency",
    "freq": "frequency",
    "damping": "damping",
    "spectrum": "spectrum",
    "interpolation": "interpolation",
}
_PER_CENT = re.compile(r"([0-9]*[.,]?[0-9]+) ?%(?! ?g\b)")
_NO_ACCELERATION = re.compile(r"(?<![a-z])(p?sv(?![a-z])|sd(?![a-z])|vel|disp)", re.I)
_EXPECTED = "a header such as 'period,sa' or 'frequency,sa' must say which of the two it is"


def parse_spectra(
    text: str, file: str, *, damping: float = 0.05, units: str = "", decimal: str = ""
) -> tuple[list[Spectrum], str]:
    """The table's spectra of acceleration, and their units if the header or the caller states them.

    A heading such as "Sa 2%" or a `damping` column gives a spectrum's damping. Otherwise it is `damping`.
    """
    table = headed_table(text, file, _is_header, _EXPECTED)
    roles = [_role(cell) for cell in table.header.cells]
    at = {role: column for column, role in enumerate(roles) if role}
    ordinates = [column for column, role in enumerate(roles) if not role]
    stated = _units(table, ordinates, repeated=len(at) + len(ordinates) < len(roles))
    in_hertz = "period" not in at
    axis, zetas = at["frequency" if in_hertz else "period"], [at["damping"]] if "damping" in at else []
    values = numbers(table, [axis, *ordinates, *zetas], decimal, ratios=zetas)
    values[:, 0] = (hertz if in_hertz else seconds)(table, axis, values[:, 0])
    curves: dict[tuple[str, float, str], list[int]] = {}
    for index, row in enumerate(table.rows):
        name, scale = (row.cell(at[role]) if role in at else "" for role in ("spectrum", "interpolation"))
        if scale.lower() not in ("", "linear", "log-log"):
            raise InputError(
                table.error("E530", f"the interpolation {scale!r} is not linear or log-log", row)
            )
        zeta = float(values[index, -1]) if zetas else damping
        curves.setdefault((name or PurePath(file).name, zeta, scale.lower()), []).append(index)
    spectra = []
    names = {column: " ".join(_PER_CENT.sub("", table.header.cell(column)).split()) for column in ordinates}
    for (name, zeta, scale), rows in curves.items():
        for place, column in enumerate(ordinates, 1):
            heading = table.header.cell(column)
            per_cent = _PER_CENT.search(heading)
            own = float(per_cent[1].replace(",", ".")) / 100 if per_cent else zeta
            if not 0 <= own < 1:
                message = f"a damping of {own:g} is no ratio from 0 to below 1: write 5 % as 0.05 or 5%"
                raise InputError(table.error("E509", message, table.rows[rows[0]]))
            rest = names[column] if len(set(names.values())) > 1 else ""
            points = _points(table, rows, values[rows][:, [0, place]], in_hertz)
            spectra.append(
                Spectrum(f"{name} {rest}".strip(), points, own, in_hertz, always_log_log=scale == "log-log")
            )
    return spectra, agreed_units(stated, units, file)


def _role(heading: str) -> str:
    """T and f say what they are only with their units."""
    name, unit = name_and_unit(heading)
    short = {("t", "s"): "period", ("t", "sec"): "period", ("f", "hz"): "frequency", ("hz", ""): "frequency"}
    return _ROLES.get(name) or short.get((name, unit), "")


def _is_header(cells: list[str]) -> bool:
    return any(_role(cell) in ("period", "frequency") for cell in cells)


def _units(table: DelimitedTable, ordinates: list[int], repeated: bool) -> str:
    headings = [table.header.cell(column) for column in ordinates]
    stated = set(map(stated_units, headings))
    for wrong, message in (
        (repeated, "the header names one thing twice"),
        (not headings, "the table has no column of accelerations"),
        (not all(headings), "a column has no heading"),
        (any(map(_NO_ACCELERATION.search, headings)), "a spectrum's table must hold only accelerations"),
        (len(stated) > 1, "the columns of accelerations do not all state the same units"),
    ):
        if wrong:
            raise InputError(table.error("E530", message, table.header))
    return stated.pop()


def _points(table: DelimitedTable, rows: list[int], points: Floats, in_hertz: bool) -> Floats:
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
