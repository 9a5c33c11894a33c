"""What a column's heading says: its name, its unit, its damping and what it holds."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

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

DAMPING_WORD = r"(?:damp(?:ing|ed)?\.?(?:[ _](?:ratio|factor|value))?|zeta|xi|beta|[ζξβ])"
PER_CENT = r"(?:%|pct|pc(?![a-z])|per ?cent(?!ile))"

_NUMBER = r"(?<![\d.])(?P<value>\d+(?:[.,]\d+)?|(?<![a-z])\.\d+)(?![\d.,]?\d)"
_NAMED = rf"(?<![a-z])(?:{DAMPING_WORD}|[dhz](?= ?=))"
_IS = r"(?:[ _:=,;\t]|of|is)*"
# Surest first. A per cent may also be one of g, of broadening, or of the chance that it is exceeded.
_DAMPINGS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"{_NUMBER}[ _]?(?P<per_cent>{PER_CENT})[ _-]?(?:of )?(?:critical )?damp\w*",
        rf"{_NAMED}{_IS}{_NUMBER}[ _]?(?P<per_cent>{PER_CENT})",
        rf"{_NAMED}[ _]?[(\[]?(?P<per_cent>{PER_CENT})[)\]]?{_IS}{_NUMBER}",
        rf"{_NAMED}{_IS}{_NUMBER}(?P<per_cent>)(?! ?(?:[cm]?m|ft|in)\b)",
        rf"(?=0?[.,]){_NUMBER}(?P<per_cent>)[ _]damp\w*",
    )
]
_BARE_PER_CENT = re.compile(
    rf"(?<![±+-])(?<!broadened )(?<!broadened by ){_NUMBER}[ _]?(?P<per_cent>{PER_CENT})"
    r"(?! ?(?:g\b|of g\b|in ?\d|/ ?\d|-?ile|fractile|percentile|n?ep\b|po?e\b|prob|broad))",
    re.I,
)
_BARE_RATIO = re.compile(r"(?:p?sa|acc\w*?)?[ _(]*(?P<value>0?[.,](?:0\d*|1\d?|20?))(?P<per_cent>)\)?", re.I)
_BARE_NUMBER = re.compile(r"(?:p?sa|acc[a-z]*)?[ _]?d?[ _(]*\d{1,2}(?:[.,p_]\d+)?\)?", re.I)
_SMALL_RATIO = re.compile(r"(?<![\d.,])0?[.,]0\d+(?![\d.]| ?[a-z%])", re.I)
_HIGHEST_BARE = 0.3  # "damping 0.5" is more likely 0.5 % than 50 %

_BRACKETS = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")
_LOOSE_UNIT = re.compile(
    rf"(?P<factor>(?:x ?)?(?:10\^?-\d|1e-\d+|0\.0*1) ?)?(?P<unit>{ACCELERATION_UNIT})(?:/10+)?"
)
_LOOSE_FACTOR = re.compile(
    r"(?:\*|(?<![a-z])x(?= ?(?:100|1e|10[-^]|0\.))|/(?= ?10+\b)|(?<![\w.])(?=10\^|1e)) ?" + FACTOR
)
_KINDS_BY_WORD = {
    UnitKind.VELOCITY: re.compile(r"(?<![a-z])(p?sv|psrv)(?![a-z])|(?<![a-z])vel|pseudovel"),
    UnitKind.DISPLACEMENT: re.compile(r"(?<![a-z])(sd(?![a-z])|disp)"),
    UnitKind.ACCELERATION: re.compile(r"(?<![a-z])(p?sa(?![a-z])|psaa|acc)|pseudoacc"),
}
_NO_UNIT = re.compile(r"[(\[]?(-+|text|unitless|none)[)\]]?", re.I)
_ROW_LABEL = re.compile(rf"(units?|{DAMPING_WORD}) ?([(\[]?{PER_CENT}[)\]]?)? ?[:=]?", re.I)


class Heading(NamedTuple):
    """A column's heading, taken apart."""

    name: str  # in lower case, without the unit and the damping
    title: str  # as it is written, without the damping
    unit: Unit | None
    damping: float | None  # a ratio; NaN where there seems to be one, which is not understood
    kind: UnitKind | None  # of the motion that its words name, whatever its unit


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """All that a heading such as "Roof X, damping 0.02 (1e-3 m/s2)" says."""
    damping, title, undamped = _damping(text)
    kind = next((named for named, words in _KINDS_BY_WORD.items() if words.search(plain(text))), None)
    is_letter = re.fullmatch("[A-Z]", text)  # a line G or a component S
    unit, name = (None, text.lower()) if is_letter else _unit(plain(undamped), kind)
    name = " ".join(re.sub(r"[(\[](?:[ ,;]*|model units)[)\]]|_", " ", name).split()).strip(" ,;:./-")
    return Heading(name, " ".join(title.split()), unit, damping, kind)


