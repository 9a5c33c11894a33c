"""A structure assembled and factorised once, however many problems use it."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.response.needs import Work, assembly_need, modes_need
from gemini_rsa.analysis.response.quantities import MODAL_ROUND_OFF
from gemini_rsa.analysis.response.recovery import quantities_of
from gemini_rsa.analysis.response.states import States
from gemini_rsa.files.memory import Need, fits, refuse_what_cannot_fit, taking
from gemini_rsa.model.arrays import DOF_NAMES, ROTATIONS
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.problem import ModeRequest, Problem
from gemini_rsa.model.results import Modes
from gemini_rsa.model.structure import Structure
from gemini_rsa.solver.assembly import assemble
from gemini_rsa.solver.dofs import dof_name, rigid_translations
from gemini_rsa.solver.equations import factorise_stiffness
from gemini_rsa.solver.modes import Eigenpairs, lowest_modes
from gemini_rsa.solver.search import sturm_count

Progress = Callable[[str], None]


def silent(stage: str) -> None:
    """The Progress that shows nothing."""


class ModalBasis(NamedTuple):
    modes: Modes
    states: States  # each mode at unit amplitude
    diagnostics: tuple[Diagnostic, ...]


class Solution:
    def __init__(
        self,
        structure: Structure,
        solver: str = "auto",
        progress: Progress = silent,
        work: Work | None = None,
    ) -> None:
        """`work` is what will be asked of it, so that what cannot fit in memory is refused first."""
        work = work or Work()
        self.structure, self.progress = structure, progress
        progress("assembling")
        _refuse_largest(work.before_assembly(structure))
        with taking(assembly_need(structure)):
            self.system = assemble(structure)
        _refuse_largest(work.before_factorising(self.system, solver))
        progress(f"factorising {self.system.unknowns} equations")
        self.equations = factorise_stiffness(structure, self.system, solver)
        self.solver = self.equations.solver
        self.quantities = quantities_of(structure, self.system)
        self._solved: dict[ModeRequest, tuple[Eigenpairs, States]] = {}
        self._last_basis: tuple[tuple[ModeRequest, ModeRequest], ModalBasis] | None = None

    @cached_property
    def held(self) -> tuple[tuple[int, str], ...]:
        """The motions that were fixed for want of stiffness and mass: each one's node, and its name."""
        motions = self.system.held.sorted_indices()
        dofs, shares = motions.indices.tolist(), motions.data.tolist()
        return tuple(self._named(dofs[a:b], shares[a:b]) for a, b in pairwise(motions.indptr.tolist()))

    def _named(self, dofs: list[int], shares: list[float]) -> tuple[int, str]:
        node, name = dof_name(dofs[0])
        if len(dofs) == 1:
            return node, name
        motion = np.bincount(np.mod(dofs, 6), shares, 6) * np.sign(shares[0])
        if abs(motion[ROTATIONS] @ self.system.shell_normals[node - 1]) > 0.999:
            return node, "rotation about the normal"
        return node, " ".join(
            f"{share:+.4f} {name}" for share, name in zip(motion, DOF_NAMES, strict=True) if share
        )

    def modal_basis(self, problem: Problem) -> ModalBasis:
        """The problem's modes: those of its model, less any that a restart or a cutoff leaves out."""
        assert problem.modes is not None
        asked = problem.modes, problem.restart_of or problem.modes
        if self._last_basis is None or self._last_basis[0] != asked:
            self._last_basis = asked, self._basis(*asked)
        return self._last_basis[1]

    def _basis(self, request: ModeRequest, of_model: ModeRequest) -> ModalBasis:
        system, (pairs, states) = self.system, self._solve(of_model)
        limit = 2 * np.pi * request.cutoff_hz or np.inf
        count = min(request.count, int((pairs.omega <= limit).sum()))
        if not count:
            lowest = pairs.omega[0] / (2 * np.pi)
            message = (
                f"no mode lies below the cutoff of {request.cutoff_hz:g} Hz: the lowest is at {lowest:.5g} Hz"
            )
            raise SolveError(Diagnostic("E404", message))
        states = states.first(count)
        inertia = system.elements.mass[:, None] * rigid_translations(len(self.structure.nodes))
        participation, free_mass = states.displacement.T @ inertia, (system.base_inertia**2).sum(axis=0)
        total_mass = inertia.sum(axis=0)
        free_mass[free_mass <= MODAL_ROUND_OFF**2 * total_mass] = 0.0
        participation[(np.abs(participation) <= MODAL_ROUND_OFF * np.sqrt(free_mass)) | (free_mass == 0)] = (
            0.0
        )
        modes = Modes(
            omega=pairs.omega[:count],
            shapes=states.displacement.reshape(-1, 6, count),
            participation=participation,
            residual=pairs.residual[:count],
            free_mass=free_mass,
            total_mass=total_mass,
            next_omega=float(np.r_[pairs.omega, pairs.next_omega][count]),
            sturm_count=pairs.sturm_count,
            sturm_hz=pairs.sturm_omega / (2 * np.pi),
            factor_error=self.equations.factor_error,
        )
        return ModalBasis(modes, states, tuple(_remarks(request, pairs, modes)))

    def _solve(self, request: ModeRequest) -> tuple[Eigenpairs, States]:
        if request not in self._solved:
            with taking(self._modes_need(request)):
                pairs, system = lowest_modes(self.equations, request, self.progress), self.system
                shapes = system.T @ pairs.shapes
                spring_force = system.spring_stiffness * (system.spring_extension @ pairs.shapes)
                self._solved[request] = pairs, States(shapes, spring_force, shapes * pairs.omega**2)
        return self._solved[request]

    def _modes_need(self, request: ModeRequest) -> Need:
        count = min(request.count, self.system.G.shape[0])
        if request.cutoff_hz and not fits(modes_need(self.system, count)):
            limit = (2 * np.pi * request.cutoff_hz) ** 2
            count = min(count, sturm_count(self.equations, limit, 1.001 * limit)[1])
        return modes_need(self.system, count)


def _refuse_largest(needs: list[Need]) -> None:
    """They come one after the other, so only the largest has to fit."""
    if needs:
        refuse_what_cannot_fit(max(needs))


def _remarks(request: ModeRequest, pairs: Eigenpairs, modes: Modes) -> list[Diagnostic]:
    count, remarks = len(modes.omega), []
    if count < request.count and np.isinf(modes.next_omega):
        remarks.append(
            Diagnostic("W402", f"{request.count} modes were asked for, but the model has only {count}")
        )
    elif count < request.count:
        message = (
            f"{count} of the {request.count} modes asked for lie below the cutoff of {request.cutoff_hz:g} Hz"
        )
        remarks.append(Diagnostic("N402", message))
    if pairs.repeats_next[count - 1]:
        last = count + int(np.argmin(pairs.repeats_next[count - 1 :]))
        message = (
            f"mode {count} is one of a set of repeated modes at {modes.frequency_hz[-1]:.5g} Hz that goes on "
            f"to mode {last}, so the results depend on which part of the set was kept"
        )
        remarks.append(Diagnostic("W403", message, hint=f"ask for {last} modes"))
    if pairs.sturm_count is None:
        message = "the eigen card skips the Sturm check, so nothing proves that no mode was missed"
        remarks.append(Diagnostic("W404", message, hint="leave columns 6-10 of the eigen card blank"))
    return remarks
