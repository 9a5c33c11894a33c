"""Displacements and spring forces under loads and support movements."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.dofs import dof_name
from gemini_rsa.solver.equations import Equations


def solve_static(
    equations: Equations, loads: Floats, spring_ends: Floats | None = None, restraints: Floats | None = None
) -> tuple[Floats, Floats]:
    """Displacements (dofs, k) and spring forces (spring rows, k).

    `spring_ends` moves the ground ends of the springs, and `restraints` moves fixed degrees of freedom.
    """
    system = equations.system
    _refuse_unresisted(system, loads)
    displacement = np.zeros_like(loads) if restraints is None else system.slaving @ restraints
    extension = system.spring_lines @ displacement - (0.0 if spring_ends is None else spring_ends)
    if extension.any():
        start, extension = _follow_springs(system, extension)
        displacement += system.T @ start
        displacement -= system.slaving @ (system.held.T @ (system.held @ displacement))
    # After a movement, a second pass takes out the round-off of the large forces that the first one relaxed.
    for _ in range(1 if spring_ends is None and restraints is None else 2):
        unbalanced = system.T.T @ (loads - equations.element_forces(displacement))
        step = equations.solve(unbalanced - system.spring_extension.T @ (system.spring_stiffness * extension))
        displacement = displacement + system.T @ step
        extension = extension + system.spring_extension @ step
    return displacement, system.spring_stiffness * extension


def _follow_springs(system: System, misfit: Floats) -> tuple[Floats, Floats]:
    """Unknowns that move each node with its springs' ground ends, stiffest first, and the extension that is left.

    A stiff spring extends by less than the round-off of the movement. So its extension must start at exactly
    zero, also where it is redundant and its neighbours have already taken it where it has to go.
    """
    rows, left = system.spring_extension.sorted_indices(), np.zeros_like(misfit)
    unknowns, taken = np.zeros((rows.shape[1], misfit.shape[1])), np.zeros(rows.shape[1], bool)
    largest = np.abs(misfit).max(axis=0)
    for spring in np.argsort(-system.spring_stiffness.ravel(), kind="stable"):
        entries = slice(*rows.indptr[spring : spring + 2])
        at, shares = rows.indices[entries], rows.data[entries]
        gap, free = misfit[spring] + shares @ unknowns[at], np.abs(shares) * ~taken[at]
        if free.max(initial=0.0) > 1e-4 * np.abs(shares).max(initial=0.0):
            unknowns[at[free.argmax()]] = -gap / shares[free.argmax()]
        else:
            left[spring] = gap * (np.abs(gap) > 1e-13 * (largest + np.abs(shares) @ np.abs(unknowns[at])))
        taken[at] = True
    return unknowns, left


def _refuse_unresisted(system: System, loads: Floats) -> None:
    lost = np.abs(system.held @ (system.slaving.T @ loads)) > 1e-9 * np.abs(loads).max(axis=0)
    if lost.any():
        motion = system.held[np.flatnonzero(lost.any(axis=1))[:1]]
        node, dof = dof_name(int(np.argmax(np.abs(motion.toarray()))))
        message = f"the model is a mechanism: nothing resists the load on node {node}, freedom {dof}"
        raise SolveError(Diagnostic("E401", message))
