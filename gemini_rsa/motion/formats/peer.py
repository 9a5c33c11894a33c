"""PEER's AT2 files, with the header `NPTS= 4000, DT= .01 SEC` or `4000 .01 NPTS, DT`."""

import re
from pathlib import PurePath

from gemini_rsa.files.header.titles import stated_content, stated_units
from gemini_rsa.files.numbers import number
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.motion.formats.channel import Channel, RecordText

_HEADERS = (
    r"^\s*NPTS\s*=\s*(\d{1,12})\s*,?\s*DT\s*=\s*([^\s,]+?)\s*(?:SEC|S\b|,|\s|$)",
    r"^\s*(\d{1,12})[\s,]+([^\s,]+)[\s,]+NPTS\s*,?\s*DT",
)
_TITLE_LINES = 30


def read(source: RecordText) -> list[Channel]:
    """The file's one channel, or none if it has neither header."""
    found = source.find(_HEADERS[0], 0, _TITLE_LINES) or source.find(_HEADERS[1], 0, _TITLE_LINES)
    if not found:
        return []
    at, header = found
    titles = source.titles(0, at)
    # The last title is the one that describes the values.
    if content := stated_content(titles[-1:]) or stated_content(titles):
        message = f"the file holds {content.value}, not acceleration"
        raise InputError(Diagnostic("E502", message, content.place, "use its AT2 file"))
    if PurePath(source.file).suffix.lower() in (".vt2", ".dt2"):
        raise InputError(Diagnostic("E502", "a VT2 or DT2 file holds no acceleration", Place(source.file)))
    end = len(source.lines)
    while end > at + 1 and not re.match(r"\s*[-+.]*\d", source.lines[end - 1]):  # the count guards the end
        end -= 1
    values = source.counted(source.numbers(at + 1, end), int(header[1]), at)
    units = stated_units(titles[-1:]) or stated_units(titles)
    peaks = [peak._replace(binding=False) for peak in source.peak(r"UNITS OF G\b.*PGA\s*=", 0, at)]
    in_ms = re.search(r"DT\s*=\s*[\d.]+\s*MS", source.lines[at], re.I)
    dt = number(header[2].upper().removesuffix("M")) / (1000 if in_ms else 1)
    return [Channel(values, dt, source.place(at), units, peaks=peaks)]
