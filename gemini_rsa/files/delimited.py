"""Tables in CSV or in columns of text, as people and spreadsheets write them. `text.decode` comes first."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, takewhile
from typing import NamedTuple

from gemini_rsa.files.header.headings import is_qualifier, is_row_label, joined
from gemini_rsa.files.header.headings import name_and_unit as name_and_unit
from gemini_rsa.files.header.titles import states_sampling, title_lines
from gemini_rsa.files.header.units import Dimension, parse_unit
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

MOST_ERRORS = 20
_BLANKS = " "
_DELIMITERS = (";", "\t", ",", "|", _BLANKS)
_TITLE_LINES = 1000
_WORD = re.compile(r'"([^"]*)"|(\S+(?: +[(\[][^)\]]*[)\]])?)')  # "time (s)" is one word
# Wide enough to take in a damaged number, which must be reported and not passed over as a title.
_NUMBER_LIKE = re.compile(
    r"(?=.*\d)[-+]?[.,]?[\dOlI]+([.,][\dOlI]+)*\.?([ed]?[-+][\dOlI]+|[ed][\dOlI]+)?"
    r"|[-+]?(nan|inf)|#?n/a|#[a-z/0]+[!?]",
    re.I,
)
_TOUCHING = re.compile(r"(?<=[0-9.])(?=-[0-9]*\.)")  # .12E-02-.34E-02
_AXIS = re.compile(r"^[tf]n?\b|period|freq", re.I)
_REMARKS = re.compile(r"(remark|note|comment|description)s?", re.I)
_END_MARK = re.compile(r"\W*(end|eof)(?![a-z])\D*|\D*\bend of\b\D*|[*=/&_`-]{2,}[\W_]*", re.I)
_RULE = re.compile(r"[-=_+|:#\s]*(--|==|__)[-=_+|:\s]*")
_DECIMAL_COMMAS_AMONG_BLANKS = re.compile(r"[^\s,]+(,\d[^\s,]*)?( +[^\s,]+(,\d[^\s,]*)?)+")


class Row(NamedTuple):
    line: int
    cells: list[str]  # stripped, with no empty ones at the end

    def cell(self, column: int) -> str:
        """Empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class DelimitedTable:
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


def looks_like_number(cell: str) -> bool:
    """True for a damaged number too, such as 1.O5 or #N/A."""
    return bool(_NUMBER_LIKE.fullmatch(cell))


def is_end_mark(line: str) -> bool:
    """Whether the line is such as "*** end ***" or "EOF"."""
    return bool(_END_MARK.fullmatch(line.strip()[:200]))


def headed_table(
    text: str, file: str, is_header: Callable[[list[str]], bool], expected: str
) -> DelimitedTable:
    """The table under the row that `is_header`, with whichever delimiter makes it one.

    A title may hold a header's words too, so a row with numbers right beneath it is preferred.
    """
    lines = _without_end_marks(text)
    found = list(_possible_headers(lines, file, is_header))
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
    width = 2**31 if _is_marked(lines[header.line - 1]) else len(header.cells)
    below = (row for row in _rows(lines, delimiter, file) if row.line > header.line)
    body = [row for row in below if not _is_comment(row, width)]
    titles = _titles(lines, file, header_rows, body)
    return _without_gaps(_checked(DelimitedTable(file, lines, delimiter, header, body, titles)))


