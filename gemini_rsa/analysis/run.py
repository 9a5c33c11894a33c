"""The story of an analysis: check, solve, load, combine."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby

import numpy as np

from gemini_rsa.analysis.conflicts import conflicts, idle_options
from gemini_rsa.analysis.design.design_sets import design_sets, impossible_ellipsoids
from gemini_rsa.analysis.design.explain import explanations
from gemini_rsa.analysis.design.requested import requested_by
from gemini_rsa.analysis.response.about import moments_about
from gemini_rsa.analysis.response.axisymmetry import refuse_asymmetry
from gemini_rsa.analysis.response.damping import modal_damping, n411_with_groups
from gemini_rsa.analysis.response.needs import Work
from gemini_rsa.analysis.response.solution import Progress, Solution, silent
from gemini_rsa.analysis.response.static import static_cases
from gemini_rsa.analysis.spectrum.case import signed_cases, spectrum_case
from gemini_rsa.analysis.spectrum.loading import load_with_spectra
from gemini_rsa.analysis.spectrum.parts import part_cases
from gemini_rsa.analysis.spectrum.support_motions import sources_of
from gemini_rsa.analysis.warnings.defaults import assumed_components, doubtful_vertical
from gemini_rsa.analysis.warnings.spectrum import spectrum_warnings, unlikely_zpa
from gemini_rsa.analysis.warnings.sums import sum_warnings, with_sap4_figure
from gemini_rsa.analysis.warnings.units import spectra_left_in_g, yielding_springs
from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, SolveError
from gemini_rsa.model.options import NEED_SIGNS, Residual
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.results import Case, Result
from gemini_rsa.model.tables import ACCELERATIONS

_STILL_SUPPORTS = (
    "These are the modes' share alone. No mode moves a support, so its acceleration shows as 0 and not as the "
    "ZPA, and those near it are too low: --residual missing-mass adds the rest."
)


def analyse(
    problems: Sequence[Problem],
    *,
    tables: Collection[str] = tuple(TABLE_TYPES),
    signed: bool = False,
    parts: bool = False,
    explain: bool = True,
    solver: str = "auto",
    progress: Progress = silent,
) -> tuple[Result, ...]:
    """Solve each problem, computing only the kinds of table asked for, and the base shear.

    With `explain`, the governing values of those tables are given their shares. Named ones always are.
    """
    results, solution = [], None
    by_model = {model: list(own) for model, own in groupby(problems, lambda problem: problem.structure)}
    for result in [check(problem) for problem in problems]:
        problem = result.problem
        if not problem.check_only:
            with errors_placed_at(problem):
                if solution is None or solution.structure is not problem.structure:
                    solution = None  # frees the last model's factors first
                    own = [p for p in by_model[problem.structure] if not p.check_only]
                    solution = Solution(problem.structure, solver, progress, Work(own, tables, signed))
                result = solve(result, solution, tables, signed, parts, explain)
        results.append(result)
    return tuple(results)


def check(problem: Problem) -> Result:
    """All that can be said of a problem without solving it."""
    excitation, options, found = problem.excitation, problem.options, problem.diagnostics
    with errors_placed_at(problem):
        refuse_asymmetry(problem.structure, excited_axes(problem))
        requested = requested_by(problem)
    if excitation:
        with errors_placed_at(problem):
            if errors := conflicts(excitation, options) + idle_options(excitation, options):
                raise InputError(*errors)
            sources = sources_of(excitation, options)
            found += tuple(unlikely_zpa(excitation, options, sources))
            found += (*spectra_left_in_g(problem, sources), *assumed_components(options))
            found += tuple(n411_with_groups(excitation, options))
            if options.spatial in NEED_SIGNS:
                found += tuple(doubtful_vertical(problem.structure, options))
    found += tuple(doubt for doubt in requested.diagnostics if doubt not in found)
    return Result(problem, diagnostics=found, cuts=requested.cuts, storeys=requested.storeys)


def excited_axes(problem: Problem) -> list[int]:
    """Those along which a spectrum acts or an anchor moves."""
    if not (excitation := problem.excitation):
        return []
    moved = [axis for group in excitation.support_groups for axis in range(3) if group.movement[axis]]
    return [*(source.axis for source in sources_of(excitation, problem.options)), *moved]


@contextmanager
def errors_placed_at(problem: Problem) -> Iterator[None]:
    """Errors with no place of their own point to the problem's heading. Overflow is an error, not a result."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except (FloatingPointError, OverflowError, np.linalg.LinAlgError) as error:
        message = "the numbers in the model are too large or too small to compute with"
        raise SolveError(
            Diagnostic("E408", message, problem.place, "check the exponents and units")
        ) from error
    except GeminiError as error:
        raise type(error)(*(replace(d, place=d.place or problem.place) for d in error.diagnostics)) from None


