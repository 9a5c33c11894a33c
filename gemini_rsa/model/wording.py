"""Counts and lists, as messages and reports word them."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from gemini_rsa.model.arrays import Ints


def counted(count: int, noun: str) -> str:
    """Such as "1 deck" or "1,200 decks"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def and_more(count: int, named: int, plural: str = "") -> str:
    """What follows the first `named` of `count` things: " and 3 more ends", or nothing."""
    return f" and {count - named} more {plural}".rstrip() if count > named else ""


def first_few(names: Sequence[object] | Ints, most: int) -> str:
    """Such as "a, b, c and 12 more"."""
    return ", ".join(map(str, names[:most])) + and_more(len(names), most)


def listed(numbers: Sequence[int] | Ints, noun: str, most: int = 5) -> str:
    """Such as "nodes 2, 3, 4, 5, 6 and 12 more"."""
    return f"{noun}{'s' * (len(numbers) > 1)} {first_few(numbers, most)}"


def in_runs(numbers: Iterable[int], dash: str = "-") -> str:
    """Such as "1, 4-9"."""
    in_step = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in in_step)
    return ", ".join(f"{run[0]}{dash}{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
