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
_SUSPECT_FROM = 1e-9  # the same error, from which a lone soft motion may be a hidden mechanism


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

    def modes_below(self, shift: float) -> int:
        """The negative pivots of K − shift M, scaled so that neither matrix hides the other's small terms."""
        system = self.system
        scale = (system.uncancelled_diagonal + shift * system.M.diagonal()) ** -0.5
        return self.factorise(_scaled(system.K - shift * system.M, scale)).negatives()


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
        inverse_norm, lone_motion = _softest_by_iteration(factor, system.unknowns)
        error = EPSILON * inverse_norm
    equations = Equations(system, solver, factorise, is_branching, scale, factor, error, error, remarks)
    if not error < _REFINED_FROM or factor.negatives():
        return _refined(structure, equations)
    is_explained = any(remark.code == "W431" for remark in remarks)  # by membranes that are all but flat
    if error < _SUSPECT_FROM or lone_motion is None or is_explained:
        return equations
    if conditioning.hardly_deforms(structure, system, lone_motion):
        remarks += (conditioning.all_but_a_mechanism(system, lone_motion),)
    return replace(equations, diagnostics=remarks)


def _refined(structure: Structure, equations: Equations) -> Equations:
    """The same equations with solutions that the elements' own strains correct; or the reason why there are none."""
    system, scale, strains = equations.system, equations.scale, strains_of(structure, equations.system)
    strain = strains.of_unknowns @ diagonal(scale.ravel())
    softest = conditioning.softest_motion(_scaled(system.K, scale), strain, equations.factorise)
    is_all_but_rigid = conditioning.hardly_deforms(structure, system, softest.motion)
    if conditioning.is_mechanism(softest, is_all_but_rigid):
        raise conditioning.mechanism(system, softest.motion)

    motion, remarks = scale.ravel() * softest.motion, equations.diagnostics
    with np.errstate(all="ignore"):
        refined = conditioning.refined(equations.factor, strain)
    is_mended = refined.error_before < 0.25 and refined.error_after < 1e-8
    if equations.factor.negatives() or conditioning.is_hopeless(softest) or not is_mended:
        if is_all_but_rigid:
            raise conditioning.mechanism(system, softest.motion)
        outcome = "it is no mechanism, but round-off would swamp its results"
        error = EPSILON / softest.energy
        raise SolveError(
            conditioning.ill_conditioned("E410", outcome, structure, system, strains, motion, error)
        )
    if is_all_but_rigid:
        remarks += (conditioning.all_but_a_mechanism(system, softest.motion),)
    elif (error := softest.force_error) > LOSES_PRINTED_DIGITS:
        outcome = f"round-off may reach 1 part in {10 ** np.floor(-np.log10(error)):.0f} of some forces"
        remarks += (conditioning.ill_conditioned("W401", outcome, structure, system, strains, motion, error),)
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


def _softest_by_iteration(factor: Factor, size: int) -> tuple[float, Floats | None]:
    """One over the eigenvalue nearest zero; and its motion, if that is so much the softest that one step finds it."""
    start = np.random.default_rng(0).standard_normal((size, 1))
    with np.errstate(all="ignore"):
        first = factor.solve(start / np.linalg.norm(start))
        first = first / np.linalg.norm(first)
        second = factor.solve(first)
        growth = float(np.linalg.norm(second))
        return growth, second.ravel() if np.linalg.norm(second / growth - first) < 0.03 else None
