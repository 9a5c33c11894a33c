"""Which columns of a table hold spectra. None is taken for one just because it holds numbers."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from gemini_rsa.files.delimited import DelimitedTable, Row, headed_table, looks_like_number, number_table
from gemini_rsa.files.header.headings import DAMPING_WORD, name_and_unit, read_heading
from gemini_rsa.files.table_numbers import numbers
from gemini_rsa.files.unit_names import Unit, UnitKind
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.motion import resemblance
from gemini_rsa.motion.table_columns import FREQUENCY, PERIOD, axis_of, listed, named_columns, other_motion
from gemini_rsa.motion.units import Warn

_NAME_THE_AXIS = "give --abscissa period or --abscissa frequency, or head the columns as in 'period,sa'"
_ROLES = {
    "damping": re.compile(rf"(?!damped){DAMPING_WORD}|funcdamp"),
    "interpolation": re.compile("interpolation"),
    "spectrum": re.compile("spectrum|name"),
    "label": re.compile("(node|joint)( no| number| id)?|direction|dir|component|elevation"),
    "row number": re.compile(
        r"#|n[or°]?|num(ber)?|i|id|idx|index|row|(point|pt|mode)( no| number)?|unnamed: \d+"
    ),
    "statistic": re.compile(r".*\b(sigma|σ|std|stdev|cov|ratio)\b.*"),
}
# Beside a column that says it holds accelerations, one that does not must at least be named as spectra are.
_NAME_OF_A_SPECTRUM = re.compile(
    r"\b([xyzhv]\d?|u[xyz123]|[ns]-?[ns]|e-?w|u-?d|hor\w*|vert\w*|north|east|up|mean|median|average|max\w*"
    r"|env\w*|target|design|\w*broadened|smooth\w*|response|spectr\w*|sse|obe|dbe|floor|roof|level|node|ground)\b"
)


@dataclass(frozen=True)
class SpectrumColumns:
    """Where a table has its spectra. Columns and rows are indices, from 0."""

    axis: int
    in_hertz: bool
    spectra: list[int]
    titles: dict[int, str]  # what each adds to the name of its rows
    damping: int | None
    interpolation: int | None
    row_names: list[str]  # of the curve to which each row belongs
    rows: Sequence[int]  # those that are asked for


def spectrum_table(text: str, file: str, abscissa: str, decimal: str) -> DelimitedTable:
    """The table under a header that names its axis, or with `abscissa` any table of numbers."""
    try:
        table = headed_table(text, file, lambda cells: any(map(axis_of, cells)), _NAME_THE_AXIS)
    except InputError as error:
        if error.diagnostics[0].hint != _NAME_THE_AXIS:
            raise
        if abscissa:
            return number_table(text, file, decimal)
        raise _no_header(text, file, decimal) from error
    is_remark = [row.cells[0].startswith("#") and not looks_like_number(row.cells[0]) for row in table.rows]
    if _role(table, 0) == "spectrum" or all(is_remark):
        return table
    return replace(table, rows=[row for row, remark in zip(table.rows, is_remark, strict=True) if not remark])


def spectrum_columns(
    table: DelimitedTable, wanted: Sequence[str], abscissa: str, decimal: str, warn: Warn
) -> SpectrumColumns:
    """The columns of the spectra that are `wanted`, by name or by number from 1, or else of all of them."""
    roles = {column: _role(table, column) for column in table.filled_columns()}
    axis, in_hertz = _axis(table, roles, abscissa, decimal)
    axis_role = roles.pop(axis)
    at = {role: [c for c in roles if roles[c] == role] for role in (*_ROLES, PERIOD, FREQUENCY, "")}
    axes = [c for c in at.get(axis_role, []) if axis_role and _unit(table, c) == _unit(table, axis)]
    if len(at["damping"]) > 1 or len(at["interpolation"]) > 1 or axes:
        hint = "spectra at different periods need a file each, or a column 'spectrum' that names their rows"
        raise InputError(
            table.error("E530", "the header names one thing twice", table.header, hint if axes else "")
        )
    usual, doubtful = _spectra_among(table, at[""], decimal)
    layout = SpectrumColumns(
        axis,
        in_hertz,
        usual,
        {},
        next(iter(at["damping"]), None),
        next(iter(at["interpolation"]), None),
        _row_names(table, roles),
        range(len(table.rows)),
    )
    if wanted:
        layout = _narrowed(table, layout, wanted, sorted(at[""] + at["statistic"] + at["row number"]))
    elif len(usual) > 1 and not all(map(table.header.cell, usual)):
        hint = f"head each column, or choose with --column from {listed(table, usual)}"
        raise InputError(table.error("E530", "a column has no heading", table.header, hint))
    elif doubtful:
        message = (
            f"column {listed(table, doubtful)} does not say that it holds accelerations, and is left out"
        )
        warn(table.error("W535", message, table.header, "to read it, name it with --column"))
    if not layout.spectra:
        raise InputError(table.error("E530", "the table has no column of accelerations", table.header))
    titles = {
        c: read_heading(table.header.cell(c)).title if table.header.cell(c) else f"column {c + 1}"
        for c in {*usual, *layout.spectra}
    }
    several = len(set(titles.values())) > 1
    return replace(layout, titles={column: title if several else "" for column, title in titles.items()})


def _no_header(text: str, file: str, decimal: str) -> InputError:
    message = "no header says whether the table is by period or by frequency"
    hint = _NAME_THE_AXIS
    with suppress(InputError):
        table = number_table(text, file, decimal)
        if resemblance.swings(numbers(table, table.filled_columns()[-1:], decimal).ravel()):
            message, hint = "this looks like a record, not a spectrum", "read it without --table"
    return InputError(Diagnostic("E520", message, Place(file), hint))


def _unit(table: DelimitedTable, column: int) -> Unit | None:
    return read_heading(table.header.cell(column)).unit


def _role(table: DelimitedTable, column: int) -> str:
    heading = table.header.cell(column)
    said, name = read_heading(heading), name_and_unit(heading)[0]
    if said.kind or (said.unit and said.unit.kind == UnitKind.ACCELERATION):
        return ""
    role = axis_of(heading) or next((role for role, names in _ROLES.items() if names.fullmatch(name)), "")
    cells = {row.cell(column) for row in table.rows} if role in _ROLES else set()
    # A spectrum may be named "N" or "beta", so the cells must bear the heading out.
    if role == "row number" and not all(map(str.isdigit, cells)):
        return ""
    is_varied = 2 * len(cells) > len(table.rows) and all(map(looks_like_number, cells))
    if is_varied and role in ("damping", "spectrum", "label") and name != "damping":
        return ""
    return "" if role == "statistic" and said.damping is not None else role


def _axis(table: DelimitedTable, roles: dict[int, str], abscissa: str, decimal: str) -> tuple[int, bool]:
    """The column of periods or frequencies, and whether it is of frequencies."""
    named = {role: column for column, role in reversed(roles.items()) if role in (PERIOD, FREQUENCY)}
    if named and abscissa and abscissa not in named:
        message = f"the table is by {next(iter(named))}, not by {abscissa}"
        raise InputError(table.error("E530", message, table.header, "leave out --abscissa"))
    if named:
        role = abscissa or (PERIOD if PERIOD in named else FREQUENCY)
        return named[role], role == FREQUENCY
    if not abscissa:
        message = "the rows of the header, taken together, do not say whether it is by period or by frequency"
        raise InputError(table.error("E530", message, table.header, _NAME_THE_AXIS))
    first, *others = [column for column in roles if roles[column] != "row number"] or list(roles)
    if len(others) > 1 and not table.header.cell(first):
        head, following = numbers(table, [first, others[0]], decimal).T
        if resemblance.is_counter(head) and (resemblance.rises(following) or resemblance.rises(-following)):
            message = "the first column may number the rows, or may be the abscissa"
            raise InputError(
                table.error("E530", message, table.rows[0], "head the columns as in 'no,period,sa'")
            )
    return first, abscissa == FREQUENCY


def _row_names(table: DelimitedTable, roles: dict[int, str]) -> list[str]:
    """Such as "node 6 X": a label that is a number has its column's heading before it."""

    def part(row: Row, column: int) -> str:
        cell = row.cell(column)
        return (
            f"{table.header.cell(column)} {cell}"
            if roles[column] == "label" and looks_like_number(cell)
            else cell
        )

    naming = [column for column, role in roles.items() if role in ("spectrum", "label")]
    return [" ".join(part(row, column) for column in naming).strip() for row in table.rows]


