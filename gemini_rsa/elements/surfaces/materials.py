"""The orthotropic material of types 3 and 4. Its axes n and s are in the element's plane, and t is normal to it."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats


class PlaneMaterial(NamedTuple):
    """What does not depend on temperature."""

    weight_density: Floats
    density: Floats
    angle: Floats  # β in degrees, from axis 1 to n


class PlaneOrthotropic(NamedTuple):
    """The constants at one temperature. νns is the contraction along s over the stretch along n, under σn alone."""

    temperature: Floats
    e_n: Floats
    e_s: Floats
    e_t: Floats
    nu_ns: Floats
    nu_nt: Floats
    nu_st: Floats
    g_ns: Floats
    alpha_n: Floats
    alpha_s: Floats
    alpha_t: Floats

    def compliance(self, is_plane_stress: bool) -> Floats:
        """The strains nn, ss and ns from those stresses; and tt too, unless its stress is zero."""
        size = 3 if is_plane_stress else 4
        compliance = np.zeros((len(self.e_n), size, size))
        compliance[:, 0, 0], compliance[:, 1, 1] = 1 / self.e_n, 1 / self.e_s
        compliance[:, 0, 1] = compliance[:, 1, 0] = -self.nu_ns / self.e_n
        compliance[:, 2, 2] = 1 / self.g_ns
        if not is_plane_stress:
            compliance[:, 3, 3] = 1 / self.e_t
            compliance[:, 0, 3] = compliance[:, 3, 0] = -self.nu_nt / self.e_n
            compliance[:, 1, 3] = compliance[:, 3, 1] = -self.nu_st / self.e_s
        return compliance

    def elasticity(self, angle: Floats, is_plane_stress: bool) -> Floats:
        """(n, 4, 4): the stresses 11, 22, 12 and 33 from the strains, Tᵀ S⁻¹ T, where n is `angle` from axis 1."""
        compliance = self.compliance(is_plane_stress)
        turn = _strain_rotation(angle)[:, : compliance.shape[1]]
        return turn.mT @ np.linalg.inv(compliance) @ turn

    def expansion(self, angle: Floats) -> Floats:
        """(n, 4): the strains 11, 22, 12 and 33 of one degree."""
        own = np.column_stack([self.alpha_n, self.alpha_s, np.zeros_like(angle), self.alpha_t])
        return (_strain_rotation(-angle) @ own[..., None])[..., 0]


def _strain_rotation(degrees: Floats) -> Floats:
    """(n, 4, 4): T, which gives the strains in axes turned by this angle."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    zero, one = np.zeros_like(c), np.ones_like(c)
    rows = [
        [c * c, s * s, c * s, zero],
        [s * s, c * c, -c * s, zero],
        [-2 * c * s, 2 * c * s, c * c - s * s, zero],
        [zero, zero, zero, one],
    ]
    return np.moveaxis(np.array(rows), 2, 0)
