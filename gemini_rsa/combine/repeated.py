"""Sets of repeated modes.

Any mix of modes of one frequency is a mode too, so only their sum is a property of the structure. A set therefore
acts as one mode: its signed responses are added, and it has the frequency and α of its lowest member, its lead.
"""

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.options import REPEATED

# In a dense spectrum, steps of REPEATED could chain up modes that are far apart.
WIDEST_SET = 10 * REPEATED
_CANCELLED = 1e-15  # a sum this small beside its terms is their round-off


def lead_modes(frequency: Floats) -> Ints:
    """For each mode, the lowest mode of its set: itself, if it is not repeated.

    A set is a chain of modes, each within REPEATED of the next. A chain wider than WIDEST_SET is cut at its widest
    gaps, and not at a fixed width, which could part two modes that differ by round-off alone.
    """
    rising, lead = np.argsort(frequency, kind="stable"), np.arange(len(frequency))
    gaps = frequency[rising[1:]] / frequency[rising[:-1]] - 1
    chains = np.split(rising, np.flatnonzero(gaps > REPEATED * (1 + 1e-9)) + 1)
    while chains:
        if len(chain := chains.pop()) < 2:
            continue
        own = frequency[chain]
        if own[-1] <= own[0] * (1 + WIDEST_SET):
            lead[chain] = chain[0]
        else:
            chains += np.split(chain, [np.argmax(own[1:] / own[:-1]) + 1])
    return lead


def repeated_sets(lead: Ints) -> list[Ints]:
    """The modes of each set that has more than one."""
    return [np.flatnonzero(lead == first) for first in np.flatnonzero(np.bincount(lead) > 1)]


def least_of_set(values: Floats, lead: Ints) -> Floats:
    """For each mode, the least of the values that the modes of its set have."""
    least = np.array(values)
    np.minimum.at(least, lead, values)
    return least[lead]


def uneven_sets(values: Floats, lead: Ints) -> list[Ints]:
    """The sets whose modes differ by over 1 % in values that they should share. Modes run along the first axis."""
    return [own for own in repeated_sets(lead) if not np.allclose(values[own], values[own[0]], 0.01, 1e-4)]


def summed_over_sets(responses: Floats, lead: Ints) -> Floats:
    """(quantities, modes): each set's signed sum in the column of its lead, and zero in its other columns."""
    if not (sets := repeated_sets(lead)):
        return responses
    summed = responses.copy()
    for own in sets:
        terms = responses.T[own]
        total = terms.sum(axis=0)
        summed[:, own] = 0.0
        summed[:, lead[own[0]]] = np.where(np.abs(total) < _CANCELLED * np.abs(terms).max(axis=0), 0.0, total)
    return summed
