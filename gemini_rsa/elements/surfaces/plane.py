"""Type 3, the membrane, and type 4, the plane stress, plane strain or axisymmetric element."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from gemini_rsa.elements.surfaces.continuum import at_points, principal_stresses
from gemini_rsa.elements.surfaces.facets import GAUSS, Facets, axes_of, bilinear, from_gauss
from gemini_rsa.elements.surfaces.group import NO_LOADS, SurfaceGroup
from gemini_rsa.elements.surfaces.materials import PlaneMaterial, PlaneOrthotropic
from gemini_rsa.elements.surfaces.stretching import stretching
from gemini_rsa.model.arrays import AXES, Bools, Floats, Ints
from gemini_rsa.model.structure import CENTRE, GRAVITY, ElementMatrices, Nodes, ResultPoints
from gemini_rsa.model.tables import Dimension, TableType, columns_of

_SIDES = {
    "li": (-1.0, 0.0),
    "jk": (1.0, 0.0),
    "ij": (0.0, -1.0),
    "kl": (0.0, 1.0),
}  # r and s of their middles
_AS_COLUMNS = [0, 1, 3, 2]  # the stresses are computed in the order 11, 22, 12, 33
_RADIAL = AXES.index("Y")


class Idealisation(Enum):
    AXISYMMETRIC = "axisymmetric"
    PLANE_STRAIN = "plane strain"
    PLANE_STRESS = "plane stress"


def _stresses(name: str, noun: str, note: str) -> TableType:
    columns = (
        columns_of("s11 s22", Dimension.STRESS, "In-plane normal stress")
        + columns_of("s33", Dimension.STRESS, "Out-of-plane or hoop stress" if name == "plane" else "")
        + columns_of("s12", Dimension.STRESS, "In-plane shear stress")
    )
    return TableType(name, f"{name} stresses", noun, columns, note, has_points=True)


def _principal(of: TableType) -> TableType:
    columns = columns_of("smax smin", Dimension.STRESS, "Principal stress")
    columns += columns_of("mises", Dimension.STRESS, "Von Mises stress")
    note = "The greatest and least stress in the plane, and the von Mises stress, which counts s33."
    title = f"{of.name} principal stresses"
    return TableType(f"{of.name}_principal", title, of.noun, columns, note, has_points=True, static_only=True)


@dataclass(frozen=True, eq=False)
class InPlaneGroup(SurfaceGroup):
    """Elements that resist strain in their plane alone. A gravity factor multiplies weight."""

    dofs_per_node = 3
    load_kinds = ("thermal", "pressure", *GRAVITY)

    stress_free_temperature: Floats
    pressure: Floats  # on side I-J, inward
    sides: Ints  # how many of the sides L-I, J-K, I-J and K-L, in that order, have a row of results
    materials: Floats  # rows of PlaneMaterial
    constants: tuple[Floats, ...]  # for each material, rows of PlaneOrthotropic by rising temperature
    incompatible_modes: bool = True
    idealisation: Idealisation = Idealisation.PLANE_STRESS

    @property
    def is_axisymmetric(self) -> bool:
        return self.idealisation == Idealisation.AXISYMMETRIC

    @property
    def density(self) -> Floats:
        return PlaneMaterial(*self.materials[self.material].T).density

    def result_points(self) -> ResultPoints:
        element, point = np.nonzero(self._has_point(slice(None)))
        return ResultPoints(element, np.array([CENTRE, *_SIDES])[point])

    def derive(self, results: Floats) -> Floats:
        """The principal stresses in the plane, and von Mises's."""
        return principal_stresses(**dict(zip(self.results.names, results.T, strict=True)))

    def temperatures(self, nodes: Nodes, rows: slice = slice(None)) -> Floats:
        """The mean over each element's corners, at which its constants are taken."""
        joined = self.joined_nodes[rows]
        is_own = np.diff(joined, axis=1, prepend=-1) != 0
        return np.average(nodes.temperature[joined], axis=1, weights=is_own)

    def _has_point(self, rows: slice) -> Bools:
        """(n, 5): the centre, and each side. A triangle has no side K-L."""
        *_, k, m = self.joined_nodes[rows].T
        return np.arange(1 + len(_SIDES)) <= np.minimum(self.sides[rows], np.where(k == m, 3, 4))[:, None]

    def _constants(self, temperature: Floats, rows: slice) -> PlaneOrthotropic:
        """Each element's, which are linear in temperature between the rows of its material."""
        constants = np.empty((len(PlaneOrthotropic._fields), len(temperature)))
        for material in np.unique(self.material[rows]):
            own, table = self.material[rows] == material, PlaneOrthotropic(*self.constants[material].T)
            constants[:, own] = [np.interp(temperature[own], table.temperature, values) for values in table]
        return PlaneOrthotropic(*constants)

    def _widths(self, facets: Facets, rows: slice) -> Floats:
        """(n, 4): the extent out of the plane at each corner: the thickness, or the arc of one radian."""
        if self.is_axisymmetric:
            return facets.corners[..., _RADIAL]
        return np.repeat(self.thickness[rows, None], 4, axis=1)

    def _gauss_volumes(self, facets: Facets, rows: slice) -> Floats:
        return facets.areas * (self._widths(facets, rows) @ bilinear(GAUSS).T)

    def _matrices(self, nodes: Nodes, rows: slice) -> ElementMatrices:
        facets, material = self.facets(nodes, rows), PlaneMaterial(*self.materials[self.material[rows]].T)
        volumes, temperature = self._gauss_volumes(facets, rows), self.temperatures(nodes, rows)
        constants, thermal = self._constants(temperature, rows), self.factor("thermal")
        free_strain = None
        if thermal.any():
            # A triangle's strain is even, so only its mean temperature can be matched.
            at_gauss = nodes.temperature[self.joined_nodes[rows]] @ bilinear(GAUSS).T
            at_gauss[facets.is_triangle] = temperature[facets.is_triangle, None]
            heating = at_gauss - self.stress_free_temperature[rows, None]
            free_strain = heating[..., None] * constants.expansion(material.angle)[:, None]
        local = stretching(
            facets,
            constants.elasticity(material.angle, self.idealisation == Idealisation.PLANE_STRESS),
            volumes,
            free_strain,
            incompatible=self.incompatible_modes,
            radii=volumes / facets.areas if self.is_axisymmetric else None,
        )

        change, shares = facets.in_plane().reshape(-1, 8, 12), facets.shares(volumes)
        to_sides = np.broadcast_to(from_gauss(np.array([*_SIDES.values()])), (len(facets), len(_SIDES), 4))
        to_points, wanted = np.hstack([facets.centre[:, None], to_sides]), self._has_point(rows)
        stiffness, mass = change.mT @ (local.stiffness @ change), material.density[:, None] * shares
        recovery = at_points(to_points, local.stress)[wanted][:, _AS_COLUMNS] @ change[np.nonzero(wanted)[0]]
        if not self.factors.any():
            return ElementMatrices(stiffness, mass, NO_LOADS, recovery, NO_LOADS)

        forces = (material.weight_density[:, None] * shares)[..., None, None] * self.gravity
        forces += self._side_forces(facets, rows)[..., None] * self.factor("pressure")
        loads = forces.reshape(-1, 12, 4) + change.mT @ local.load[..., None] * thermal
        held = at_points(to_points, local.held_stress)[wanted][:, _AS_COLUMNS]
        return ElementMatrices(stiffness, mass, loads, recovery, held[..., None] * thermal)

    def _side_forces(self, facets: Facets, rows: slice) -> Floats:
        """(n, 4, 3): the pressure on side I-J gives node I the force p L (2 bᵢ + bⱼ)/6, where b is the width."""
        i, j, *_ = facets.corners.swapaxes(0, 1)
        inward = self.pressure[rows, None] * np.cross(facets.axes[:, 2], j - i)
        shares = self._widths(facets, rows) @ np.pad([[2, 1], [1, 2]], (0, 2)) / 6
        return shares[..., None] * inward[:, None]


@dataclass(frozen=True, eq=False)
class MembraneGroup(InPlaneGroup):
    """Plane stress, anywhere in space."""

    results = _stresses("membrane", "membrane", "In element axes: 1 is along side I-J, and 3 is the normal.")
    derived_results = _principal(results)

    def _axes(self, corners: Floats) -> Floats:
        i, j, *_ = corners.swapaxes(0, 1)
        return axes_of(corners, j - i)


@dataclass(frozen=True, eq=False)
class PlaneGroup(InPlaneGroup):
    """In the Y-Z plane. If it is axisymmetric, Y is the radius, Z is the axis, and all is for one radian."""

    results = _stresses("plane", "element", "Axis 1 is Y and 2 is Z; s33 is the out-of-plane or hoop stress.")
    derived_results = _principal(results)

    def _axes(self, corners: Floats) -> Floats:
        return np.tile(np.roll(np.eye(3), -1, axis=0), (len(corners), 1, 1))
