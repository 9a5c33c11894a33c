"""The lowest modes, and the proof that they are modes and that none was missed.

With M = GᵀG, the eigenvalues of G K⁻¹ Gᵀ are 1/ω². That leaves out massless freedoms, and the largest
eigenvalues, which are the most accurate, are the modes that are wanted.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.model.problem import ModeRequest
from gemini_rsa.solver import lanczos
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.factor import SingularError
from gemini_rsa.solver.flexibility import Flexibility
from gemini_rsa.solver.noise import Noise

_CROWDED = 50  # masses for each mode asked for, from which the spans of a long run have modes close together
_SEEN = 1e-6  # the least overlap with a probe that is surely not round-off


class Eigenpairs(NamedTuple):
    """The modes asked for and, if the last is one of a repeated set, the rest of that set."""

    omega: Floats
    unknowns: Floats  # (unknowns, modes), of unit modal mass
    residual: Floats
    repeats_next: Bools  # whether each has the frequency of the one after it
    next_omega: float  # of the first mode left out; infinite if there is none
    sturm_count: int | None
    sturm_omega: float


def lowest_modes(equations: Equations, request: ModeRequest, progress: Callable[[str], None]) -> Eigenpairs:
    system = equations.system
    existing = system.mass_root.shape[0]
    if not existing:
        hint = "give masses on free freedoms, or a mass density to the members"
        raise SolveError(Diagnostic("E402", "the model has no free mass, so it has no modes", hint=hint))
    distinct = 1 + max(1e-6, 10 * equations.precision)
    asked, noise = min(request.count, existing), Noise()
    if request.cutoff_hz:
        limit = (2 * np.pi * request.cutoff_hz) ** 2
        asked = max(1, min(asked, _sturm_count(equations, limit, limit * distinct)[1]))

    flexibility = Flexibility(equations, remembered=4 * asked)
    if equations.is_branching and existing > _CROWDED * asked:
        flexibility.shift_to_first_mode(noise)

    def report(more: int) -> None:
        progress(f"finding modes: {min(len(squares) + more, asked)} of {asked}")

    progress("finding modes")
    # One mode more than is asked for shows where the Sturm count can be taken clear of them all.
    squares, vectors = np.zeros(0), np.zeros((0, existing))
    needed, shift, count = asked + 1, 0.0, None
    while True:
        if len(squares) < min(needed, existing):
            values, more = lanczos.largest(flexibility, vectors, needed - len(squares), noise, report)
            if not len(values):
                raise _unproved(f"the search for modes stalled after {len(squares)}")
            squares, vectors = np.r_[squares, flexibility.shift + 1 / values], np.vstack([vectors, more])
            order = np.argsort(squares, kind="stable")
            squares, vectors = squares[order], vectors[order]
            continue
        gaps = np.r_[squares[1:], squares[-1] * (3 if len(squares) == existing else 1)]
        clear = np.flatnonzero(gaps[asked - 1 :] > distinct * squares[asked - 1 :])
        if not len(clear):
            needed = 2 * len(squares) - asked + lanczos.BLOCK
            continue
        kept = asked + int(clear[0])
        if count is None and request.sturm_check:
            progress("Sturm count")
            shift, count = _sturm_count(
                equations, squares[kept - 1], min(gaps[kept - 1], 3 * squares[kept - 1])
            )
            count = min(count, existing)  # far above the last mode, round-off in M can pass for one more
        below = int((squares < shift).sum())
        if count is None or below == count:
            break
        if below > count or len(squares) == existing or len(squares) > 4 * (count + lanczos.BLOCK):
            raise _unproved(f"the Sturm count is {count}, but {below} modes were found")
        needed = len(squares) + count - below

    progress("mode shapes")
    following = squares[kept] ** 0.5 if kept < len(squares) else np.inf
    squares, vectors = squares[:kept], vectors[:kept]
    vectors = _settle(squares, vectors, system.ground_motion, 1 + max(1e-9, equations.precision))
    unknowns, residual = _shapes(equations, flexibility, squares, vectors)
    repeats = np.r_[squares[1:] <= distinct * squares[:-1], False]
    return Eigenpairs(np.sqrt(squares), unknowns, residual, repeats, following, count, shift**0.5)


def _sturm_count(equations: Equations, low: float, high: float) -> tuple[float, int]:
    """A shift between two eigenvalues, and how many lie below it, by Sylvester's law of inertia."""
    for share in (0.47, 0.61):  # an unlucky shift can make a pivot zero
        shift = low + share * (high - low)
        try:
            return shift, equations.shifted(shift).negatives()
        except SingularError:
            continue
    raise _unproved("the Sturm count could not be taken")


