"""Static loads that give a response its spectrum peak, with all the others that act with it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.conflicts import as_errors
from gemini_rsa.analysis.design.concurrent import obstacles, state_weights
from gemini_rsa.analysis.design.named_values import named_values, signed_row
from gemini_rsa.analysis.design.requested import quantities_with
from gemini_rsa.analysis.response.needs import Work
from gemini_rsa.analysis.response.solution import Progress, Solution, silent
from gemini_rsa.analysis.run import check, errors_placed_at, solve
from gemini_rsa.analysis.spectrum.loading import load_with_spectra
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.options import DesignRequest, Options
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.structure import Loads
from gemini_rsa.model.tables import ACCELERATIONS

_KEPT = ("about", "vertical", "cuts", "drifts", "storeys")  # the options that a static problem takes


class EquivalentLoads(NamedTuple):
    """A static problem with a load case for each peak."""

    problem: Problem
    peaks: list[tuple[str, float]]  # of each case: what it is the peak of, and its value
    diagnostics: tuple[Diagnostic, ...]  # of the spectrum analysis


def equivalent_loads(
    problem: Problem, requests: Sequence[DesignRequest], progress: Progress = silent
) -> EquivalentLoads:
    """The inertia loads of the modes and residuals, times their factors in the state of each peak."""
    excitation, options = problem.excitation, problem.options
    with errors_placed_at(problem):
        if not excitation:
            raise InputError(
                Diagnostic("E464", "this problem has no spectrum, and so no peaks to give loads for")
            )
        if any(any(group.movement) for group in excitation.support_groups):
            hint = "take dx=, dy= and dz= off the *GROUP lines, for the loads of the inertial part"
            raise InputError(Diagnostic("E464", "no load card can stand for an anchor movement", hint=hint))
        if errors := as_errors("E301", options, obstacles(excitation, options), "for equivalent loads, "):
            raise InputError(*errors)
        checked = check(replace(problem, options=replace(options, design=(), explain=())))
        solution = Solution(problem.structure, progress=progress, work=Work([problem]))
        every = quantities_with(problem, solution)
        result = solve(
            checked, solution, {q.kind for q in every for r in requests if r.reads(q.kind, q.group)}
        )
        loading = load_with_spectra(solution, solution.modal_basis(problem), excitation, options)
        peaks, responses = [], []
        for value in (value for request in requests for value in named_values(request, result.cases[-1])):
            if value.table.is_derived or value.table.kind == ACCELERATIONS.name:
                raise InputError(Diagnostic("E464", f"no static load gives {value.where}"))
            if not value.peak:
                raise InputError(Diagnostic("E464", f"{value.where} is zero, so no load stands for its peak"))
            peaks.append((value.where, value.peak))
            responses.append(signed_row(value, every, loading.states)[value.column])
        weights = state_weights(
            loading.combination, np.array(responses), np.array([peak for _, peak in peaks])
        )
        forces = solution.system.elements.mass * (weights @ loading.states.acceleration.T)
    loads = _as_loads(forces.reshape(len(peaks), -1, 6))
    static = Problem(
        f"Equivalent loads: {problem.title}",
        replace(problem.structure, masses=np.zeros_like(problem.structure.masses), loads=loads),
        options=Options(**{name: getattr(options, name) for name in _KEPT}, origins=options.origins),
    )
    return EquivalentLoads(static, peaks, result.diagnostics)


def _as_loads(forces: Floats) -> Loads:
    """From (cases, nodes, 6), by node and then by case, with no element loads."""
    node, case = np.nonzero(forces.any(axis=2).T)
    return Loads(node, case, forces[case, node] + 0.0, np.zeros((len(forces), 4)))
