"""Thin plates: the discrete Kirchhoff quadrilateral and triangle (DKQ and DKT) of Batoz and others.

The freedoms of a corner are w, βx and βy, where a point at height z moves z β in the plane. β is bilinear, plus a
parabola along each side whose size leaves that side with no mean shear strain.
"""

import numpy as np

from gemini_rsa.elements.surfaces.continuum import Integrated, integrate, plane_strains
from gemini_rsa.elements.surfaces.facets import GAUSS, Facets, bilinear, bilinear_slopes
from gemini_rsa.model.arrays import Floats, unit

_START, _END = np.eye(4), np.roll(np.eye(4), 1, axis=1)  # the corners of sides I-J, J-K, K-L and L-I


def bending(facets: Facets, rigidity: Floats, free_curvature: Floats | None) -> Integrated:
    """The curvatures are the strains of β, and the moments M = ∫ σ z dz are `rigidity` times them."""
    count, sides = len(facets), (_END - _START) @ facets.xy
    along, length = unit(sides), np.linalg.norm(sides, axis=2, keepdims=True)

    # ∫ (∂w/∂s + βs) ds = 0 along a side gives its parabola the height −3 (wj − wi)/2L − 3 (βsi + βsj)/4.
    per_w = -1.5 * (_END - _START) / np.where(length > 0, length, np.inf)
    per_beta = -0.75 * (_END + _START)[:, :, None] * along[:, :, None, :]
    heights = np.concatenate([per_w[..., None], per_beta], axis=3)
    parabolas = (along[..., None] * heights.reshape(count, 4, 1, 12)).reshape(count, 8, 12)

    slopes = np.where(facets.is_triangle[:, None, None, None], _triangle_slopes(), _quadrilateral_slopes())
    curvature = plane_strains(facets.to_gradients(slopes)).reshape(count, 12, 8) @ parabolas
    by_corner = curvature.reshape(count, 4, 3, 4, 3)
    by_corner[..., 1:] += plane_strains(facets.gradients).reshape(count, 4, 3, 4, 2)
    return integrate(by_corner.reshape(count, 4, 3, 12), rigidity, facets.areas, free_curvature)


def _quadrilateral_slopes() -> Floats:
    """(4, 2, sides): by r and s at the Gauss points, of (1 − r²)(1 − s)/2 on side I-J, and its like on the others."""
    r, s = GAUSS.T
    by_r = [-r * (1 - s), (1 - s**2) / 2, -r * (1 + s), -(1 - s**2) / 2]
    by_s = [-(1 - r**2) / 2, -s * (1 + r), (1 - r**2) / 2, -s * (1 - r)]
    return np.moveaxis(np.array([by_r, by_s]), 2, 0)


def _triangle_slopes() -> Floats:
    """The same of 4 Lᵢ Lⱼ, where L are the area coordinates of a side's ends."""
    merged = np.eye(3)[[0, 1, 2, 2]]
    start, end = merged @ merged.T, merged @ (_END @ merged).T
    value, slope = bilinear(GAUSS)[:, None], bilinear_slopes(GAUSS)
    return 4 * ((slope @ start) * (value @ end) + (value @ start) * (slope @ end))
