"""*CUT, *DRIFT and *STOREYS: their text, read and written."""

import re
from collections.abc import Iterable
from itertools import pairwise

from gemini_rsa.deck.cards.catalogue import XYZ
from gemini_rsa.deck.keywords.grammar import parse_items
from gemini_rsa.deck.keywords.values import number_list, only, point, real, spell_list, whole
from gemini_rsa.model.cuts import Cut, Drift, Storeys

_LONGEST_NAME = 40


def parse_cut(text: str) -> Cut:
    """The cut in the text of *CUT or --cut."""
    words, pairs = _items(text)
    only(pairs, (*XYZ, "within", "groups", "about"))
    axes = [axis for axis, key in enumerate(XYZ) if key in pairs]
    if len(words) != 1 or len(axes) != 1:
        raise ValueError("it needs one name, and one of x=, y= and z=, as in: base z=0")
    axis, position = axes[0], real(pairs[XYZ[axes[0]]])
    return Cut(
        _name(words[0]),
        axis,
        position,
        within=_box(pairs["within"], axis, position) if "within" in pairs else (),
        groups=number_list(pairs["groups"]) if "groups" in pairs else (),
        about=point(pairs["about"]) if "about" in pairs else (),
    )


def parse_drift(text: str) -> Drift:
    """The drift in the text of *DRIFT or --drift."""
    words, pairs = _items(text)
    only(pairs, ("upper", "lower"))
    if len(words) != 1 or len(pairs) != 2:
        raise ValueError("it needs one name and two nodes, as in: top upper=12 lower=4")
    upper, lower = whole(pairs["upper"], 1), whole(pairs["lower"], 1)
    if upper == lower:
        raise ValueError(f"upper= and lower= are both node {upper}")
    return Drift(_name(words[0]), upper, lower)


def parse_storeys(text: str) -> Storeys:
    """The storeys in the text of *STOREYS or --storeys."""
    words, pairs = _items(text)
    only(pairs, ("about",))
    levels = tuple(real(part) for word in words for part in word.split(","))
    if len(levels) < 2:
        raise ValueError("it needs two levels or more, from the base up, as in: 0,3.5,7")
    for below, above in pairwise(levels):
        if above <= below:
            raise ValueError(f"the levels must rise, but {above:g} follows {below:g}")
    return Storeys(levels, point(pairs["about"]) if "about" in pairs else ())


def cut_line(cut: Cut) -> str:
    """The keyword line that gives this cut."""
    pairs = {
        XYZ[cut.axis]: _numbers([cut.position]),
        "within": _numbers(cut.within),
        "groups": spell_list(cut.groups),
        "about": _numbers(cut.about),
    }
    return " ".join([f"*CUT {quoted(cut.name)}", *(f"{key}={text}" for key, text in pairs.items() if text)])


def drift_line(drift: Drift) -> str:
    """The keyword line that gives this drift."""
    return f"*DRIFT {quoted(drift.name)} upper={drift.upper} lower={drift.lower}"


def storeys_line(storeys: Storeys) -> str:
    """The keyword line that gives these storeys."""
    return f"*STOREYS {_numbers(storeys.levels)}" + f" about={_numbers(storeys.about)}" * bool(storeys.about)


def quoted(name: str) -> str:
    """A user's name as a keyword line must have it."""
    return name if re.fullmatch(r"[\w.-]+", name) else '"{}"'.format(name.replace('"', '""'))


def _items(text: str) -> tuple[list[str], dict[str, str]]:
    return parse_items(text)


def _name(word: str) -> str:
    """With single blanks, since two part the columns of a listing. A comma would part the names of a list."""
    name = " ".join(word.split())
    if not 0 < len(name) <= _LONGEST_NAME or "," in name or not name.isprintable():
        raise ValueError(
            f"a name has 1 to {_LONGEST_NAME} printable characters and no comma, unlike {word!r}"
        )
    return name


def _box(text: str, axis: int, position: float) -> tuple[float, ...]:
    limits = tuple(map(real, text.split(",")))
    if len(limits) != 6:
        raise ValueError(f"within= takes six values, X1,X2,Y1,Y2,Z1,Z2, not {len(limits)}")
    for name, low, high in zip(XYZ, limits[::2], limits[1::2], strict=True):
        if low > high:
            raise ValueError(
                f"within= is X1,X2,Y1,Y2,Z1,Z2, but its {name} runs back from {low:g} to {high:g}"
            )
        if name == XYZ[axis] and not low <= position <= high:
            raise ValueError(f"the plane {name}={position:g} lies outside within=, from {low:g} to {high:g}")
    return limits


def _numbers(values: Iterable[float]) -> str:
    return ",".join(repr(float(value)).removesuffix(".0") for value in values)
