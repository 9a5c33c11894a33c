"""Many numbers as characters at once, with the very digits that `format` gives and no negative zero."""

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.model.arrays import Floats, Ints, Texts

Characters = NDArray[np.uint8]  # (numbers, width), each at the right of its row
SPACE, _ZERO = ord(" "), ord("0")


def styled(values: Floats | Ints, style: str, width: int = 0) -> Characters:
    """Any format. Input repeats itself a great deal, so each distinct value is formatted once."""
    distinct, which = np.unique(values, return_inverse=True)
    texts = [format(value, "z" + style if style else "") for value in distinct.tolist()]
    width = max([width, *map(len, texts)])
    joined = "".join([text.rjust(width) for text in texts]).encode()
    return np.frombuffer(joined, np.uint8).reshape(len(texts), width)[which]


def integers(values: Ints) -> Characters:
    """As the format d."""
    if values.min() < 0:
        return styled(values, "")
    leading = values[:, None] // 10 ** np.arange(len(str(values.max())))[::-1]
    shown = leading > 0
    shown[:, -1] = True
    return np.where(shown, _ZERO + leading % 10, SPACE).astype(np.uint8)


def scientific(values: Floats) -> Characters:
    """As the format 11.4E."""
    size = np.abs(values)
    if not np.all((size == 0) | ((size > 1e-99) & (size < 9e99))):
        return styled(values, ".4E", 11)
    exponent = np.floor(np.log10(np.where(size > 0, size, 1.0))).astype(np.int32)
    scaled = size * (10.0 ** np.arange(104, -96, -1))[exponent + 100]
    digits = np.rint(scaled).astype(np.int32)
    cells = np.tile(np.frombuffer(b" 0.0000E+00", np.uint8), (len(values), 1))
    cells[values < 0, 0] = ord("-")
    cells[exponent < 0, 8] = ord("-")
    for number, places in ((digits, (6, 5, 4, 3, 1)), (np.abs(exponent), (10, 9))):
        for place in places:
            rest = number // 10
            cells[:, place], number = _ZERO + number - 10 * rest, rest
    # Near a tie or a power of ten, only exact arithmetic rounds the right way.
    doubtful = np.flatnonzero((np.abs(np.abs(scaled - digits) - 0.5) < 1e-6) | (digits >= 100_000))
    cells[doubtful] = styled(values[doubtful], ".4E", 11)
    return cells


def words(texts: Texts, width: int) -> Characters:
    """ASCII text, at the left of its row and no narrower than `width`."""
    width = max(width, int(np.strings.str_len(texts).max()))
    return np.strings.ljust(texts, width).astype(f"S{width}").view(np.uint8).reshape(-1, width)
