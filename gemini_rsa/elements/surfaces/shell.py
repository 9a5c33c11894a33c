"""Type 6: the thin shell, a flat membrane and a Kirchhoff plate in one. It does not resist a turn about its normal."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.surfaces.bending import bending
from gemini_rsa.elements.surfaces.continuum import at_points, principal_stresses
from gemini_rsa.elements.surfaces.facets import Facets, axes_of
from gemini_rsa.elements.surfaces.group import NO_LOADS, SurfaceGroup
from gemini_rsa.elements.surfaces.stretching import stretching
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import GRAVITY, ElementMatrices, Nodes
from gemini_rsa.model.tables import Dimension, TableType, columns_of

_STRESSES = TableType(
    "shell",
    "shell stresses",
    "shell",
    columns_of("sxx syy", Dimension.STRESS, "In-plane normal stress")
    + columns_of("sxy", Dimension.STRESS, "In-plane shear stress")
    + columns_of("mxx myy", Dimension.MOMENT_PER_LENGTH, "Plate bending moment")
    + columns_of("mxy", Dimension.MOMENT_PER_LENGTH, "Plate twisting moment"),
    "In element axes: mid-surface stresses, and moments per length. A positive moment stretches the +z face.",
    has_points=True,
)
_PRINCIPAL = TableType(
    "shell_principal",
    "shell principal stresses",
    "shell",
    columns_of("smax_top smin_top", Dimension.STRESS, "Principal stress")
    + columns_of("mises_top", Dimension.STRESS, "Von Mises stress")
    + columns_of("smax_bot smin_bot", Dimension.STRESS, "Principal stress")
    + columns_of("mises_bot", Dimension.STRESS, "Von Mises stress"),
    "The greatest, least and von Mises stress on the top (+z) face and on the bottom face.",
    has_points=True,
    static_only=True,
)


class ShellMaterial(NamedTuple):
    """In the element's axes. The c are the upper triangle of the plane stress matrix, where s is the shear."""

    density: Floats  # of mass
    alpha_x: Floats
    alpha_y: Floats
    alpha_xy: Floats
    cxx: Floats
    cxy: Floats
    cxs: Floats
    cyy: Floats
    cys: Floats
    gxy: Floats

    @property
    def elasticity(self) -> Floats:
        """(n, 3, 3): the stresses xx, yy and xy from the strains."""
        rows = [self.cxx, self.cxy, self.cxs], [self.cxy, self.cyy, self.cys], [self.cxs, self.cys, self.gxy]
        return np.moveaxis(np.array(rows), 2, 0)

    @property
    def expansion(self) -> Floats:
        """(n, 3): the strains of one degree."""
        return np.column_stack([self.alpha_x, self.alpha_y, self.alpha_xy])


@dataclass(frozen=True, eq=False)
class ShellGroup(SurfaceGroup):
    """After the corners comes node O, or NONE, which plays no part. A gravity factor multiplies mass."""

    results = _STRESSES
    derived_results = _PRINCIPAL
    dofs_per_node = 6
    load_kinds = ("pressure", "thermal", *GRAVITY)

    pressure: Floats  # along +z
    heating: Floats  # the mean change of temperature
    temperature_gradient: Floats  # along +z, per length
    materials: Floats  # rows of ShellMaterial

    @property
    def density(self) -> Floats:
        return self._material().density

    @property
    def rigidity(self) -> Floats:
        """Each element's bending stiffness per length about y, D = Cxx t³/12."""
        return self._material().cxx * self.thickness**3 / 12

    def derive(self, results: Floats) -> Floats:
        """The principal and von Mises stresses of S + 6 M/t², and then of S − 6 M/t²."""
        stress, moment = np.hsplit(results, 2)
        from_bending = 6 * moment / self.thickness[:, None] ** 2
        return np.hstack([principal_stresses(*(stress + side * from_bending).T) for side in (1, -1)])

    def _material(self, rows: slice = slice(None)) -> ShellMaterial:
        return ShellMaterial(*self.materials[self.material[rows]].T)

    def _axes(self, corners: Floats) -> Floats:
        """x runs from the middle of L-I to the middle of J-K, and in a triangle from I to J."""
        i, j, k, m = corners.swapaxes(0, 1)
        return axes_of(corners, (j - i) + (k - m))

    def _matrices(self, nodes: Nodes, rows: slice) -> ElementMatrices:
        facets, material, thickness = self.facets(nodes, rows), self._material(rows), self.thickness[rows]
        volumes, elasticity = self._gauss_volumes(facets, rows), material.elasticity
        thermal = self.factor("thermal")
        free_strain = free_curvature = None
        if thermal.any():
            free_strain = (material.expansion * self.heating[rows, None])[:, None]
            free_curvature = (material.expansion * self.temperature_gradient[rows, None])[:, None]
        membrane = stretching(facets, elasticity, volumes, free_strain)
        plate = bending(facets, elasticity * (thickness**3 / 12)[:, None, None], free_curvature)

        parts = (membrane, _to_membrane(facets)), (plate, _to_plate(facets))
        centre = facets.centre[:, None]
        stiffness = np.add(*(change.mT @ (part.stiffness @ change) for part, change in parts))
        recovery = np.hstack([at_points(centre, part.stress)[:, 0] @ change for part, change in parts])
        mass = material.density[:, None] * facets.shares(volumes)
        if not self.factors.any():
            return ElementMatrices(stiffness, mass, NO_LOADS, recovery, NO_LOADS)

        loads = np.add(*(change.mT @ part.load[..., None] for part, change in parts)) * thermal
        push = (self.pressure[rows, None] * facets.shares(facets.areas))[..., None] * facets.axes[:, None, 2]
        forces = mass[..., None, None] * self.gravity + push[..., None] * self.factor("pressure")
        loads += np.concatenate([forces, np.zeros_like(forces)], axis=2).reshape(loads.shape)
        held = np.hstack([at_points(centre, part.held_stress)[:, 0] for part, _ in parts])
        return ElementMatrices(stiffness, mass, loads, recovery, held[..., None] * thermal)


def _to_membrane(facets: Facets) -> Floats:
    """(n, 8, 24): u and v of each corner, from the nodes' freedoms."""
    per_translation = facets.in_plane()
    return np.concatenate([per_translation, np.zeros_like(per_translation)], axis=3).reshape(-1, 8, 24)


def _to_plate(facets: Facets) -> Floats:
    """(n, 12, 24): w, βx = θy and βy = −θx of each corner, from the nodes' freedoms."""
    x, y, z = facets.axes.swapaxes(0, 1)
    none = np.zeros_like(z)
    at_a_node = np.stack([np.hstack([z, none]), np.hstack([none, y]), np.hstack([none, -x])], axis=1)
    return (facets.merging[:, :, None, :, None] * at_a_node[:, None, :, None, :]).reshape(-1, 12, 24)