def name_and_unit(heading: str) -> tuple[str, str]:
    """("frequency", "hz") from "Frequency (Hz)", "frequency_hz" or "FREQUENCY, HZ", whatever the unit."""
    text = " ".join(unicodedata.normalize("NFKC", heading).lower().replace("_", " ").split())
    text = re.sub(r"^(t|f|time|period|frequency) ?/ ?", r"\1 ", text)  # as physicists write "T / s"
    match = re.fullmatch(r"(.*?)(?: ?[(\[](.*)[)\]]|(?:,? | in )(hz|s|sec|ms|rad/s)|,? ?(%))?", text)
    assert match
    return match[1].rstrip("."), (match[2] or match[3] or match[4] or "").strip()


def named_dampings(text: str) -> list[float]:
    """The ratios that the text calls dampings. NaN for one that may be a ratio or a per cent."""
    for pattern in _DAMPINGS:
        if found := list(pattern.finditer(text)):
            listed = re.search(
                rf"\d ?({PER_CENT}? ?(and|&|to)|{PER_CENT},) \d+(\.\d+)? ?{PER_CENT}", text, re.I
            )
            return [math.nan] if listed else [_ratio(match) for match in found]
    is_hinted = re.search(r"damping ?[:=] ?\w", text, re.I) or re.search(r"[(\[,] ?\d(\.\d)? ?%[)\]]?$", text)
    return [math.nan] if is_hinted else []


def is_qualifier(cell: str) -> bool:
    """Whether the cell is only a unit or a damping, as in the second row of a header."""
    if _NO_UNIT.fullmatch(cell) or parse_unit(cell):
        return True
    heading = read_heading(cell)
    return heading.damping is not None and not heading.name and bool(re.search("[a-zζξβ%]", cell, re.I))


def is_row_label(cell: str) -> bool:
    """Whether the cell says what the rest of its row holds: "Units" or "Damping (%)"."""
    return bool(_ROW_LABEL.fullmatch(cell))


def joined(rows: Sequence[list[str]]) -> list[str]:
    """One heading for each column, from a header of several rows.

    A name stands for the blank cells to its right too, as a spreadsheet's merged cell does, where the row
    beneath tells those columns apart.
    """
    rows = [_with_label_spread(row) if len(rows) > 1 else row for row in rows]
    headings: list[str] = []
    left: list[str] = []
    for column, cells in enumerate(zip_longest(*rows, fillvalue="")):
        parts = list(cells)
        for level in range(len(parts) - 1):
            if column < 2 or parts[level] or not any(parts[level + 1 :]):
                break
            parts[level] = left[level]
        left = parts
        headings.append(_stacked(parts))
    return headings


def _with_label_spread(row: list[str]) -> list[str]:
    if not row or not is_row_label(row[0]):
        return row
    label = "" if row[0].lower().startswith("unit") else row[0]
    return ["", *(f"{label} {cell}".strip() if cell else "" for cell in row[1:])]


def _stacked(parts: list[str]) -> str:
    heading = ""
    for part in parts:
        unit = parse_unit(part)
        if _NO_UNIT.fullmatch(part) or part == heading or (unit and unit == read_heading(heading).unit):
            continue
        heading = f"{heading} ({part})" if heading and unit and part[0] not in "([" else f"{heading} {part}"
        heading = heading.strip()
    return heading


