"""Sign combinations for design, after Nie, Morante, Miranda and Braverman (ASME PVP2010-25466)."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, require
from gemini_rsa.combine.directions import percentage
from gemini_rsa.combine.peaks import with_anchors
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.options import AnchorJoin


def signs(count: int) -> Floats:
    """All 2^count rows of ±1, from all plus to all minus."""
    return np.array(list(product((1.0, -1.0), repeat=count)))


def sign_sets(extremes: ArrayLike, static: ArrayLike = 0.0) -> Floats:
    """The 2^M design sets of M forces: static ± each force's own extreme. Shape (2^M, M)."""
    values = finite(extremes, "extremes")
    require(values.ndim == 1 and len(values) <= 20, "extremes must be a list of at most 20 forces")
    return finite(static, "static forces") + signs(len(values)) * values


def permutation_share(rule: str) -> float:
    """The share that the 24 permutations are written with: a 100-X-X rule's own, else ASCE 4-98's 0.4."""
    share = percentage(rule)
    return 0.4 if share is None else share


def permutation_factors(share: float = 0.4) -> Floats:
    """(24, 3): the factors on X, Y and Z. Each direction leads in turn, the others following cyclically."""
    return np.vstack([np.roll(signs(3) * (1, share, share), lead, axis=1) for lead in range(3)])


def permutations(rx: ArrayLike, ry: ArrayLike, rz: ArrayLike, share: float = 0.4) -> Floats:
    """The 24 signed sums of ASCE 4-98, along a new first axis.

    They derive each quantity's extreme. They are not load cases: no row holds the extremes of all quantities.
    """
    responses = np.stack(np.broadcast_arrays(*(finite(r, "responses") for r in (rx, ry, rz))))
    return np.tensordot(permutation_factors(share), responses, axes=1)


def permutations_with_anchors(inertial: Floats, anchors: Floats, rule: AnchorJoin) -> Floats:
    """(elements, 24, M) permutations, each joined with the (elements, M) anchor part and keeping its sign.

    A sum of zero takes the sign of its leading direction.
    """
    leading = permutation_factors(share=0.0).sum(axis=1)[:, None]
    sign = np.where(inertial == 0, leading, np.sign(inertial))
    return sign * with_anchors(np.abs(inertial), anchors[:, None], rule)
