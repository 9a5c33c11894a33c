"""Type 1: the pin-ended bar. Its results are force and stress, with tension positive."""

import numpy as np

from gemini_rsa.elements.members import Members
from gemini_rsa.model.arrays import unit
from gemini_rsa.model.structure import Nodes, TrussGroup


def members(group: TrussGroup, nodes: Nodes) -> Members:
    start, end = nodes.xyz[group.nodes.T]
    length, along = np.linalg.norm(end - start, axis=1), unit(end - start)
    modulus, expansion, density, area, weight_density = group.materials[group.material].T
    stretch = np.hstack([-along, 0 * along, along, 0 * along])

    heating = nodes.temperature[group.nodes].mean(axis=1) - group.stress_free_temperature
    stress = (modulus / length)[:, None] * stretch
    held_stress = -np.outer(modulus * expansion * heating, group.factors[3])
    recovery = np.stack([area[:, None] * stress, stress], axis=1)
    initial = np.stack([area[:, None] * held_stress, held_stress], axis=1)

    on_translations = np.tile(np.vstack([group.factors[:3], np.zeros((3, 4))]), (2, 1))
    weight = (weight_density * area * length / 2)[:, None, None] * on_translations
    loads = weight - stretch[:, :, None] * initial[:, :1]
    stiffness = stretch[:, :, None] * recovery[:, :1]
    return Members(group.nodes, recovery, initial, stiffness, loads, density * area * length)
