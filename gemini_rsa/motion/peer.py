"""PEER's AT2 files, with the old header (NPTS= 4000, DT= .01 SEC) or the other (4000 .01 NPTS, DT)."""

import re
from pathlib import PurePath

import numpy as np

from gemini_rsa.files.delimited import raise_any
from gemini_rsa.files.table_numbers import number
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.record import Record
from gemini_rsa.motion.units import stated_units

_HEADERS = (
    re.compile(r"\s*NPTS\s*=\s*(\d{1,12})\s*,?\s*DT\s*=\s*([^\s,]+?)\s*(?:SEC|S\b|,|\s|$)", re.I),
    re.compile(r"\s*(\d{1,12})[\s,]+([^\s,]+)[\s,]+NPTS\s*,?\s*DT", re.I),
)
_TOUCHING = re.compile(r"(?<=[0-9.])(?=-)")  # .12E-02-.34E-02
_TITLE_LINES = 30


def peer_record(lines: list[str], file: str) -> Record | None:
    """None if the lines have neither header."""
    for at, line in enumerate(lines[:_TITLE_LINES]):
        if header := _HEADERS[0].match(line) or _HEADERS[1].match(line):
            place = Place(file, at + 1, text=line)
            units = _units(lines[:at], file)
            count, dt, values = int(header[1]), number(header[2]), _values(lines, at + 1, file)
            if not dt > 0:
                raise InputError(Diagnostic("E503", f"the time step {header[2]!r} is not above 0", place))
            # Some files fill their last line with zeros.
            if len(values) < count or len(values) > count + 7 or any(values[count:]):
                message = f"the header counts {count} values, but {len(values)} follow"
                raise InputError(Diagnostic("E501", message, place))
            return Record(PurePath(file).name, dt, np.array(values[:count]), units)
    return None


def _units(titles: list[str], file: str) -> str:
    kinds = [
        (at, line) for at, line in enumerate(titles, 1) if re.search(r"TIME (HIST|SERIES)|UNITS", line, re.I)
    ]
    for at, line in kinds:
        if kind := re.match(r"\s*(VELOCITY|DISPLACEMENT)", line, re.I):
            message = f"the file holds {kind[1].lower()}, not acceleration"
            raise InputError(Diagnostic("E502", message, Place(file, at, text=line), "use its AT2 file"))
    if PurePath(file).suffix.lower() in (".vt2", ".dt2"):
        raise InputError(Diagnostic("E502", "a VT2 or DT2 file holds no acceleration", Place(file)))
    return next(filter(None, (stated_units(line) for _, line in kinds)), "")


def _values(lines: list[str], start: int, file: str) -> list[float]:
    values, errors = [], []
    for at, line in enumerate(lines[start:], start + 1):
        for word in _TOUCHING.sub(" ", line).split():
            values.append(number(word))
            if np.isnan(values[-1]):
                errors.append(
                    Diagnostic("E522", f"{word!r} is not a finite number", Place(file, at, text=line))
                )
    raise_any(errors)
    return values
