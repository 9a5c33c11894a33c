"""Rigid response coefficients α: the share of a mode that moves in phase with the ground."""

from typing import assert_never

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, require
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.options import Rigid

DEFAULT_CUTOFF_HZ = 33.0


def default_f2(f1: float, cutoff: float) -> float:
    """Where Gupta's α reaches 1 unless the user says: (f1 + 2 Fr)/3."""
    return (f1 + 2 * cutoff) / 3


def alpha_by_rule(
    rule: Rigid,
    frequency_hz: Floats,
    *,
    cutoff: float,
    f1: float,
    f2: float,
    zpa: float,
    sa: Floats | None,
    given: Floats | None,
) -> Floats:
    """Each mode's α under a rule, which reads only the values that it needs. From the cutoff up it is 1."""
    match rule:
        case Rigid.NONE:
            alpha = np.zeros_like(frequency_hz)
        case Rigid.GUPTA:
            alpha = alpha_gupta(frequency_hz, f1, f2)
        case Rigid.ASCE_4_86:
            alpha = alpha_asce_4_86(frequency_hz, f1)
        case Rigid.LINDLEY_YOW:
            alpha = alpha_lindley_yow(frequency_hz, finite(sa, "Sa"), zpa, f1)
        case Rigid.GIVEN:
            alpha = finite(given, "the given alpha")
        case _:
            assert_never(rule)
    return np.where(frequency_hz >= cutoff, 1.0, alpha)


def alpha_gupta(frequency_hz: ArrayLike, f1: float, f2: float) -> Floats:
    """Gupta and Chen: α = ln(f/f1) / ln(f2/f1), held between 0 and 1."""
    require(0 < f1 < f2, f"Gupta's rigid response needs 0 < f1 < f2, but f1 = {f1:g} Hz and f2 = {f2:g} Hz")
    return np.clip(np.log(finite(frequency_hz, "frequencies") / f1) / np.log(f2 / f1), 0, 1)


def alpha_asce_4_86(frequency_hz: ArrayLike, f1: float) -> Floats:
    """α = 0 below f1 and 1 from there up, as UCRL-ID-134511 describes ASCE 4-86."""
    return (finite(frequency_hz, "frequencies") >= f1).astype(np.float64)


def alpha_lindley_yow(frequency_hz: ArrayLike, sa: ArrayLike, zpa: float, peak_hz: float) -> Floats:
    """Lindley and Yow: ZPA/Sa, at most 1, and 0 below the spectrum's lowest-frequency peak."""
    require(zpa >= 0, "the ZPA must not be negative")
    ratio = zpa / np.maximum(finite(sa, "Sa"), zpa or 1.0)
    return np.where(finite(frequency_hz, "frequencies") < peak_hz, 0.0, ratio)
