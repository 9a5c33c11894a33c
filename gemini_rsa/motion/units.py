"""Units of acceleration: read where they are stated, and never guessed."""

import math
import re
import unicodedata

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.record import G_IN

_PER_SECOND_SQUARED = re.compile(
    r"(?<![a-z])(m|cm|mm|in|ft) ?(?:/ ?s(?:ec)?(?:\^?2|\*\*2|/s(?:ec)?)|_s2)(?![a-z0-9])"
)
_MARKED = re.compile(r"(?:[(\[]|_|units of )(g|gal)(?:[)\]]|[.,;]?(?: |$))")


def stated_units(heading: str) -> str:
    """The units in words such as "accel (g)", "sa_g" or "IN UNITS OF CM/S/S", else ""."""
    text = unicodedata.normalize("NFKC", heading).lower()
    if match := _PER_SECOND_SQUARED.search(text):
        return f"{match[1]}/s2"
    match = _MARKED.search(text)
    return {"g": "g", "gal": "cm/s2"}[match[1]] if match else ""


def agreed_units(stated: str, given: str, file: str) -> str:
    """The units that a file states or its user gives. The two must not differ."""
    if given and given not in G_IN:
        raise InputError(Diagnostic("E506", f"unknown units {given!r}: choose from {', '.join(G_IN)}"))
    if stated and given and stated != given:
        raise InputError(
            Diagnostic("E506", f"the file states its units as {stated}, not {given}", Place(file))
        )
    return stated or given


def to_model_units(units: str, name: str, g: float | None = None, unit_factor: float | None = None) -> float:
    """The factor from `units` to a model's: `unit_factor` itself, or what the model's `g` makes it."""
    if g is not None and unit_factor is not None:
        raise InputError(
            Diagnostic("E507", "g and a unit factor both set the model's units: give one of them")
        )
    if not all(0 < value < math.inf for value in (g, unit_factor) if value is not None):
        raise InputError(Diagnostic("E507", "g and the unit factor must be above 0"))
    if unit_factor is not None:
        return unit_factor
    if not units:
        hint = "give --units and --g, or --unit-factor 1 if they are the model's"
        raise InputError(Diagnostic("E507", f"the units of {name} are not stated", hint=hint))
    if g is None:
        hint = "give g in the model's units, such as --g 386.4 or --g 9.81"
        raise InputError(
            Diagnostic("E507", f"{name} is in {units}, but the model's units are unknown", hint=hint)
        )
    return g / G_IN[units]
