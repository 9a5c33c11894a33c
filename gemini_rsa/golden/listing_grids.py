"""Grids from our own listing, and from the sheets that it is printed from."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.files.numbers import parse_real
from gemini_rsa.files.printable import printable
from gemini_rsa.golden.grid import DamagedError, Grid, RowKey, Subject, subject_of
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats.listing import FIRST_LINE
from gemini_rsa.report.sheets.problems import problem_sheets

_BANNER = re.compile(r"Problem (\d{1,9}):.*")
_HEADER = re.compile(r" +(mode|node|\w+ no\.|load case|cut|drift)  ")
_IN_WORDS = "governs"  # the one column of results that is not numbers; it is the last of its table


def grids_of_results(results: Sequence[Result], sections: Collection[str]) -> Iterator[Grid]:
    """The tables that a listing of these sections would hold, at full precision."""
    for problem, result in enumerate(results, 1):
        for sheet in problem_sheets(result, set(sections) - {"input", "model", "explain"}):
            if subject := subject_of(title := printable(sheet.title)):
                columns = [column for column in sheet.columns if column.name != _IN_WORDS]
                keys = zip(*(column.cells() for column in columns[: subject.keys]), strict=True)
                rows = [tuple(map(str, key)) for key in keys if key[0] is not None]
                names = [column.name for column in columns]
                values = np.column_stack([column.values for column in columns[subject.keys :]])
                yield _grid(problem, title, subject, names, rows, values)


def read_listing(text: str) -> list[Grid]:
    """The tables of results in a listing, with the rounding of each printed value."""
    lines = [line.rstrip() for line in text.split("\n")]
    if next(filter(None, lines)) != FIRST_LINE:
        raise DamagedError(f"its first line is not {FIRST_LINE!r}", 1)
    # A last line with no line end will do if it is as long as the one before it.
    if lines[-1] and len(lines[-1]) < len(lines[-2] if len(lines) > 1 else ""):
        raise DamagedError("it is cut short", len(lines))
    rules = [at for at, line in enumerate(lines) if at and line and not (line.strip("=") and line.strip("-"))]
    problem, grids = 0, []
    for rule, following in zip(rules, [*rules[1:], len(lines) + 1], strict=False):
        title = lines[rule - 1]
        if banner := _BANNER.fullmatch(title):
            problem = int(banner[1])
        elif subject := subject_of(title):
            body = {at + 1: lines[at] for at in range(rule + 1, following - 1) if lines[at]}
            grids.append(_read_table(problem, title, subject, body, rule))
    return grids


def _read_table(problem: int, title: str, subject: Subject, body: dict[int, str], start: int) -> Grid:
    """`body` has the lines by number."""
    top = next((number for number, line in body.items() if _HEADER.match(line)), None)
    if top is None:
        raise DamagedError("the table has no header", start)
    header = body[top].removesuffix(_IN_WORDS).rstrip()
    names = re.split(" {2,}", header.strip())
    width, lines_a_row = len(names) - subject.keys, TABLE_TYPES[subject.kind].lines if subject.kind else 1
    if width < 1 or (subject.kind and tuple(names[subject.keys :]) != TABLE_TYPES[subject.kind].headings):
        raise DamagedError("these are not the table's columns", top)
    rows: list[RowKey] = []
    cells: list[str] = []
    below = [(number, line) for number, line in body.items() if number > top]
    for at, (number, line) in enumerate(below):
        words = (
            re.split(" {2,}", line.strip()) if subject.has_names else line.split()
        )  # a name may have blanks
        words = words[: len(names) if header != body[top] else None]
        keys = 0 if at % lines_a_row else subject.keys
        if len(words) != keys + width:
            raise DamagedError(f"expected {keys + width} entries on this line, not {len(words)}", number)
        rows += [tuple(words[:keys])] if keys else []
        cells += words[keys:]
    if len(below) % lines_a_row:
        raise DamagedError("the table is cut short", below[-1][0])
    known = {cell: _number(cell) for cell in set(cells)}
    values, rounding = np.array([known[cell] for cell in cells]).reshape(-1, width, 2).transpose(2, 0, 1)
    if "damping" in names:  # printed to six digits, less the zeros at the end
        rounding = np.where(np.array(names[subject.keys :]) == "damping", 5e-6 * np.abs(values), rounding)
    grid = _grid(problem, title, subject, names, rows, values)
    return replace(grid, rounding=rounding.reshape(grid.values.shape))


def _number(cell: str) -> tuple[float, float]:
    """The value and its rounding. A listing has five digits or two decimals at least, however it was edited."""
    value = parse_real(cell)
    if value is None:
        return np.nan, 0.0
    if "E" in cell.upper():
        return value, 5e-5 * 10 ** np.floor(np.log10(abs(value))) if value else 0.0
    return value, 0.5 * 10.0 ** -max(2, len(cell.partition(".")[2]))


def _grid(
    problem: int, title: str, subject: Subject, names: list[str], rows: list[RowKey], values: Floats
) -> Grid:
    """The lines that the listing gives to one element become one row."""
    keys, headings = tuple(names[: subject.keys]), tuple(names[subject.keys :])
    columns = TABLE_TYPES[subject.kind].names if subject.kind else headings
    return Grid(problem, title, keys, rows, columns, values.reshape(len(rows), len(columns)))
