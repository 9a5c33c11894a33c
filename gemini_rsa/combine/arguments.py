"""Checks on what callers pass in."""

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError


def require(condition: object, message: str) -> None:
    if not (condition.all() if isinstance(condition, np.ndarray) else condition):
        raise InputError(Diagnostic("E310", message))


def finite(values: ArrayLike, name: str) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    require(np.isfinite(array), f"{name} must be finite")
    return array


def per_mode(values: ArrayLike, modes: int, name: str) -> Floats:
    array = finite(values, name)
    require(
        array.shape in ((), (1,), (modes,)), f"{name} must be one value, or one for each of {modes} modes"
    )
    return np.broadcast_to(array, modes)
