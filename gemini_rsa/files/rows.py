"""Lines of text as rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from gemini_rsa.files.unit_names import parse_unit
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

BLANKS = " "
TITLE_LINES = 1000
_WORD = re.compile(r'"([^"]*)"|(\S+(?: +[(\[][^)\]]*[)\]])?)')  # "time (s)" is one word
# Wide enough to take in a damaged number, which must be reported and not passed over as a title.
_NUMBER_LIKE = re.compile(
    r"(?=.*\d)[-+]?[.,]?[\dOlI]+([.,][\dOlI]+)*\.?([ed]?[-+][\dOlI]+|[ed][\dOlI]+)?"
    r"|[-+]?(nan|inf)|#?n/a|#[a-z/0]+[!?]",
    re.I,
)
_TOUCHING = re.compile(r"(?<=[0-9.])(?=-[0-9]*\.)")  # .12E-02-.34E-02
_END_MARK = re.compile(r"\W*(end|eof)(?![a-z])\D*|\D*\bend of\b\D*|[*=/&_`-]{2,}[\W_]*", re.I)
_RULE = re.compile(r"[-=_+|:#\s]*(--|==|__)[-=_+|:\s]*")


class Row(NamedTuple):
    """The cells of a line, which counts from 1."""

    line: int
    cells: list[str]  # stripped, with no empty ones at the end

    def cell(self, column: int) -> str:
        """Empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


def looks_like_number(cell: str) -> bool:
    """True for a damaged number too, such as 1.O5 or #N/A."""
    return bool(_NUMBER_LIKE.fullmatch(cell))


def is_end_mark(line: str) -> bool:
    """Whether the line is such as "*** end ***" or "EOF"."""
    return bool(_END_MARK.fullmatch(line.strip()[:200]))


def is_marked(line: str) -> bool:
    """Whether the line is a comment. A lone # before a delimiter heads a column of row numbers."""
    return bool(re.match(r'\s*"?(#(?!"?[,;|\t])|%\s*[a-zA-Z])', line))


def unmarked(row: Row, delimiter: str) -> Row:
    """Without the # or % that makes a header a comment for other programs."""
    first = row.cells[0]
    if not first.startswith(("#", "%")) or (first == "#" and delimiter != BLANKS) or parse_unit(first):
        return row if first != "%" else Row(row.line, row.cells[1:])
    first = first.lstrip("#% ")
    return Row(row.line, [first, *row.cells[1:]] if first or delimiter != BLANKS else row.cells[1:])


def split_rows(lines: list[str], delimiter: str, file: str) -> Iterator[Row]:
    """Every row that is not empty, and is no rule under a header."""
    lines = ["" if _RULE.fullmatch(line[:200]) else line for line in lines[:TITLE_LINES]] + lines[
        TITLE_LINES:
    ]
    if delimiter == BLANKS:
        is_plain = not re.search(r'["(\[]|[0-9.]-', "\n".join(lines[TITLE_LINES:]))
        words = chain(
            map(split_words, lines[:TITLE_LINES]),
            map(str.split if is_plain else split_words, lines[TITLE_LINES:]),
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


def split_words(line: str) -> list[str]:
    """The cells of a line whose delimiter is blanks."""
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    return (
        _TOUCHING.sub(" ", line) if "-" in line and not line.strip("0123456789.eEdD+- ") else line
    ).split()


def is_comment(row: Row, width: int) -> bool:
    """A full row that starts with "#" is data, such as that of a member named #12."""
    return row.cells[0].startswith("# ") or (row.cells[0].startswith("#") and len(row.cells) < width)


def holds_numbers(row: Row) -> bool:
    """Whether the first cell, and at least half of them all, are numbers."""
    numeric = [looks_like_number(cell) for cell in row.cells if cell]
    return numeric[0] and 2 * sum(numeric) >= len(numeric)
