"""Sheets as plain text: names over values, with text to the left and numbers to the right."""

import textwrap
from collections.abc import Iterable

import numpy as np

from gemini_rsa.files.printable import printable
from gemini_rsa.report.formats import digits
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet

PAGE_WIDTH = 110
_GAP = "  "
_BULK_FROM = 64  # rows, from which array arithmetic beats formatting each number


def render_text(sheets: Iterable[Sheet]) -> str:
    """Each sheet's title, notes and table, with a blank line between sheets."""
    return "\n".join(map(_sheet_text, sheets))


def _sheet_text(sheet: Sheet) -> str:
    title = printable(sheet.title)
    head = (f"{title}\n{'-' * len(title)}\n" if title else "") + "".join(map(_paragraph, sheet.notes))
    if not sheet.columns:
        return head
    if sheet.rows >= _BULK_FROM and all(map(_is_plain, sheet.columns)):
        return head + _in_bulk(sheet)
    rows = zip(*map(_aligned, sheet.columns), strict=True)
    return head + "".join((_GAP + _GAP.join(row)).rstrip() + "\n" for row in rows)


def _paragraph(note: str) -> str:
    return textwrap.fill(printable(note), PAGE_WIDTH, subsequent_indent="  ", break_on_hyphens=False) + "\n"


def _is_numeric(column: Column) -> bool:
    return not any(isinstance(value, str) for value in column.values[:1])


def _is_plain(column: Column) -> bool:
    """Whether each of its characters is one byte that prints as it is."""
    text = column.name + ("" if _is_numeric(column) else "".join(map(str, set(column.values))))
    return text.isascii() and text.isprintable()


def _aligned(column: Column) -> list[str]:
    """The column's name and its cells, all of one width."""
    style = "z11.4E" if column.style == GEMINI_STYLE else "z" + column.style  # z: no negative zero
    cells, is_numeric = column.cells(), _is_numeric(column)
    if is_numeric:
        texts = [format(v, style) if isinstance(v, float) else "" if v is None else f"{v:d}" for v in cells]
    else:
        texts = ["" if cell is None else printable(str(cell)) for cell in cells]
    texts.insert(0, printable(column.name))
    width = max(map(len, texts))
    return [text.rjust(width) if is_numeric else text.ljust(width) for text in texts]


def _in_bulk(sheet: Sheet) -> str:
    """A table as one array of characters. It saves a third of a large run with many restarts."""
    blocks = [_block(column) for column in sheet.columns]
    widths = [
        len(_GAP) + max(block.shape[1], len(c.name)) for block, c in zip(blocks, sheet.columns, strict=True)
    ]
    page = np.full((sheet.rows, sum(widths) + 1), digits.SPACE, np.uint8)
    page[:, -1] = ord("\n")
    for block, end in zip(blocks, np.cumsum(widths), strict=True):
        page[:, end - block.shape[1] : end] = block
    names = "".join(
        column.name.rjust(width) if _is_numeric(column) else f"{_GAP}{column.name}".ljust(width)
        for column, width in zip(sheet.columns, widths, strict=True)
    ).rstrip()
    text = page.tobytes().decode("ascii")
    if (page[:, -2] == digits.SPACE).any():
        text = "".join(line.rstrip() + "\n" for line in text.splitlines())
    return f"{names}\n{text}"


def _block(column: Column) -> digits.Characters:
    values = np.asarray(column.values)
    if not _is_numeric(column):
        block = digits.words(values, len(column.name))
    elif values.dtype.kind != "f":
        block = digits.integers(values.astype(np.int64))
    elif column.style == GEMINI_STYLE:
        block = digits.scientific(values)
    else:
        block = digits.styled(values, column.style)
    if column.blank is not None:
        block[column.blank] = digits.SPACE
    return block
