"""Deformed states of a structure, side by side as columns. Every response is linear in a state."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.equations import Equations
from gemini_rsa.solver.statics import solve_static


class States(NamedTuple):
    displacement: Floats  # (dofs, columns)
    spring_force: Floats  # (spring rows, columns)
    acceleration: Floats  # (dofs, columns): its inertia loads the structure
    applied: Floats | None = None  # (dofs, columns): static loads, those of the elements included
    element_cases: Floats | None = None  # (4, columns): multipliers of element load cases A to D

    @property
    def columns(self) -> int:
        return self.displacement.shape[1]

    @property
    def dynamic(self) -> tuple[Floats, Floats, Floats]:
        """All that a state with no static load has."""
        return self.displacement, self.spring_force, self.acceleration

    def first(self, count: int) -> "States":
        """The first columns of dynamic states."""
        return States(*(np.ascontiguousarray(part[:, :count]) for part in self.dynamic))


def under_acceleration(equations: Equations, acceleration: Floats) -> States:
    """The static response to the inertia of this acceleration field."""
    return States(
        *solve_static(equations, equations.system.elements.mass[:, None] * acceleration), acceleration
    )


def side_by_side(*parts: States) -> States:
    """The columns of dynamic states joined."""
    if len(parts) == 1:
        return parts[0]
    return States(*(np.hstack(same) for same in zip(*(part.dynamic for part in parts), strict=True)))
