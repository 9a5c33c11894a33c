"""Displacements and spring forces under loads and support movements."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver import freedoms
from gemini_rsa.solver.assembly import System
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
    if stretch.any():
        start, stretch = _follow_springs(system, stretch)
        displacement += system.spread.times(start)
        displacement -= system.slaving.times(system.idle.T.times(system.idle.times(displacement)))
    # After a movement, a second pass takes out the round-off of the large forces that the first one relaxed.
    for _ in range(1 if spring_ends is None and restraints is None else 2):
        unbalanced = system.spread.T.times(loads - system.member_stiffness.times(displacement))
        step = equations.solve(unbalanced - system.stretch.T.times(stiffness * stretch))
        displacement = displacement + system.spread.times(step)
        stretch = stretch + system.stretch.times(step)
    return displacement, stiffness * stretch


def _follow_springs(system: System, misfit: Floats) -> tuple[Floats, Floats]:
    """Unknowns that move each node with its springs' ground ends, stiffest first, and the stretch that is left.

    A stiff spring stretches by less than the round-off of the movement. So its stretch must start at exactly
    zero, also where it is redundant and its neighbours have already taken it where it has to go.
    """
    rows, left = system.stretch, np.zeros_like(misfit)
    unknowns, taken = np.zeros((rows.shape[1], misfit.shape[1])), np.zeros(rows.shape[1], bool)
    largest = np.abs(misfit).max(axis=0)
    for spring in np.argsort(-system.springs.stiffness, kind="stable"):
        entries = slice(*rows.starts[spring : spring + 2])
        at, shares = rows.column[entries], rows.value[entries]
        gap, free = misfit[spring] + shares @ unknowns[at], np.abs(shares) * ~taken[at]
        if free.max(initial=0.0) > 1e-4 * np.abs(shares).max(initial=0.0):
            unknowns[at[free.argmax()]] = -gap / shares[free.argmax()]
        else:
            left[spring] = gap * (np.abs(gap) > 1e-13 * (largest + np.abs(shares) @ np.abs(unknowns[at])))
        taken[at] = True
    return unknowns, left


def _refuse_unresisted(equations: Equations, loads: Floats) -> None:
    idle = equations.system.idle
    lost = np.abs(idle.times(equations.system.slaving.T.times(loads))) > 1e-9 * np.abs(loads).max(axis=0)
    if lost.any():
        motion = idle.take(np.flatnonzero(lost.any(axis=1))[:1])
        node, freedom = freedoms.name(motion.column[np.argmax(np.abs(motion.value))])
        message = f"the model is a mechanism: nothing resists the load on node {node}, freedom {freedom}"
        raise SolveError(Diagnostic("E401", message))
