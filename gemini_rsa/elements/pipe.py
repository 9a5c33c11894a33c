"""Type 12: pipe tangents and bends, with shear strain, and pressure in the flexibility factor."""

import numpy as np

from gemini_rsa.elements import curved, straight
from gemini_rsa.elements.members import Members, axes_from, from_local
from gemini_rsa.model.arrays import Floats, unit
from gemini_rsa.model.structure import Nodes, PipeGroup


def members(group: PipeGroup, nodes: Nodes) -> Members:
    start, end = nodes.xyz[group.nodes.T]
    chord = np.linalg.norm(end - start, axis=1)
    temperature = nodes.temperature[group.nodes].mean(axis=1)
    modulus, poisson, expansion = _material_at(group, temperature).T
    diameter, wall, _, weight, mass = group.sections[group.section].T
    section = beam_sections(group.sections)[group.section]
    gravity = weight[:, None, None] * group.factors[:3]

    axes = np.repeat(_chord_axes(group, start, end)[:, None], 2, axis=1)
    stiffness = straight.stiffness(chord, modulus, poisson, section)
    fixed_end = straight.uniform_load(chord, axes[:, 0] @ gravity)
    length = chord.copy()

    bends = np.flatnonzero(group.bend_radius > 0)
    if len(bends):
        # The arc goes through both nodes exactly, so that its end forces are in equilibrium.
        radius = np.linalg.norm(np.array([start, end]) - group.bend_centre, axis=2).mean(axis=0)[bends]
        angle = 2 * np.arcsin(np.minimum(chord[bends] / (2 * radius), 1.0))
        axes[bends] = curved.turned(np.outer(angle, [-0.5, 0.5])) @ axes[bends]
        area, shear_area, _, torsion, inertia, _ = section[bends].T
        shear = 2 * (1 + poisson[bends])
        bending = flexibility_factors(group, nodes)[bends] / inertia
        axial = group.axial_strain_in_bends / area
        compliance = np.array(
            [axial, shear / shear_area, shear / shear_area, shear / torsion, bending, bending]
        )
        stiffness[bends], fixed_end[bends] = curved.stiffness_and_fixed_end(
            radius, angle, (compliance / modulus[bends]).T, axes[bends, 0] @ gravity[bends]
        )
        length[bends] = radius * angle

    # Heat and pressure make the pipe grow evenly, which moves a free end J along the chord.
    bore_area = np.pi / 4 * (diameter - 2 * wall) ** 2
    thermal = expansion * (temperature - group.stress_free_temperature)
    closed_ends = group.pressure * bore_area * (1 - 2 * poisson) / (modulus * section[:, 0])
    growth = np.column_stack([thermal, closed_ends]) @ group.factors[3:]
    fixed_end -= stiffness[:, :, 6:9] @ (axes[:, 1] @ (end - start)[:, :, None]) * growth[:, None]
    return from_local(group.nodes, axes, stiffness, fixed_end, mass * length)


def beam_sections(sections: Floats) -> Floats:
    """Pipe sections as rows of area, shear areas 2 and 3, J, I2 and I3."""
    outer, given = sections[:, 0] / 2, sections[:, 2]
    inner = outer - sections[:, 1]
    area, inertia = np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)
    computed = 4 / 3 * (outer**3 - inner**3) / ((outer**2 + inner**2) * (outer - inner))
    shear_area = area / np.where(given > 0, given, computed)
    return np.column_stack([area, shear_area, shear_area, 2 * inertia, inertia, inertia])


def flexibility_factors(group: PipeGroup, nodes: Nodes) -> Floats:
    """k = 1.65/h of each bend, lessened by pressure, and at least 1. It has no meaning for a tangent."""
    diameter, wall = group.sections[group.section, :2].T
    modulus = _material_at(group, nodes.temperature[group.nodes].mean(axis=1))[:, 0]
    r, bend_radius = (diameter - wall) / 2, np.where(group.bend_radius > 0, group.bend_radius, 1.0)
    h = wall * bend_radius / r**2
    stiffening = 1 + 6 * group.pressure / modulus * (r / wall) ** (7 / 3) * (bend_radius / r) ** (1 / 3)
    return np.maximum(1.0, 1.65 / h / stiffening)


def stresses(group: PipeGroup, end_forces: Floats) -> Floats:
    """Rows of the resultant moment M and the nominal stress M/Z, at I and then at J."""
    section_modulus = (beam_sections(group.sections)[:, 4] / (group.sections[:, 0] / 2))[group.section]
    moment = np.linalg.norm(end_forces.reshape(-1, 2, 6)[:, :, 3:], axis=2)
    return np.stack([moment, moment / section_modulus[:, None]], axis=2).reshape(-1, 4)


def _material_at(group: PipeGroup, temperature: Floats) -> Floats:
    """Rows of E, Poisson's ratio and thermal coefficient, linear in temperature."""
    values = np.empty((len(temperature), 3))
    for number, table in enumerate(group.materials):
        own = group.material == number
        values[own] = np.column_stack([np.interp(temperature[own], table[:, 0], y) for y in table[:, 1:].T])
    return values


def _chord_axes(group: PipeGroup, start: Floats, end: Floats) -> Floats:
    along = unit(end - start)
    runs_along_y = np.hypot(along[:, :1], along[:, 2:]) < 1e-6
    toward = np.where(runs_along_y, [0.0, 0.0, 1.0], [0.0, 1.0, 0.0])
    toward = np.where(group.axis_2.any(axis=1, keepdims=True), group.axis_2, toward)
    return axes_from(along, np.where(group.bend_radius[:, None] > 0, group.bend_centre - start, toward))
