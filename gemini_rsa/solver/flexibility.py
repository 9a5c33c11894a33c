"""The operator G K⁻¹ Gᵀ, whose eigenvalues are 1/ω², or 1/(ω² − shift) once it is shifted."""

from contextlib import suppress

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.dofs import diagonal
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.factor import SingularError

_PROBES = 8  # steps of plain Lanczos, which find the first ω² to a few per cent


class Flexibility:
    """It remembers its first solutions, since the mode shapes are most often combinations of them."""

    def __init__(self, equations: Equations, remembered: int) -> None:
        self._equations, self._G = equations, equations.system.G @ diagonal(equations.scale.ravel())
        self._room, self._factor, self.shift = remembered, equations.factor, 0.0
        self._solved: list[tuple[Floats, Floats]] = []

    def __call__(self, rows: Floats) -> Floats:
        solutions = self._factor.solve(self._G.T @ rows.T)
        self._room -= len(rows)
        self._solved = [*self._solved, (rows.copy(), solutions)] if self._room >= 0 else []
        return np.ascontiguousarray((self._G @ solutions).T)

    def shift_to_first_mode(self, random: np.random.Generator) -> None:
        """Use K − shift M with the shift just below the first ω², which spreads a crowd of low modes apart."""
        self._room, size = 0, self._G.shape[0]
        rows, images = random.standard_normal((1, size)), np.zeros((0, size))
        rows /= np.linalg.norm(rows)
        for _ in range(_PROBES):
            images = np.vstack([images, self(rows[-1:])])
            new = images[-1] - (rows @ images[-1]) @ rows
            if np.linalg.norm(new) < 1e-3 * np.linalg.norm(images[-1]):
                break
            rows = np.vstack([rows, new / np.linalg.norm(new)])
        shift = 0.9 / np.linalg.eigvalsh(images @ rows[: len(images)].T)[-1]
        with suppress(SingularError):
            if not (factor := self._equations.shifted(shift)).negatives():
                self._factor, self.shift = factor, shift

    def deflections(self, rows: Floats) -> Floats:
        """K⁻¹ Gᵀ times each of these unit vectors, as columns."""
        found, left = np.zeros((self._G.shape[1], len(rows))), rows.sum(axis=0)
        while self._solved:  # a few at a time, to need little more memory
            (earlier, solutions), self._solved = zip(*self._solved[:12], strict=True), self._solved[12:]
            basis = np.vstack(earlier)
            shares = basis @ rows.T
            found += np.hstack(solutions) @ shares
            left -= shares.sum(axis=1) @ basis
        if np.abs(left).max() < 1e-13:  # the rows lie within those that were solved for
            return np.multiply(found, self._equations.scale, out=found)
        return self._equations.solve(self._equations.system.G.T @ rows.T)
