"""Spatial rules: joining the responses to two horizontal directions, x and y, and the vertical, z."""

import re

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, require
from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.model.options import NEED_RXY

NAMED_RULES = ("srss", "abs", "srss-gamma", "cqc3", "coherent")
IMPOSSIBLE_RXY = "Rxy cannot be larger in size than Rx times Ry"


def percentage(rule: str) -> float | None:
    """X/100 of a rule named 100-X-X, else None."""
    match = re.fullmatch(r"100-([0-9]+(?:\.[0-9]+)?)-\1", rule)
    return float(match[1]) / 100 if match and float(match[1]) <= 100 else None


def check_rule(rule: str) -> None:
    """Refuse a name that is no spatial rule's."""
    require(
        rule in NAMED_RULES or percentage(rule) is not None,
        f"unknown spatial rule {rule!r}: choose from {', '.join(NAMED_RULES)}, or 100-X-X such as 100-40-40",
    )


def spatial(
    rule: str,
    rx: ArrayLike,
    ry: ArrayLike = 0.0,
    rz: ArrayLike = 0.0,
    *,
    rxy: ArrayLike | None = None,
    gamma: float = 0.65,
    angle: float | None = None,
    coherency: float = 0.6,
) -> Floats:
    """Combine by "srss", "abs", "100-X-X", "srss-gamma", "cqc3" or "coherent", a quantity at a time.

    `gamma` is the minor horizontal component's share of the major. "cqc3" puts the major one at `angle`
    degrees from x toward y, or at each quantity's critical angle. It and "coherent" need `rxy`.
    """
    check_rule(rule)
    require(0 <= gamma <= 1, "gamma must be from 0 to 1")
    require(0 <= coherency <= 1, "the coherency must be from 0 to 1")
    x, y, z = (np.abs(finite(r, "responses")) for r in (rx, ry, rz))
    share = 1.0 if rule == "abs" else percentage(rule)
    if share is not None:
        largest = np.maximum(np.maximum(x, y), z)
        return largest + share * (x + y + z - largest)
    if rule in NEED_RXY:
        require(
            rxy is not None, f"the spatial rule {rule} needs Rxy, the cross term of the horizontal responses"
        )
        xy = finite(0.0 if rxy is None else rxy, "Rxy")
        require(is_possible_rxy(x, y, xy), IMPOSSIBLE_RXY)
    match rule:
        case "srss":
            horizontal = x**2 + y**2
        case "srss-gamma":  # López and Hernández, Eq. 7
            horizontal = np.maximum(x, y) ** 2 + (gamma * np.minimum(x, y)) ** 2
        case "coherent":
            horizontal = x**2 + y**2 + 2 * coherency * np.abs(xy)
        case "cqc3":
            horizontal = _cqc3_squared(x, y, xy, gamma, angle)
        case _:
            raise NotImplementedError(f"the spatial rule {rule} has no formula")
    return np.sqrt(horizontal + z**2)


def is_possible_rxy(rx: Floats, ry: Floats, rxy: Floats) -> Bools:
    """Where |Rxy| ≤ Rx Ry. Published inputs are rounded, so a little over the bound is let pass."""
    return np.abs(rxy) <= rx * ry + 0.01 * (rx**2 + ry**2)


def _cqc3_squared(x: Floats, y: Floats, xy: Floats, gamma: float, angle: float | None) -> Floats:
    """López and Hernández, Eq. 1 written in the double angle, and its maximum, Eq. 3."""
    mean, half_difference = (x**2 + y**2) / 2, (x**2 - y**2) / 2
    if angle is None:
        swing = np.hypot(half_difference, xy)
    else:
        twice = 2 * np.radians(finite(angle, "the angle"))
        swing = half_difference * np.cos(twice) + xy * np.sin(twice)
    return np.maximum((1 + gamma**2) * mean + (1 - gamma**2) * swing, 0.0)


def critical_angle(rx: ArrayLike, ry: ArrayLike, rxy: ArrayLike) -> Floats:
    """The major component's angle, in degrees from x toward y, that gives the largest CQC3 response.

    It is above −90 and at most 90, and 0 where every angle gives the same response.
    """
    x, y, xy = finite(rx, "Rx"), finite(ry, "Ry"), finite(rxy, "Rxy")
    round_off = 1e-9 * (x**2 + y**2)
    sine, cosine = (np.where(np.abs(term) <= round_off, 0.0, term) for term in (2 * xy, x**2 - y**2))
    return np.degrees(np.arctan2(sine, cosine)) / 2


def lopez_bounds(rule: str, gamma: float) -> tuple[float, float] | None:
    """The least and greatest of a rule over the critical response, for two horizontal components.

    From López and Hernández. None for a rule that they do not bound.
    """
    share = 1.0 if rule == "abs" else percentage(rule)
    if share is not None:
        most = (1 + share) / (1 + gamma**2) ** 0.5 if gamma**2 <= share else (1 + (share / gamma) ** 2) ** 0.5
        # Above X = √2 − 1 the least ratio is that of a response to one direction alone.
        return min(1.0, (1 + share) / 2**0.5), most
    bounds = {"srss": (1.0, (2 / (1 + gamma**2)) ** 0.5), "srss-gamma": (((1 + gamma**2) / 2) ** 0.5, 1.0)}
    return bounds.get(rule)
