"""Type 8: the orthotropic solid of 8 to 21 nodes."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.elements.members import axes_from
from gemini_rsa.elements.solids.elasticity import (
    Elasticity,
    Orthotropic,
    elasticity_of,
    principal_table,
    stress_table,
)
from gemini_rsa.elements.solids.hexahedra import STRESS_POINTS, Densities, HexahedronGroup
from gemini_rsa.elements.solids.interpolation import EDGE_ENDS, EDGES, natural_places
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.shapes import HEXAHEDRON, HEXAHEDRON_20, Cells
from gemini_rsa.model.structure import CENTRE, GRAVITY, NONE, Nodes

_CORNERS = [(r, s, t) for t in (1, -1) for r, s in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
_FACES = ((1, 4, 8, 5), (2, 3, 7, 6), (1, 5, 6, 2), (4, 8, 7, 3), (1, 2, 3, 4), (5, 6, 7, 8))
_VTK_ORDER = np.r_[4:8, 0:4, 12:16, 8:12, 16:20]  # the faces at +t and −t change places
# The cards number the points from 1, with the centre after the nodes.
POINTS_ON_CARDS = (*STRESS_POINTS[1:21], CENTRE, *STRESS_POINTS[21:])


@dataclass(frozen=True, eq=False)
class SolidGroup(HexahedronGroup):
    """Nodes 1-4 go round a face, clockwise seen from the side of 5-8. `nodes` has all 21 places."""

    results = stress_table("solid")
    derived_results = principal_table("solid")
    load_kinds = (*GRAVITY, "thermal", "pressure")
    natural = natural_places(np.array(_CORNERS, float))
    face_corners = np.array(_FACES) - 1
    has_incompatible_modes = False

    orders: Ints  # (n, 2): of integration in r and s, and in t
    axis_set: Ints  # or NONE, for the global axes
    point_set: Ints  # or NONE, for the centre alone
    materials: tuple[
        Floats, ...
    ]  # each has rows of a temperature and then Orthotropic, by rising temperature
    material_densities: Floats  # rows of Densities
    axis_sets: Ints  # (sets, 3): nodes i, j and k
    point_sets: Ints  # (sets, 7): places in POINTS_ON_CARDS, or NONE
    material_labels: tuple[str, ...] = ()

    def cells(self) -> list[Cells]:
        """With their edge nodes if they have them all, and else by their corners."""
        start, end = np.moveaxis(self.nodes[:, EDGE_ENDS], 2, 0)
        filled = self.nodes.copy()
        filled[:, EDGES] = np.where(start == end, start, self.nodes[:, EDGES])
        ordered = filled[:, _VTK_ORDER]
        is_full = (ordered != NONE).all(axis=1)
        cells = (
            Cells(HEXAHEDRON, np.flatnonzero(~is_full), ordered[~is_full, : HEXAHEDRON.corners]),
            Cells(HEXAHEDRON_20, np.flatnonzero(is_full), ordered[is_full]),
        )
        return [own for own in cells if len(own.elements)]

    def properties(self, nodes: Nodes) -> Orthotropic:
        """Each element's, at the mean temperature of its corners. They are linear in temperature."""
        temperature = self.mean_temperature(nodes)
        properties = np.empty((len(Orthotropic._fields), len(self)))
        for row, table in enumerate(self.materials):
            own, (tabled_at, *tabled) = self.material == row, table.T
            properties[:, own] = [np.interp(temperature[own], tabled_at, values) for values in tabled]
        return Orthotropic(*properties)

    def elasticity(self, nodes: Nodes) -> Elasticity:
        """Axis 1 of a set runs from i to j, and axis 2 is on the side of k."""
        i, j, k = nodes.xyz[self.axis_sets.T]
        axes, turned = np.tile(np.eye(3), (len(self), 1, 1)), self.axis_set != NONE
        axes[turned] = axes_from(j - i, k - i)[self.axis_set[turned]]
        return elasticity_of(self.properties(nodes), axes)

    def densities(self) -> Densities:
        return Densities(*self.material_densities[self.material].T)

    def asked_orders(self) -> Ints:
        in_r_and_s, in_t = self.orders.T
        return np.column_stack([in_r_and_s, in_r_and_s, in_t])

    def asked_points(self) -> Bools:
        on_cards = np.array([POINTS_ON_CARDS.index(name) for name in STRESS_POINTS])
        asked, has_set = np.zeros((len(self), len(STRESS_POINTS)), bool), self.point_set != NONE
        asked[has_set] = (self.point_sets[:, :, None] == on_cards).any(axis=1)[self.point_set[has_set]]
        return asked

    def mass_shares(self, N: Floats, volume: Floats) -> Floats:
        """∫ N² dV, the diagonal of the consistent mass. ∫ N dV would be negative at the corners."""
        return volume @ N**2
