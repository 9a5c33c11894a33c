"""The factorised stiffness, known to be no mechanism."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver import freedoms
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.factor import Factor, Factorise, SingularError, factoriser
from gemini_rsa.solver.noise import Noise
from gemini_rsa.solver.sparse import Sparse

# Bounds on the least eigenvalue of the scaled stiffness. Errors are about 2e-16 over it.
_SINGULAR = 1e-14
_LOSES_PRINTED_DIGITS = 1e-11
_WIDEST = 32  # right-hand sides at once: more only fall out of the cache


@dataclass(frozen=True, eq=False)
class Equations:
    system: System
    factorise: Factorise
    scale: Floats  # (unknowns, 1): what brings the gross diagonal to 1
    factor: Factor
    precision: float  # the relative error that round-off may leave in a solution
    diagnostics: tuple[Diagnostic, ...]
    is_branching: bool = False  # like a pipe run, with few loops: to factorise it again costs little

    def solve(self, loads: Floats) -> Floats:
        solution = np.empty(loads.shape)
        for start in range(0, loads.shape[1], _WIDEST):
            part = slice(start, start + _WIDEST)
            solution[:, part] = self.scale * self.factor.solve(self.scale * loads[:, part])
        return solution

    def shifted(self, shift: float) -> Factor:
        """K − shift M factorised, with the scaling of K."""
        system = self.system
        return self.factorise(_scaled(system.stiffness + system.mass_matrix.scaled(-shift), self.scale))


def factorise_stiffness(system: System, solver: str = "auto") -> Equations:
    diagonal = system.stiffness.diagonal()
    if not np.isfinite(system.stiffness.value).all() or not np.isfinite(system.mass).all():
        raise SolveError(Diagnostic("E408", "a stiffness or a mass is too large to compute with"))
    if (diagonal <= 0).any():
        raise _mechanism(system, np.where(diagonal > 0, 0.0, 1.0))
    scale = system.gross_diagonal[:, None] ** -0.5
    matrix = _scaled(system.stiffness, scale)
    node = system.unknown_freedom // 6
    coupled = _coupled_nodes(system, node)
    factorise = factoriser(coupled, node, solver)
    if not len(diagonal):
        return Equations(system, factorise, scale, factorise(matrix), 0.0, ())
    try:
        factor = factorise(matrix)
        least, motion = _softest_motion(factor, len(diagonal))
        if factor.negatives() or not least > _SINGULAR:
            raise SingularError
    except SingularError:
        braced = factorise(matrix + Sparse.diagonal_of(np.full(len(diagonal), 1e-12)))
        raise _mechanism(system, _softest_motion(braced, len(diagonal))[1]) from None
    precision = float(np.finfo(float).eps) / least
    warning = Diagnostic(
        "W401",
        f"the stiffness is ill-conditioned, most of all at {_where(system, motion)}: "
        f"round-off may reach 1 part in {10 ** np.floor(-np.log10(precision)):.0f} of the results",
        hint="soften very stiff members, slave their nodes instead, or use fewer very short ones",
    )
    warnings = (warning,) if least < _LOSES_PRINTED_DIGITS else ()
    is_branching = (coupled.row != coupled.column).sum() < 1.2 * (coupled.row == coupled.column).sum()
    return Equations(system, factorise, scale, factor, precision, warnings, bool(is_branching))


def _coupled_nodes(system: System, node: Ints) -> Sparse:
    size, parts = len(system.mass) // 6, []
    for matrix in (system.stiffness, system.mass_matrix):
        upper = matrix.where(matrix.column >= matrix.row)
        parts.append(Sparse.of(node[upper.row], node[upper.column], np.ones(len(upper.row)), (size, size)))
    return Sparse.total(parts, (size, size))


def _scaled(matrix: Sparse, scale: Floats) -> Sparse:
    return matrix.scaled(scale[matrix.row, 0] * scale[matrix.column, 0])


def _softest_motion(factor: Factor, size: int) -> tuple[float, Floats]:
    """The eigenvalue nearest zero and its vector, by inverse iteration."""
    motion = Noise().draw(size, 1)
    with np.errstate(all="ignore"):
        for _ in range(2):
            motion = factor.solve(motion / np.linalg.norm(motion))
        return float(1 / np.linalg.norm(motion)), motion[:, 0]


def _where(system: System, motion: Floats) -> str:
    size = np.abs(motion)
    node, freedom = freedoms.name(system.unknown_freedom[np.argmax(size >= 0.999 * size.max())])
    return f"node {node}, freedom {freedom}"


def _mechanism(system: System, motion: Floats) -> SolveError:
    return SolveError(
        Diagnostic(
            "E401",
            f"the model is a mechanism: it can move without strain at {_where(system, motion)}",
            hint="look for a missing support or member, too many releases, "
            "or a member some 1e14 times stiffer than its neighbours",
        )
    )
