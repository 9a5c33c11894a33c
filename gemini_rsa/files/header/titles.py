"""What the lines above a file's numbers say, as `key: value` or in the usual phrases.

Each function gives every different statement that it finds, so that its caller can tell when they disagree.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from gemini_rsa.files.header.headings import named_dampings, read_heading
from gemini_rsa.files.unit_names import (
    ACCELERATION_UNIT,
    FACTOR,
    UNCLEAR,
    VELOCITY_UNIT,
    Unit,
    UnitKind,
    parse_unit,
    plain,
)
from gemini_rsa.model.diagnostics import Place

Value = TypeVar("Value")

_LONGEST = 500
_IS = r" ?(?:[:=,;|]| is\b| of\b| )[ ,;]*"
_VALUE = r"(?P<value>[-+]?(?:\d+(?:\.\d*|,\d+)?|\.\d+)(?:e[-+]?\d+)?)(?![\d:/-]|\.\d)"
_TIME_UNIT = r"(?:ms|msecs?|milliseconds?|s|secs?|seconds?)\b"
_SECONDS = (
    rf"(?:[ _]?[(\[]?(?:in )?(?P<before>{_TIME_UNIT})[)\]]?)?{_IS}{_VALUE}[ ,;]?(?P<after>{_TIME_UNIT})?"
)
_STEP = re.compile(
    r"(?<![a-z])(?:dt|δt|delta(?:[ _]?t)?(?=.{0,4}\b0?\.)|time[ _]?(?:step|increment|interval)|step[ _]size"
    r"|sampl(?:e|ing)[ _]?(?:interval|period|time|step)|^step(?=.{0,8}\b0?[.,]\d)|equal (?:spacing|intervals)"
    rf"|equally[- ]spaced (?:at|intervals)){_SECONDS}"
)
_RATES = (
    re.compile(
        r"(?<![a-z])(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency|\.)?)|sampled at|samples per second|^fs|^sps)"
        rf"(?:[ _]?[(\[]?(?:hz|sps)[)\]]?)?{_IS}{_VALUE} ?(?P<after>khz|{_TIME_UNIT}(?!/))?"
    ),
    re.compile(rf"(?<![\w.]){_VALUE} ?(?:sps|samples ?(?:/|per) ?s(?:ec(?:ond)?)?)\b(?P<after>)"),
)
_START = re.compile(rf"(?:^|[,;] ?)(?:start(?:[ _]?time)?|t_?0|t_?start){_SECONDS} ?(?:$|[,;])")
_COUNTS = (
    re.compile(
        r"(?<![a-z])(?:npts|ndata|(?:number|no\.?) of (?:data )?(?:points|samples|values|data))"
        rf"{_IS}(?P<value>\d{{1,12}})\b"
    ),
    re.compile(r"^(?P<value>\d{1,12}) (?:points|samples|values)\b(?! (?:per|across|in a|a line|to a))"),
)
_FACTOR_KEY = re.compile(
    rf"(?:(?:scal(?:e|ing)|conversion)[ _]?factor|multiplier|multiply by|^scale){_IS}{_VALUE}"
)
_COUNT_AND_STEP = re.compile(r"(\d{1,12})[ ,;]+(0?[.,]\d+|[\d.]+e-\d+)[ ,;]*")

_UNITS_KEY = re.compile(
    r"(?:(?:^|[,;] ?)(?:(?:acc\w*|data|amplitude|output|p?sa|y)[ ._-]?)?units?(?: of acc\w*)?|\bunits?(?= ?[:=]))"
    rf"{_IS}(?!of |are |in [a-z%])(.+)"
)
_ABOUT_VALUES = re.compile(r"acc|units|time (?:hist|series)|\bp?sa\b|spectr|values|data|record|motion")
_UNITS_PHRASE = re.compile(
    rf"(?:(?P<lead>\b(?:units of|in|are) |[(\[_]|, )(?P<factor>(?:x ?)?{FACTOR} ?[x*]? ?)?|(?P<value>\d ?))?"
    rf"(?P<unit>{ACCELERATION_UNIT}(?: ?[x*/] ?{FACTOR})?)(?P<peak>[)\]]? ?[:=,]? ?[-+]?\.?\d[\d.e+-]*(?: |$))?"
)
_CONTENT_KEY = re.compile(r"(?:data[ _]?type|type|quantity|data|content)s? ?[:=,;] ?(.+)")
_CONTENT_PHRASE = re.compile(
    r"\b(velocity|displacement)\b ?(?:time|record|histor|data|series|response|spectr|in\b|[(\[]|$)"
)
_ABOUT_A_VALUE = re.compile(r"peak|max|pg[avd]|zpa|initial|shear|wave|instr|sensor|scale")


class Statement(NamedTuple, Generic[Value]):
    """Something that a file says, and where."""

    value: Value
    place: Place


def title_lines(lines: Sequence[str], file: str, end: int, start: int = 0) -> list[Place]:
    """The lines from index `start` up to `end` that are not blank."""
    return [Place(file, at, text=line) for at, line in enumerate(lines[start:end], start + 1) if line.strip()]


def keyed(titles: Iterable[Place], key: str) -> Statement[str] | None:
    """What follows the first match of the pattern `key`, to the end of its line and as it is written."""
    for title in titles:
        if match := re.search(rf"(?:{key})\s*[:=]?\s*(.*)", title.text[:_LONGEST], re.I):
            return Statement(match[1].strip(), title)
    return None


def stated_steps(titles: Sequence[Place]) -> list[Statement[float]]:
    """The time step in seconds, from a step or from a rate of sampling."""
    found = []
    for text, title in _texts(titles):
        found += [Statement(_seconds(match), title) for match in _STEP.finditer(text)]
        for match in (match for pattern in _RATES for match in pattern.finditer(text)):
            value = _number(match["value"]) * (1000 if match["after"] == "khz" else 1)
            unit = parse_unit(match["after"] or "")  # some write "sampling rate: 0.01 s"
            found.append(Statement(value * unit.multiplier if unit else 1 / (value or math.inf), title))
        if match_both := _COUNT_AND_STEP.fullmatch(text):
            found.append(Statement(_number(match_both[2]), title))
    return _different(Statement(float(f"{step:.12g}"), title) for step, title in found)


def stated_starts(titles: Sequence[Place]) -> list[Statement[float]]:
    """The time of the first sample, in seconds."""
    matches = ((_START.search(text), title) for text, title in _texts(titles))
    return _different(Statement(_seconds(match), title) for match, title in matches if match)


def stated_counts(titles: Sequence[Place]) -> list[Statement[int]]:
    """The number of samples."""
    return _different(
        Statement(int(match[1]), title)
        for text, title in _texts(titles)
        for match in (_COUNT_AND_STEP.fullmatch(text), *(pattern.search(text) for pattern in _COUNTS))
        if match
    )


def states_sampling(line: str) -> bool:
    """Whether the line gives a step, a start or a count, and so is no row of headings."""
    titles = [Place("", text=line)]
    return bool(stated_steps(titles) or stated_starts(titles) or stated_counts(titles))


def stated_dampings(titles: Sequence[Place]) -> list[Statement[float]]:
    """The damping of a spectrum as a ratio, or NaN for one that is not understood."""
    return _different(
        Statement(ratio, title)
        for text, title in _texts(titles)
        if not re.search(r"instr|sensor|transducer|(structur\w*|modal|building|soil|material) damp", text)
        for ratio in named_dampings(re.sub(r"\b[dhz] ?=", "", text))  # here, H= is a depth
    )


def stated_factors(titles: Sequence[Place]) -> list[Statement[float]]:
    """Factors that may have been applied to the values, or may be yet to be."""
    matches = ((_FACTOR_KEY.search(text), title) for text, title in _texts(titles))
    return _different(Statement(_number(match["value"]), title) for match, title in matches if match)


def keyed_units(titles: Sequence[Place]) -> list[Statement[Unit]]:
    """The units of motion after the key "units"."""
    return _different(
        Statement(unit, title)
        for text, title in _texts(titles)
        if (match := _UNITS_KEY.search(text))
        for unit in _listed_units(match[1])
    )


def stated_units(titles: Sequence[Place]) -> list[Statement[Unit]]:
    """The units of the values: those after the key "units", or else those of phrases such as "in g"."""
    in_phrases = [
        Statement(unit, title)
        for text, title in _texts(titles)
        if _ABOUT_VALUES.search(text) or text.startswith("in ")
        for unit in _phrased_units(text)
    ]
    speeds = [
        Statement(Unit(UnitKind.VELOCITY, ""), title)
        for text, title in _texts(titles)
        if re.search(rf"(?:units of|(?:values|data)(?: are)? in) {VELOCITY_UNIT}", text)
    ]
    return keyed_units(titles) or _different(in_phrases or speeds)


def stated_content(titles: Sequence[Place]) -> Statement[str] | None:
    """What the file says it holds, if that is "velocity", "displacement" or "a spectrum" of accelerations."""
    texts = list(_texts(titles))
    for text, title in texts:
        if (match := _CONTENT_KEY.match(text)) and "acc" not in match[1]:
            if motion := re.search(r"(velocity|displacement)(?![-\w])", match[1]):
                return Statement(motion[0], title)
        elif match:
            return Statement("a spectrum", title) if "response spectr" in match[1] else None
    texts = [(text, title) for text, title in texts if not _ABOUT_A_VALUE.search(text.split(",")[0])]
    if not any(re.search(r"accel|\bp?sa\b", text) for text, _ in texts):
        for text, title in texts:
            if match := _CONTENT_PHRASE.search(text):
                return Statement(match[1], title)
    return None


def _texts(titles: Sequence[Place]) -> Iterator[tuple[str, Place]]:
    """Without the marks of comments, and the quotes and empty cells that a spreadsheet adds."""
    for title in titles:
        yield plain(title.text[:_LONGEST].replace('"', "")).lstrip("#%*!/$ ").rstrip(",; "), title


def _different(statements: Iterable[Statement[Value]]) -> list[Statement[Value]]:
    first: dict[Value, Statement[Value]] = {}
    for statement in statements:
        first.setdefault(statement.value, statement)
    return list(first.values())


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _seconds(match: re.Match[str]) -> float:
    unit = parse_unit(match["before"] or match["after"] or "s")
    return _number(match["value"]) * (unit.multiplier if unit else 1.0)


def _listed_units(text: str) -> list[Unit]:
    """Those of motion, in "g", "sec, cm/s2" or "time (s), acceleration (g)". "kN, m" names none."""
    text = text.rstrip(".")
    if (whole := parse_unit(text)) and whole.kind in ("acceleration", "velocity", "displacement"):
        return [whole]
    parts = [part.strip() for part in re.split(r"[,;] ?(?!\d)| and |\s(?=\w+ ?[:=])", text)]
    units = [parse_unit(part) or read_heading(part).unit or parse_unit(part.split(" ")[0]) for part in parts]
    accelerations = [unit for unit in units if unit and unit.kind == UnitKind.ACCELERATION]
    return accelerations or [unit for unit in units if unit and unit.kind == UnitKind.VELOCITY]


def _phrased_units(text: str) -> Iterator[Unit]:
    """Not those of a value, as in "PGA = 0.3 g" or "peak (g): 0.3"."""
    for match in _UNITS_PHRASE.finditer(text):
        lead = (match["lead"] or "").strip()
        is_worded = lead.replace(" ", "").isalpha()
        if match["value"] or (match["peak"] and _ABOUT_A_VALUE.search(text[: match.start()])):
            continue
        unit = parse_unit((match["factor"] or "") + match["unit"])
        is_marked = is_worded or (lead and not match["factor"]) or len(match["unit"]) > 2
        is_value = match["factor"] and lead != "units of" and (unit == UNCLEAR or lead == ",")
        if unit and is_marked and not is_value:
            yield unit
