"""The search for the lowest modes, which goes on until the Sturm count shows that none is missing.

With M = GᵀG, the eigenvalues of G K⁻¹ Gᵀ are 1/ω². That leaves out massless degrees of freedom, and the
largest eigenvalues, which are the most accurate, are the modes that are wanted.
"""

from collections.abc import Callable

import numpy as np

from gemini_rsa.model.diagnostics import Diagnostic, SolveError
from gemini_rsa.solver import arpack, lanczos
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.factor import SingularError
from gemini_rsa.solver.flexibility import Flexibility

_SPARE = 3  # modes beyond those asked for: a second search for the twin of the last costs far more
_CROWDED = 50  # masses for each mode asked for, from which the spans of a long run have modes close together


class Search:
    """The eigenpairs found so far, by rising ω²: `squares`, and `vectors` as unit rows G φ."""

    def __init__(self, equations: Equations, asked: int, progress: Callable[[str], None]) -> None:
        self.equations, self.asked, self.progress = equations, asked, progress
        self.existing = equations.system.G.shape[0]
        self.squares, self.vectors = np.zeros(0), np.zeros((0, self.existing))
        self.random = np.random.default_rng(0)
        # A second opinion shares neither the factorisation nor the search.
        self.largest = arpack.largest if equations.solver == "superlu" else lanczos.largest
        self.flexibility = Flexibility(equations)
        if equations.is_branching and equations.strain is None and self.existing > _CROWDED * asked:
            self.flexibility.shift_to_first_mode(self.random)

    def find(self, count: int) -> None:
        """Go on until so many modes are known, or all that exist."""
        while len(self.squares) < min(count, self.existing):
            wanted = count - len(self.squares)
            values, vectors = self.largest(self.flexibility, self.vectors, wanted, self.random, self._report)
            if not len(values):
                raise unproved(f"the search for modes stalled after {len(self.squares)}")
            squares = np.r_[self.squares, self.flexibility.shift + 1 / values]
            order = np.argsort(squares, kind="stable")
            self.squares, self.vectors = squares[order], np.vstack([self.vectors, vectors])[order]

    def find_gap(self, distinct: float) -> tuple[int, float]:
        """The first count of modes, from that asked for, after which ω² rises by over this ratio; and to what."""
        self.find(self.asked + _SPARE)
        while True:
            after_last = self.squares[-1] * (3 if len(self.squares) == self.existing else 1)
            following = np.r_[self.squares[1:], after_last]
            gaps = self.asked + np.flatnonzero((following > distinct * self.squares)[self.asked - 1 :])
            if len(gaps):
                return int(gaps[0]), following[gaps[0] - 1]
            self.find(2 * len(self.squares) - self.asked + lanczos.BLOCK)

    def find_all_below(self, shift: float, count: int) -> None:
        """Go on until the `count` modes that lie below this ω² are known."""
        while (found := int((self.squares < shift).sum())) != count:
            known = len(self.squares)
            if found > count or known == self.existing or known > 4 * (count + lanczos.BLOCK):
                raise unproved(f"the Sturm count is {count}, but {found} modes were found")
            self.find(known + count - found)

    def _report(self, more: int) -> None:
        self.progress(f"finding modes: {min(len(self.squares) + more, self.asked)} of {self.asked}")


def sturm_count(equations: Equations, low: float, high: float) -> tuple[float, int]:
    """A shift between two values of ω², and how many modes lie below it, by Sylvester's law of inertia."""
    for share in (0.47, 0.61):  # an unlucky shift can make a pivot zero
        shift = low + share * (high - low)
        try:
            negatives = equations.modes_below(shift)
        except SingularError:
            continue
        # Far above the last mode, round-off in M can pass for one more.
        return shift, min(negatives, equations.system.G.shape[0])
    raise unproved("the Sturm count could not be taken")


def unproved(reason: str) -> SolveError:
    """The error for modes that fail their proof."""
    hint = "ask for fewer modes, soften very stiff members, or try --solver superlu"
    return SolveError(Diagnostic("E403", f"the modes cannot be proved: {reason}", hint=hint))
