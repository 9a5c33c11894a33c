"""Array types, and the names of axes and degrees of freedom."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Texts = NDArray[np.str_]

AXES = ("X", "Y", "Z")
DOF_NAMES = ("X", "Y", "Z", "RX", "RY", "RZ")
TRANSLATIONS, ROTATIONS = slice(0, 3), slice(3, 6)  # among those


def horizontal_axes(vertical: int) -> list[int]:
    """The other two axes, in the order in which angles are measured: from the first toward the second."""
    return [axis for axis in range(3) if axis != vertical]


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis scaled to length 1; a zero vector stays zero."""
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(length > 0, length, 1.0)
