"""Tables that follow from combined results, and not from a state."""

from dataclasses import replace
from typing import Any

import numpy as np

from gemini_rsa.model.results import Table
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.tables import (
    STOREY_DRIFTS,
)


def with_derived(structure: Structure, tables: list[Table], is_static: bool = False) -> tuple[Table, ...]:
    """The tables, each followed by any that its element type derives from it, such as pipe stresses.

    The drifts of the storeys' pairs of nodes give way to the largest of each storey.
    """
    out = []
    for table in tables:
        out.append(_largest_of_each_storey(table) if table.kind == STOREY_DRIFTS.name else table)
        if table.group and (derived := (group := structure.groups[table.group - 1]).derived_results):
            if derived.static_only and not is_static:
                continue
            # Derived columns mix those of a dimension, so they share the largest round-off among them.
            round_off = (np.abs(group.derive(table.round_off))[:, None] * derived.alike).max(axis=2)
            values = group.derive(table.values)
            out.append(
                replace(
                    table,
                    type=derived,
                    values=values,
                    round_off=round_off,
                    angle=None,
                    time=None,
                    is_derived=True,
                )
            )
    return tuple(out)


def _largest_of_each_storey(pairs: Table) -> Table:
    """In each column, the value of largest magnitude: the first of those that tie, whatever the round-off."""
    assert pairs.points is not None
    storeys, sizes, governing = np.unique(pairs.ids), np.abs(pairs.shown), []
    for storey in storeys:
        own = np.flatnonzero(pairs.ids == storey)
        governing.append(own[np.argmax(sizes[own] >= sizes[own].max(axis=0) * (1 - 1e-9), axis=0)])
    rows = np.array(governing)
    by_value: dict[str, Any] = {
        name: np.take_along_axis(values, rows, axis=0)
        for name in ("values", "round_off", "angle", "time")
        if (values := getattr(pairs, name)) is not None
    }
    return replace(pairs, ids=storeys, points=None, between=pairs.points[rows], **by_value)
