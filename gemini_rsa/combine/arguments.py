"""Checks on what callers pass in."""

import numpy as np
from numpy.typing import ArrayLike

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError


def require(condition: object, message: str) -> None:
    """Refuse, with this message, unless the condition holds everywhere."""
    if not (condition.all() if isinstance(condition, np.ndarray) else condition):
        raise InputError(Diagnostic("E310", message))


def finite(values: ArrayLike | None, name: str) -> Floats:
    """The values as an array of floats. Infinity, NaN and None are refused."""
    array = np.asarray(values, dtype=np.float64)
    require(np.isfinite(array), f"{name} must be finite")
    return array


def per_mode(values: ArrayLike, modes: int, name: str) -> Floats:
    """One value for each mode, from as many or from one for all."""
    array = finite(values, name)
    require(
        array.shape in ((), (1,), (modes,)), f"{name} must be one value, or one for each of {modes} modes"
    )
    return np.broadcast_to(array, modes)
