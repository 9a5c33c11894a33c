"""Setting a spectrum problem up: the states that its responses come from, and the rules that combine them."""

from typing import NamedTuple

import numpy as np

from gemini_rsa import combine
from gemini_rsa.analysis.combination import Combination
from gemini_rsa.analysis.responses import ROUND_OFF
from gemini_rsa.analysis.solution import ModalBasis, Solution
from gemini_rsa.analysis.spectral_input import shake
from gemini_rsa.analysis.states import States, side_by_side, under_acceleration
from gemini_rsa.analysis.support_motions import SupportMotion, sources_of, support_movements
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Correlation, Options, Residual
from gemini_rsa.model.results import Modes
from gemini_rsa.solver.dofs import rigid_translations


class Loading(NamedTuple):
    states: States
    combination: Combination
    sources: list[SupportMotion]
    damping: Floats  # of each mode


def load_with_spectra(
    solution: Solution, basis: ModalBasis, excitation: Excitation, options: Options
) -> Loading:
    modes, mass, sources = basis.modes, solution.system.elements.mass, sources_of(excitation, options)
    damping = modal_damping(excitation, modes)
    moves = [(source.group, source.axis) for source in sources if source.group]
    if moves:
        influence = support_movements(solution, moves).displacement
        participation = basis.states.displacement.T @ (mass[:, None] * influence)
        participation[np.abs(participation) <= ROUND_OFF * np.sqrt(modes.free_mass.max())] = 0.0
    else:
        axes = [source.axis for source in sources]
        influence, participation = (
            rigid_translations(len(modes.shapes))[:, axes],
            modes.participation[:, axes],
        )
    shaking = tuple(
        shake(source, excitation, options, modes.frequency_hz, damping, gamma)
        for source, gamma in zip(sources, participation.T, strict=True)
    )

    parts = [basis.states]
    if options.residual != Residual.NONE:
        if options.residual == Residual.MISSING_MASS:
            influence = influence - basis.states.displacement @ participation
        zpa = np.array([s.zpa.value for s in shaking if s.zpa])
        parts.append(under_acceleration(solution.equations, influence * zpa))
    anchors = [(g, axis) for g in excitation.support_groups for axis in range(3) if g.movement[axis]]
    if anchors:
        parts.append(support_movements(solution, anchors))
    sizes = np.array([np.eye(3)[axis] * group.movement[axis] for group, axis in anchors]).reshape(-1, 3)
    form = form_of(excitation, options, modes.frequency_hz, damping)
    return Loading(
        side_by_side(*parts), Combination(options, form, modes.omega, shaking, sizes), sources, damping
    )


def modal_damping(excitation: Excitation, modes: Modes) -> Floats:
    return np.resize(excitation.damping, len(modes.omega))


def form_of(
    excitation: Excitation, options: Options, frequency: Floats, damping: Floats
) -> combine.ModalForm:
    given = excitation.given_correlation
    if options.modal.is_double_sum and options.correlation == Correlation.GIVEN and given is not None:
        return combine.ModalForm(given[: len(frequency), : len(frequency)], options.modal.keeps_signs)
    return combine.modal_form(
        options.modal,
        frequency,
        damping,
        correlation=options.correlation,
        duration=options.duration,
        close_modes=options.close_modes,
    )
