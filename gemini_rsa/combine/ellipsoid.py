"""Responses that act together, after Menun and Der Kiureghian (2000). The formulas are recalled.

X_ab is the modal form taken between responses a and b, and summed over independent directions. The vector x of
the responses stays within the ellipsoid xᵀX⁻¹x ≤ 1. X is never inverted, so it may be singular.
"""

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, per_mode, require
from gemini_rsa.combine.correlation import ModalForm
from gemini_rsa.combine.quadratic import checked_parts, products_of_pairs, square
from gemini_rsa.model.arrays import Floats

_NEED_SIGNS = "concurrent responses need a modal rule that keeps signs: srss, double-sum or cqc"
_CANCELLED = 1e-14  # a sum this small beside its terms is their round-off


def response_matrix(
    responses: ArrayLike, form: ModalForm, *, alpha: ArrayLike = 0.0, residual: ArrayLike = 0.0
) -> Floats:
    """X of M responses to one direction, from their signed values (modes, M). Add those of the directions.

    X_ab = (rigid part of a)(rigid part of b) + Σ Σ εᵢⱼ P_ai P_bj, so X_aa is the square of a's peak.
    """
    require(form.keeps_signs, _NEED_SIGNS)
    require(np.ndim(responses) == 2, "responses must have a row for each mode and a column for each response")
    parts = checked_parts(responses, form, alpha, residual)
    squares = square(parts, form)
    matrix = products_of_pairs(parts, form) * np.outer(squares > 0, squares > 0)
    return (matrix + matrix.T) / 2


def farthest_point(matrix: ArrayLike, direction: ArrayLike) -> Floats:
    """X n / √(nᵀX n): the responses when their sum with the factors n is at its peak. Zero if it has none.

    `direction` is one n, or a row for each of several.
    """
    X, n = finite(matrix, "the response matrix"), finite(direction, "the direction")
    require(X.ndim == 2 and X.shape[0] == X.shape[1], "the response matrix must be square")
    require(n.shape[-1:] == X.shape[:1], f"a direction must have a factor for each of the {len(X)} responses")
    along = n @ X
    squared, terms = ((a * b).sum(axis=-1, keepdims=True) for a, b in ((along, n), (abs(n) @ abs(X), abs(n))))
    require(
        squared >= -1e-9 * terms, "the response matrix is not a possible one: a sum has a negative square"
    )
    return along / np.sqrt(np.where(squared > _CANCELLED * terms, squared, np.inf))


def concurrent(matrix: ArrayLike) -> Floats:
    """Row a holds X_ab / √X_aa: the responses that act with the positive peak of response a."""
    return farthest_point(matrix, np.eye(len(np.atleast_1d(matrix))))


def peak_weights(
    responses: ArrayLike,
    form: ModalForm,
    *,
    alpha: ArrayLike = 0.0,
    residual: float = 0.0,
    peak: float | None = None,
) -> tuple[Floats, float]:
    """The factors on each mode and on the residual, in the state that has one response at its positive peak R.

    The residual's is w₀ = (rigid part)/R, and mode i's is √(1 − αᵢ²) Σⱼ εᵢⱼ Pⱼ / R + αᵢ w₀. Times their inertia
    loads, they give the equivalent static load. With several directions, `peak` is the SRSS of them all.
    """
    require(form.keeps_signs, _NEED_SIGNS)
    require(np.ndim(responses) == 1, "responses must be those of one quantity, a value for each mode")
    parts = checked_parts(responses, form, alpha, residual)
    size = np.sqrt(square(parts, form)).item() if peak is None else finite(peak, "the peak").item()
    require(size > 0, "a response whose peak is 0 has no weights")
    alphas = per_mode(alpha, len(form.matrix), "alpha")
    of_residual = parts.rigid.item() / size
    of_modes = np.sqrt(1 - alphas**2) * (form.matrix @ parts.periodic[0]) / size + alphas * of_residual
    return of_modes if form.lead is None else of_modes[form.lead], of_residual
