"""The lowest modes, and the proof that they are modes and that none was missed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gemini_rsa.combine.repeated import lead_modes
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.options import REPEATED
from gemini_rsa.model.problem import ModeRequest
from gemini_rsa.solver.conventions import SETTLED, settle
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.search import Search, sturm_count, unproved


class Eigenpairs(NamedTuple):
    """The modes asked for and, if the last is one of a repeated set, the rest of that set."""

    omega: Floats
    shapes: Floats  # (unknowns, modes), of unit modal mass
    residual: Floats
    repeats_next: Bools  # whether each has the frequency of the one after it
    next_omega: float  # of the first mode left out; infinite if there is none
    sturm_count: int | None
    sturm_omega: float


def lowest_modes(equations: Equations, request: ModeRequest, progress: Callable[[str], None]) -> Eigenpairs:
    """Solve K φ = ω² M φ for the lowest modes."""
    existing = equations.system.G.shape[0]
    if not existing:
        hint = "give masses on free freedoms, or a mass density to the members"
        raise SolveError(Diagnostic("E402", "the model has no free mass, so it has no modes", hint=hint))
    # The ratio of two ω² that are not repeated, and that a Sturm count can part.
    distinct = max((1 + REPEATED) ** 2, 1 + 10 * equations.factor_error)
    asked = min(request.count, existing)
    if request.cutoff_hz:
        limit = (2 * np.pi * request.cutoff_hz) ** 2
        asked = max(
            1,
            min(
                asked, sturm_count(equations, limit, limit * (1 + max(1e-6, 10 * equations.factor_error)))[1]
            ),
        )

    search = Search(equations, asked, progress)
    progress("finding modes")
    kept, next_square = search.find_gap(distinct)
    shift, count = 0.0, None
    if request.sturm_check:
        progress("Sturm count")
        last_square = search.squares[kept - 1]
        shift, count = sturm_count(equations, last_square, min(next_square, 3 * last_square))
        search.find_all_below(shift, count)
        kept, _ = search.find_gap(distinct)

    progress("mode shapes")
    next_omega = np.sqrt(np.r_[search.squares, np.inf][kept])
    squares, same = search.squares[:kept], 1 + max(SETTLED, equations.precision)
    vectors = settle(squares, search.vectors[:kept], equations.system.base_inertia, same)
    del search  # its vectors are as large as the shapes
    shapes, residual = _shapes(equations, squares, vectors)
    repeats = np.r_[np.diff(lead_modes(np.sqrt(squares))) == 0, False]
    return Eigenpairs(np.sqrt(squares), shapes, residual, repeats, next_omega, count, shift**0.5)


def _shapes(equations: Equations, squares: Floats, vectors: Floats) -> tuple[Floats, Floats]:
    """The whole shapes φ = ω² K⁻¹ Gᵀ v, which is a step of inverse iteration, and how far that step moved each."""
    G = equations.system.G
    shapes = equations.solve(G.T @ vectors.T)
    _check_equilibrium(equations, shapes, vectors)
    shapes *= squares
    # The step magnifies the round-off of lower modes in a much higher one, so they are taken out again.
    for _ in range(0 if squares[-1] < 1e4 * squares[0] else 3):
        shapes -= shapes @ np.triu(vectors @ (G @ shapes), 1)
    residual = np.linalg.norm(G @ shapes - vectors.T, axis=0)
    if not (residual <= max(1e-6, 100 * equations.precision)).all():
        mode = int(np.argmax(residual))
        raise unproved(f"mode {mode + 1} has a residual of {residual[mode]:.1E}")
    return shapes, residual


def _check_equilibrium(equations: Equations, deflections: Floats, vectors: Floats) -> None:
    """K φ = ω² M φ by K itself and not its factors, on a mix of all the modes."""
    system = equations.system
    sizes = np.sqrt(system.uncancelled_diagonal @ deflections**2)
    mix = np.random.default_rng(0).uniform(-0.5, 0.5, (len(sizes), 1)) / sizes[:, None]
    # The loads are mixed only once they are formed: a stiff mode's weight would magnify what cancels in them.
    unbalanced = system.K @ (deflections @ mix) - (system.G.T @ vectors.T) @ mix
    error = np.abs(equations.scale * unbalanced).max()
    if not error < 1e-11:
        raise unproved(f"the factorisation leaves an error of {error:.1E} in equilibrium")
