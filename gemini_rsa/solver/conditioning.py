"""A stiffness that round-off has harmed: a mechanism, a model too ill-conditioned to solve, or one that can be.

All work is on S K S, whose uncancelled diagonal is 1. Round-off moves its eigenvalues by about 2e-16.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import ROTATIONS, Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.structure import Structure
from gemini_rsa.model.wording import and_more
from gemini_rsa.solver.assembly import System
from gemini_rsa.solver.dofs import Sparse, diagonal, dof_name
from gemini_rsa.solver.factor import Factor, Factorise, SingularError
from gemini_rsa.solver.strain import Strains, deformation_share

EPSILON = float(np.finfo(float).eps)
LOSES_PRINTED_DIGITS = 2e-5  # as a relative error
_LOSES_ALL = 0.025
_NO_STRAIN = 1e-26  # a mechanism's energy is the square of round-off
_HARDLY_DEFORMS = 0.01  # of the deformation that it takes to move a sound model
_UNSOLVABLE = 1e-14  # the energy below which such a motion is taken for a mechanism
_NAMED = 5


class SoftestMotion(NamedTuple):
    energy: float  # the least eigenvalue
    motion: Floats  # its unit vector

    @property
    def force_error(self) -> float:
        """The round-off in the forces of the stiffest elements, over the load that causes this motion."""
        size = np.abs(self.motion)
        return float(EPSILON / self.energy * size.max() / size.sum())


def softest_motion(matrix: Sparse, strain: Sparse, factorise: Factorise) -> SoftestMotion:
    """By inverse iteration on a few vectors, in which the elements' own `strain` stands for the matrix."""
    size = matrix.shape[0]
    try:
        braced = factorise(matrix + diagonal(np.full(size, 1e-14)))
    except SingularError:
        braced = factorise(matrix + diagonal(np.full(size, 1e-12)))
    basis = braced.solve(np.random.default_rng(0).standard_normal((size, min(size, 8))))
    for _ in range(8):
        basis = np.linalg.qr(basis).Q
        basis -= braced.solve(strain.T @ (strain @ basis))
    basis = np.linalg.qr(basis).Q
    # Rows of zeros, so that there are singular values for the motions that no row feels.
    _, values, mixes = np.linalg.svd(np.pad(strain @ basis, ((0, 8), (0, 0))), full_matrices=False)
    return SoftestMotion(float(values[-1] ** 2), basis @ mixes[-1])


class Refined(NamedTuple):
    solve: Callable[[Floats], Floats]
    error_before: float  # relative, of the factor's own solution
    error_after: float


def refined(factor: Factor, strain: Sparse) -> Refined:
    """A solve that corrects the factor's until the elements' own forces balance the loads."""

    def solve(loads: Floats, changes: list[float]) -> Floats:
        solution = factor.solve(loads)
        while len(changes) < 2 or EPSILON < changes[-1] < 0.5 * changes[-2]:
            step = factor.solve(loads - strain.T @ (strain @ solution))
            solution = solution + step
            sizes = np.maximum(np.linalg.norm(solution, axis=0), 1e-300)
            changes.append(float(np.max(np.linalg.norm(step, axis=0) / sizes, initial=0.0)))
        return solution

    changes: list[float] = []
    solve(np.random.default_rng(0).standard_normal((strain.shape[1], 2)), changes)
    return Refined(lambda loads: solve(loads, []), changes[0], changes[-1])


def hardly_deforms(structure: Structure, system: System, motion: Floats) -> bool:
    """Whether a motion is soft for its geometry, as about pins that are off a line only by rounded coordinates."""
    return deformation_share(structure, system, motion / system.uncancelled_diagonal**0.5) < _HARDLY_DEFORMS


def is_mechanism(softest: SoftestMotion, is_all_but_rigid: bool) -> bool:
    """Whether the motion strains no element, or no more than the rounding of the coordinates would."""
    return not softest.energy > (_UNSOLVABLE if is_all_but_rigid else _NO_STRAIN)


def is_hopeless(softest: SoftestMotion) -> bool:
    """Whether some forces would have hardly a digit right."""
    return softest.force_error > _LOSES_ALL


def mechanism(system: System, motion: Floats) -> SolveError:
    """The error that names the degree of freedom which moves most."""
    size = np.abs(motion)
    message = f"the model is a mechanism: it can move without strain at {_moves_most(system, motion)}"
    hint = "look for a missing support or member, or too many releases"
    moving, direction = np.divmod(system.dof_of_unknown[size > 0.1 * size.max()], 6)
    if (direction >= ROTATIONS.start).all() and system.shell_normals[moving].any():
        hint = "a shell does not resist a turn about its normal: "
        hint += "fix that rotation where only a member's twist or a rotary inertia acts on it"
    return SolveError(Diagnostic("E401", message, hint=hint))


def all_but_a_mechanism(system: System, motion: Floats) -> Diagnostic:
    """The warning for a motion that hardly deforms the model."""
    message = (
        f"the model is all but a mechanism: it can move with hardly any strain at {_moves_most(system, motion)}, "
        "so its results may hang on the last digits of its coordinates"
    )
    hint = "look for a missing support or member where pins or bars lie almost in one line or plane"
    return Diagnostic("W401", message, hint=hint)


def _moves_most(system: System, motion: Floats) -> str:
    size = np.abs(motion)
    node, dof = dof_name(system.dof_of_unknown[np.argmax(size >= 0.999 * size.max())])
    return f"node {node}, freedom {dof}"


def ill_conditioned(
    code: str,
    outcome: str,
    structure: Structure,
    system: System,
    strains: Strains,
    motion: Floats,
    error: float,
) -> Diagnostic:
    """Name the elements whose stiffness cancels most in this motion of the unknowns, and say how to mend them."""
    displacement = system.T @ motion
    uncancelled = (abs(strains.of_dofs) @ np.abs(displacement)) ** 2
    elements, of_row = np.unique(strains.owner, axis=0, return_inverse=True)
    shares = np.bincount(of_row.ravel(), uncancelled)
    at_fault = np.flatnonzero(shares > 0.01 * shares.max())
    # Rounded, so that round-off does not choose between equal elements.
    worst = at_fault[np.argsort(-(shares[at_fault] / shares.max()).round(3), kind="stable")[:_NAMED]]
    names = ", ".join(f"group {g + 1} {structure.groups[g].kind} {e + 1}" for g, e in elements[worst])
    more = and_more(len(at_fault), _NAMED)
    message = f"the stiffness is ill-conditioned: {outcome}. Far stiffer than what holds them: {names}{more}"
    softer = 10 ** np.ceil(np.log10(2 * error / LOSES_PRINTED_DIGITS))
    in_springs = system.spring_stiffness.ravel() @ (system.spring_extension @ motion) ** 2
    if in_springs > 0.5 * np.sum((strains.of_unknowns @ motion) ** 2):
        hint = f"springs hold them: multiply the soft springs' stiffness by {softer:.0E}, or slave the members' nodes"
        return Diagnostic(code, message, hint=hint)
    hint = f"divide their very large properties by {softer:.0E}, or slave their nodes; "
    return Diagnostic(
        code, message, hint=hint + "if they are very short, model the part with fewer, longer ones"
    )
