"""How far a result may be from its golden value: what the user allows, and what is only round-off."""

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gemini_rsa.elements import ELEMENT_TYPES, TABLE_TYPES
from gemini_rsa.golden.grid import Grid, section_of
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError

RTOL = 1e-5
_ALL = ""
_MODAL = {
    "frequency (Hz)": ("frequency",),
    "period (s)": ("period", "frequency"),
    "omega (rad/s)": ("omega", "frequency"),
    "Sa": ("sa",),
    "alpha": ("alpha",),
    "damping": ("damping",),
    "participation": ("participation",),
    "effective mass": ("mass",),
    "mass %": ("mass",),
    "cumulative %": ("mass",),
}
_TABLES = ("floor", "modes", "shapes", "correlation", "stresses", "angles", "design", "signed")
_COLUMNS = [column for table in TABLE_TYPES.values() for column in table.names]
QUANTITIES = frozenset(
    [*_TABLES, *(own.results.name for own in ELEMENT_TYPES), *map(section_of, TABLE_TYPES)]
    + [name for names in _MODAL.values() for name in names]
    + [name for column in _COLUMNS for name in (column, column.split("_")[0])]
)


@dataclass(frozen=True)
class Tolerances:
    """By the name of a quantity."""

    relative: Mapping[str, float] = field(default_factory=dict)
    absolute: Mapping[str, float] = field(default_factory=dict)

    def of(self, grid: Grid) -> tuple[Floats, Floats]:
        """The relative and the absolute tolerance of each value."""
        by_row = grid.row_forces or [""] * len(grid.rows)
        forces, rows = np.unique(np.array(by_row, str), return_inverse=True)
        names = [_names(grid, force or column) for force in forces for column in grid.columns]
        relative, absolute = (
            np.reshape([_first(given, own, default) for own in names], (len(forces), len(grid.columns)))[rows]
            for given, default in ((self.relative, RTOL), (self.absolute, 0.0))
        )
        return relative, absolute

    def named(self, *names: str) -> tuple[float, float]:
        """The relative and the absolute tolerance of a value that has these names, the most particular first."""
        return _first(self.relative, names, RTOL), _first(self.absolute, names, 0.0)


def parse_tolerances(texts: Iterable[str]) -> dict[str, float]:
    """From texts such as "1e-4" and "forces=1e-3,m2=1e-2"."""
    tolerances = {}
    for item in (item for text in texts for item in text.split(",")):
        name, _, number = (part.strip() for part in item.lower().rpartition("="))
        if name and name not in QUANTITIES:
            near = difflib.get_close_matches(name, QUANTITIES, 1)
            hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(sorted(QUANTITIES))}"
            message = f"there is no quantity {name!r} to give a tolerance"
            raise InputError(Diagnostic("E620", message, hint=hint))
        try:
            tolerances[name] = float(number)
        except ValueError:
            tolerances[name] = math.nan
        if not 0 <= tolerances[name] < math.inf:
            hint = "give a number from 0 up, alone or as in forces=1e-3"
            raise InputError(Diagnostic("E620", f"{item!r} is not a tolerance", hint=hint))
    return tolerances


def _first(given: Mapping[str, float], names: Sequence[str], default: float) -> float:
    return next((given[name] for name in (*names, _ALL) if name in given), default)


def _names(grid: Grid, column: str) -> tuple[str, ...]:
    """What a column can be called, the most particular first."""
    subject, quantity = grid.subject, column.split("_")[0]  # m2_i is an m2
    if subject.angles:
        return ("angles",)
    if subject.section == "design":
        return (
            column,
            quantity,
            "design",
            subject.designed or ("stresses" if column == "stress" else "forces"),
        )
    if subject.kind:
        table = (
            ["stresses"] if quantity == "stress" else [subject.kind.split("_")[0], section_of(subject.kind)]
        )
        return (column, quantity, *(["signed"] if subject.direction else []), *table)
    return (*_MODAL.get(column, ()), subject.section)
