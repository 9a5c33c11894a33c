"""Static load cases."""

from collections.abc import Sequence

import numpy as np

from gemini_rsa.analysis.responses import Quantities, rigid_motions, with_pipe_stresses
from gemini_rsa.analysis.solution import Solution
from gemini_rsa.analysis.states import States
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.results import Case
from gemini_rsa.solver.statics import solve_static

_BALANCED = 1e-6


def static_cases(solution: Solution, wanted: Sequence[Quantities]) -> tuple[list[Case], list[Diagnostic]]:
    structure, system = solution.structure, solution.system
    loads, multipliers = structure.loads, structure.loads.multipliers.T
    if not loads.cases:
        return [], []
    applied = system.element_loads @ multipliers
    np.add.at(applied, (6 * loads.node[:, None] + np.arange(6), loads.case[:, None]), loads.values)
    imposed = system.springs.imposed @ multipliers
    displacement, spring_force = solve_static(solution.equations, applied, imposed if imposed.any() else None)
    states = States(displacement, spring_force, np.zeros_like(applied), applied, multipliers)

    # Equilibrium is checked with the reactions found from the elements, against the loads.
    supports = next(q for q in solution.quantities if q.kind == "reactions")
    forces = applied.reshape(-1, 6, loads.cases).copy()
    size = np.abs(forces / supports.units[:, None]).max(axis=(0, 1))
    # A support movement may strain nothing. Its round-off is then that of holding the nodes against it.
    holding = np.abs(system.member_stiffness.diagonal()[:, None] * displacement).reshape(forces.shape)
    size = np.maximum(size, 1e-5 * (holding / supports.units[:, None]).max(axis=(0, 1)) * imposed.any(axis=0))
    reactions = supports.evaluate(states, np.arange(len(supports.ids)))
    forces[supports.ids - 1] += reactions
    arms = structure.nodes.xyz - structure.nodes.xyz.mean(axis=0)
    reach = np.repeat([1.0, max(np.abs(arms).max(), supports.units[3])], 3)[:, None]
    handled = size + np.abs(reactions / reach).sum(axis=0).max(axis=0)
    imbalance = np.abs(rigid_motions(arms) @ forces.reshape(applied.shape) / reach).max(axis=0) / np.where(
        handled > 0, handled, 1.0
    )

    values = {q: np.vstack(list(q.blocks(states))) for q in wanted if q.kind != "accelerations"}
    cases, warnings = [], []
    for at in range(loads.cases):
        tables = [q.table(value[:, at], size[at]) for q, value in values.items()]
        cases.append(
            Case(at + 1, "static", with_pipe_stresses(structure, tables), imbalance=float(imbalance[at]))
        )
        if imbalance[at] > _BALANCED:
            message = (
                f"in load case {at + 1} the reactions miss the loads by {imbalance[at]:.0E} of their size"
            )
            warnings.append(Diagnostic("W405", message, hint="look for members far stiffer than the rest"))
    return cases, warnings
