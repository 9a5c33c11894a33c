"""The response quantities of a structure, as functions of its states, a table at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import numpy as np

from gemini_rsa.analysis.states import States
from gemini_rsa.elements import pipe
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.results import COLUMNS, Table, describe_quantity
from gemini_rsa.model.structure import PipeGroup, Structure, TrussGroup
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.placement import Recovery
from gemini_rsa.solver.sparse import Sparse

Evaluate = Callable[[States, Ints], Floats]  # some rows of a table, as (rows, table's columns, states)

ROUND_OFF = 1e-9  # the share of a table's largest value that cannot be told from zero
CANCELLED = 1e-13  # the share of the terms behind a value that is round-off
_BLOCK_VALUES = 2**17  # small enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Quantities:
    kind: str
    group: int
    ids: Ints
    units: Floats  # what each column is divided by to compare with the first: a typical length for a moment
    evaluate: Evaluate

    @property
    def is_force(self) -> bool:
        return self.kind not in ("displacements", "accelerations")

    @property
    def size(self) -> int:
        return len(self.ids) * len(self.units)

    def blocks(self, states: States) -> Iterator[Floats]:
        """All values in order, as blocks of shape (quantities, states), so that memory stays small."""
        step = max(1, _BLOCK_VALUES // (len(self.units) * states.columns))
        for start in range(0, max(1, len(self.ids)), step):
            rows = np.arange(start, min(start + step, len(self.ids)))
            yield self.evaluate(states, rows).reshape(-1, states.columns)

    def table(self, values: Floats, force: float = 0.0, motion: float = 0.0) -> Table:
        """`force` and `motion` are sizes that the solution passed through, in case all of this table cancelled."""
        values = values.reshape(len(self.ids), len(self.units))
        least = CANCELLED * (force if self.is_force else motion)
        floor = max(ROUND_OFF * np.abs(values / self.units).max(initial=0.0), least)
        return Table(self.kind, self.group, self.ids, values, floor * self.units)

    def describe(self, index: int) -> str:
        row, column = divmod(int(index), len(self.units))
        return describe_quantity(self.kind, self.group, int(self.ids[row]), COLUMNS[self.kind][column])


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
    nodes = np.arange(1, len(structure.nodes) + 1)
    force = np.repeat([1.0, _typical_length(structure, system)], 3)
    tables = [
        Quantities("displacements", 0, nodes, 1 / force, lambda s, rows: _by(6, s.displacement)[rows]),
        Quantities("accelerations", 0, nodes, 1 / force, lambda s, rows: _by(6, s.acceleration)[rows]),
    ]
    first_spring = 0
    for row, group in enumerate(structure.groups):
        if row in system.members:
            evaluate, units = _member_forces(system.members[row]), np.tile(force, 2)
        else:
            evaluate, units = _spring_forces(first_spring), force[::3]
            first_spring += len(group.nodes)
        if isinstance(group, TrussGroup):
            units = np.array([1.0, 1 / (group.materials[:, 3].max(initial=0.0) or 1.0)])
        tables.append(Quantities(group.kind, row + 1, np.arange(1, len(group.nodes) + 1), units, evaluate))
    supports = _support_nodes(structure, system)
    return (
        *tables,
        Quantities("reactions", 0, supports + 1, force, _reactions(structure, system, supports)),
        Quantities("base_shear", 0, np.array([1]), force, _base_shear(structure, system)),
    )


def with_pipe_stresses(structure: Structure, tables: list[Table]) -> tuple[Table, ...]:
    """The tables, each of pipe forces followed by the stresses that come from them."""
    out = []
    for table in tables:
        out.append(table)
        if table.group and isinstance(group := structure.groups[table.group - 1], PipeGroup):
            out.append(
                Table("pipe_stress", table.group, table.ids, pipe.stresses(group, table.shown), np.zeros(4))
            )
    return tuple(out)


def rigid_motions(xyz: Floats) -> Floats:
    """(6, freedoms): unit movements and turns about the origin. Times loads, it gives their resultant."""
    motions = np.tile(np.eye(6)[:, None], (1, len(xyz), 1))
    motions[3:, :, :3] = np.cross(np.eye(3)[:, None], xyz)
    return motions.reshape(6, -1)


def _by(count: int, values: Floats) -> Floats:
    return values.reshape(-1, count, values.shape[1])


def _member_forces(members: Recovery) -> Evaluate:
    def evaluate(states: States, rows: Ints) -> Floats:
        forces = members.matrix[rows] @ states.displacement.take(members.freedoms[rows], axis=0)
        return (
            forces if states.element_cases is None else forces + members.initial[rows] @ states.element_cases
        )

    return evaluate


def _spring_forces(first: int) -> Evaluate:
    return lambda states, rows: _by(2, states.spring_force)[first + rows]


def _base_shear(structure: Structure, system: System) -> Evaluate:
    """From the loads, which the reactions must balance, so that it needs no element."""
    motions = rigid_motions(structure.nodes.xyz)

    def evaluate(states: States, _: Ints) -> Floats:
        if states.applied is None:
            return -((motions * system.mass) @ states.acceleration)[None]
        return -(motions @ states.applied)[None]

    return evaluate


def _support_nodes(structure: Structure, system: System) -> Ints:
    """Nodes on springs, and restrained nodes that take part: not those that only give a direction."""
    in_use = system.mass != 0
    in_use[system.member_stiffness.row] = True
    in_use[6 * structure.loads.node[structure.loads.values.any(axis=1)]] = True
    in_use[system.slaving.column[system.slaving.row != system.slaving.column]] = True
    supports = in_use.reshape(-1, 6).any(axis=1) & structure.nodes.fixed.any(axis=1)
    supports[system.spring_lines.column // 6] = True
    return np.flatnonzero(supports)


def _reactions(structure: Structure, system: System, supports: Ints) -> Evaluate:
    """The force of the ground on each node, through its restraints and springs, in global axes."""

    @cache
    def operators() -> tuple[Sparse, Sparse, Sparse]:
        to_restraints = system.slaving.T.where(structure.nodes.fixed.ravel()[system.slaving.T.row])
        lines = system.spring_lines.T
        return (
            to_restraints @ system.member_stiffness,
            to_restraints,
            to_restraints @ lines + lines.scaled(-1.0),
        )

    def evaluate(states: States, rows: Ints) -> Floats:
        freedoms = (6 * supports[rows, None] + np.arange(6)).ravel()
        members, loads, springs = (operator.take(freedoms) for operator in operators())
        if states.applied is None:
            load = loads.scaled(system.mass[loads.column]).times(states.acceleration)
        else:
            load = loads.times(states.applied)
        return _by(6, members.times(states.displacement) + springs.times(states.spring_force) - load)

    return evaluate


def _typical_length(structure: Structure, system: System) -> float:
    ends = np.vstack(
        [np.zeros((0, 2), np.int64), *(m.freedoms[:, :12:6] // 6 for m in system.members.values())]
    )
    lengths = np.linalg.norm(np.diff(structure.nodes.xyz[ends], axis=1), axis=2)
    return float(lengths.mean()) if len(lengths) else 1.0
