"""Tables in CSV or in columns of text, as people and spreadsheets write them. `text.decode` comes first."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile

from gemini_rsa.files.header.header_rows import header_over_numbers, is_damaged_like, possible_headers
from gemini_rsa.files.header.headings import joined
from gemini_rsa.files.header.titles import title_lines
from gemini_rsa.files.rows import (
    BLANKS,
    TITLE_LINES,
    Row,
    holds_numbers,
    is_comment,
    is_end_mark,
    is_marked,
    looks_like_number,
    split_rows,
)
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

__all__ = ["DelimitedTable", "Row", "headed_table", "looks_like_number", "number_table", "raise_any"]

MOST_ERRORS = 20
_REMARKS = re.compile(r"(remark|note|comment|description)s?", re.I)
_DECIMAL_COMMAS_AMONG_BLANKS = re.compile(r"[^\s,]+(,\d[^\s,]*)?( +[^\s,]+(,\d[^\s,]*)?)+")


@dataclass(frozen=True, eq=False)
class DelimitedTable:
    """A table as text, with one heading for each column."""

    file: str
    lines: list[str]
    delimiter: str
    header: Row  # with no cells, where a table of numbers has none
    rows: list[Row]
    titles: list[Place]  # the lines above the rows that are not the header

    def error(self, code: str, message: str, row: Row, hint: str = "") -> Diagnostic:
        """A diagnostic that quotes the row's line."""
        return Diagnostic(code, message, self.place(row), hint)

    def place(self, row: Row) -> Place:
        """Where the row stands in the file."""
        return Place(self.file, row.line, text=self.lines[row.line - 1] if row.line else "")

    def filled_columns(self) -> list[int]:
        """All but those that are empty, and those headed as remarks that hold no number."""

        def is_filled(column: int) -> bool:
            if _REMARKS.fullmatch(self.header.cell(column)):
                return any(looks_like_number(row.cell(column)) for row in self.rows)
            return any(row.cell(column) for row in (self.header, *self.rows))

        return list(filter(is_filled, range(len(self.header.cells) or len(self.rows[0].cells))))

    def name(self, column: int) -> str:
        """For messages: the column's heading in quotes, or its number."""
        return repr(self.header.cell(column)) if self.header.cell(column) else str(column + 1)


def raise_any(errors: Sequence[Diagnostic]) -> None:
    """Raise the first MOST_ERRORS of the errors, if there are any."""
    if len(errors) > MOST_ERRORS:
        errors = [
            *errors[:MOST_ERRORS],
            Diagnostic("N520", f"{len(errors) - MOST_ERRORS} more errors follow"),
        ]
    if errors:
        raise InputError(*errors)


def headed_table(
    text: str, file: str, is_header: Callable[[list[str]], bool], expected: str
) -> DelimitedTable:
    """The table under the row that `is_header`, with whichever delimiter makes it one.

    A title may hold a header's words too, so a row with numbers right beneath it is preferred.
    """
    lines = _without_end_marks(text)
    found = list(possible_headers(lines, file, is_header))
    best = next((header for header in found if header.fits), None)
    if not best:
        with suppress(InputError):  # the header may be delimited in another way than the numbers
            table = number_table(text, file)
            if len(table.header.cells) > 1 and is_header(table.header.cells):
                return _without_gaps(table)
    if not found:
        raise InputError(Diagnostic("E520", "no row is the header of a table", Place(file), expected))
    delimiter, header_rows, _ = best or found[0]
    header = Row(header_rows[-1].line, joined([row.cells for row in header_rows]))
    width = 2**31 if is_marked(lines[header.line - 1]) else len(header.cells)
    below = (row for row in split_rows(lines, delimiter, file) if row.line > header.line)
    body = [row for row in below if not is_comment(row, width)]
    titles = _titles(lines, file, header_rows, body)
    return _without_gaps(_checked(DelimitedTable(file, lines, delimiter, header, body, titles)))