def _spectra_among(table: DelimitedTable, columns: list[int], decimal: str) -> tuple[list[int], list[int]]:
    """Those that are taken for spectra, and those that may be but do not say so."""

    def says_so(column: int) -> bool:
        said = read_heading(table.header.cell(column))
        has_unit = said.unit is not None and said.unit.kind == UnitKind.ACCELERATION
        return has_unit or said.kind is not None or said.damping is not None

    def numbers_rows(column: int) -> bool:
        cells = [row.cell(column) for row in table.rows]
        return all(map(str.isdigit, cells)) and resemblance.is_counter(
            numbers(table, [column], decimal).ravel()
        )

    columns = [c for c in columns if says_so(c) or len(columns) == 1 or not numbers_rows(c)]
    mislabelled = [
        c for c in columns if read_heading(table.header.cell(c)).kind in (None, UnitKind.ACCELERATION)
    ]
    columns = [c for c in columns if not other_motion(table, c)] or mislabelled
    if not any(map(says_so, columns)):
        return columns, []
    usual = [
        c
        for c in columns
        if says_so(c) or _NAME_OF_A_SPECTRUM.search(read_heading(table.header.cell(c)).name)
    ]
    return usual, sorted(set(columns) - set(usual))


def _narrowed(
    table: DelimitedTable, layout: SpectrumColumns, wanted: Sequence[str], offered: list[int]
) -> SpectrumColumns:
    """A name is that of columns or of rows, whole or by its last words. Failing that, it is a column's number."""
    names = [name.lower() for name in layout.row_names] if any(layout.row_names) else []
    columns, rows = [], set()
    for name in wanted:
        ending = f" {' '.join(name.lower().split())}"
        said = {c: read_heading(table.header.cell(c)) for c in offered}
        by_heading = named_columns(table, name, offered) or [
            c
            for c in offered
            if f" {said[c].title.lower()}".endswith(ending) or f" {said[c].name}".endswith(ending)
        ]
        by_row = {at for at, own in enumerate(names) if f" {own}" == ending} or {
            at for at, own in enumerate(names) if f" {own}".endswith(ending)
        }
        by_both = [
            (c, at)
            for at, own in enumerate(names)
            for c in layout.spectra
            if not by_heading and not by_row and f" {own} {said[c].title.lower()}".endswith(ending)
        ]
        by_number = [c for c in offered if name == str(c + 1)]
        if not (by_heading or by_row or by_both or by_number):
            choices = ", ".join(map(repr, list(dict.fromkeys(names))[:12])) or listed(table, layout.spectra)
            raise InputError(
                table.error("E505", f"{name!r} names no spectrum: choose from {choices}", table.header)
            )
        columns += by_heading or [c for c, _ in by_both] or ([] if by_row else by_number)
        rows |= set() if by_heading else by_row or {at for _, at in by_both}
    return replace(
        layout, spectra=list(dict.fromkeys(columns)) or layout.spectra, rows=sorted(rows) or layout.rows
    )
