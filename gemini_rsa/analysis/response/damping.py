"""Each mode's damping, with the warnings that it earns."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.response.solution import ModalBasis, Solution
from gemini_rsa.analysis.wording import mode_numbers
from gemini_rsa.combine.repeated import lead_modes, repeated_sets
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.damping import CompositeDamping, Damping, ModalDamping, N411Damping, damping_range
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Correlation, GroupRule, ModalRule, Options
from gemini_rsa.solver.strain import strains_of

HIGHEST_COMPOSITE = 0.2  # as SRP 3.7.2 is recalled
_UNEVEN = 1.01  # the ratio of two dampings that are worth telling apart
_OVERSTATED = 0.05  # what a coefficient of correlation may be too high by
_ROWS_AT_ONCE = 4096


def modal_damping(
    solution: Solution, basis: ModalBasis, damping: Damping, set_by: str = ""
) -> tuple[ModalDamping, list[Diagnostic]]:
    """The damping ratio of each mode, with the warnings that its rule gives."""
    match damping:
        case CompositeDamping():
            return _composite(solution, basis, damping, set_by)
        case N411Damping():
            ratios = np.interp(basis.modes.frequency_hz, damping.frequency_hz, damping.ratios)
            return ModalDamping(ratios, damping, set_by), []
    return ModalDamping(np.resize(damping, len(basis.modes.omega)), None, set_by), []


def _composite(
    solution: Solution, basis: ModalBasis, rule: CompositeDamping, set_by: str
) -> tuple[ModalDamping, list[Diagnostic]]:
    """ζⱼ = Σ ζₑ φⱼᵀKₑφⱼ / Σ φⱼᵀKₑφⱼ, over the element groups e.

    Any mix of repeated modes is a mode too. The dampings of all such mixes lie between the eigenvalues of
    Σ ζₑ φᵢᵀKₑφⱼ / ω², and the set takes the least. Its shares are the mean over its modes, which no mix changes.
    """
    count = len(basis.modes.omega)
    shares, weighted = np.zeros((count, len(rule.ratios))), np.zeros((count, count))
    for row, strains in _strains_by_group(solution, basis):
        energy = strains.T @ strains
        shares[:, row] += np.diag(energy)
        weighted += rule.ratios[row] * energy
    total = shares.sum(axis=1)
    shares, weighted = shares / total[:, None], weighted / np.sqrt(np.outer(total, total))
    ratios, warnings = np.diag(weighted).copy(), []
    for own in repeated_sets(lead_modes(basis.modes.omega)):
        least, *_, most = np.linalg.eigvalsh(weighted[np.ix_(own, own)])
        ratios[own], shares[own] = least, shares[own].mean(axis=0)
        if most > _UNEVEN * least + 1e-9:
            message = (
                f"repeated modes {own[0] + 1}-{own[-1] + 1} have a composite damping from {abs(least):.4f} to "
                f"{most:.4f}, according to how they are mixed, so the set takes the least"
            )
            warnings.append(Diagnostic("W461", message))
    ratios = np.clip(ratios, *damping_range(rule))  # round-off must not put one outside a family of spectra
    if (high := ratios > HIGHEST_COMPOSITE + 1e-9).any():
        message = f"the composite damping of {mode_numbers(high)} is over 20 %, and up to {100 * ratios.max():.1f} %"
        hint = "it is used as it is, but SRP 3.7.2 is described as limiting it to 20 %: give each mode's to cap it"
        warnings.append(Diagnostic("W460", message, hint=hint))
    return ModalDamping(ratios, rule, set_by, shares), warnings


def _strains_by_group(solution: Solution, basis: ModalBasis) -> Iterator[tuple[int, Floats]]:
    """A group's row, and some rows of Bφ, where BᵀB is its stiffness. A large group comes in several parts.

    In φᵀKφ itself, the round-off of a very stiff member's rigid motion would pass for energy.
    """
    system, first_spring = solution.system, 0
    strains = strains_of(solution.structure, system)
    group_rows, _ = strains.owner.T
    for row, group in enumerate(solution.structure.groups):
        if isinstance(
            group, SpringGroup
        ):  # F/√k, as the stretch of a stiff spring is lost in the displacements
            own = first_spring + np.flatnonzero(system.spring_stiffness[first_spring:][: 2 * len(group)])
            yield row, basis.states.spring_force[own] / np.sqrt(system.spring_stiffness[own])
            first_spring += 2 * len(group)
        else:
            own = np.flatnonzero(group_rows == row)
            for start in range(0, len(own), _ROWS_AT_ONCE):
                yield row, strains.of_dofs[own[start : start + _ROWS_AT_ONCE]] @ basis.states.displacement


def n411_with_groups(excitation: Excitation, options: Options) -> Iterator[Diagnostic]:
    """Warn of N-411 damping where the supports do not move as one."""
    are_independent = len(excitation.support_groups) > 1 and options.group_rule != GroupRule.ENVELOPE
    if isinstance(excitation.damping, N411Damping) and are_independent:
        message = "N-411 damping is meant for enveloped spectra, but the support groups move independently"
        hint = "give --group-rule envelope, or another damping"
        yield Diagnostic("W462", message, options.origin("damping").place, hint)


def blind_to_unequal_damping(options: Options, correlation: Floats, damping: Floats) -> Iterator[Diagnostic]:
    """Warn where a double sum lets close modes cancel more than their unequal dampings allow.

    Two modes of one frequency correlate by 2√(ζᵢζⱼ) / (ζᵢ + ζⱼ). Rosenblueth's and Gupta and Cordero's forms
    give 1. With the signs dropped, that errs only on the safe side.
    """
    is_blind = options.correlation in (Correlation.ROSENBLUETH, Correlation.GUPTA_CORDERO)
    if not (options.modal == ModalRule.DOUBLE_SUM and is_blind):
        return
    sums = np.add.outer(damping, damping)
    possible = np.divide(
        2 * np.sqrt(np.outer(damping, damping)), sums, out=np.ones_like(sums), where=sums > 0
    )
    if (concerned := (correlation > possible + _OVERSTATED).any(axis=1)).any():
        message = (
            f"correlation {options.correlation} is higher for {mode_numbers(concerned)} "
            "than their unequal dampings allow"
        )
        yield Diagnostic("W463", message, hint="give --modal cqc, which holds for unequal damping")
