"""How large round-off may be in each result.

Errors of the size that the solution makes, with random signs, give a few states of their own. Any quantity is
evaluated on those as on any other state, so each value is judged by the terms that cancelled to give it alone.
"""

import numpy as np

from gemini_rsa.analysis.response.quantities import MODAL_ROUND_OFF, SAMPLES
from gemini_rsa.analysis.response.solution import ModalBasis, Solution
from gemini_rsa.analysis.response.states import States
from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.conditioning import EPSILON
from gemini_rsa.solver.equations import Equations

_MARGIN = 16.0  # over the round-off of one operation


def arithmetic_errors(equations: Equations, sizes: States) -> States:
    """SAMPLES columns for each column of magnitudes: the errors of forming K, solving and recovering results."""
    system, random = equations.system, np.random.default_rng(0)
    # Where few digits are left, the margin would take real values for round-off.
    unit = EPSILON * np.clip(1e-4 / max(equations.factor_error, EPSILON), 1.0, _MARGIN)

    def scattered(size: Floats) -> Floats:
        return (
            unit * size.repeat(SAMPLES, axis=1) * random.standard_normal((len(size), SAMPLES * size.shape[1]))
        )

    # A node's degrees of freedom disturb each other in proportion to √k u, whatever their units.
    root = np.sqrt(system.elements.uncancelled_diagonal)[:, None]
    at_node = (root * sizes.displacement).reshape(-1, 6, sizes.columns).max(axis=1).repeat(6, axis=0)
    loads = system.elements.mass[:, None] * sizes.acceleration if sizes.applied is None else sizes.applied
    unbalanced = scattered(root * at_node + loads + abs(system.spring_lines).T @ sizes.spring_force)
    response = _response(equations, system.T.T @ unbalanced)
    stored = scattered(np.maximum(sizes.displacement, at_node / np.where(root > 0, root, np.inf)))
    return States(
        response.displacement + stored,
        response.spring_force + scattered(sizes.spring_force),
        scattered(sizes.acceleration),
        *(None if size is None else scattered(size) for size in (sizes.applied, sizes.element_cases)),
    )


def dynamic_errors(solution: Solution, basis: ModalBasis, states: States, amplitudes: Floats) -> States:
    """SAMPLES columns for a response in which each of the states, the modes first, takes about this amplitude.

    Besides the arithmetic, each mode that exists takes a trace of the others, as if its participation were in error.
    """
    system, modes, random = solution.system, basis.modes, np.random.default_rng(1)
    sizes = States(
        *(np.sqrt(np.einsum("dc,dc,c->d", part, part, amplitudes**2))[:, None] for part in states.dynamic)
    )
    arithmetic = arithmetic_errors(solution.equations, sizes)
    # Accelerations are made of mode shapes too, and so carry the errors of a displacement of their size.
    as_shapes = States(sizes.acceleration, 0 * sizes.spring_force, 0 * sizes.acceleration)
    in_shapes = arithmetic_errors(solution.equations, as_shapes).displacement

    inertia = MODAL_ROUND_OFF * np.linalg.norm(amplitudes[: len(modes.omega)] * modes.omega**2)
    loads = system.G.T @ (inertia * random.standard_normal((system.G.shape[0], SAMPLES)))
    elastic = _response(solution.equations, loads)
    # The modes that were found accelerate at their own ω² times their displacement, and the others at the highest.
    found = basis.states.displacement.T @ (system.elements.mass[:, None] * elastic.displacement)
    others = elastic.displacement - basis.states.displacement @ found
    acceleration = (
        basis.states.acceleration @ found + others * min(modes.omega[-1], 1e3 * modes.omega[0]) ** 2
    )
    return States(
        arithmetic.displacement + elastic.displacement,
        arithmetic.spring_force + elastic.spring_force,
        arithmetic.acceleration + in_shapes + acceleration,
    )


def _response(equations: Equations, loads: Floats) -> States:
    """To loads on the unknowns."""
    system, unknowns = equations.system, equations.solve(loads)
    displacement = system.T @ unknowns
    return States(
        displacement, system.spring_stiffness * (system.spring_extension @ unknowns), 0 * displacement
    )
