"""The USGS's SMC format: 11 lines of text, 48 integers (8I10), 50 reals (5E15.7), comments, then 8E10.4."""

import re

from gemini_rsa.files.header.titles import Statement
from gemini_rsa.model.record import G_IN
from gemini_rsa.motion.formats.channel import GAL, Channel, RecordText, StatedPeak, is_vertical

_INTEGERS, _REALS, _COMMENTS = 11, 17, 27  # the lines at which they start
# Places in the two lists, from 0.
_TILT, _COMMENT_COUNT, _VALUE_COUNT = 12, 15, 16
_RATE, _HIGHEST, _LOWEST = 1, 29, 31
_UNDEFINED = 1e38  # a real is 1.7E+38 where it is not known
_KINDS = r"(\d) (UNKNOWN|(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER)"


def read(source: RecordText) -> list[Channel]:
    """The file's one channel, in cm/s², or none if its first line is not SMC's."""
    top = source.first
    kind = re.match(rf"\s*{_KINDS}", source.lines[top], re.I)
    has_integers = source.find(r"^(\s+-?\d+){8}\s*$", top + _INTEGERS, top + _REALS)
    if not kind or not (has_integers or kind[0].strip() == source.lines[top].strip()):
        return []
    if kind[2].upper().startswith("UNCORRECTED"):
        raise source.uncorrected("SMC, volume 1", top, "the file that starts '2 CORRECTED ACCELEROGRAM'")
    if not kind[2].upper().startswith("CORRECTED"):
        message = f"this SMC file holds no corrected accelerogram, but {kind[2].lower()!r}"
        raise source.error("E502", message, top, "download the file that starts '2 CORRECTED ACCELEROGRAM'")
    integers = source.numbers(top + _INTEGERS, top + _REALS, 10)
    reals = source.numbers(top + _REALS, top + _COMMENTS, 15)
    if (len(integers), len(reals)) != (48, 50):
        message = f"an SMC header has 48 integers and 50 reals, not {len(integers)} and {len(reals)}"
        raise source.error("E511", message, top + _INTEGERS, "download the file again")
    if not 0 < reals[_RATE] < _UNDEFINED:
        raise source.error(
            "E513", "SMC with uneven time steps is not read", top + _REALS, "resample the record"
        )
    start = top + _COMMENTS + max(int(integers[_COMMENT_COUNT]), 0)
    values = source.numbers(start, source.end_of_values(start), 10)
    values = source.counted(values, int(integers[_VALUE_COUNT]), top + _INTEGERS + 2)

    extremes = abs(reals[[_HIGHEST, _LOWEST]])
    peak = float(abs(values).max(initial=0))
    peaks = [_in_gal(stated, peak) for stated in source.peak(r"\bpk(?: acc)?\s*=", top, top + _INTEGERS)]
    if 0 < extremes.max() < _UNDEFINED:
        peaks.append(StatedPeak(extremes.max(), 0.0, source.place(top + _REALS + 5)))
    component = source.find(r"component\s*=\s*(\S+)", top, top + _INTEGERS)
    label = component[1][1] if component else ""
    vertical = is_vertical(label) if label else {0: True, 90: False, 180: True}.get(int(integers[_TILT]))
    dt, units = 1 / float(reals[_RATE]), [Statement(GAL, source.place(top))]
    return [Channel(values, dt, source.place(top + _REALS), units, label, peaks=peaks, vertical=vertical)]


def _in_gal(stated: StatedPeak, peak: float) -> StatedPeak:
    """The text gives its peak with no unit, so one in g passes as well."""
    g = G_IN["cm/s2"]
    if abs(stated.value * g - peak) < abs(stated.value - peak):
        return stated._replace(value=stated.value * g, rounding=stated.rounding * g)
    return stated
