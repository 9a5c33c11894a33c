"""The values of keywords and flags. Each parser raises ValueError with the reason."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from math import inf

from gemini_rsa.deck.cards import limits
from gemini_rsa.files.numbers import parse_integer, parse_real


def suggestion(word: str, known: Collection[str]) -> str:
    """A hint for an unknown word: the nearest known one, or else all of them."""
    close = get_close_matches(word[:40].lower(), list(known), 1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(known)}"


def choice(text: str, known: Collection[str]) -> str:
    """One of the known words, in either case and with _ or -."""
    word = text.lower().replace("_", "-")
    if word not in known:
        raise ValueError(f"{text!r} is not one of {', '.join(known)}")
    return word


def switch(text: str) -> bool:
    """Yes or no. No text at all is yes."""
    for value, words in ((True, ("", "yes", "on", "true", "1")), (False, ("no", "off", "false", "0"))):
        if text.lower() in words:
            return value
    raise ValueError(f"{text!r} is not yes or no")


def real(text: str, least: float = -inf, most: float = inf) -> float:
    """A number from `least` to `most`."""
    value = parse_real(text)
    if value is None or abs(value) > limits.MAGNITUDE:
        raise ValueError(f"{text!r} is not a number" + (": write a decimal point" if "," in text else ""))
    if not least <= value <= most:
        raise ValueError(f"{text} is not from {least:g} to {most:g}" if most < inf else f"{text} is negative")
    return value


def ratio(text: str) -> float:
    """A damping ratio, from 0 to below 1."""
    value = real(text, 0)
    if value >= 1:
        raise ValueError(f"{text} is not a ratio below 1: write 5 % as 0.05")
    return value


def whole(text: str, least: int = 0) -> int:
    """An integer from `least` up."""
    value = parse_integer(text)
    if value is None or value < least:
        raise ValueError(f"{text!r} is not a whole number from {least} up")
    return value


def triple(text: str, least: float = 0) -> tuple[float, ...]:
    """Values for X, Y and Z. One value stands for all three."""
    values = tuple(real(part, least) for part in re.split(r" *, *| +", text))
    if len(values) not in (1, 3):
        raise ValueError(f"{text!r} is {len(values)} values: give one, or three for X, Y and Z")
    return values * (3 // len(values))


def point(text: str) -> tuple[float, ...]:
    """The coordinates X, Y and Z."""
    parts = re.split(r" *, *| +", text)
    if len(parts) != 3:
        raise ValueError(f"{text!r} is not a point: give X, Y and Z, as in 10,0,-2.5")
    return tuple(map(real, parts))


def number_list(text: str) -> tuple[int, ...]:
    """Such as 1,2,5-9."""
    ranges = []
    for part in text.split(","):
        first, dash, last = part.partition("-")
        ranges.append(range(whole(first, 1), whole(last if dash else first, 1) + 1))
        if not ranges[-1]:
            raise ValueError(f"the range {part} runs backwards")
    if sum(map(len, ranges)) > limits.ELEMENTS:
        raise ValueError(f"the list is longer than the limit of {limits.ELEMENTS:,}")
    numbers = tuple(number for part in ranges for number in part)
    if len(set(numbers)) < len(numbers):
        raise ValueError(f"{text} names a number twice")
    return numbers


def spell_list(numbers: Collection[int]) -> str:
    """The text that `number_list` reads as these numbers."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def only(pairs: Mapping[str, str], known: Collection[str]) -> None:
    """Refuse any key that is not known."""
    for key in pairs:
        if key not in known:
            raise ValueError(f"{key}= has no meaning here: {suggestion(key, known)}")
