"""Lists of modes, spectra and directions, as warnings word them."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np

from gemini_rsa.model.arrays import Bools
from gemini_rsa.model.wording import in_runs

Facts = TypeVar("Facts", bound=Hashable)


def gathered(labelled: Iterable[tuple[Facts, str]]) -> list[tuple[Facts, str]]:
    """Each set of facts once, with the labels of all that have it."""
    labels: dict[Facts, dict[str, None]] = {}
    for facts, label in labelled:
        labels.setdefault(facts, {})[label] = None
    return [(facts, " and ".join(own)) for facts, own in labels.items()]


def mode_numbers(chosen: Bools) -> str:
    """Such as "modes 1, 4-9"."""
    return ("mode " if chosen.sum() == 1 else "modes ") + in_runs(np.flatnonzero(chosen) + 1)


def spectrum_numbers(numbers: set[int]) -> str:
    """Such as "spectra 1-3"."""
    return ("spectrum " if len(numbers) == 1 else "spectra ") + in_runs(numbers)
