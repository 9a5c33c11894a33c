"""Setting a spectrum problem up: the states that its responses come from, and the rules that combine them."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.response.damping import modal_damping
from gemini_rsa.analysis.response.quantities import MODAL_ROUND_OFF
from gemini_rsa.analysis.response.round_off import dynamic_errors
from gemini_rsa.analysis.response.solution import ModalBasis, Solution
from gemini_rsa.analysis.response.states import States, side_by_side, under_acceleration
from gemini_rsa.analysis.spectrum.combination import Combination
from gemini_rsa.analysis.spectrum.spectral_input import spectral_input
from gemini_rsa.analysis.spectrum.support_motions import SupportMotion, sources_of, support_movements
from gemini_rsa.combine.correlation import form_of
from gemini_rsa.combine.repeated import lead_modes, least_of_set
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Options, Residual
from gemini_rsa.solver.dofs import rigid_translations


class Loading(NamedTuple):
    """A spectrum problem, set up."""

    states: States
    combination: Combination
    sources: list[SupportMotion]
    damping: Floats  # of each mode
    errors: Callable[[], States]  # for the round-off of the combined results; found when first asked for


def load_with_spectra(
    solution: Solution, basis: ModalBasis, excitation: Excitation, options: Options
) -> Loading:
    """The modes, each source's residual and the anchor movements as states, with the rules that combine them.

    A source moves the structure by its influence vector r, and excites a mode by Γ = φᵀMr. Its residual is the
    static response to the acceleration ZPA (r − Σ Γφ), or to ZPA r under static-zpa.
    """
    modes, mass, sources = basis.modes, solution.system.elements.mass, sources_of(excitation, options)
    lead = lead_modes(modes.frequency_hz)
    found, _ = modal_damping(solution, basis, excitation.damping)
    damping = least_of_set(found.ratios, lead)  # a repeated set is one mode
    moves = [(source.group, source.axis) for source in sources if source.group]
    if moves:
        influence = support_movements(solution, moves).displacement
        participation = basis.states.displacement.T @ (mass[:, None] * influence)
        participation[np.abs(participation) <= MODAL_ROUND_OFF * np.sqrt(modes.free_mass.max())] = 0.0
    else:
        axes = [source.axis for source in sources]
        influence = rigid_translations(len(modes.shapes))[:, axes]
        participation = modes.participation[:, axes]
    inputs = tuple(
        spectral_input(source, excitation, options, modes.frequency_hz, damping, gamma)
        for source, gamma in zip(sources, participation.T, strict=True)
    )
    inputs = tuple(replace(own, alpha=own.alpha[lead]) for own in inputs)  # a set may straddle f1 or Fr

    parts = [basis.states]
    if options.residual != Residual.NONE:
        missing = influence - basis.states.displacement @ participation
        accelerated = {Residual.MISSING_MASS: missing, Residual.STATIC_ZPA: influence}[options.residual]
        zpa = np.array([s.zpa.value for s in inputs if s.zpa])
        parts.append(under_acceleration(solution.equations, accelerated * zpa))
    anchors = [(g, axis) for g in excitation.support_groups for axis in range(3) if g.movement[axis]]
    if anchors:
        parts.append(support_movements(solution, anchors))
    sizes = np.array([np.eye(3)[axis] * group.movement[axis] for group, axis in anchors]).reshape(-1, 3)
    form = form_of(options, modes.frequency_hz, damping, excitation.given_correlation)
    combination = Combination(options, form, modes.omega, inputs, sizes)
    states = side_by_side(*parts)
    modal = np.linalg.norm([own.participation * own.sa for own in inputs], axis=0) / modes.omega**2
    amplitudes = np.r_[modal, np.ones(states.columns - len(modal) - len(sizes)), np.abs(sizes).sum(axis=1)]
    return Loading(
        states,
        combination,
        sources,
        damping,
        cache(lambda: dynamic_errors(solution, basis, states, amplitudes)),
    )
