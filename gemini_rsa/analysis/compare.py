"""Every applicable rule against a reference rule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.conflicts import conflicts
from gemini_rsa.analysis.design.requested import requested_by
from gemini_rsa.analysis.response.about import moments_about
from gemini_rsa.analysis.response.axisymmetry import refuse_asymmetry
from gemini_rsa.analysis.response.damping import modal_damping, n411_with_groups
from gemini_rsa.analysis.response.solution import Progress, Solution, silent
from gemini_rsa.analysis.run import errors_placed_at, excited_axes
from gemini_rsa.analysis.spectrum import variants
from gemini_rsa.analysis.spectrum.loading import load_with_spectra
from gemini_rsa.analysis.spectrum.support_motions import sources_of
from gemini_rsa.analysis.spectrum.variants import by_direction, modal_name, spatial_name
from gemini_rsa.analysis.warnings.defaults import doubtful_damping, doubtful_vertical
from gemini_rsa.analysis.warnings.spectrum import spectrum_warnings, unlikely_zpa
from gemini_rsa.analysis.warnings.sums import sum_warnings
from gemini_rsa.combine.peaks import over_directions
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.comparison import Comparison, Ratios
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import CQC, ModalRule, Options, Order, SetBy
from gemini_rsa.model.problem import Problem


def compare(
    problems: Sequence[Problem], reference: str | None, ignored_below: float, progress: Progress = silent
) -> list[Comparison]:
    """One comparison for each spectrum problem. `reference` is a spatial rule, or None for the best that applies."""
    comparisons, solution = [], None
    for problem in problems:
        if problem.excitation:
            with errors_placed_at(problem):
                refuse_asymmetry(problem.structure, excited_axes(problem))
                if solution is None or solution.structure is not problem.structure:
                    solution = Solution(problem.structure, progress=progress)
                comparisons.append(_compare(problem, problem.excitation, solution, reference, ignored_below))
    if not comparisons:
        raise InputError(Diagnostic("E304", "the deck has no response spectrum problem", problems[0].place))
    return comparisons


def _reference(excitation: Excitation, own: Options, spatial: str | None) -> Options:
    """CQC, unless a flag or the deck's own signed double sum says otherwise; and the critical CQC3 response."""
    base = replace(own, legacy=False, order=Order.MODES_FIRST, design=())
    if own.modal != ModalRule.DOUBLE_SUM and own.origin("modal").set_by != SetBy.FLAG:
        base = replace(base, **CQC)
    spatial_rules = [spatial] if spatial else ["cqc3", "srss"]
    wishes = [replace(base, spatial=rule, angle=None) for rule in spatial_rules]
    for options in wishes:
        if not conflicts(excitation, options):
            return options
    raise InputError(*conflicts(excitation, wishes[-1]))


def _compare(
    problem: Problem, excitation: Excitation, solution: Solution, spatial: str | None, ignored_below: float
) -> Comparison:
    own, basis = problem.options, solution.modal_basis(problem)
    if errors := conflicts(excitation, own):
        raise InputError(*errors)
    base = _reference(excitation, own, spatial)
    damping, on_damping = modal_damping(solution, basis, excitation.damping)
    on_damping += n411_with_groups(excitation, own)
    excitation = replace(excitation, damping=damping.ratios)  # found once for all the rules
    subjects = moments_about(own.about, [q for q in solution.quantities if q.kind != "accelerations"])
    requested = requested_by(problem)
    subjects += requested.quantities(solution)
    loading = load_with_spectra(solution, basis, excitation, base)
    directions = by_direction(loading, subjects, with_cross=base.modal.keeps_signs)
    anchors = variants.anchor_parts(loading, subjects)

    def joined(options: Options) -> Floats:
        """The reference's modal peaks under another spatial rule."""
        return loading.combination.total(
            over_directions(options, directions.peaks, directions.cross), anchors
        )

    reference, by_srss = joined(base), joined(replace(base, spatial="srss"))
    kept = np.flatnonzero(variants.significant(reference, subjects, ignored_below, loading.errors()))
    if not len(kept):
        raise InputError(Diagnostic("E304", "every response is zero, so there is nothing to compare"))
    reference_name = f"{modal_name(base)}, {spatial_name(base)}"

    def ratios(family: str, name: str, values: Floats) -> Ratios:
        below, over = (
            (by_srss, f"{modal_name(base)}, srss") if family == "modal" else (reference, reference_name)
        )
        ratio = values[kept] / below[kept]
        # Rounded, so that round-off does not choose between equal ratios.
        low, high = np.argmin(ratio.round(9)), np.argmax(ratio.round(9))
        least_at, greatest_at = (variants.describe(subjects, kept[at]) for at in (low, high))
        bounds = (
            combine.lopez_bounds(name, base.gamma) if family == "spatial" and base.spatial == "cqc3" else None
        )
        return Ratios(family, name, over, ratio[low], least_at, ratio[high], greatest_at, bounds)

    def values_of(options: Options) -> Floats:
        return variants.totals(load_with_spectra(solution, basis, excitation, options), subjects)

    rows, left_out = [ratios("deck", f"{modal_name(own)}, {spatial_name(own)}", values_of(own))], []
    families = (
        ("spatial", variants.spatial_variants(replace(base, angle=own.angle)), joined),
        ("modal", variants.modal_variants(base), values_of),
    )
    for family, choices, combined in families:
        for name, options in choices:
            solution.progress(f"comparing {name}")
            try:
                if errors := conflicts(excitation, options, with_origins=False):
                    raise InputError(*errors)
                rows.append(ratios(family, name, combined(options)))
            except InputError as error:
                left_out.append((name, error.diagnostics[0].message))
    gamma = base.gamma if any(row.rule == "srss-gamma" for row in rows) else None
    remarks = (
        *problem.diagnostics,
        *solution.equations.diagnostics,
        *basis.diagnostics,
        *dict.fromkeys([*doubtful_vertical(problem.structure, own), *requested.diagnostics]),
        *unlikely_zpa(excitation, own, sources_of(excitation, own)),
        *on_damping,
        *doubtful_damping(problem, "the double sums"),
        *spectrum_warnings(loading, basis.modes),
        *sum_warnings(loading, excitation, solution.quantities),
    )
    return Comparison(
        problem,
        reference_name,
        gamma,
        ignored_below,
        len(kept),
        tuple(rows),
        tuple(left_out),
        remarks,
        solution.solver,
    )