def solve(
    checked: Result,
    solution: Solution,
    tables: Collection[str],
    signed: bool = False,
    parts: bool = False,
    explain: bool = False,
) -> Result:
    """The result of a problem that has been checked."""
    problem, requested = checked.problem, requested_by(checked.problem)
    every = [*moments_about(problem.options.about, solution.quantities), *requested.quantities(solution)]
    designed = {r: next(q for q in every if r.reads(q.kind, q.group)) for r in problem.options.design}
    named = [*problem.options.design, *problem.options.explain]
    wanted = [
        q for q in every if q.kind in (*tables, "base_shear") or any(r.reads(q.kind, q.group) for r in named)
    ]
    cases, remarks = static_cases(solution, wanted)
    remarks += requested.remarks(solution)
    result = replace(checked, equations=solution.system.unknowns, solver=solution.solver, held=solution.held)
    if problem.modes:
        basis = solution.modal_basis(problem)
        result, remarks = replace(result, modes=basis.modes), [*remarks, *basis.diagnostics]
        if problem.excitation:
            solution.progress("combining responses")
            set_by = str(problem.options.origin("damping"))
            damping, on_damping = modal_damping(solution, basis, problem.excitation.damping, set_by)
            excitation, remarks = replace(problem.excitation, damping=damping.ratios), remarks + on_damping
            loading = load_with_spectra(solution, basis, excitation, problem.options)
            case, on_1999 = spectrum_case(problem.structure, loading, wanted)
            if problem.options.residual == Residual.NONE:
                case = _saying_why_supports_are_still(case)
            cases, remarks = [*cases, case], [*remarks, *spectrum_warnings(loading, basis.modes), *on_1999]
            remarks += sum_warnings(loading, excitation, solution.quantities)
            result = replace(
                result,
                diagnostics=tuple(
                    with_sap4_figure(d, loading, solution.quantities) for d in checked.diagnostics
                ),
                damping=loading.damping,
                damping_source=damping,
                shaking=loading.combination.inputs,
                correlation=loading.combination.form.matrix,
                signed=signed_cases(loading, wanted) if signed else (),
                parts=part_cases(problem.structure, loading, wanted) if parts else (),
                design=tuple(design_sets(r, designed[r], cases, loading) for r in problem.options.design),
                explanations=tuple(explanations(problem, loading, every, case, explain)),
            )
            remarks += impossible_ellipsoids(result.design)
    remarks += yielding_springs(problem, solution)
    if not all(np.isfinite(table.values).all() for case in cases for table in case.tables):
        raise FloatingPointError
    return replace(
        result,
        cases=tuple(cases),
        diagnostics=(*result.diagnostics, *solution.equations.diagnostics, *remarks),
    )


def _saying_why_supports_are_still(case: Case) -> Case:
    """The case, with a note over its accelerations."""
    noted = replace(ACCELERATIONS, note=_STILL_SUPPORTS)
    return replace(
        case, tables=tuple(replace(t, type=noted) if t.kind == noted.name else t for t in case.tables)
    )
