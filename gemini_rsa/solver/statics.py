"""Displacements and spring forces under loads and support movements."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver import freedoms
from gemini_rsa.solver.equations import Equations


def solve_static(
    equations: Equations, loads: Floats, spring_ends: Floats | None = None, restraints: Floats | None = None
) -> tuple[Floats, Floats]:
    """Displacements (freedoms, k) and spring forces (spring rows, k).

    `spring_ends` moves the ground ends of the springs, and `restraints` moves fixed freedoms.
    """
    system = equations.system
    _refuse_unresisted(equations, loads)
    stiffness = system.springs.stiffness[:, None]
    displacement = np.zeros_like(loads) if restraints is None else system.slaving.times(restraints)
    stretch = system.spring_lines.times(displacement) - (0.0 if spring_ends is None else spring_ends)
    # A stiff spring whose end is moved stretches by less than the round-off of that movement. Correcting
    # the stretch itself, and not the position, gives its force in full.
    for _ in range(1 if spring_ends is None and restraints is None else 3):
        unbalanced = system.spread.T.times(loads - system.member_stiffness.times(displacement))
        step = equations.solve(unbalanced - system.stretch.T.times(stiffness * stretch))
        displacement = displacement + system.spread.times(step)
        stretch = stretch + system.stretch.times(step)
    return displacement, stiffness * stretch


def _refuse_unresisted(equations: Equations, loads: Floats) -> None:
    idle = equations.system.idle
    lost = np.abs(idle.times(equations.system.slaving.T.times(loads))) > 1e-9 * np.abs(loads).max(axis=0)
    if lost.any():
        motion = idle.take(np.flatnonzero(lost.any(axis=1))[:1])
        node, freedom = freedoms.name(motion.column[np.argmax(np.abs(motion.value))])
        message = f"the model is a mechanism: nothing resists the load on node {node}, freedom {freedom}"
        raise SolveError(Diagnostic("E401", message))
