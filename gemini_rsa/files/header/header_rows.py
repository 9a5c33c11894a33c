"""Which rows of a table are its header, and not titles or data."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from gemini_rsa.files.header.headings import is_qualifier, is_row_label
from gemini_rsa.files.header.titles import states_sampling
from gemini_rsa.files.rows import (
    BLANKS,
    TITLE_LINES,
    Row,
    holds_numbers,
    is_comment,
    is_marked,
    looks_like_number,
    split_rows,
    split_words,
    unmarked,
)
from gemini_rsa.files.unit_names import UnitKind, parse_unit

_DELIMITERS = (";", "\t", ",", "|", BLANKS)
_AXIS = re.compile(r"^[tf]n?\b|period|freq", re.I)


class PossibleHeader(NamedTuple):
    """The rows that would be the header, with this delimiter."""

    delimiter: str
    rows: list[Row]
    fits: bool  # whether the next row has numbers, and as many cells


def possible_headers(
    lines: list[str], file: str, is_header: Callable[[list[str]], bool]
) -> Iterator[PossibleHeader]:
    """Each row that could be the header, with the rows that go with it. Those behind a # come last."""
    for behind_mark in (False, True):
        for delimiter in _DELIMITERS:
            rows, has_header = list(split_rows(lines[:TITLE_LINES], delimiter, file)), False
            for at, row in enumerate(rows):
                names = unmarked(row, delimiter)
                is_in_turn = is_marked(lines[row.line - 1]) == behind_mark and not holds_numbers(row)
                if is_in_turn and len(names.cells) > 1 and is_header(names.cells):
                    has_header = True
                    yield from _header_at(rows, at, delimiter, behind_mark)
                elif has_header and 2 * sum(map(looks_like_number, row.cells)) > max(2, len(row.cells) - 2):
                    break  # a second header must not make titles of the rows under the first


def _header_at(rows: list[Row], at: int, delimiter: str, behind_mark: bool) -> Iterator[PossibleHeader]:
    """None if the row beneath does not have this delimiter."""
    header, below = [unmarked(rows[at], delimiter)], rows[at + 1 :]
    while len(below) > 1 and _continues(header, unmarked(below[0], delimiter), delimiter):
        header.append(unmarked(below.pop(0), delimiter))
    if at and _stands_over(unmarked(rows[at - 1], delimiter), header[0]):
        header.insert(0, unmarked(rows[at - 1], delimiter))
    width = max(len(row.cells) for row in header)
    first = next((row.cells for row in below if not is_comment(row, width + behind_mark)), [])
    has_width = len(first) == width or (1 < len(first) < width and delimiter != BLANKS)
    if len(first) != 1 or not re.search("[,;|]", first[0]):
        yield PossibleHeader(delimiter, header, has_width and any(map(looks_like_number, first)))


def header_over_numbers(lines: list[str], above: list[Row], delimiter: str, widths: set[int]) -> list[Row]:
    """The last of the rows above that is as wide as the numbers, with the rows that go with it."""
    header: list[Row] = []
    for row in reversed(above[-8:]):
        upper = unmarked(row, delimiter)
        if not header and is_marked(lines[row.line - 1]) and is_damaged_like(upper, upper):
            continue  # a remark such as "#PGA,0.17"
        if header and (_stands_over(upper, header[0]) or _names_the_units(upper, header[0])):
            header.insert(0, upper)
        elif cells := _split_to_fit(lines[row.line - 1], upper.cells, widths):
            if header and not _names_the_units(Row(row.line, cells), header[0]):
                break
            header.insert(0, Row(row.line, cells))
        elif header or not is_marked(lines[row.line - 1]):
            break
    return header


def _split_to_fit(line: str, cells: list[str], widths: set[int]) -> list[str]:
    """A line of headings in as many cells as the numbers have, or none. People space headings as they like."""
    text = line.strip().lstrip("#% ")
    if re.match(r"[^,;\t]*:", text) or states_sampling(text):
        return []
    glued = split_words(re.sub(r"(?<=[a-zA-Z]) (?=[\d.]+ ?%)", "_", text))  # "Sa 2%" is one heading
    others = [[cell.strip() for cell in re.split(mark, text)] for mark in (r"\s{2,}|\t", "[,;]")]
    choices = [cells] if widths == {1} else [cells, *others, split_words(text), glued]
    return next((choice for choice in choices if len(choice) in widths and any(choice)), [])


def _continues(header: list[Row], row: Row, delimiter: str) -> bool:
    """Whether the row under a header is more of it: units, dampings, or the second halves of names."""
    if not row.cells or len(header) == 3 or (delimiter == BLANKS and len(row.cells) != len(header[0].cells)):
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
    return is_row_label(cell) or bool(unit and unit.kind in (UnitKind.TIME, UnitKind.FREQUENCY))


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


def is_damaged_like(row: Row, numbers: Row) -> bool:
    """Whether the row over the first row of numbers is one of them, and not their header."""
    first, *rest = row.cells
    names_an_axis = first.startswith("#") or _AXIS.search(first) or _labels_numbers(first)
    is_damaged = len(row.cells) == len(numbers.cells) > 1 and all(map(looks_like_number, rest))
    return is_damaged and not names_an_axis and not states_sampling(" ".join(row.cells))