def number_table(text: str, file: str, decimal: str = "", *, counted: bool = False) -> DelimitedTable:
    """Rows of numbers. Its header is what stands over them in as many columns, in up to three rows.

    If it may be `counted`, a first row that holds the count of the values and their step is a title.
    """
    lines = _without_end_marks(text)
    numeric = [line.strip() for line in lines[:TITLE_LINES] if re.match(r'[\s",;|]*[-+]?\.?\d', line)]
    delimiter = _delimiter_of_numbers(numeric[len(numeric) // 2 :][:50], decimal)
    rows = list(split_rows(lines, delimiter, file))
    start = len(list(takewhile(lambda row: not holds_numbers(row), rows)))
    if 0 < start < len(rows) and is_damaged_like(rows[start - 1], rows[start]):
        start -= 1
    body = [row for row in rows[start:] if row.cells[0][:1] != "#" or looks_like_number(row.cells[0])]
    if counted and _starts_with_count(body):
        del body[0]
    if not body:
        raise InputError(Diagnostic("E520", "the file holds no rows of numbers", Place(file)))
    header_rows = header_over_numbers(lines, rows[:start], delimiter, {len(row.cells) for row in body})
    header = Row(header_rows[-1].line if header_rows else 0, joined([row.cells for row in header_rows]))
    titles = _titles(lines, file, header_rows, body)
    return _checked(DelimitedTable(file, lines, delimiter, header, body, titles))


def _titles(lines: list[str], file: str, header: list[Row], body: list[Row]) -> list[Place]:
    taken = {row.line for row in header if len(row.cells) > 1}
    return [
        title
        for title in title_lines(lines, file, body[0].line - 1 if body else 0)
        if title.line not in taken
    ]


def _without_end_marks(text: str) -> list[str]:
    lines = text.split("\n")
    while len(lines) > 1 and (not lines[-1].strip(" \t,;") or is_end_mark(lines[-1])):
        lines.pop()
    return lines


def _starts_with_count(rows: list[Row]) -> bool:
    """Whether the first row is such as "910 0.01", and the others show that it is no sample."""
    if len(rows) < 3 or not re.fullmatch(
        r"[1-9]\d{0,11} (0?[.,]\d+|[\d.]+[eE]-\d+)", " ".join(rows[0].cells)
    ):
        return False
    if len(rows[1].cells) != 2:
        return True
    is_count = int(rows[0].cells[0]) in (len(rows) - 1, sum(len(row.cells) for row in rows[1:]))
    return is_count and bool(re.match(r"[-+]?0?[.,]|-|0$", rows[1].cells[0]))


def _delimiter_of_numbers(lines: list[str], decimal: str) -> str:
    sample = "\n".join(lines)
    if marked := [delimiter for delimiter in ";\t|" if delimiter in sample]:
        return marked[0]
    if '",' in sample or ',"' in sample:
        return ","
    commas = [line for line in lines if "," in line and not _DECIMAL_COMMAS_AMONG_BLANKS.fullmatch(line)]
    return "," if commas and decimal != "," else BLANKS


def _checked(table: DelimitedTable) -> DelimitedTable:
    """No row may be wider than the header."""
    if not table.rows:
        raise InputError(table.error("E520", "the table has no rows under its header", table.header))
    width = len(table.header.cells) or len(table.rows[0].cells)
    hint = "with decimal commas, separate the columns by semicolons" if table.delimiter == "," else ""
    raise_any(
        [
            table.error("E521", f"the row has {len(row.cells)} cells, but the table has {width}", row, hint)
            for row in table.rows
            if len(row.cells) > width
        ]
    )
    return table


def _without_gaps(table: DelimitedTable) -> DelimitedTable:
    rows, kept = [table.header, *table.rows], table.filled_columns()
    header, *body = (Row(row.line, [row.cells[c] for c in kept if c < len(row.cells)]) for row in rows)
    return replace(table, header=header, rows=body)
