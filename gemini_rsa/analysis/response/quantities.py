"""The response quantities of a structure, as functions of its states, a table at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import numpy as np

from gemini_rsa.analysis.response.axisymmetry import has_resultant
from gemini_rsa.analysis.response.states import States
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Floats, Ints, Texts
from gemini_rsa.model.results import Table
from gemini_rsa.model.structure import CENTRE, NONE, Structure
from gemini_rsa.model.tables import (
    ACCELERATIONS,
    BASE_SHEAR,
    DISPLACEMENTS,
    REACTIONS,
    STOREY_DRIFTS,
    Dimension,
    TableType,
)
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.dofs import diagonal, dofs_of
from gemini_rsa.solver.placement import Recovery

Evaluate = Callable[[States, Ints], Floats]  # some rows of a table, as (rows, table's columns, states)

MODAL_ROUND_OFF = 1e-9  # the trace of other modes that the search may leave in a mode
SAMPLES = 6  # states of random errors, from which each value's round-off is estimated
_BLOCK_VALUES = 2**17  # small enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Quantities:
    type: TableType
    group: int
    ids: Ints
    evaluate: Evaluate
    points: Texts | None = None
    names: Texts | None = None

    @property
    def kind(self) -> str:
        return self.type.name

    @property
    def is_force(self) -> bool:
        return all(column.dimension != Dimension.TRANSLATION for column in self.type.columns)

    @property
    def size(self) -> int:
        return len(self.ids) * len(self.type.columns)

    def blocks(self, states: States) -> Iterator[Floats]:
        """All values in order, as blocks of shape (quantities, states), so that memory stays small."""
        step = max(1, _BLOCK_VALUES // (len(self.type.columns) * states.columns))
        for start in range(0, max(1, len(self.ids)), step):
            rows = np.arange(start, min(start + step, len(self.ids)))
            yield self.evaluate(states, rows).reshape(-1, states.columns)

    def round_off(self, errors: States) -> Floats:
        """(quantities, k): the root mean square of each value over each of k runs of SAMPLES states of errors."""
        parts = (
            block.reshape(len(block), errors.columns // SAMPLES, SAMPLES) for block in self.blocks(errors)
        )
        return np.vstack([np.sqrt(np.mean(part**2, axis=2)) for part in parts])

    def table(self, values: Floats, round_off: Floats) -> Table:
        """The table of these values, each with its own round-off."""
        shape = len(self.ids), len(self.type.columns)
        return Table(
            self.type,
            self.group,
            self.ids,
            values.reshape(shape),
            round_off.reshape(shape),
            points=self.points,
            names=self.names,
        )

    def describe(self, index: int) -> str:
        row, column = divmod(int(index), len(self.type.columns))
        point = "" if self.points is None or self.points[row] == CENTRE else f" at {self.points[row]}"
        label = int(self.ids[row]) if self.names is None else str(self.names[row])
        return self.type.describe(self.group, label, self.type.names[column] + point)


def blocks(tables: Sequence[Quantities], states: States) -> Iterator[Floats]:
    """The blocks of several tables in turn. Small tables share one, to save on calls."""
    every = (block for table in tables for block in table.blocks(states))
    is_small = sum(table.size for table in tables) * states.columns <= _BLOCK_VALUES
    return iter([np.vstack(list(every))]) if is_small else every


def by_table(tables: Sequence[Quantities], values: Floats) -> list[tuple[Quantities, Floats]]:
    """Each table with its share of values that run through all of them along their last axis."""
    ends = list(accumulate(table.size for table in tables))
    return [(table, values[..., end - table.size : end]) for table, end in zip(tables, ends, strict=True)]


def quantities_of(structure: Structure, system: System) -> tuple[Quantities, ...]:
    """Every table of results that the structure has, in the order of the listing."""
    nodes, supports = np.arange(len(structure.nodes)), _support_nodes(structure, system)
    tables = [
        Quantities(DISPLACEMENTS, 0, nodes + 1, lambda states, rows: _by(6, states.displacement)[rows]),
        Quantities(ACCELERATIONS, 0, nodes + 1, lambda states, rows: _by(6, states.acceleration)[rows]),
    ]
    first_spring = 0
    for row, group in enumerate(structure.groups):
        if isinstance(group, SpringGroup):
            evaluate, first_spring = _spring_forces(first_spring), first_spring + len(group)
        else:
            evaluate = _element_results(system.elements.recoveries[row])
        points = group.result_points()
        names = points.name if group.results.has_points else None
        tables.append(Quantities(group.results, row + 1, points.element + 1, evaluate, names))
    return (
        *tables,
        Quantities(REACTIONS, 0, supports + 1, _reactions(structure, system, supports)),
        Quantities(BASE_SHEAR, 0, np.array([1]), _base_shear(structure, system)),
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
            alike = np.array([[a.dimension == b.dimension for a in derived.columns] for b in derived.columns])
            round_off = (np.abs(group.derive(table.round_off))[:, None] * alike).max(axis=2)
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


def rigid_motions(xyz: Floats) -> Floats:
    """(6, dofs): unit movements and turns about the origin. Times loads, it gives their resultant."""
    motions = np.tile(np.eye(6)[:, None], (1, len(xyz), 1))
    motions[3:, :, :3] = np.cross(np.eye(3)[:, None], xyz)
    return motions.reshape(6, -1)


def _by(count: int, values: Floats) -> Floats:
    return values.reshape(-1, count, values.shape[1])


def _element_results(recovery: Recovery) -> Evaluate:
    def evaluate(states: States, rows: Ints) -> Floats:
        results = recovery.matrix[rows] @ states.displacement.take(recovery.dofs[rows], axis=0)
        return (
            results
            if states.element_cases is None
            else results + recovery.initial[rows] @ states.element_cases
        )

    return evaluate


def _spring_forces(first: int) -> Evaluate:
    return lambda states, rows: _by(2, states.spring_force)[first + rows]


def _base_shear(structure: Structure, system: System) -> Evaluate:
    """From the loads, which the reactions must balance, so that it needs no element."""
    motions = rigid_motions(structure.nodes.xyz) * has_resultant(structure)[:, None]

    def evaluate(states: States, _: Ints) -> Floats:
        if states.applied is None:
            return -((motions * system.elements.mass) @ states.acceleration)[None]
        return -(motions @ states.applied)[None]

    return evaluate


def _support_nodes(structure: Structure, system: System) -> Ints:
    """Nodes on springs, and restrained nodes that take part: not those that only give a direction."""
    nodes, loads = structure.nodes, structure.loads
    in_use = (
        ((system.elements.mass != 0) | (system.elements.uncancelled_diagonal != 0)).reshape(-1, 6).any(axis=1)
    )
    in_use[loads.node[loads.values.any(axis=1)]] = True
    in_use[nodes.master[nodes.master != NONE]] = True
    supports = in_use & nodes.fixed.any(axis=1)
    supports[system.springs.node[system.springs.stiffness.any(axis=1)]] = True
    return np.flatnonzero(supports)


def _reactions(structure: Structure, system: System, supports: Ints) -> Evaluate:
    """The force of the ground on each node, through its restraints and springs, in global axes."""
    # A restraint takes what is out of balance at its own degree of freedom and at those of its slaves.
    to_restraints = diagonal(structure.nodes.fixed.ravel().astype(float)) @ system.slaving.T
    per_displacement = to_restraints @ system.elements.stiffness
    per_acceleration = to_restraints @ diagonal(system.elements.mass)
    per_spring_force = (to_restraints @ system.spring_lines.T - system.spring_lines.T).tocsr()

    def evaluate(states: States, rows: Ints) -> Floats:
        dofs = dofs_of(supports[rows, None]).ravel()
        resisted = per_displacement[dofs] @ states.displacement + per_spring_force[dofs] @ states.spring_force
        if states.applied is None:
            return _by(6, resisted - per_acceleration[dofs] @ states.acceleration)
        return _by(6, resisted - to_restraints[dofs] @ states.applied)

    return evaluate
