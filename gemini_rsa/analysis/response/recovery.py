"""How a structure's results follow from a state: at its nodes, in its elements and at its supports."""

import numpy as np

from gemini_rsa.analysis.response.axisymmetry import has_resultant
from gemini_rsa.analysis.response.quantities import Evaluate, Quantities
from gemini_rsa.analysis.response.states import States
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, Structure
from gemini_rsa.model.tables import (
    ACCELERATIONS,
    BASE_SHEAR,
    DISPLACEMENTS,
    REACTIONS,
)
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.dofs import diagonal, dofs_of
from gemini_rsa.solver.placement import Recovery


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
