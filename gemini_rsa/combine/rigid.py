"""Rigid response coefficients α: the share of a mode that moves in phase with the ground."""

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.combine.arguments import finite, require
from gemini_rsa.model.arrays import Floats

DEFAULT_CUTOFF_HZ = 33.0


def alpha_gupta(frequency_hz: ArrayLike, f1: float, f2: float) -> Floats:
    """Gupta and Chen: from 0 at f1 to 1 at f2, linear in log frequency."""
    require(0 < f1 < f2, f"Gupta's rigid response needs 0 < f1 < f2, but f1 = {f1:g} Hz and f2 = {f2:g} Hz")
    return np.clip(np.log(finite(frequency_hz, "frequencies") / f1) / np.log(f2 / f1), 0, 1)


def alpha_asce_4_86(frequency_hz: ArrayLike, f1: float) -> Floats:
    """A step at f1, as UCRL-ID-134511 describes ASCE 4-86."""
    return (finite(frequency_hz, "frequencies") >= f1).astype(np.float64)


def alpha_lindley_yow(frequency_hz: ArrayLike, sa: ArrayLike, zpa: float, peak_hz: float) -> Floats:
    """Lindley and Yow: ZPA/Sa, at most 1, and 0 below the spectrum's lowest-frequency peak."""
    require(zpa >= 0, "the ZPA must not be negative")
    ratio = zpa / np.maximum(finite(sa, "Sa"), zpa or 1.0)
    return np.where(finite(frequency_hz, "frequencies") < peak_hz, 0.0, ratio)
