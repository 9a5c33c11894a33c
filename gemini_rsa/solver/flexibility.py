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
        if self._solved:
            earlier = np.vstack([own for own, _ in self._solved])
            shares = earlier @ rows.T
            if np.abs(shares.T @ earlier - rows).max() < 1e-14:
                return self._equations.scale * (np.hstack([own for _, own in self._solved]) @ shares)
        return self._equations.solve(self._equations.system.mass_root.T.times(rows.T))
