"""The numbers in a table's cells, with one decimal mark for the whole table and no guess about it."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np

from gemini_rsa.files.delimited import DelimitedTable, raise_any
from gemini_rsa.files.header.headings import PER_CENT, name_and_unit
from gemini_rsa.files.numbers import number
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import InputError

_NOT_PLAIN = re.compile(r"[^-+.0-9eE]")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([ '’.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")


def plain_numbers(words: Sequence[str]) -> Floats | None:
    """The values, quickly, if every word is a finite number with no mark but a decimal point."""
    if not _NOT_PLAIN.search("".join(words)):
        with suppress(ValueError):
            values = np.array(list(map(float, words)), np.float64)
            return values if np.isfinite(values).all() else None
    return None


def numbers(
    table: DelimitedTable,
    columns: Sequence[int],
    decimal: str = "",
    *,
    optional: Collection[int] = (),
    ratios: Collection[int] = (),
) -> Floats:
    """Shape (rows, columns). An `optional` column gives NaN for a blank, and `ratios` may be in per cent."""
    if decimal != "," and table.delimiter != ";" and not ratios:
        plain = plain_numbers([row.cell(column) for row in table.rows for column in columns])
        if plain is not None:
            return plain.reshape(len(table.rows), len(columns))
    mark, grouping = (decimal, True) if decimal else _decimal_mark(table, columns)
    values, errors = np.full((len(table.rows), len(columns)), np.nan), []
    for at, row in enumerate(table.rows):
        for place, column in enumerate(columns):
            text = cell = row.cell(column)
            if not cell and column in optional:
                continue
            per_cent = column in ratios and re.search(PER_CENT, cell + table.header.cell(column), re.I)
            if per_cent:
                text = cell.removesuffix("%").rstrip()
            values[at, place] = value = _value(text, mark, grouping) / (100 if per_cent else 1)
            if math.isnan(value):
                fault = f"holds {cell!r}, which is not a finite number" if cell else "is empty"
                hint = _hint(cell, mark)
                errors.append(table.error("E522", f"column {table.name(column)} {fault}", row, hint))
    raise_any(errors)
    return values


def hertz(table: DelimitedTable, column: int, values: Floats) -> Floats:
    """Frequencies in Hz from a column of frequency or omega, by the unit in its heading."""
    name, unit = name_and_unit(table.header.cells[column])
    if unit in ("rad/s", "rad/sec") or (name == "omega" and not unit):
        return values / (2 * np.pi)
    if unit not in ("", "hz", "cps", "cyc/sec", "cycles/sec", "hertz", "1/s", "1/sec"):
        raise InputError(table.error("E524", f"frequencies must be in Hz or rad/s, not {unit}", table.header))
    return values


def seconds(table: DelimitedTable, column: int, values: Floats) -> Floats:
    """A column of periods, whose heading must name no unit but seconds."""
    unit = name_and_unit(table.header.cells[column])[1]
    if unit not in ("", "s", "sec", "secs", "second", "seconds"):
        raise InputError(table.error("E524", f"periods must be in seconds, not {unit}", table.header))
    return values


def _value(text: str, mark: str, grouping: bool) -> float:
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped[1] != mark and (grouping or grouped[1] not in ".,"):
        text = text.replace(grouped[1], "")
    if mark == ",":
        return math.nan if "." in text else number(text.replace(",", "."))
    return number(text)


def _decimal_mark(table: DelimitedTable, columns: Sequence[int]) -> tuple[str, bool]:
    """The mark that some cell proves, and whether some cell proves that the other one groups thousands."""
    marked = [
        (row, cell)
        for row in table.rows
        for cell in (row.cell(column).removesuffix("%").rstrip() for column in columns)
        if "." in cell or "," in cell
    ]
    if table.delimiter != ";" and not any("," in cell for _, cell in marked):
        return ".", False
    plain = [cell for _, cell in marked if not _EITHER_WAY.fullmatch(cell)]
    for cell in plain:
        if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] in ".,":
            return ("," if grouped[1] == "." else "."), True
    commas = sum("," in cell for cell in plain)
    if plain or not marked:
        return ("," if 2 * commas > len(plain) else "."), False
    row, cell = marked[0]
    message = f"{cell!r} is ambiguous: its mark may be a decimal one, or may group thousands"
    raise InputError(table.error("E523", message, row, "give --decimal comma or --decimal point"))


def _hint(cell: str, mark: str) -> str:
    if ("," if mark == "." else ".") in cell:
        name = "point" if mark == "." else "comma"
        return f"the table has a decimal {name}; if the other mark groups thousands, give --decimal {name}"
    return "is a letter O or l meant as a digit?" if re.search(r"\d[OolI]|[OolI]\d", cell) else ""
