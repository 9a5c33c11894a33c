"""The form behind every modal rule but the NRL sum: R² = (R₀ + Σ αᵢRᵢ)² + Σ Σ εᵢⱼ Pᵢ Pⱼ, Pᵢ = √(1 − αᵢ²) Rᵢ."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, per_mode, require
from gemini_rsa.combine.correlation import ModalForm
from gemini_rsa.combine.repeated import summed_over_sets
from gemini_rsa.model.arrays import Floats

# A sum this small beside its terms is cancellation, which the square root would blow up to 1e-7.
_CANCELLED = 1e-14


class ModalResponses(NamedTuple):
    """The signed responses to one source: one direction of one support group."""

    axis: int
    modal: Floats  # (quantities, modes)
    alpha: Floats  # (modes,)
    residual: Floats  # (quantities,)
    residual_is_whole: bool = False  # the static response to the ZPA stands for the rigid parts of all modes

    @property
    def rigid_share(self) -> Floats:
        """The share of each mode's response that is added to the residual."""
        return np.zeros_like(self.alpha) if self.residual_is_whole else self.alpha


class Parts(NamedTuple):
    """A response, ready to be summed."""

    periodic: Floats  # (quantities, modes)
    rigid: Floats  # (quantities,)


def with_sets_summed(responses: ModalResponses, form: ModalForm) -> ModalResponses:
    """The responses with each repeated set as one mode, which stands in the place of its lowest."""
    if form.lead is None:
        return responses
    return responses._replace(modal=summed_over_sets(responses.modal, form.lead))


def split(responses: ModalResponses, form: ModalForm) -> Parts:
    """The periodic parts √(1 − αᵢ²) Rᵢ and the rigid part R₀ + Σ αᵢRᵢ: of magnitudes, where the form drops signs."""
    signed = with_sets_summed(responses, form).modal
    modal = signed if form.keeps_signs else np.abs(signed)
    if form.keeps_signs or form.signed_rigid_part:
        rigid = responses.residual + signed @ responses.rigid_share
    else:
        rigid = np.abs(responses.residual) + modal @ responses.rigid_share
    return Parts(modal * np.sqrt(1 - responses.alpha**2), rigid)


def product(a: Parts, b: Parts, form: ModalForm) -> Floats:
    """The product of the rigid parts, plus Σ Σ εᵢⱼ Aᵢ Bⱼ of the periodic ones, for each quantity."""
    return a.rigid * b.rigid + np.einsum("qm,qm->q", a.periodic @ form.matrix, b.periodic)


def products_of_pairs(parts: Parts, form: ModalForm) -> Floats:
    """(quantities, quantities): the `product` of every quantity with every other. Its diagonal is R²."""
    return np.outer(parts.rigid, parts.rigid) + parts.periodic @ form.matrix @ parts.periodic.T


def square(parts: Parts, form: ModalForm) -> Floats:
    """R². A matrix that is no true correlation can make it negative, and that is refused."""
    total = _nrl_square(parts) if form.largest_apart else product(parts, parts, form)
    terms = np.einsum("qm,qm->q", parts.periodic, parts.periodic)
    require(np.isfinite(total) & np.isfinite(terms), "the responses are too large to compute with")
    require(
        ~(total < -1e-9 * terms),
        "the double sum is negative: its coefficients are not a possible correlation of these modes",
    )
    return np.where(total <= _CANCELLED * terms, 0.0, total)


def _nrl_square(parts: Parts) -> Floats:
    """The rigid part squared, plus (|Pₖ| + √(Σ Pᵢ² over the others))², where Pₖ is the largest periodic part."""
    rising = np.sort(np.abs(parts.periodic), axis=1)
    others, largest = rising[:, :-1], rising[:, -1:].sum(axis=1)
    return parts.rigid**2 + (largest + np.linalg.norm(others, axis=1)) ** 2


def square_of_1999(exact: Floats, rigid: Floats, residual: Floats, keeps_signs: bool) -> Floats:
    """R² as GEMINI's program had it: no R₀², and in the signed sum R₀ with the opposite sign."""
    cross_term = 2 * residual * (rigid - residual)
    return exact - residual**2 - (2 * cross_term if keeps_signs else 0.0)


def modal(
    responses: ArrayLike, form: ModalForm, *, alpha: ArrayLike = 0.0, residual: ArrayLike = 0.0
) -> Floats:
    """Combine signed modal responses, with rigid response coefficients `alpha` and a `residual` response.

    A set of repeated modes is first added with its signs, and takes the alpha of its lowest mode.
    """
    parts = checked_parts(responses, form, alpha, residual)
    return np.sqrt(square(parts, form)).reshape(np.shape(responses)[1:])[()]


def cross(
    x: ArrayLike,
    y: ArrayLike,
    form: ModalForm,
    *,
    alpha_x: ArrayLike = 0.0,
    alpha_y: ArrayLike = 0.0,
    residual_x: ArrayLike = 0.0,
    residual_y: ArrayLike = 0.0,
) -> Floats:
    """Rxy = Σ Σ ε̄ᵢⱼ Rxᵢ Ryⱼ of the signed modal responses to two directions."""
    require(form.keeps_signs, "Rxy needs a modal rule that keeps signs: srss, double-sum or cqc")
    require(np.shape(x) == np.shape(y), "the responses to the two directions must have the same shape")
    total = product(
        checked_parts(x, form, alpha_x, residual_x), checked_parts(y, form, alpha_y, residual_y), form
    )
    return total.reshape(np.shape(x)[1:])[()]


def checked_parts(responses: ArrayLike, form: ModalForm, alpha: ArrayLike, residual: ArrayLike) -> Parts:
    """The parts of a caller's responses, whose modes run along the first axis."""
    values, modes = finite(responses, "responses"), len(form.matrix)
    require(values.shape[:1] == (modes,), f"responses must have the {modes} modes along their first axis")
    alphas = per_mode(alpha, modes, "alpha")
    require(np.abs(alphas) <= 1, "alpha must not exceed 1")
    rest = finite(residual, "the residual")
    require(rest.shape in ((), values.shape[1:]), "the residual must have the shape of one mode's responses")
    return split(ModalResponses(0, values.reshape(modes, -1).T, alphas, rest.ravel()), form)
