"""What bricks and solids share: the matrices of an isoparametric hexahedron."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from gemini_rsa.elements.solids.elasticity import Elasticity, principal_stresses, strain_matrix
from gemini_rsa.elements.solids.face_loads import FaceLoad, face_forces
from gemini_rsa.elements.solids.interpolation import (
    CORNERS,
    FACE_CENTRES,
    PLACES,
    ShapeFunctions,
    cofactors,
    determinants,
    first_places,
    gauss,
    jacobians,
)
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.shapes import HEXAHEDRON
from gemini_rsa.model.structure import CENTRE, NONE, ElementGroup, ElementMatrices, Nodes, ResultPoints

# Where stresses may be asked for. Corners and edges have the numbers of their places on the element's card.
STRESS_POINTS = (
    CENTRE,
    *(f"corner{number}" for number in range(1, 9)),
    *(f"edge{number}" for number in range(9, 21)),
    *(f"face{number}" for number in range(1, 7)),
)
_BATCH_VALUES = 2**19  # in the strain matrices of a batch, so that the working memory stays small


class Batch(NamedTuple):
    """Some elements that are alike in all but their coordinates, materials and loads."""

    rows: Ints
    interpolation: ShapeFunctions
    orders: Ints  # (3,): of integration
    stress_points: Floats  # (points, 3): in r, s and t
    nodes: Ints  # (n, nodes): those that have a shape function


class Densities(NamedTuple):
    weight: Floats
    mass: Floats


@dataclass(frozen=True, eq=False)
class HexahedronGroup(ElementGroup):
    """`nodes` has a column for each of the first 8 places, or for all 21, with NONE where one is empty."""

    natural: ClassVar[Floats]  # (21, 3): r, s and t of the places
    face_corners: ClassVar[Ints]  # (6, 4): the places round each face
    has_incompatible_modes: ClassVar[bool]
    shape = HEXAHEDRON
    dofs_per_node = 3

    material: Ints
    stress_free_temperature: Floats
    load_set: Ints  # (n, 4): in cases A to D, or NONE
    load_sets: tuple[FaceLoad, ...]

    def elasticity(self, nodes: Nodes) -> Elasticity:
        """Of each element's material."""
        raise NotImplementedError

    def densities(self) -> Densities:
        """Of each element's material."""
        raise NotImplementedError

    def asked_orders(self) -> Ints:
        """(n, 3): the orders of integration on the cards, in r, s and t."""
        raise NotImplementedError

    def asked_points(self) -> Bools:
        """(n, STRESS_POINTS): where the cards ask for stresses."""
        raise NotImplementedError

    def mass_shares(self, N: Floats, volume: Floats) -> Floats:
        """(n, nodes): numbers in proportion to the nodes' masses, from N and the volume at each Gauss point."""
        raise NotImplementedError

    @property
    def joined_nodes(self) -> Ints:
        """Those in the places that any element fills."""
        joined = self.nodes[:, self._filled_places()]
        return np.where(joined == NONE, joined[:, :1], joined)

    def result_points(self) -> ResultPoints:
        element, point = np.nonzero(self._reported_points())
        return ResultPoints(element, np.array(STRESS_POINTS)[point])

    def derive(self, results: Floats) -> Floats:
        """The principal stresses, and von Mises's."""
        return principal_stresses(results)

    def volumes(self, nodes: Nodes) -> Floats:
        """(n,): ∫ det J, which is negative for an element that is inside out."""
        volumes = np.empty(len(self))
        for batch in self.batches():
            rule = gauss(*batch.orders)
            jacobian = jacobians(batch.interpolation, nodes.xyz[batch.nodes], rule.points)
            volumes[batch.rows] = determinants(jacobian) @ rule.weights
        return volumes

    def orders_used(self) -> Ints:
        """(n, 3): those that are asked for, or higher ones."""
        orders = np.empty((len(self), 3), np.int64)
        for batch in self.batches():
            orders[batch.rows] = batch.orders
        return orders

    def mean_temperature(self, nodes: Nodes) -> Floats:
        """(n,): of each element's corner nodes, counting a repeated one once."""
        corners = self.nodes[:, CORNERS]
        return np.average(nodes.temperature[corners], axis=1, weights=first_places(corners) == np.arange(8))

    def batches(self) -> Iterator[Batch]:
        """Every element, in batches. An order of integration that would leave spurious modes is raised."""
        first, asked, reported = first_places(self.nodes), self.asked_orders(), self._reported_points()
        traits = np.hstack([first, asked, reported], dtype=np.int8)
        as_bytes = traits.view(f"V{traits.shape[1]}").ravel()  # far quicker to sort than rows are
        _, examples, likeness = np.unique(as_bytes, return_index=True, return_inverse=True)
        for number, example in enumerate(examples):
            filled = np.pad(first[example], (0, PLACES - first.shape[1]), constant_values=NONE)
            interpolation = ShapeFunctions(self.natural, filled)
            orders = np.maximum(asked[example], interpolation.full_orders)
            points = np.vstack([interpolation.centre, self.natural[:-1], FACE_CENTRES])[reported[example]]
            alike = np.flatnonzero(likeness == number)
            values = len(alike) * orders.prod() * 6 * 3 * len(interpolation.places)
            for rows in np.array_split(alike, 1 + values // _BATCH_VALUES):
                own = self.nodes[rows][:, interpolation.places]
                yield Batch(rows, interpolation, orders, interpolation.inside(points), own)

    def matrices(self, nodes: Nodes) -> ElementMatrices:
        """Those of each batch, put in the places of its nodes."""
        filled, points = self._filled_places(), self._reported_points().sum(axis=1)
        size, centre_row = 3 * len(filled), np.cumsum(points) - points
        whole = ElementMatrices(
            stiffness=np.zeros((len(self), size, size)),
            mass=np.zeros((len(self), len(filled))),
            loads=np.zeros((len(self), size, 4)),
            recovery=np.zeros((points.sum(), 6, size)),
            initial=np.zeros((points.sum(), 6, 4)),
        )
        elasticity, densities = self.elasticity(nodes), self.densities()
        for batch in self.batches():
            part, rows = self._matrices_of(batch, nodes, elasticity, densities), batch.rows
            columns = np.searchsorted(filled, batch.interpolation.places)
            dofs = (3 * columns[:, None] + np.arange(3)).ravel()
            results = (centre_row[rows, None] + np.arange(len(batch.stress_points))).ravel()
            whole.stiffness[np.ix_(rows, dofs, dofs)] = part.stiffness
            whole.mass[np.ix_(rows, columns)] = part.mass
            whole.loads[np.ix_(rows, dofs)] = part.loads
            whole.recovery[np.ix_(results, np.arange(6), dofs)] = part.recovery
            whole.initial[results] = part.initial
        return whole

    def _matrices_of(
        self, batch: Batch, nodes: Nodes, elasticity: Elasticity, densities: Densities
    ) -> ElementMatrices:
        """K = ∫ Bᵀ D B dV. Heat loads the nodes with ∫ Bᵀ D α ΔT dV, and the stress is D (B u − α ΔT)."""
        rows, interpolation, rule = batch.rows, batch.interpolation, gauss(*batch.orders)
        count, xyz, dofs = len(rows), nodes.xyz[batch.nodes], 3 * batch.nodes.shape[1]
        D, thermal_stress = elasticity.D[rows, None], elasticity.thermal_stress[rows, None]
        heating = nodes.temperature[batch.nodes] - self.stress_free_temperature[rows, None]
        N = interpolation.values(rule.points)

        # The stresses come from the displacements, and in a last column from the heat.
        def strains_and_stresses(points: Floats) -> tuple[Floats, Floats, Floats]:
            gradients, determinant = self._gradients(interpolation, xyz, points)
            B = strain_matrix(gradients)
            held = -thermal_stress * (heating @ interpolation.values(points).T)[..., None]
            return B, np.concatenate([D @ B, held[..., None]], axis=3), determinant

        B, stresses, determinant = strains_and_stresses(rule.points)
        volume = determinant * rule.weights
        weighted = (volume[..., None, None] * B).reshape(count, -1, B.shape[3])
        forces = weighted.mT @ stresses.reshape(count, -1, stresses.shape[3])
        _, reported, _ = strains_and_stresses(batch.stress_points)

        # Static condensation: the incompatible modes take the amplitudes that leave no force on them.
        nodal, modes, kept = slice(0, dofs), slice(dofs, B.shape[3]), np.r_[:dofs, -1]
        amplitudes = -np.linalg.solve(forces[:, modes, modes], forces[:, modes, kept])
        forces = forces[:, nodal, kept] + forces[:, nodal, modes] @ amplitudes
        reported = reported[..., kept] + reported[..., modes] @ amplitudes[:, None]
        stiffness, held_force = np.split(forces, [dofs], axis=2)
        recovery, held_stress = np.split(reported.reshape(-1, 6, dofs + 1), [dofs], axis=2)

        weight = (densities.weight[rows, None] * (volume @ N))[..., None, None] * self.gravity
        applied = weight + self._face_forces(batch, xyz) * self.factor("pressure")
        shares, mass = self.mass_shares(N, volume), densities.mass[rows] * volume.sum(axis=1)
        return ElementMatrices(
            stiffness=(stiffness + stiffness.mT) / 2,
            mass=shares * (mass / shares.sum(axis=1))[:, None],
            loads=applied.reshape(count, dofs, 4) - held_force * self.factor("thermal"),
            recovery=recovery,
            initial=held_stress * self.factor("thermal"),
        )

    def _gradients(self, interpolation: ShapeFunctions, xyz: Floats, points: Floats) -> tuple[Floats, Floats]:
        """(n, points, 3, functions): J⁻¹ times the derivatives of N, and of any incompatible modes; and det J.

        Wilson's modes are 1 − r², 1 − s² and 1 − t². By Taylor's correction they take (det J₀/det J) J₀⁻¹ from the
        centre, so that a constant stress does no work on them. In a collapsed shape they would depend on its numbering.
        """
        jacobian = jacobians(interpolation, xyz, points)
        determinant = determinants(jacobian)
        gradients = cofactors(jacobian).mT @ interpolation.derivatives(points)
        if self.has_incompatible_modes and not interpolation.is_collapsed:
            at_centre = cofactors(jacobians(interpolation, xyz, np.zeros((1, 3)))).mT
            gradients = np.concatenate([gradients, at_centre * (-2 * points[:, None, :])], axis=3)
        return gradients / determinant[..., None, None], determinant

    def _face_forces(self, batch: Batch, xyz: Floats) -> Floats:
        """(n, nodes, 3, 4): from each element's load sets in cases A to D."""
        forces, chosen = np.zeros((*xyz.shape, 4)), self.load_set[batch.rows]
        for number in np.unique(chosen[chosen != NONE]):
            load, (element, case) = self.load_sets[number], np.nonzero(chosen == number)
            corners = self.natural[self.face_corners[load.face]]
            forces[element, :, :, case] = face_forces(load, batch.interpolation, xyz[element], corners)
        return forces

    def _filled_places(self) -> Ints:
        return np.flatnonzero((self.nodes != NONE).any(axis=0))

    def _reported_points(self) -> Bools:
        return self.asked_points() | (np.array(STRESS_POINTS) == CENTRE)
