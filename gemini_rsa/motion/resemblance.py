"""Whether numbers look like what they are taken for. A record swings about zero, and a spectrum does not."""

import numpy as np

from gemini_rsa.model.arrays import Floats


def swings(values: Floats) -> bool:
    """Whether a fair share of the values lie on each side of zero."""
    return bool(min(np.sum(values < 0), np.sum(values > 0)) > max(1, len(values) / 5))


def has_offset(values: Floats) -> bool:
    """Whether the mean is over a fifth of the standard deviation, and over 3 standard errors."""
    scaled = values / (np.abs(values).max() or 1.0)
    return bool(abs(scaled.mean()) > max(0.2, 3 / np.sqrt(len(values))) * scaled.std())


def is_like_a_spectrum(values: Floats, most_crossings: int) -> bool:
    """Whether the values are above zero, vary, and seldom cross their mean, as a record with an offset would."""
    scaled = values / (np.abs(values).max() or 1.0)
    crossings = np.count_nonzero(np.diff(scaled > scaled.mean()))
    return bool(values.min() > 0 and 0 < crossings <= most_crossings and values.min() < values.max())


def rises(values: Floats) -> bool:
    """Time rises at nearly every step, as no ground acceleration does."""
    return len(values) > 2 and bool(np.mean(values[1:] > values[:-1]) > 0.9)


def is_counter(values: Floats) -> bool:
    """Whether the values number their rows: whole numbers that go up by 1, or down as in a table turned round."""
    if len(values) < 2 or values[0] % 1 or (len(values) == 2 and values[0] > 1):
        return False
    return any(np.array_equal(values, values[0] + step * np.arange(len(values))) for step in (1, -1))


def runs_along_rows(grid: Floats) -> bool | None:
    """Whether one record runs along the rows, and not one down each column. None if the values do not show.

    Neighbours in time are alike. Along the rows, a row's end is the neighbour of the next row's start.
    """
    if len(grid) < 20:
        return True if len(grid) == 1 else None
    round_the_end = np.abs(grid[1:, 0] - grid[:-1, -1]).mean()
    down = np.abs(np.diff(grid, axis=0)).mean()
    return True if round_the_end < 0.6 * down else False if down < 0.6 * round_the_end else None
