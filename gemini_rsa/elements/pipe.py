"""Type 12: pipe tangents and bends, with shear strain, and pressure in the flexibility factor."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gemini_rsa.elements import curved, straight
from gemini_rsa.elements.members import Section, axes_from, end_forces, from_local
from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.shapes import LINE
from gemini_rsa.model.structure import GRAVITY, ElementGroup, ElementMatrices, Nodes
from gemini_rsa.model.tables import Dimension, ResultColumn, TableType

_STRESSES = TableType(
    "pipe_stress",
    "pipe stresses",
    "pipe",
    (
        ResultColumn("moment_i", Dimension.MOMENT, heading="moment at I"),
        ResultColumn("stress_i", Dimension.STRESS, "Nominal pipe stress", "stress at I"),
        ResultColumn("moment_j", Dimension.MOMENT, heading="moment at J"),
        ResultColumn("stress_j", Dimension.STRESS, "Nominal pipe stress", "stress at J"),
    ),
    "The resultant M of m1, m2 and m3, and the nominal stress M/Z, with no stress intensification.",
)


class PipeSection(NamedTuple):
    diameter: Floats  # outside
    wall: Floats
    shear_factor: Floats  # area over shear area; 0: computed
    weight: Floats  # per length
    mass: Floats  # per length

    def as_beam(self) -> Section:
        """The properties of the annulus."""
        outer, inner = self.diameter / 2, self.diameter / 2 - self.wall
        area, inertia = np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)
        computed = 4 / 3 * (outer**3 - inner**3) / ((outer**2 + inner**2) * (outer - inner))
        shear_area = area / np.where(self.shear_factor > 0, self.shear_factor, computed)
        return Section(area, shear_area, shear_area, 2 * inertia, inertia, inertia)


class PipeMaterial(NamedTuple):
    temperature: Floats
    modulus: Floats
    poisson: Floats
    expansion: Floats


@dataclass(frozen=True, eq=False)
class PipeGroup(ElementGroup):
    """Nodes I and J."""

    results = end_forces("pipe")
    derived_results = _STRESSES
    shape = LINE
    dofs_per_node = 6
    load_kinds = (*GRAVITY, "thermal", "pressure")

    material: Ints
    section: Ints
    stress_free_temperature: Floats
    pressure: Floats
    axis_2: Floats  # (n, 3): of a tangent; zero for the default
    bend_radius: Floats  # zero for a tangent
    bend_centre: Floats  # (n, 3): a bend is the short arc about it
    materials: tuple[Floats, ...]  # each has rows of PipeMaterial, by rising temperature
    sections: Floats  # rows of PipeSection
    axial_strain_in_bends: bool = True
    material_labels: tuple[str, ...] = ()
    section_labels: tuple[str, ...] = ()

    @property
    def is_bend(self) -> Bools:
        return self.bend_radius > 0

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        """A tangent is a Timoshenko beam, and a bend the exact curved one."""
        start, end = nodes.xyz[self.nodes.T]
        material, pipe = self._material(nodes), self._section()
        weight = pipe.weight[:, None, None] * self.gravity

        # All are taken as tangents first.
        length = np.linalg.norm(end - start, axis=1)
        axes = np.repeat(self._chord_axes(start, end)[:, None], 2, axis=1)
        stiffness = straight.stiffness(length, material.modulus, material.poisson, pipe.as_beam())
        fixed_end = straight.uniform_load(length, axes[:, 0] @ weight)

        if (bends := self.is_bend).any():
            # The arc goes through both nodes exactly, so that its end forces are in equilibrium.
            radius = np.linalg.norm(np.array([start, end]) - self.bend_centre, axis=2).mean(axis=0)[bends]
            angle = 2 * np.arcsin(np.minimum(length[bends] / (2 * radius), 1.0))
            length[bends] = radius * angle
            axes[bends] = curved.turned(np.outer(angle, [-0.5, 0.5])) @ axes[bends]
            stiffness[bends], fixed_end[bends] = curved.stiffness_and_fixed_end(
                radius, angle, self._bend_compliance(nodes)[bends], axes[bends, 0] @ weight[bends]
            )

        # Even growth would move a free end J along the chord. Holding it takes the forces that undo that.
        chord_at_j = axes[:, 1] @ (end - start)[:, :, None]
        per_translation_of_j = stiffness[:, :, 6:9]
        fixed_end -= per_translation_of_j @ chord_at_j * self._growth(material)[:, None]
        return from_local(axes, stiffness, fixed_end, pipe.mass * length)

    def derive(self, results: Floats) -> Floats:
        """The resultant moment M and the nominal stress M/Z, at I and then at J."""
        pipe = self._section()
        section_modulus = pipe.as_beam().inertia_2 / (pipe.diameter / 2)
        is_moment = [column.dimension == Dimension.MOMENT for column in self.results.columns]
        moment = np.linalg.norm(results[:, is_moment].reshape(-1, 2, 3), axis=2)
        return np.stack([moment, moment / section_modulus[:, None]], axis=2).reshape(-1, 4)

    def flexibility_factors(self, nodes: Nodes) -> Floats:
        """k = 1.65/h of each bend, lessened by pressure, and at least 1. It has no meaning for a tangent."""
        pipe, modulus = self._section(), self._material(nodes).modulus
        t, r = pipe.wall, (pipe.diameter - pipe.wall) / 2
        bend_radius = np.where(self.is_bend, self.bend_radius, 1.0)
        h = t * bend_radius / r**2
        stiffening = 1 + 6 * self.pressure / modulus * (r / t) ** (7 / 3) * (bend_radius / r) ** (1 / 3)
        return np.maximum(1.0, 1.65 / h / stiffening)

    def _bend_compliance(self, nodes: Nodes) -> Floats:
        """(n, 6): the strain under a unit of each of R1 R2 R3 M1 M2 M3."""
        material, section = self._material(nodes), self._section().as_beam()
        shear_modulus = material.modulus / (2 * (1 + material.poisson))
        axial = self.axial_strain_in_bends / (material.modulus * section.area)
        shear = 1 / (shear_modulus * section.shear_area_2)
        torsion = 1 / (shear_modulus * section.torsion_constant)
        bending = self.flexibility_factors(nodes) / (material.modulus * section.inertia_2)
        return np.column_stack([axial, shear, shear, torsion, bending, bending])

    def _growth(self, material: PipeMaterial) -> Floats:
        """(n, 4): the free strain from heat, α ΔT, and from pressure on closed ends, p Aᵢ (1 − 2ν)/EA."""
        pipe = self._section()
        thermal = material.expansion * (material.temperature - self.stress_free_temperature)
        thrust = self.pressure * np.pi / 4 * (pipe.diameter - 2 * pipe.wall) ** 2
        closed_ends = thrust * (1 - 2 * material.poisson) / (material.modulus * pipe.as_beam().area)
        return np.outer(thermal, self.factor("thermal")) + np.outer(closed_ends, self.factor("pressure"))

    def _section(self) -> PipeSection:
        return PipeSection(*self.sections[self.section].T)

    def _material(self, nodes: Nodes) -> PipeMaterial:
        """Each pipe's, at the mean temperature of its nodes. Properties are linear in temperature."""
        temperature = nodes.temperature[self.nodes].mean(axis=1)
        properties = np.empty((3, len(self)))
        for row, table in enumerate(self.materials):
            own, (tabled_at, *tabled) = self.material == row, table.T
            properties[:, own] = [np.interp(temperature[own], tabled_at, values) for values in tabled]
        return PipeMaterial(temperature, *properties)

    def _chord_axes(self, start: Floats, end: Floats) -> Floats:
        """Axis 2 points to a bend's centre. A tangent's is as given, or else toward +Y, or Z if it runs along Y."""
        along = unit(end - start)
        x, _, z = along.T
        toward = np.where(np.hypot(x, z)[:, None] < 1e-6, [0.0, 0.0, 1.0], [0.0, 1.0, 0.0])
        toward = np.where(self.axis_2.any(axis=1, keepdims=True), self.axis_2, toward)
        return axes_from(along, np.where(self.is_bend[:, None], self.bend_centre - start, toward))
