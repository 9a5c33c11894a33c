"""The text of *DAMPING and --modal-damping."""

import re

import numpy as np

from gemini_rsa.deck.keywords.values import number_list, ratio, spell_list
from gemini_rsa.model.damping import CompositeDamping, Damping, DampingRule, N411Damping
from gemini_rsa.model.structure import Structure

_EXAMPLE = "composite 1=0.07 2-4=0.04"


def parse_damping(text: str, structure: Structure, modes: int) -> Damping:
    """Ratios, "n411" or "composite 1=0.07 2=0.04". ValueError if it is none, or does not fit the problem."""
    stated = split_damping(text)
    if isinstance(stated, dict):
        return _composite(stated, structure)
    if not isinstance(stated, DampingRule) and len(stated) not in (1, modes):
        raise ValueError(f"give one value, or one for each of the {modes} modes")
    return stated


def split_damping(text: str) -> Damping | dict[int, float]:
    """As far as it can be read without the model: composite damping is its ratios by group number."""
    plain = re.sub(r"\s*([=,])\s*", r"\1", re.split("[$#]", text)[0])
    first, *rest = plain.lower().split() or [""]
    if first == CompositeDamping.name:
        return _by_group(rest)
    if first.replace("-", "") == N411Damping.name:
        if rest:
            raise ValueError(f"{rest[0]!r} has no meaning after n411")
        return N411Damping()
    if not first or first[0].isalpha() or "=" in plain:
        raise ValueError(f"give a ratio such as 0.05, one for each mode, n411, or {_EXAMPLE}")
    return np.array([ratio(value) for word in (first, *rest) for value in word.split(",")])


def _by_group(items: list[str]) -> dict[int, float]:
    ratios: dict[int, float] = {}
    for item in items or [""]:
        groups, equals, value = item.partition("=")
        if not equals or "=" in value:
            raise ValueError(f"give each element group its ratio, with blanks between, as in {_EXAMPLE}")
        for number in number_list(groups):
            if number in ratios:
                raise ValueError(f"group {number} is given twice")
            ratios[number] = ratio(value)
    return ratios


def _composite(ratios: dict[int, float], structure: Structure) -> CompositeDamping:
    numbers = range(1, len(structure.groups) + 1)
    if max(ratios) not in numbers:
        raise ValueError(f"it names group {max(ratios)}, but the model has {len(numbers)}")
    if lacking := [number for number in numbers if number not in ratios]:
        which = f"group {lacking[0]} has" if len(lacking) == 1 else f"groups {spell_list(lacking)} have"
        raise ValueError(f"{which} no ratio: every element group needs one, springs too")
    return CompositeDamping(tuple(ratios[number] for number in numbers))


def damping_line(rule: DampingRule) -> str:
    """The keyword line that `parse_damping` reads as this rule."""
    by_group = enumerate(rule.ratios if isinstance(rule, CompositeDamping) else (), 1)
    return " ".join(["*DAMPING", rule.name, *(f"{number}={value!r}" for number, value in by_group)])
