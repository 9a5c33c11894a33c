"""Warnings about defaults that hold only in some units: a spring's stiffness, and a spectrum's unit factor."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.analysis.response.solution import Solution
from gemini_rsa.analysis.spectrum.support_motions import SupportMotion
from gemini_rsa.analysis.wording import mode_numbers, spectrum_numbers
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup, PipeSection
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.arrays import Bools
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.problem import Problem
from gemini_rsa.model.record import G_IN
from gemini_rsa.model.structure import Structure
from gemini_rsa.solver.statics import solve_static

_DEFAULT_STIFFNESS = 1e10  # of a spring whose card leaves it blank
_GIVES = 0.05  # the share of a mode's strain energy, or of a movement, that a rigid support does not take
_SEISMIC_HZ = 100.0  # earthquakes excite nothing above it
_FAINT = 0.02  # in g: no structure is designed for a spectrum that peaks below it


def yielding_springs(problem: Problem, solution: Solution) -> Iterator[Diagnostic]:
    """A blank stiffness is meant as rigid. 1e10 is so in pounds and inches, but not in N·mm or under a building."""
    stiffness = solution.system.spring_stiffness
    is_default = stiffness.ravel() == _DEFAULT_STIFFNESS
    blank = next((remark for remark in problem.diagnostics if remark.code == "N201"), None)
    if not (blank and is_default.any()):
        return
    sign = ""
    if problem.modes:
        basis = solution.modal_basis(problem)
        # Twice the strain energy is F²/k in a spring, and ω² in a mode of unit modal mass.
        share = (
            (basis.states.spring_force[is_default] ** 2).sum(axis=0)
            / _DEFAULT_STIFFNESS
            / basis.modes.omega**2
        )
        if (soft := (share > _GIVES) & (basis.modes.frequency_hz < _SEISMIC_HZ)).any():
            sign = f"they hold up to {100 * share[soft].max():.0f} % of the strain energy of {mode_numbers(soft)}"
    if not sign and problem.structure.loads.cases and (slip := _slip(solution, is_default)) > _GIVES:
        sign = f"the structure holds a node back by {100 * min(slip, 1):.0f} % of a movement of its spring's ground end"
    if sign:
        message = f"the springs with the default stiffness, 1e10, are not rigid in this model: {sign}"
        yield Diagnostic(
            "W428", message, blank.place, "give their stiffness, such as 1e20 for a rigid support"
        )


def _slip(solution: Solution, chosen: Bools) -> float:
    """The most that one of these spring rows extends when their ground ends move by 1, each way at random."""
    # A column for translations and one for rotations, since the two cannot be compared.
    moved = chosen[:, None] & np.tile(np.eye(2, dtype=bool), (len(chosen) // 2, 1))
    ends = moved * np.random.default_rng(0).uniform(-1, 1, moved.shape)
    _, force = solve_static(solution.equations, np.zeros((solution.structure.nodes.fixed.size, 2)), ends)
    size = np.abs(ends).max(axis=0)
    return float((np.abs(force * moved) / _DEFAULT_STIFFNESS / np.where(size > 0, size, 1.0)).max())


def spectra_left_in_g(problem: Problem, sources: list[SupportMotion]) -> Iterator[Diagnostic]:
    """A blank unit factor is 1, which leaves a table in g far too weak in any unit of length below a metre."""
    if any(remark.code == "W260" for remark in problem.diagnostics):
        return  # the pipes' masses were made with a g that is not the model's
    gravity = _gravity(problem.structure)
    spectra = [s for source in sources for family in source.motion.families for s in family]
    if not gravity or any(s.unit_factor * s.ordinate_scale != 1 for s in spectra):
        return
    peak = max(source.motion.curve(0.0)[:, 1].max() for source in sources)
    if 0 < peak < _FAINT * gravity:
        which = spectrum_numbers({number for source in sources for number in source.spectra})
        message = (
            f"the peak of {which} is {peak:.4g} in the model's units, which is only {peak / gravity:.2g} g: "
            f"the model's weights over its masses make g {gravity:.4g}"
        )
        yield Diagnostic("W429", message, hint=f"if the table is in g, give a unit factor of {gravity:.4g}")


def _gravity(structure: Structure) -> float:
    """g, where a material or section gives both weight and mass, and their ratio is g in a known unit. Else 0."""
    for group in structure.groups:
        if isinstance(group, PipeGroup):
            sections = PipeSection(*group.sections.T)
            mass, weight = sections.mass, sections.weight
        elif isinstance(group, BeamGroup):
            _, _, mass, weight = group.materials.T
        elif isinstance(group, TrussGroup):
            _, _, mass, _, weight = group.materials.T
        else:
            continue
        for gravity in (own for units, own in G_IN.items() if units != "g"):
            if ((mass > 0) & (np.abs(weight - gravity * mass) <= 0.02 * weight)).any():
                return gravity
    return 0.0
