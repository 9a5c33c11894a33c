"""Type 1: the pin-ended bar."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints, unit
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import GRAVITY, ElementGroup, ElementMatrices, Nodes
from gemini_rsa.model.tables import Dimension, ResultColumn, TableType

_COLUMNS = (
    ResultColumn("force", Dimension.FORCE, "Axial force"),
    ResultColumn("stress", Dimension.STRESS, "Truss stress"),
)


@dataclass(frozen=True, eq=False)
class TrussGroup(ElementGroup):
    """Nodes I and J. Tension is positive."""

    results = TableType("truss", "truss forces", "truss", _COLUMNS)
    shape = LINE
    dofs_per_node = 3
    load_kinds = (*GRAVITY, "thermal")

    material: Ints
    stress_free_temperature: Floats
    materials: Floats  # rows of E, thermal coefficient, mass density, area, weight density

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        """With b u the elongation, the stress is E (b u/L − α ΔT), and K = (EA/L) bᵀb."""
        start, end = nodes.xyz[self.nodes.T]
        length, along = np.linalg.norm(end - start, axis=1), unit(end - start)
        modulus, expansion, density, area, weight_density = self.materials[self.material].T
        heating = nodes.temperature[self.nodes].mean(axis=1) - self.stress_free_temperature

        elongation = np.hstack([-along, along])[:, None, :]
        stress = (modulus / length)[:, None, None] * elongation
        held_stress = -np.outer(modulus * expansion * heating, self.factor("thermal"))[:, None, :]
        force, held_force = area[:, None, None] * stress, area[:, None, None] * held_stress
        weight = (weight_density * area * length / 2)[:, None, None] * np.tile(self.gravity, (2, 1))
        return ElementMatrices(
            stiffness=elongation.mT * force,
            mass=np.outer(density * area * length, [0.5, 0.5]),
            loads=weight - elongation.mT * held_force,
            recovery=np.concatenate([force, stress], axis=1),
            initial=np.concatenate([held_force, held_stress], axis=1),
        )
