"""The operator G K⁻¹ Gᵀ, whose eigenvalues are 1/ω², or 1/(ω² − shift) once it is shifted."""

from contextlib import suppress

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.dofs import diagonal
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.factor import SingularError

_PROBES = 8  # steps of plain Lanczos, which find the first ω² to a few per cent


class Flexibility:
    """It acts on rows."""

    def __init__(self, equations: Equations) -> None:
        self._equations, self._G = equations, equations.system.G @ diagonal(equations.scale.ravel())
        self._factor, self.shift = equations.factor, 0.0

    def __call__(self, rows: Floats) -> Floats:
        return np.ascontiguousarray((self._G @ self._factor.solve(self._G.T @ rows.T)).T)

    def shift_to_first_mode(self, random: np.random.Generator) -> None:
        """Use K − shift M with the shift just below the first ω², which spreads a crowd of low modes apart."""
        size = self._G.shape[0]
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