def _settle(squares: Floats, vectors: Floats, ground_motion: Floats, same: float) -> Floats:
    """Fix what the eigenproblem leaves open: each mode's sign, and the mix within a repeated set.

    The first of a set takes all of its participation in X, the next what is left in Y, and so on.
    """
    sets = np.split(np.arange(len(squares)), np.flatnonzero(squares[1:] > same * squares[:-1]) + 1)
    probes = np.hstack([ground_motion, Noise().draw(max(map(len, sets)) + 3, len(ground_motion)).T])
    overlaps = vectors @ (probes / np.maximum(np.linalg.norm(probes, axis=0), 1e-300))
    leading = overlaps[np.arange(len(squares)), np.argmax(np.abs(overlaps) > _SEEN, axis=1)]
    settled = vectors * np.where(leading < 0, -1.0, 1.0)[:, None]
    for members in (members for members in sets if len(members) > 1):
        turn = np.zeros((0, len(members)))
        for overlap in overlaps[members].T:
            rest = overlap - (turn @ overlap) @ turn
            if len(turn) < len(members) and np.linalg.norm(rest) > _SEEN:
                rest -= (turn @ rest) @ turn
                turn = np.vstack([turn, rest / np.linalg.norm(rest)])
        settled[members] = turn @ vectors[members]
    return settled


def _shapes(
    equations: Equations, flexibility: Flexibility, squares: Floats, vectors: Floats
) -> tuple[Floats, Floats]:
    """The whole shapes, by one step of inverse iteration, and how far that step moved each."""
    root = equations.system.mass_root
    unknowns = flexibility.deflections(vectors)
    _check_equilibrium(equations, unknowns, vectors)
    unknowns *= squares
    # The step magnifies the round-off of lower modes in a much higher one, so they are taken out again.
    for _ in range(0 if squares[-1] < 1e4 * squares[0] else 3):
        unknowns -= unknowns @ np.triu(vectors @ root.times(unknowns), 1)
    residual = np.linalg.norm(root.times(unknowns) - vectors.T, axis=0)
    if not (residual <= max(1e-6, 100 * equations.precision)).all():
        mode = int(np.argmax(residual))
        raise _unproved(f"mode {mode + 1} has a residual of {residual[mode]:.1E}")
    return unknowns, residual


def _check_equilibrium(equations: Equations, deflections: Floats, vectors: Floats) -> None:
    """K φ = ω² M φ by K itself and not its factors, on a mix of all the modes."""
    system, scale = equations.system, equations.scale
    sizes = np.sqrt((scale[:, 0] ** -2) @ deflections**2)
    mix = Noise().draw(len(sizes), 1) / sizes[:, None]
    # The loads are mixed only once they are formed: a stiff mode's weight would magnify what cancels in them.
    unbalanced = system.stiffness.times(deflections @ mix) - system.mass_root.T.times(vectors.T) @ mix
    error = np.abs(scale * unbalanced).max()
    if not error < 1e-11:
        raise _unproved(f"the factorisation leaves an error of {error:.1E} in equilibrium")


def _unproved(reason: str) -> SolveError:
    hint = "ask for fewer modes, soften very stiff members, or try --solver superlu"
    return SolveError(Diagnostic("E403", f"the modes cannot be proved: {reason}", hint=hint))
