"""Start vectors that are the same on every machine and in every version of numpy."""

import numpy as np

from gemini_rsa.model.arrays import Floats


class Noise:
    """Steele, Lea and Flood's SplitMix64, on arrays."""

    def __init__(self) -> None:
        self._drawn = 0

    def draw(self, rows: int, columns: int) -> Floats:
        """Values spread evenly from −0.5 to 0.5."""
        bits = np.arange(self._drawn + 1, self._drawn + 1 + rows * columns, dtype=np.uint64)
        self._drawn += rows * columns
        for multiplier, shift in (
            (0x9E3779B97F4A7C15, 30),
            (0xBF58476D1CE4E5B9, 27),
            (0x94D049BB133111EB, 31),
        ):
            bits *= np.uint64(multiplier)
            bits ^= bits >> np.uint64(shift)
        return (bits / 2.0**64 - 0.5).reshape(rows, columns)