def _ratio(match: re.Match[str]) -> float:
    value = float(match["value"].replace(",", "."))
    return value / 100 if match["per_cent"] else value if value <= _HIGHEST_BARE else math.nan


def _damping(text: str) -> tuple[float | None, str, str]:
    """The damping, the text without its number, and the text without its words too."""
    for pattern in (*_DAMPINGS, _BARE_PER_CENT):
        if found := list(pattern.finditer(text)):
            ratio, (start, end) = _ratio(found[0]), found[0].span()
            if len(found) > 1 or math.isnan(ratio) or (pattern is _BARE_PER_CENT and ratio >= 0.5):
                return math.nan, text, text
            undamped = f"{text[:start]} {text[end:]}"
            if found[0].start("per_cent") < found[0].end("value") or not found[0]["per_cent"]:
                return ratio, undamped, undamped
            return ratio, text[: found[0].start("value")] + text[found[0].end("per_cent") :], undamped
    bare = _BRACKETS.sub(lambda match: "" if parse_unit(match[1]) else match[0], text).strip()
    if match := _BARE_RATIO.fullmatch(bare):
        rest = text.replace(match["value"], "", 1)
        return _ratio(match), rest, rest
    unclear = (
        _BARE_NUMBER.fullmatch(bare)
        or _SMALL_RATIO.search(bare)
        or (re.search(r"\d", bare) and re.search("damp(?!er)", bare, re.I))
    )
    return math.nan if unclear else None, text, text


def _unit(text: str, kind: UnitKind | None) -> tuple[Unit | None, str]:
    """The unit, and the text without it."""
    if (whole := parse_unit(text)) and whole.kind not in (UnitKind.DISPLACEMENT, UnitKind.OTHER):
        return (whole, "") if whole != UNCLEAR else (None, text)
    units, rest = set(), text
    for brackets in _BRACKETS.finditer(text):
        inside = re.sub(
            r"^(?:units? ?[:=] ?|(?:in )?units of |in (?=\w))|(?<=^g) ?=.*", "", brackets[1].strip()
        )
        found = [parse_unit(part) for part in (inside, *re.split(r"[,;](?!\d)", inside))]
        unit = next(filter(None, found), UNCLEAR if _has_unit_and_factor(inside) else None)
        is_elevation = re.search(r"\d ?$", text[: brackets.start()]) and re.match("el|lev|floor|z", text)
        if unit and not (unit.kind == UnitKind.DISPLACEMENT and is_elevation):
            units.add(unit)
            rest = rest.replace(brackets[0], " ")
    if len(units) > 1:
        units.discard(UNCLEAR)  # "SSE (0.1 g) (g)"
    if not units:
        return _loose_unit(text, kind)
    unit = units.pop()
    unclear = unit.kind == UnitKind.ACCELERATION and _LOOSE_FACTOR.search(rest)
    return UNCLEAR if units or unclear else unit, rest


def _has_unit_and_factor(text: str) -> bool:
    unit = re.search(ACCELERATION_UNIT, text)
    return bool(
        unit and (_LOOSE_FACTOR.search(text) or (text[0].isdigit() and unit[0] != "g" and "%" not in text))
    )


def _loose_unit(text: str, kind: UnitKind | None) -> tuple[Unit | None, str]:
    """A unit without brackets. A lone g may be a name, as in "line G", or end a value, as in "SSE 0.3g"."""
    for match in _LOOSE_UNIT.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        is_marked = re.search(r"([_/]|\b(in|of) )$", before) or (kind and not re.search(r"\d ?$", before))
        if len(match["unit"]) > 2 or (is_marked and after[:1] in ("", " ", ",", "_", ".")):
            rest = re.sub(r"\b(in|(in )?units of) $", "", before) + after
            return UNCLEAR if _LOOSE_FACTOR.search(rest) else parse_unit(match[0]), rest
    if speed := re.search(rf"(?<![\d=])(?<![\d=] ){VELOCITY_UNIT}", text):
        return parse_unit(speed[0]), text.replace(speed[0], " ")
    name, unit = name_and_unit(text)
    found = parse_unit(unit)
    return (found, name) if found and found.kind in (UnitKind.TIME, UnitKind.FREQUENCY) else (None, text)
