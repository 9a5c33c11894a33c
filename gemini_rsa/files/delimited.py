"""Tables in CSV or in columns of text, as people and spreadsheets write them. `text.decode` comes first."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, takewhile
from typing import NamedTuple

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

MOST_ERRORS = 20
_BLANKS = " "
_WORD = re.compile(r'"([^"]*)"|(\S+(?: +[(\[][^)\]]*[)\]])?)')  # "time (s)" is one word
# Wide enough to take in a damaged number, which must be reported and not passed over as a title.
_NUMBER_LIKE = re.compile(
    r"(?=.*\d)[-+]?[.,]?[\dOlI]+([.,][\dOlI]+)*\.?([ed]?[-+][\dOlI]+|[ed][\dOlI]+)?"
    r"|[-+]?(nan|inf)|#?n/a|#[a-z/0]+[!?]",
    re.I,
)
_REMARKS = re.compile(r"(remark|note|comment|description)s?", re.I)
_DECIMAL_COMMAS_AMONG_BLANKS = re.compile(r"[^\s,]+(,\d[^\s,]*)?( +[^\s,]+(,\d[^\s,]*)?)+")


class Row(NamedTuple):
    line: int
    cells: list[str]  # stripped, with no empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class DelimitedTable:
    file: str
    lines: list[str]
    delimiter: str
    header: Row  # with no cells, where a table of numbers has none
    rows: list[Row]

    def error(self, code: str, message: str, row: Row, hint: str = "") -> Diagnostic:
        text = self.lines[row.line - 1] if row.line else ""
        return Diagnostic(code, message, Place(self.file, row.line, text=text), hint)

    def filled_columns(self) -> list[int]:
        """All but those that are empty, and those headed as remarks that hold no number."""

        def is_filled(column: int) -> bool:
            if _REMARKS.fullmatch(self.header.cell(column)):
                return any(looks_like_number(row.cell(column)) for row in self.rows)
            return any(row.cell(column) for row in (self.header, *self.rows))

        return list(filter(is_filled, range(len(self.header.cells) or len(self.rows[0].cells))))

    def name(self, column: int) -> str:
        return repr(self.header.cell(column)) if self.header.cell(column) else str(column + 1)


def raise_any(errors: Sequence[Diagnostic]) -> None:
    if len(errors) > MOST_ERRORS:
        errors = [
            *errors[:MOST_ERRORS],
            Diagnostic("N520", f"{len(errors) - MOST_ERRORS} more errors follow"),
        ]
    if errors:
        raise InputError(*errors)


def name_and_unit(heading: str) -> tuple[str, str]:
    """("frequency", "hz") from "Frequency (Hz)", "frequency_hz" or "FREQUENCY, HZ"."""
    text = " ".join(unicodedata.normalize("NFKC", heading).lower().replace("_", " ").split())
    match = re.fullmatch(r"(.*?)(?: ?[(\[](.*)[)\]]|,? (hz|s|sec|ms|rad/s)|,? ?(%))?", text)
    assert match
    return match[1].rstrip("."), (match[2] or match[3] or match[4] or "").strip()


def looks_like_number(cell: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(cell))


def headed_table(
    text: str, file: str, is_header: Callable[[list[str]], bool], expected: str
) -> DelimitedTable:
    """The table under the first row that `is_header`, with whichever delimiter makes it one."""

    def heads(row: Row) -> bool:
        return len(row.cells) > 1 and is_header(row.cells)

    lines = text.split("\n")
    for delimiter in (";", "\t", ",", "|", _BLANKS):
        rows = list(dropwhile(lambda row: not heads(row), _rows(lines, delimiter, file)))
        # A title may hold a header's words too, so of several such rows in a run the last is the header.
        if headers := list(takewhile(heads, rows)):
            body = [row for row in rows[len(headers) :] if not _is_comment(row, len(headers[-1].cells))]
            return _without_gaps(_checked(DelimitedTable(file, lines, delimiter, headers[-1], body)))
    raise InputError(Diagnostic("E520", "no row is the header of a table", Place(file), expected))


def number_table(text: str, file: str, decimal: str = "") -> DelimitedTable:
    """Rows of numbers. Its header is what stands over them in as many columns, in one row or two."""
    lines = text.split("\n")
    numeric = [line.strip() for line in lines if re.match(r'[\s",;|]*[-+]?\.?\d', line)]
    delimiter = _delimiter_of_numbers(numeric[len(numeric) // 2 :][:50], decimal)
    rows = list(_rows(lines, delimiter, file))
    above = list(takewhile(lambda row: not _holds_numbers(row), rows))
    if 0 < len(above) < len(rows) and _is_damaged_like(above[-1], rows[len(above)]):
        above.pop()
    body = [row for row in rows[len(above) :] if row.cells[0][:1] != "#" or looks_like_number(row.cells[0])]
    if not body:
        raise InputError(Diagnostic("E520", "the file holds no rows of numbers", Place(file)))
    names = [row.cells[1:] if row.cells[0] == "#" else row.cells for row in above[-2:]]
    names = [cells for cells in names if len(cells) in {len(row.cells) for row in body}]
    names = [cells for cells in names if len(cells) == len(names[-1])]
    headings = [" ".join(parts).strip("# ") for parts in zip(*names, strict=True)]
    return _checked(
        DelimitedTable(file, lines, delimiter, Row(above[-1].line if names else 0, headings), body)
    )


def _delimiter_of_numbers(lines: list[str], decimal: str) -> str:
    sample = "\n".join(lines)
    if marked := [delimiter for delimiter in ";\t|" if delimiter in sample]:
        return marked[0]
    if '",' in sample or ',"' in sample:
        return ","
    commas = [line for line in lines if "," in line and not _DECIMAL_COMMAS_AMONG_BLANKS.fullmatch(line)]
    return "," if commas and decimal != "," else _BLANKS


def _rows(lines: list[str], delimiter: str, file: str) -> Iterator[Row]:
    """Every row that is not empty."""
    if delimiter == _BLANKS:
        words = ([quoted or bare for quoted, bare in _WORD.findall(line)] for line in lines)
        yield from (Row(at, cells) for at, cells in enumerate(words, 1) if any(cells))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        message = "a cell is too long: is a quotation mark left open?"
        raise InputError(Diagnostic("E521", message, Place(file, start))) from error


def _is_comment(row: Row, width: int) -> bool:
    """A full row that starts with "#" is data, such as that of a member named #12."""
    return row.cells[0].startswith("# ") or (row.cells[0].startswith("#") and len(row.cells) < width)


def _holds_numbers(row: Row) -> bool:
    numeric = [looks_like_number(cell) for cell in row.cells if cell]
    return numeric[0] and 2 * sum(numeric) >= len(numeric)


def _is_damaged_like(row: Row, numbers: Row) -> bool:
    """Whether the row over the first row of numbers is one of them, and not their header."""
    rest = row.cells[1:]
    return (
        len(row.cells) == len(numbers.cells) > 1 and row.cells[0] != "#" and all(map(looks_like_number, rest))
    )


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
