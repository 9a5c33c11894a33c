"""Static load cases."""

from collections.abc import Sequence

import numpy as np

from gemini_rsa.analysis.response.axisymmetry import has_resultant
from gemini_rsa.analysis.response.derived import with_derived
from gemini_rsa.analysis.response.quantities import Quantities
from gemini_rsa.analysis.response.recovery import rigid_motions
from gemini_rsa.analysis.response.round_off import arithmetic_errors
from gemini_rsa.analysis.response.solution import Solution
from gemini_rsa.analysis.response.states import States
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.results import Case
from gemini_rsa.model.structure import Structure
from gemini_rsa.solver.statics import solve_static

_BALANCED = 1e-6
_CASES_AT_ONCE = 16  # whose round-off is estimated


def static_cases(solution: Solution, wanted: Sequence[Quantities]) -> tuple[list[Case], list[Diagnostic]]:
    """Solve each static load case, and check its reactions against its loads."""
    structure, system = solution.structure, solution.system
    loads, multipliers = structure.loads, structure.loads.multipliers.T
    if not loads.cases:
        return [], []
    applied = system.elements.loads @ multipliers
    np.add.at(applied, (6 * loads.node[:, None] + np.arange(6), loads.case[:, None]), loads.values)
    imposed = system.springs.imposed.reshape(-1, 4) @ multipliers
    displacement, spring_force = solve_static(solution.equations, applied, imposed if imposed.any() else None)
    states = States(displacement, spring_force, np.zeros_like(applied), applied, multipliers)

    supports = next(q for q in solution.quantities if q.kind == "reactions")
    units = np.tile(np.repeat([1.0, structure.typical_length], 3), len(structure.nodes))[:, None]
    # The forces that cancel in the solution set its round-off.
    terms = system.elements.uncancelled_loads @ np.abs(multipliers) + np.abs(applied)
    diagonal = system.elements.uncancelled_diagonal[:, None]
    force = np.max((terms + diagonal * np.abs(displacement)) / units, axis=0)
    if imposed.any():
        # With no member to strain, the springs' own forces are the only ones.
        softest = system.springs.stiffness[system.springs.stiffness > 0].min()
        force = np.where(force > 0, force, softest * np.abs(imposed).max(axis=0))
    imbalance = _imbalance(structure, supports, states, force)

    values = {q: np.vstack(list(q.blocks(states))) for q in wanted if q.kind != "accelerations"}
    load_sizes = _largest_of_each_vector(system.elements.uncancelled_loads @ np.abs(multipliers))
    load_sizes += np.abs(applied)
    sizes = np.abs(displacement), np.abs(spring_force), states.acceleration, load_sizes, np.abs(multipliers)
    cases, warnings = [], []
    for at in range(loads.cases):
        if at % _CASES_AT_ONCE == 0:
            errors = arithmetic_errors(
                solution.equations, States(*(s[:, at : at + _CASES_AT_ONCE] for s in sizes))
            )
            round_off = {q: q.round_off(errors) for q in values}
        tables = [q.table(values[q][:, at], round_off[q][:, at % _CASES_AT_ONCE]) for q in values]
        cases.append(
            Case(at + 1, "static", with_derived(structure, tables, True), imbalance=float(imbalance[at]))
        )
        if imbalance[at] > _BALANCED:
            message = f"in load case {at + 1} the reactions balance the loads only to {imbalance[at]:.0E} of their size"
            warnings.append(Diagnostic("W405", message, hint="look for members far stiffer than the rest"))
        if not (terms[:, at].any() or imposed[:, at].any()):
            hint = "check its load-case card and the groups' factor cards: was one lost?"
            warnings.append(Diagnostic("W406", f"load case {at + 1} has no load", hint=hint))
    return cases, warnings


def _largest_of_each_vector(loads: Floats) -> Floats:
    """An element finds the direction of its load, so each component has the round-off of the largest."""
    return loads.reshape(-1, 3, loads.shape[1]).max(axis=1).repeat(3, axis=0)


def _imbalance(structure: Structure, supports: Quantities, states: States, uncancelled: Floats) -> Floats:
    """The sum of the loads and of the reactions found from the elements, over the size of those that are real."""
    assert states.applied is not None
    reactions = supports.evaluate(states, np.arange(len(supports.ids)))
    forces = states.applied.reshape(-1, 6, states.columns).copy()
    forces[supports.ids - 1] += reactions
    arms = structure.nodes.xyz - structure.nodes.xyz.mean(axis=0)
    reach = np.repeat([1.0, max(np.abs(arms).max(), structure.typical_length)], 3)[:, None]
    missed = np.abs(rigid_motions(arms) @ forces.reshape(-1, states.columns) / reach)
    missed = missed[has_resultant(structure)].max(axis=0)
    loads, nodal = structure.loads, np.zeros(states.columns)
    np.maximum.at(nodal, loads.case, np.abs(loads.values / reach.T).max(axis=1))
    held = np.abs(reactions / reach).sum(axis=0).max(axis=0)
    # Growth or a movement that strains nothing leaves no real force, and is judged by those that cancelled.
    size = np.where((nodal > 0) | (held > 1e-10 * uncancelled), np.maximum(nodal, held), uncancelled)
    # A balance that is better than the round-off allows is luck.
    return np.maximum(missed, np.finfo(float).eps * uncancelled) / np.where(size > 0, size, 1.0)
