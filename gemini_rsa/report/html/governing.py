"""The families of load cases, and each element's largest value in one."""

from collections.abc import Sequence

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.governing import Measure, values_of
from gemini_rsa.model.results import Case


def families(cases: Sequence[Case]) -> dict[str, list[Case]]:
    """The earthquake's case, and then the static ones, each under its name. They are never mixed."""
    names = {"spectrum": "Response spectrum", "history": "Time history", "static": "Static"}
    found = {name: [case for case in cases if case.kind == kind] for kind, name in names.items()}
    return {name: own for name, own in found.items() if own}


def envelope(measure: Measure, cases: Sequence[Case]) -> dict[int, Floats]:
    """The largest magnitude in each element, at any of its points, by group."""
    found: dict[int, Floats] = {}
    for _, table, values in values_of(measure, cases):
        first_rows = table.rows_of(np.unique(table.ids))
        largest = np.maximum.reduceat(np.abs(values).max(axis=1), first_rows)
        found[table.group] = np.maximum(found.get(table.group, 0.0), largest)
    return found
