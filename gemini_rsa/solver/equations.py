"""The factorised stiffness, known to be no mechanism."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.dofs import Sparse, diagonal, dof_name
from gemini_rsa.solver.factor import (
    FACTORISATIONS,
    Factor,
    Factorise,
    SingularError,
    choose_solver,
    node_incidence,
)

# Bounds on the least eigenvalue of the scaled stiffness. Errors are about 2e-16 over it.
_SINGULAR = 1e-14
_LOSES_PRINTED_DIGITS = 1e-11
_WIDEST = 32  # right-hand sides at once: more only fall out of the cache


@dataclass(frozen=True, eq=False)
class Equations:
    system: System
    solver: str
    factorise: Factorise
    scale: Floats  # (unknowns, 1): S, which brings the uncancelled diagonal to 1
    factor: Factor  # of S K S
    precision: float  # the relative error that round-off may leave in a solution
    diagnostics: tuple[Diagnostic, ...]
    is_branching: bool  # like a pipe run, with few loops: to factorise it again costs little

    def solve(self, loads: Floats) -> Floats:
        """K⁻¹ times each column."""
        solution = np.empty(loads.shape)
        for start in range(0, loads.shape[1], _WIDEST):
            part = slice(start, start + _WIDEST)
            solution[:, part] = self.scale * self.factor.solve(self.scale * loads[:, part])
        return solution

    def shifted(self, shift: float) -> Factor:
        """S (K − shift M) S factorised."""
        return self.factorise(_scaled(self.system.K - shift * self.system.M, self.scale))


def factorise_stiffness(system: System, solver: str = "auto") -> Equations:
    """Factorise K. A mechanism is refused, and a stiffness that loses printed digits earns a warning."""
    solver, remarks = choose_solver(solver, system.unknowns)
    remarks += system.diagnostics
    if not np.isfinite(system.K.data).all() or not np.isfinite(system.elements.mass).all():
        raise SolveError(Diagnostic("E408", "a stiffness or a mass is too large to compute with"))
    if (unresisted := system.K.diagonal() <= 0).any():
        raise _mechanism(system, unresisted.astype(float))
    scale = system.uncancelled_diagonal[:, None] ** -0.5
    matrix = _scaled(system.K, scale)

    # Orderings are far quicker, and no worse, when the unknowns of each node are kept together.
    incidence = node_incidence(system.dof_of_unknown // 6)
    coupled_nodes = incidence @ (abs(system.K) + abs(system.M)).sign() @ incidence.T
    factorise = FACTORISATIONS[solver](incidence.T.tocsr() @ coupled_nodes @ incidence)
    nodes = int(np.count_nonzero(coupled_nodes.diagonal()))
    is_branching = (coupled_nodes.nnz - nodes) / 2 < 1.2 * nodes
    if not system.unknowns:
        return Equations(system, solver, factorise, scale, factorise(matrix), 0.0, remarks, is_branching)
    try:
        factor = factorise(matrix)
        least, motion = _softest_motion(factor, system.unknowns)
        if factor.negatives() or not least > _SINGULAR:
            raise SingularError
    except SingularError:
        braced = factorise(matrix + diagonal(np.full(system.unknowns, 1e-12)))
        raise _mechanism(system, _softest_motion(braced, system.unknowns)[1]) from None
    precision = float(np.finfo(float).eps) / least
    if least < _LOSES_PRINTED_DIGITS:
        message = (
            f"the stiffness is ill-conditioned, most of all at {_where(system, motion)}: "
            f"round-off may reach 1 part in {10 ** np.floor(-np.log10(precision)):.0f} of the results"
        )
        hint = "soften very stiff members, slave their nodes instead, or use fewer very short ones"
        remarks += (Diagnostic("W401", message, hint=hint),)
    return Equations(system, solver, factorise, scale, factor, precision, remarks, is_branching)


def _scaled(matrix: Sparse, scale: Floats) -> Sparse:
    return diagonal(scale.ravel()) @ matrix @ diagonal(scale.ravel())


def _softest_motion(factor: Factor, size: int) -> tuple[float, Floats]:
    """The eigenvalue nearest zero and its vector, by inverse iteration."""
    motion = np.random.default_rng(0).standard_normal((size, 1))
    with np.errstate(all="ignore"):
        for _ in range(2):
            motion = factor.solve(motion / np.linalg.norm(motion))
        return float(1 / np.linalg.norm(motion)), motion.ravel()


def _where(system: System, motion: Floats) -> str:
    size = np.abs(motion)
    node, dof = dof_name(system.dof_of_unknown[np.argmax(size >= 0.999 * size.max())])
    return f"node {node}, freedom {dof}"


def _mechanism(system: System, motion: Floats) -> SolveError:
    message = f"the model is a mechanism: it can move without strain at {_where(system, motion)}"
    hint = "look for a missing support or member, too many releases, "
    hint += "or a member some 1e14 times stiffer than its neighbours"
    node, dof = np.divmod(system.dof_of_unknown[np.abs(motion) > 0.1 * np.abs(motion).max()], 6)
    if system.shell_normals[node[dof >= 3]].any() and (dof >= 3).all():
        hint = "a shell does not resist a turn about its normal: "
        hint += "fix that rotation where only a member's twist or a rotary inertia acts on it"
    return SolveError(Diagnostic("E401", message, hint=hint))
