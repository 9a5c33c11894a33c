"""Type 5: the isotropic brick of eight nodes, with nine incompatible modes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.solids.elasticity import (
    Elasticity,
    elasticity_of,
    isotropic,
    principal_table,
    stress_table,
)
from gemini_rsa.elements.solids.hexahedra import STRESS_POINTS, Densities, HexahedronGroup
from gemini_rsa.elements.solids.interpolation import natural_places
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.structure import GRAVITY, NONE, Nodes

_CORNERS = [(r, s, t) for t in (-1, 1) for r, s in ((1, -1), (1, 1), (-1, 1), (-1, -1))]
_FACES = ((1, 2, 6, 5), (4, 3, 7, 8), (3, 7, 6, 2), (4, 8, 5, 1), (8, 5, 6, 7), (4, 1, 2, 3))


class BrickMaterial(NamedTuple):
    modulus: Floats
    poisson: Floats
    weight_density: Floats
    expansion: Floats


@dataclass(frozen=True, eq=False)
class BrickGroup(HexahedronGroup):
    """Nodes 1-4 go round a face, counter-clockwise seen from the side of 5-8."""

    results = stress_table("brick")
    derived_results = principal_table("brick")
    load_kinds = ("pressure", "thermal", *GRAVITY)
    natural = natural_places(np.array(_CORNERS, float))
    face_corners = np.array(_FACES) - 1
    has_incompatible_modes = True

    order: Ints  # of integration
    stress_faces: Ints  # (n, 2): at whose centres stresses are given too, or NONE
    materials: Floats  # rows of BrickMaterial
    g: float  # mass is weight over this

    def elasticity(self, nodes: Nodes) -> Elasticity:
        own = BrickMaterial(*self.materials.T)
        of_materials = elasticity_of(isotropic(own.modulus, own.poisson, own.expansion))
        return Elasticity(*(values[self.material] for values in of_materials))

    def densities(self) -> Densities:
        weight = BrickMaterial(*self.materials.T).weight_density[self.material]
        return Densities(weight, np.divide(weight, self.g, out=np.zeros(len(self)), where=weight != 0))

    def asked_orders(self) -> Ints:
        return np.repeat(self.order[:, None], 3, axis=1)

    def asked_points(self) -> Bools:
        asked = np.zeros((len(self), len(STRESS_POINTS)), bool)
        element, which = np.nonzero(self.stress_faces != NONE)
        asked[element, STRESS_POINTS.index("face1") + self.stress_faces[element, which]] = True
        return asked

    def mass_shares(self, N: Floats, volume: Floats) -> Floats:
        """∫ N dV, which is positive for every node and keeps the centre of mass."""
        return volume @ N
