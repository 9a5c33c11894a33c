"""What every format's reader gives, and the tools that they share."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from gemini_rsa.files.delimited import raise_any
from gemini_rsa.files.header.titles import Statement, title_lines
from gemini_rsa.files.numbers import parse_real
from gemini_rsa.files.rows import is_end_mark
from gemini_rsa.files.table_numbers import plain_numbers
from gemini_rsa.files.unit_names import Unit, UnitKind
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

GAL = Unit(UnitKind.ACCELERATION, "cm/s2")
REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"

_HEAD_LINES = 100
_TOUCHING = re.compile(r"(?<=[0-9.])(?=-)")  # .12E-02-.34E-02


class StatedPeak(NamedTuple):
    """The peak that a header gives, to check the values against."""

    value: float  # without its sign
    rounding: float  # one unit in its last digit
    place: Place
    binding: bool = True  # False for a header that people leave as it is when they scale the values


@dataclass(frozen=True, eq=False)
class Channel:
    """One record as its file gives it."""

    values: Floats  # as they are written, before the unit's multiplier
    dt: float
    dt_place: Place
    units: Sequence[Statement[Unit]]
    label: str = ""  # such as "90 Deg" or "E-W"
    number: int = 0  # where the file numbers its channels
    peaks: Sequence[StatedPeak] = ()  # after the multiplier
    start: float | datetime | None = None
    vertical: bool | None = None


@dataclass(frozen=True, eq=False)
class RecordText:
    """A file's lines. They are referred to by index, from 0."""

    lines: list[str]
    file: str

    @property
    def first(self) -> int:
        """The first line that is not blank."""
        return next((at for at, line in enumerate(self.lines) if line.strip()), 0)

    def place(self, at: int) -> Place:
        """The line, for a diagnostic."""
        return Place(self.file, at + 1, text=self.lines[at])

    def titles(self, start: int, end: int) -> list[Place]:
        """These lines, for the functions of `files.header.titles`."""
        return title_lines(self.lines, self.file, end, start)

    def matches(self, pattern: str, start: int, end: int) -> Iterator[tuple[int, re.Match[str]]]:
        """The lines from `start` up to `end` that hold the pattern in any letter case, with their matches."""
        search = re.compile(pattern, re.I).search
        return (
            (at, match)
            for at, line in enumerate(self.lines[start:end], start)
            if (match := search(line[:200]))
        )

    def find(self, pattern: str, start: int = 0, end: int = _HEAD_LINES) -> tuple[int, re.Match[str]] | None:
        """The first of `matches`, by default in the head of the file."""
        return next(self.matches(pattern, start, end), None)

    def need(self, pattern: str, start: int, end: int, what: str) -> tuple[int, re.Match[str]]:
        """As `find`, for a line that the format cannot do without."""
        if found := self.find(pattern, start, end):
            return found
        raise self.error("E511", f"the header lacks {what}", start, "download the file again")

    def blocks(self, pattern: str) -> list[tuple[int, int]]:
        """The start and end of each stretch of lines that begins with the pattern."""
        starts = [at for at, _ in self.matches(pattern, 0, len(self.lines))]
        return list(zip(starts, [*starts[1:], len(self.lines)], strict=False))

    def error(self, code: str, message: str, at: int, hint: str = "") -> InputError:
        """An error that quotes the line."""
        return InputError(Diagnostic(code, message, self.place(min(at, len(self.lines) - 1)), hint))

    def uncorrected(self, kind: str, at: int, instead: str) -> InputError:
        """The error for a record that still has its instrument's offset and drift."""
        return self.error("E512", f"this is an uncorrected record: {kind}", at, f"download {instead}")

    def peak(self, pattern: str, start: int = 0, end: int = _HEAD_LINES) -> list[StatedPeak]:
        """The peak that follows the pattern, if there is one."""
        found = self.find(rf"(?:{pattern})\s*({REAL})", start, end)
        if not found:
            return []
        written = Decimal(found[1][1])
        last_digit = Decimal(1).scaleb(int(written.as_tuple().exponent))
        return [StatedPeak(abs(float(written)), float(last_digit), self.place(found[0]))]

    def end_of_values(self, start: int) -> int:
        """Where the values that begin at `start` end: before any blank lines and end marks."""
        end = len(self.lines)
        while end > start and (not self.lines[end - 1].strip() or is_end_mark(self.lines[end - 1])):
            end -= 1
        return end

    def numbers(self, start: int, end: int, width: int = 0) -> Floats:
        """All the numbers on these lines. Those that fill fields of `width` columns may touch."""
        lines = self.lines[start:end]
        values = plain_numbers(_TOUCHING.sub(" ", " ".join(lines)).split())
        if values is not None:
            return values
        found, errors = [], []
        for at, line in enumerate(lines, start):
            words = _TOUCHING.sub(" ", line).split()
            if width and None in map(parse_real, words) and len(line.rstrip()) % width == 0:
                words = [line[column : column + width] for column in range(0, len(line.rstrip()), width)]
            for word in words:
                value = parse_real(word)
                found.append(math.nan if value is None else value)
                if value is None:
                    errors.append(
                        Diagnostic("E522", f"{word.strip()!r} is not a finite number", self.place(at))
                    )
        raise_any(errors)
        return np.array(found)

    def counted(self, values: Floats, count: int, at: int) -> Floats:
        """The values, which must be as many as line `at` says. Zeros that fill the last line are dropped."""
        if len(values) < count or len(values) > count + 7 or values[count:].any():
            hint = "is the file cut short?" if len(values) < count else ""
            raise self.error("E501", f"the header counts {count} values, but {len(values)} follow", at, hint)
        return values[:count]


def clock_time(text: str, *layouts: str) -> datetime | None:
    """The time in the first of `strptime`'s layouts that fits."""
    for layout in layouts:
        with suppress(ValueError):
            return datetime.strptime(" ".join(text.split()), layout)
    return None


def is_vertical(label: str) -> bool | None:
    """Whether a channel of this name is vertical. None if the name does not say."""
    if re.search(r"\b(up|down|dwn|u-?d\d?|vert\w*|[a-z][nlgh]z|[vz])\b", label, re.I):
        return True
    return (
        False if re.search(r"\b(\d+|n-?s\d?|e-?w\d?|[ns]\d\d[ew]|[a-z][nlgh][ne12])\b", label, re.I) else None
    )
