"""The operator G K⁻¹ Gᵀ, whose eigenvalues are 1/ω²."""

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.equations import Equations


class Flexibility:
    """It remembers its first solutions, since the mode shapes are most often combinations of them."""

    def __init__(self, equations: Equations, remembered: int) -> None:
        root = equations.system.mass_root
        self._equations, self._root = equations, root.scaled(equations.scale[root.column, 0])
        self._room = remembered
        self._solved: list[tuple[Floats, Floats]] = []

    def __call__(self, rows: Floats) -> Floats:
        solutions = self._equations.factor.solve(self._root.T.times(rows.T))
        self._room -= len(rows)
        self._solved = [*self._solved, (rows.copy(), solutions)] if self._room >= 0 else []
        return np.ascontiguousarray(self._root.times(solutions).T)

    def deflections(self, rows: Floats) -> Floats:
        """K⁻¹ Gᵀ times each of these unit vectors, as columns."""
        found, left = np.zeros((self._root.shape[1], len(rows))), rows.sum(axis=0)
        while self._solved:  # a few at a time, to need little more memory
            (earlier, solutions), self._solved = zip(*self._solved[:12], strict=True), self._solved[12:]
            basis = np.vstack(earlier)
            shares = basis @ rows.T
            found += np.hstack(solutions) @ shares
            left -= shares.sum(axis=1) @ basis
        if np.abs(left).max() < 1e-13:  # the rows lie within those that were solved for
            return np.multiply(found, self._equations.scale, out=found)
        return self._equations.solve(self._equations.system.mass_root.T.times(rows.T))
