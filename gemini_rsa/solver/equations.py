"""The factorised stiffness, known to be no mechanism."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.structure import Structure
from gemini_rsa.solver import conditioning
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.conditioning import EPSILON, LOSES_PRINTED_DIGITS
from gemini_rsa.solver.dofs import Sparse, diagonal
from gemini_rsa.solver.factor import (
    FACTORISATIONS,
    Factor,
    Factorise,
    SingularError,
    choose_solver,
    node_incidence,
)
from gemini_rsa.solver.strain import strains_of

_WIDEST = 32  # right-hand sides at once: more only fall out of the cache
_REFINED_FROM = 1e-6  # the error that round-off may leave in a plain solution


@dataclass(frozen=True, eq=False)
class Equations:
    system: System
    solver: str
    factorise: Factorise
    is_branching: bool  # like a pipe run, with few loops: to factorise it again costs little
    scale: Floats  # (unknowns, 1): S, which brings the uncancelled diagonal to 1
    factor: Factor  # of S K S
    factor_error: float  # the share by which round-off may move an eigenvalue of any factorisation
    precision: float  # the relative error that it may leave in a solution
    diagnostics: tuple[Diagnostic, ...]
    strain: Sparse | None = None  # the elements' B of K = BᵀB, where solutions are refined with it

    def solve(self, loads: Floats) -> Floats:
        """K⁻¹ times each column."""
        solution = np.empty(loads.shape)
        for start in range(0, loads.shape[1], _WIDEST):
            part = slice(start, start + _WIDEST)
            solution[:, part] = self.scale * self.factor.solve(self.scale * loads[:, part])
        return solution

    def element_forces(self, displacement: Floats) -> Floats:
        """What the elements need on each degree of freedom to hold this displacement."""
        if self.strain is None:
            return self.system.elements.stiffness @ displacement
        return self.strain.T @ (self.strain @ displacement)

    def shifted(self, shift: float) -> Factor:
        """S (K − shift M) S factorised."""
        return self.factorise(_scaled(self.system.K - shift * self.system.M, self.scale))


def factorise_stiffness(structure: Structure, system: System, solver: str = "auto") -> Equations:
    """Factorise K. A mechanism is refused, and the solutions of an ill-conditioned model are refined."""
    solver, remarks = choose_solver(solver, system.unknowns)
    remarks += system.diagnostics
    if not np.isfinite(system.K.data).all() or not np.isfinite(system.elements.mass).all():
        raise SolveError(Diagnostic("E408", "a stiffness or a mass is too large to compute with"))
    if (unresisted := system.K.diagonal() <= 0).any():
        raise conditioning.mechanism(system, unresisted.astype(float))
    scale = system.uncancelled_diagonal[:, None] ** -0.5

    # Orderings are far quicker, and no worse, when the unknowns of each node are kept together.
    incidence = node_incidence(system.dof_of_unknown // 6)
    coupled_nodes = incidence @ (abs(system.K) + abs(system.M)).sign() @ incidence.T
    factorise = FACTORISATIONS[solver](incidence.T.tocsr() @ coupled_nodes @ incidence)
    nodes = int(np.count_nonzero(coupled_nodes.diagonal()))
    is_branching = (coupled_nodes.nnz - nodes) / 2 < 1.2 * nodes

    factor, error = Factor(np.zeros_like, lambda: 1), np.inf  # what stands if a pivot is zero
    with suppress(SingularError):
        factor = factorise(_scaled(system.K, scale))
        error = EPSILON * _inverse_norm(factor, system.unknowns)
    equations = Equations(system, solver, factorise, is_branching, scale, factor, error, error, remarks)
    return equations if error < _REFINED_FROM and not factor.negatives() else _refined(structure, equations)


def _refined(structure: Structure, equations: Equations) -> Equations:
    """The same equations with solutions that the elements' own strains correct; or the reason why there are none."""
    system, scale, strains = equations.system, equations.scale, strains_of(structure, equations.system)
    strain = strains.of_unknowns @ diagonal(scale.ravel())
    softest = conditioning.softest_motion(_scaled(system.K, scale), strain, equations.factorise)
    if conditioning.is_mechanism(softest):
        raise conditioning.mechanism(system, softest.motion)

    displacement, remarks = system.T @ (scale.ravel() * softest.motion), equations.diagnostics
    with np.errstate(all="ignore"):
        refined = conditioning.refined(equations.factor, strain)
    is_mended = refined.error_before < 0.25 and refined.error_after < 1e-8
    if equations.factor.negatives() or conditioning.is_hopeless(softest) or not is_mended:
        outcome = "it is no mechanism, but round-off would swamp its results"
        error = EPSILON / softest.energy
        raise SolveError(
            conditioning.ill_conditioned("E410", outcome, structure, strains, displacement, error)
        )
    if (error := softest.force_error) > LOSES_PRINTED_DIGITS:
        outcome = f"round-off may reach 1 part in {10 ** np.floor(-np.log10(error)):.0f} of some forces"
        remarks += (conditioning.ill_conditioned("W401", outcome, structure, strains, displacement, error),)
    return replace(
        equations,
        factor=equations.factor._replace(solve=refined.solve),
        factor_error=min(EPSILON / softest.energy, 0.025 + refined.error_before),
        precision=max(refined.error_after, EPSILON / softest.energy**0.5),
        diagnostics=remarks,
        strain=strains.of_dofs,
    )


def _scaled(matrix: Sparse, scale: Floats) -> Sparse:
    return diagonal(scale.ravel()) @ matrix @ diagonal(scale.ravel())


def _inverse_norm(factor: Factor, size: int) -> float:
    """One over the eigenvalue nearest zero, by inverse iteration."""
    motion = np.random.default_rng(0).standard_normal((size, 1))
    with np.errstate(all="ignore"):
        for _ in range(2):
            motion = factor.solve(motion / np.linalg.norm(motion))
        return float(np.linalg.norm(motion))