def number_table(text: str, file: str, decimal: str = "", *, counted: bool = False) -> DelimitedTable:
    """Rows of numbers. Its header is what stands over them in as many columns, in up to three rows.

    If it may be `counted`, a first row that holds the count of the values and their step is a title.
    """
    lines = _without_end_marks(text)
    numeric = [line.strip() for line in lines[:_TITLE_LINES] if re.match(r'[\s",;|]*[-+]?\.?\d', line)]
    delimiter = _delimiter_of_numbers(numeric[len(numeric) // 2 :][:50], decimal)
    rows = list(_rows(lines, delimiter, file))
    start = len(list(takewhile(lambda row: not _holds_numbers(row), rows)))
    if 0 < start < len(rows) and _is_damaged_like(rows[start - 1], rows[start]):
        start -= 1
    body = [row for row in rows[start:] if row.cells[0][:1] != "#" or looks_like_number(row.cells[0])]
    if counted and _starts_with_count(body):
        del body[0]
    if not body:
        raise InputError(Diagnostic("E520", "the file holds no rows of numbers", Place(file)))
    header_rows = _header_over_numbers(lines, rows[:start], delimiter, {len(row.cells) for row in body})
    header = Row(header_rows[-1].line if header_rows else 0, joined([row.cells for row in header_rows]))
    titles = _titles(lines, file, header_rows, body)
    return _checked(DelimitedTable(file, lines, delimiter, header, body, titles))


class _PossibleHeader(NamedTuple):
    delimiter: str
    rows: list[Row]
    fits: bool  # whether the next row has numbers, and as many cells


def _possible_headers(
    lines: list[str], file: str, is_header: Callable[[list[str]], bool]
) -> Iterator[_PossibleHeader]:
    """Each row that could be the header, with the rows that go with it. Those behind a # come last."""
    for behind_mark in (False, True):
        for delimiter in _DELIMITERS:
            rows, has_header = list(_rows(lines[:_TITLE_LINES], delimiter, file)), False
            for at, row in enumerate(rows):
                names = _unmarked(row, delimiter)
                is_in_turn = _is_marked(lines[row.line - 1]) == behind_mark and not _holds_numbers(row)
                if is_in_turn and len(names.cells) > 1 and is_header(names.cells):
                    has_header = True
                    yield from _header_at(rows, at, delimiter, behind_mark)
                elif has_header and 2 * sum(map(looks_like_number, row.cells)) > max(2, len(row.cells) - 2):
                    break  # a second header must not make titles of the rows under the first


def _header_at(rows: list[Row], at: int, delimiter: str, behind_mark: bool) -> Iterator[_PossibleHeader]:
    """None if the row beneath does not have this delimiter."""
    header, below = [_unmarked(rows[at], delimiter)], rows[at + 1 :]
    while len(below) > 1 and _continues(header, _unmarked(below[0], delimiter), delimiter):
        header.append(_unmarked(below.pop(0), delimiter))
    if at and _stands_over(_unmarked(rows[at - 1], delimiter), header[0]):
        header.insert(0, _unmarked(rows[at - 1], delimiter))
    width = max(len(row.cells) for row in header)
    first = next((row.cells for row in below if not _is_comment(row, width + behind_mark)), [])
    has_width = len(first) == width or (1 < len(first) < width and delimiter != _BLANKS)
    if len(first) != 1 or not re.search("[,;|]", first[0]):
        yield _PossibleHeader(delimiter, header, has_width and any(map(looks_like_number, first)))


def _header_over_numbers(lines: list[str], above: list[Row], delimiter: str, widths: set[int]) -> list[Row]:
    """The last of the rows above that is as wide as the numbers, with the rows that go with it."""
    header: list[Row] = []
    for row in reversed(above[-8:]):
        upper = _unmarked(row, delimiter)
        if not header and _is_marked(lines[row.line - 1]) and _is_damaged_like(upper, upper):
            continue  # a remark such as "#PGA,0.17"
        if header and (_stands_over(upper, header[0]) or _names_the_units(upper, header[0])):
            header.insert(0, upper)
        elif cells := _split_to_fit(lines[row.line - 1], upper.cells, widths):
            if header and not _names_the_units(Row(row.line, cells), header[0]):
                break
            header.insert(0, Row(row.line, cells))
        elif header or not _is_marked(lines[row.line - 1]):
            break
    return header


def _split_to_fit(line: str, cells: list[str], widths: set[int]) -> list[str]:
    """A line of headings in as many cells as the numbers have, or none. People space headings as they like."""
    text = line.strip().lstrip("#% ")
    if re.match(r"[^,;\t]*:", text) or states_sampling(text):
        return []
    glued = _words(re.sub(r"(?<=[a-zA-Z]) (?=[\d.]+ ?%)", "_", text))  # "Sa 2%" is one heading
    others = [[cell.strip() for cell in re.split(mark, text)] for mark in (r"\s{2,}|\t", "[,;]")]
    choices = [cells] if widths == {1} else [cells, *others, _words(text), glued]
    return next((choice for choice in choices if len(choice) in widths and any(choice)), [])


def _continues(header: list[Row], row: Row, delimiter: str) -> bool:
    """Whether the row under a header is more of it: units, dampings, or the second halves of names."""
    if not row.cells or len(header) == 3 or (delimiter == _BLANKS and len(row.cells) != len(header[0].cells)):
        return False
    first, names = row.cells[0], header[0]
    numbered = [column for column, cell in enumerate(row.cells) if looks_like_number(cell)]
    if not numbered:
        return not first or is_row_label(first) or _is_mostly_qualifiers(row)
    if 0 in numbered or not _AXIS.search(names.cells[0]):
        return False
    if not first:  # numbers under the word "damping"
        return "damp" in names.cell(1).lower() and len(set(filter(None, names.cells[1:]))) == 1
    return _labels_numbers(first)


def _labels_numbers(cell: str) -> bool:
    """Whether the numbers beside this first cell are dampings."""
    unit = parse_unit(cell)
    return is_row_label(cell) or bool(unit and unit.dimension in (Dimension.TIME, Dimension.FREQUENCY))


def _is_mostly_qualifiers(row: Row) -> bool:
    cells = list(filter(None, row.cells))
    return any(map(is_qualifier, cells[:1])) or 2 * sum(map(is_qualifier, cells)) > len(cells)


def _stands_over(upper: Row, names: Row) -> bool:
    """Whether the row over the names tells their columns apart, and so is no title."""
    if not 1 < len(upper.cells) <= len(names.cells):
        return False
    same_width, first = len(upper.cells) == len(names.cells), upper.cells[0]
    if is_row_label(first):
        return same_width and len(names.cells) > 2
    repeats = len(set(filter(None, names.cells))) < len(list(filter(None, names.cells)))
    return (same_width and repeats) or (
        not first and (repeats or all(map(is_qualifier, filter(None, upper.cells))))
    )


def _names_the_units(upper: Row, lower: Row) -> bool:
    """Whether the lower row is one of units or dampings, and the upper has the names for it."""
    is_second = not lower.cells[0] or is_row_label(lower.cells[0]) or _is_mostly_qualifiers(lower)
    is_statement = (
        len(upper.cells) > 1 and looks_like_number(upper.cells[1]) and is_qualifier(lower.cells[-1])
    )
    return is_second and len(upper.cells) == len(lower.cells) and not is_statement


def _is_marked(line: str) -> bool:
    """Whether the line is a comment. A lone # before a delimiter heads a column of row numbers."""
    return bool(re.match(r'\s*"?(#(?!"?[,;|\t])|%\s*[a-zA-Z])', line))


def _unmarked(row: Row, delimiter: str) -> Row:
    """Without the # or % that makes a header a comment for other programs."""
    first = row.cells[0]
    if not first.startswith(("#", "%")) or (first == "#" and delimiter != _BLANKS) or parse_unit(first):
        return row if first != "%" else Row(row.line, row.cells[1:])
    first = first.lstrip("#% ")
    return Row(row.line, [first, *row.cells[1:]] if first or delimiter != _BLANKS else row.cells[1:])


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
    return "," if commas and decimal != "," else _BLANKS


def _rows(lines: list[str], delimiter: str, file: str) -> Iterator[Row]:
    """Every row that is not empty, and is no rule under a header."""
    lines = ["" if _RULE.fullmatch(line[:200]) else line for line in lines[:_TITLE_LINES]] + lines[
        _TITLE_LINES:
    ]
    if delimiter == _BLANKS:
        is_plain = not re.search(r'["(\[]|[0-9.]-', "\n".join(lines[_TITLE_LINES:]))
        words = chain(
            map(_words, lines[:_TITLE_LINES]), map(str.split if is_plain else _words, lines[_TITLE_LINES:])
        )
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


def _words(line: str) -> list[str]:
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    return (
        _TOUCHING.sub(" ", line) if "-" in line and not line.strip("0123456789.eEdD+- ") else line
    ).split()


def _is_comment(row: Row, width: int) -> bool:
    """A full row that starts with "#" is data, such as that of a member named #12."""
    return row.cells[0].startswith("# ") or (row.cells[0].startswith("#") and len(row.cells) < width)


def _holds_numbers(row: Row) -> bool:
    numeric = [looks_like_number(cell) for cell in row.cells if cell]
    return numeric[0] and 2 * sum(numeric) >= len(numeric)


def _is_damaged_like(row: Row, numbers: Row) -> bool:
    """Whether the row over the first row of numbers is one of them, and not their header."""
    first, *rest = row.cells
    names_an_axis = first.startswith("#") or _AXIS.search(first) or _labels_numbers(first)
    is_damaged = len(row.cells) == len(numbers.cells) > 1 and all(map(looks_like_number, rest))
    return is_damaged and not names_an_axis and not states_sampling(" ".join(row.cells))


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
