"""Numbers as Fortran writes and reads them."""

import math
import re

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_REAL = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[EeDdQq]([+ -]?[0-9]+)|([+-][0-9]+))?")
_LEAST_OF_ZERO, _MOST_OF_ZERO = -99, 50  # some old machines printed zero with their least exponent


def number(text: str) -> float:
    """The value of a plain number, with a Fortran D exponent or an E. NaN for all else, and for overflow."""
    value = float(text.lower().replace("d", "e")) if _NUMBER.fullmatch(text) else math.nan
    return value if math.isfinite(value) else math.nan


def parse_integer(text: str) -> int | None:
    """None if the text is not a whole number."""
    return int(text) if _INTEGER.fullmatch(text.strip()) else None


def parse_real(text: str) -> float | None:
    """Any Fortran spelling, such as 1.0D3, 2.3+2 or old printers' 1.0E 03.

    None for NaN too, and for an absurd exponent: one that overflows, underflows, or stands on a zero as in 0.0E988.
    """
    match = _REAL.fullmatch(text.strip())
    if not match:
        return None
    exponent = (match[2] or match[3] or "0").strip()
    value = float(f"{match[1]}e{exponent}")
    if not value and (float(match[1]) or not _LEAST_OF_ZERO <= float(exponent) <= _MOST_OF_ZERO):
        return None
    return value if math.isfinite(value) else None


def exponent_of(text: str) -> str:
    """That of a real, as it is written; nothing if it has none, or is no real."""
    match = _REAL.fullmatch(text.strip())
    return match[2] or match[3] or "" if match else ""


def spell_real(value: float, width: int) -> str:
    """A spelling that reads back as the very value: the plainest that fits, or else the plainest."""
    plain = repr(float(value) + 0.0)
    if len(plain) < width and "e" not in plain:
        return plain
    mantissa, _, power = plain.lstrip("-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    exponent = int(power or 0) + len(digits) - len(fraction) - 1
    scientific = f"{'-' * plain.startswith('-')}{digits[:1]}.{digits[1:].rstrip('0')}E{exponent}"
    spellings = [scientific] if power else [plain, re.sub(r"^(-?)0\.|(?<=\.)0$", _shorter, plain), scientific]
    # One that leaves a blank before it is easier on the eye.
    fitting = [text for room in (width - 1, width) for text in spellings if len(text) <= room]
    return (fitting or spellings)[0]


def _shorter(zero: re.Match[str]) -> str:
    return "" if zero[1] is None else f"{zero[1]}."
