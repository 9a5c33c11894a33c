"""Stress and strain in three dimensions, in the order xx, yy, zz, xy, yz, zx. Shear strains are engineers' ones."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.tables import Dimension, TableType, columns_of

_COMPONENTS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
_FIRST, _SECOND = np.array(_COMPONENTS).T


class Orthotropic(NamedTuple):
    """In the material's axes. νij is the contraction along j over the extension along i, under stress along i."""

    e1: Floats
    e2: Floats
    e3: Floats
    nu12: Floats
    nu13: Floats
    nu23: Floats
    g12: Floats
    g13: Floats
    g23: Floats
    alpha1: Floats
    alpha2: Floats
    alpha3: Floats

    def compliance(self) -> Floats:
        """(n, 6, 6): the strains under a unit of each stress."""
        moduli = np.column_stack([self.e1, self.e2, self.e3, self.g12, self.g23, self.g13])
        compliance = np.eye(6) / moduli[:, None]
        for i, j, poisson in ((0, 1, self.nu12), (0, 2, self.nu13), (1, 2, self.nu23)):
            compliance[:, i, j] = compliance[:, j, i] = -poisson / moduli[:, i]
        return compliance

    def expansion(self) -> Floats:
        """(n, 6): the free strains for each degree."""
        return np.pad(np.column_stack([self.alpha1, self.alpha2, self.alpha3]), ((0, 0), (0, 3)))

    def least_compliance(self) -> Floats:
        """(n,): the least eigenvalue of the compliance, scaled to a unit diagonal. If isotropic, it is 1 − 2ν.

        It is above 0 if the material is positive definite, and near 0 if it is nearly incompressible.
        """
        compliance = self.compliance()
        scale = np.sqrt(np.einsum("nii->ni", compliance))
        return np.linalg.eigvalsh(compliance / scale[:, :, None] / scale[:, None, :]).min(axis=1)


def isotropic(modulus: Floats, poisson: Floats, expansion: Floats) -> Orthotropic:
    """The same along every axis, with G = E/2(1 + ν)."""
    shear_modulus = modulus / (2 * (1 + poisson))
    return Orthotropic(*np.repeat([modulus, poisson, shear_modulus, expansion], 3, axis=0))


class Elasticity(NamedTuple):
    """Of each element, in global axes: the stress is D ε − `thermal_stress` ΔT."""

    D: Floats  # (n, 6, 6)
    thermal_stress: Floats  # (n, 6): D α


def elasticity_of(material: Orthotropic, axes: Floats | None = None) -> Elasticity:
    """With R the rotation of strains to the material's `axes`, which are rows, D = Rᵀ C⁻¹ R."""
    D = np.linalg.inv(material.compliance()).astype(np.float64, copy=False)
    thermal_stress = D @ material.expansion()[:, :, None]
    if axes is not None:
        R = _strain_rotation(axes)
        D, thermal_stress = R.mT @ D @ R, R.mT @ thermal_stress
    return Elasticity(D, thermal_stress[:, :, 0])


def _strain_rotation(axes: Floats) -> Floats:
    """(n, 6, 6): ε'ij = aik ajl εkl, with the shear strains doubled."""
    i, j, k, m = _FIRST[:, None], _SECOND[:, None], _FIRST, _SECOND
    return (axes[:, i, k] * axes[:, j, m] + axes[:, i, m] * axes[:, j, k]) / np.where(i == j, 2, 1)


def strain_matrix(gradients: Floats) -> Floats:
    """B, (..., 6, 3 × functions), from the gradients (..., 3, functions): γij = ∂ui/∂xj + ∂uj/∂xi."""
    *leading, _, functions = gradients.shape
    B = np.zeros((*leading, 6, functions, 3))
    for row, (i, j) in enumerate(_COMPONENTS):
        B[..., row, :, i] = gradients[..., j, :]
        B[..., row, :, j] = gradients[..., i, :]
    return B.reshape(*leading, 6, 3 * functions)


def stress_table(kind: str) -> TableType:
    """The six stresses at each result point."""
    normal = columns_of("sxx syy szz", Dimension.STRESS, "Solid normal stress")
    shear = columns_of("sxy syz szx", Dimension.STRESS, "Solid shear stress")
    note = "In global axes. Tension is positive."
    return TableType(kind, f"{kind} stresses", kind, normal + shear, note, has_points=True)


def principal_table(kind: str) -> TableType:
    """What `principal_stresses` gives."""
    principal = columns_of("s1 s2 s3", Dimension.STRESS, "Solid principal stress")
    columns = principal + columns_of("von_mises", Dimension.STRESS, "Solid von Mises stress")
    title, note = f"{kind} principal stresses", "From the greatest tension to the greatest compression."
    return TableType(f"{kind}_principal", title, kind, columns, note, has_points=True, static_only=True)


def principal_stresses(stresses: Floats) -> Floats:
    """σ1 ≥ σ2 ≥ σ3, and von Mises's √(½ ((σ1 − σ2)² + (σ2 − σ3)² + (σ3 − σ1)²)), for each row of stresses."""
    tensor = np.empty((len(stresses), 3, 3))
    tensor[:, _FIRST, _SECOND] = tensor[:, _SECOND, _FIRST] = stresses
    principal = np.linalg.eigvalsh(tensor)[:, ::-1]
    differences = principal - np.roll(principal, 1, axis=1)
    return np.column_stack([principal, np.sqrt((differences**2).sum(axis=1) / 2)])
