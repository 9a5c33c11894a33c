"""What the columns of a record's or a spectrum's table hold, and which of them a user names."""

import re
from collections.abc import Sequence
from functools import lru_cache

from gemini_rsa.files.delimited import DelimitedTable
from gemini_rsa.files.header import titles
from gemini_rsa.files.header.headings import name_and_unit, read_heading
from gemini_rsa.files.header.titles import Statement
from gemini_rsa.files.unit_names import Unit, UnitKind
from gemini_rsa.model.diagnostics import InputError
from gemini_rsa.model.wording import first_few
from gemini_rsa.motion.units import MOTIONS

PERIOD, FREQUENCY = "period", "frequency"

_KINDS = r"natural|spectral|structural|oscillator|osc\.?|vibration|circular"
_AXIS = f"(?:(?:{_KINDS}) )?" + r"(?:{})\.?(?:,? (?:[tf]n?|in|[xyzhv]|\d))?"
_MOST_LISTED = 12


@lru_cache(maxsize=4096)
def axis_of(heading: str) -> str:
    """PERIOD, FREQUENCY or "". T and f say what they are only with their units."""
    name, unit = name_and_unit(heading)
    said = read_heading(heading)
    kind = said.unit.kind if said.unit else None
    if re.fullmatch(_AXIS.format("periods?"), name) or (name in ("t", "tn") and unit in ("s", "sec")):
        return PERIOD
    if re.fullmatch(_AXIS.format("frequency|frequencies|freqs?|omega"), name):
        return FREQUENCY
    return FREQUENCY if kind == UnitKind.FREQUENCY and not re.search(r"[\d:=]", heading) else ""


def other_motion(table: DelimitedTable, column: int) -> UnitKind | None:
    """Velocity or displacement, if the column's name or unit says that it holds one."""
    heading = read_heading(table.header.cell(column))
    said = (heading.kind, heading.unit.kind if heading.unit else None)
    return next((kind for kind in said if kind in (UnitKind.VELOCITY, UnitKind.DISPLACEMENT)), None)


def column_units(table: DelimitedTable, column: int) -> list[Statement[Unit]]:
    """The units that the column's heading states, or else those that the titles do."""
    heading = read_heading(table.header.cell(column))
    if heading.kind in (UnitKind.VELOCITY, UnitKind.DISPLACEMENT):
        message = f"column {table.name(column)} holds {heading.kind}, not acceleration"
        raise InputError(table.error("E502", message, table.header))
    if heading.unit and heading.unit.kind in MOTIONS:
        own, keyed = Statement(heading.unit, table.place(table.header)), titles.keyed_units(table.titles)
        is_contradicted = len(keyed) == 1 and keyed[0].value.kind == heading.unit.kind
        return [own, *keyed] if is_contradicted and keyed[0].value.name != heading.unit.name else [own]
    content = titles.stated_content(table.titles)
    if content and content.value in MOTIONS and not heading.kind:
        return [Statement(Unit(UnitKind(content.value), ""), content.place)]
    return titles.stated_units(table.titles)


def named_columns(table: DelimitedTable, wanted: str, offered: Sequence[int]) -> list[int]:
    """Those with this heading, or else with this heading but for its unit and its damping."""
    key = " ".join(wanted.lower().split())
    headings = {column: table.header.cell(column) for column in offered}
    whole = [column for column, text in headings.items() if key == " ".join(text.lower().split())]
    asked = read_heading(wanted)
    return whole or [
        column
        for column, text in headings.items()
        if key == name_and_unit(text)[0]
        or (text and _answers_to(text, asked.name, asked.damping, asked.unit))
    ]


def chosen_columns(table: DelimitedTable, columns: Sequence[str], offered: Sequence[int]) -> list[int]:
    """One column for each that is asked for, by number from 1 or by heading."""
    chosen = []
    for wanted in columns:
        found = [c for c in offered if wanted == str(c + 1)] or named_columns(table, wanted, offered)
        if len(found) != 1:
            message = f"{wanted!r} does not name one column of values: choose from {listed(table, offered)}"
            raise InputError(table.error("E505", message, table.header))
        chosen += found
    return chosen


def listed(table: DelimitedTable, columns: Sequence[int]) -> str:
    """The columns' names, for a message."""
    return first_few([table.name(column) for column in columns], _MOST_LISTED)


def _answers_to(text: str, name: str, damping: float | None, unit: Unit | None) -> bool:
    own = read_heading(text)
    is_named = name == own.name or (not name and damping is not None)
    return is_named and damping in (None, own.damping) and unit in (None, own.unit)
