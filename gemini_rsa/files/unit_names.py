"""The spellings of units, with their multipliers."""

import math
import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple


class UnitKind(StrEnum):
    """What a unit measures."""

    ACCELERATION = "acceleration"
    VELOCITY = "velocity"
    DISPLACEMENT = "displacement"
    TIME = "time"
    FREQUENCY = "frequency"
    OTHER = "other"


class Unit(NamedTuple):
    """A number in the file, times `multiplier`, is in the unit `name`. An acceleration's is a key of G_IN."""

    kind: UnitKind
    name: str
    multiplier: float = 1.0


# Such as "g x 1000", where nobody can tell whether the numbers have been multiplied or are yet to be.
UNCLEAR = Unit(UnitKind.ACCELERATION, "")

_LENGTHS = {
    "m|met(?:er|re)s?": ("m", 1.0),
    "cm|centimet(?:er|re)s?": ("cm", 1.0),
    "mm|millimet(?:er|re)s?": ("mm", 1.0),
    "[uμ]m": ("m", 1e-6),
    "nm": ("m", 1e-9),
    "in|inch(?:es)?": ("in", 1.0),
    "ft|feet|foot": ("ft", 1.0),
}
_SECOND = "(?:seconds?|secs?|s)"
_PER_SECOND = rf"(?:\.? ?/ ?| per |_){_SECOND}"
_PER_SECOND_SQUARED = (
    rf"(?:{_PER_SECOND}(?: ?\^?2|\*\*2|\^\{{2\}}|{_PER_SECOND}| squared|s)|[ .*]?{_SECOND}(?:\^|\*\*)?-2)"
)
_ACCELERATIONS = {
    **{
        f"(?:{spelling}){_PER_SECOND_SQUARED}": Unit(UnitKind.ACCELERATION, f"{name}/s2", multiplier)
        for spelling, (name, multiplier) in _LENGTHS.items()
    },
    "gals?": Unit(UnitKind.ACCELERATION, "cm/s2"),
    "mgal|milli-?gals?": Unit(UnitKind.ACCELERATION, "cm/s2", 1e-3),
    "(?:%|pct|per ?cent)(?: of)? ?g": Unit(UnitKind.ACCELERATION, "g", 1e-2),
    "mg|milli[- ]?g": Unit(UnitKind.ACCELERATION, "g", 1e-3),
    "[uμ]g|micro[- ]?g": Unit(UnitKind.ACCELERATION, "g", 1e-6),
    "gravity|g(?:['’]?s)?": Unit(UnitKind.ACCELERATION, "g"),
}
_ANY_LENGTH = "|".join(_LENGTHS)
_FORCE = "(?:[km]?n|kips?|lb[fs]?|kgf|tonf?|tf)"
_UNITS = {
    **_ACCELERATIONS,
    f"(?:{_ANY_LENGTH})(?:{_PER_SECOND}|[ .*]?{_SECOND}\\^?-1)|kine|ips": Unit(UnitKind.VELOCITY, ""),
    _ANY_LENGTH: Unit(UnitKind.DISPLACEMENT, ""),
    _SECOND: Unit(UnitKind.TIME, "s"),
    "ms|msecs?|millisec(?:ond)?s?": Unit(UnitKind.TIME, "s", 1e-3),
    f"hz|hertz|cps|(?:1|cyc|cycles){_PER_SECOND}": Unit(UnitKind.FREQUENCY, "Hz"),
    f"rad{_PER_SECOND}": Unit(UnitKind.FREQUENCY, "Hz", 1 / (2 * math.pi)),
    f"{_FORCE}(?:[-.*/ ]?(?:{_ANY_LENGTH})2?)?|(?:in|ft)[-. ]{_FORCE}|[kmg]?pa|[pk]s[if]|rad(?:ians)?|deg|%|counts?": (
        Unit(UnitKind.OTHER, "")
    ),
}

# Patterns for finding a unit among other words, in text that `plain` has been through.
ACCELERATION_UNIT = f"(?<![a-z])(?:{'|'.join(_ACCELERATIONS)})(?![a-z0-9])"
VELOCITY_UNIT = f"(?<![a-z])(?:{_ANY_LENGTH}){_PER_SECOND}(?![a-z0-9/^*_])"
FACTOR = r"(?:10(?:\^|\*\*)\(?[-+]?\d{1,2}\)?|10-\d{1,2}|1/10+|(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d{1,2})?)"

_MULTIPLIED = re.compile(
    rf"(?:(?P<times>[x*] ?)?(?P<before>{FACTOR}) ?[x*]? ?)?(?P<unit>.+?)(?: ?(?P<sign>[x*/]) ?(?P<after>{FACTOR}))?"
)
_SYMBOLS = str.maketrans({"−": "-", "×": "x", "·": ".", "⋅": ".", "⁄": "/"})
_LONGEST = 60


def plain(text: str) -> str:
    """Lower case and single blanks, with ASCII for superscripts and signs."""
    text = re.sub("10(?=[⁰¹²³⁴-⁹])", "10^", text)
    return " ".join(unicodedata.normalize("NFKC", text).lower().translate(_SYMBOLS).split())


def parse_unit(text: str) -> Unit | None:
    """The unit that is the whole of the text, such as "gal", "[m/s²]", "1e-3 m/s2" or "g/10"."""
    text = plain(text)
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text
    if len(text) > _LONGEST:
        return None
    for words, factor in (("tenths", 10), ("hundredths", 100), ("thousandths", 1000)):
        text = re.sub(rf"^{words} of (?:an? )?(.+)", rf"\1/{factor}", text)
    if unit := _bare(text):
        return unit
    parts = _MULTIPLIED.fullmatch(text)
    unit = _bare(parts["unit"]) if parts else None
    if not parts or not unit:
        return None
    before, after = _factor(parts["before"]), _factor(parts["after"])
    if not before or not after:
        return None
    if unit.kind != UnitKind.ACCELERATION:  # "12 m" and "760 m/s" are values, and no units
        is_unit = before * after < 1 and math.log10(before * after).is_integer()
        return unit._replace(multiplier=unit.multiplier * before * after) if is_unit else None
    multiplied = (parts["times"] and before > 1) or (parts["sign"] in ("x", "*") and after > 1)
    if unit.name == "g" and before > 0.01 and before != 1:  # a peak, as in "SSE (0.3 g)"
        return UNCLEAR if multiplied or math.log10(before).is_integer() else None
    if multiplied:
        return UNCLEAR
    return unit._replace(multiplier=unit.multiplier * before * (1 / after if parts["sign"] == "/" else after))


def _bare(text: str) -> Unit | None:
    return next((unit for spelling, unit in _UNITS.items() if re.fullmatch(spelling, text)), None)


def _factor(text: str | None) -> float:
    if not text:
        return 1.0
    if power := re.fullmatch(r"10(?:\^|\*\*|(?=-))\(?([-+]?\d+)\)?", text):
        return float(f"1e{power[1]}")
    return 1 / float(text[2:]) if text.startswith("1/") else float(text.replace(",", "."))
