"""Sheets as plain text. Numbers are formatted a column at a time, by array arithmetic."""

import textwrap
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.files.printable import printable
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.report.sheet import GEMINI_STYLE, Column, Sheet

PAGE_WIDTH = 110
Characters = NDArray[np.uint32]  # (rows, width) code points
_SPACE, _ZERO = ord(" "), ord("0")


def render_text(sheets: Iterable[Sheet]) -> str:
    return "\n".join(map(_sheet_text, sheets))


def _sheet_text(sheet: Sheet) -> str:
    title = printable(sheet.title)
    lines = [title, "-" * len(title)] if title else []
    for note in sheet.notes:
        lines += textwrap.wrap(printable(note), PAGE_WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return "".join(line + "\n" for line in lines) + (_table_text(sheet) if sheet.columns else "")


def _table_text(sheet: Sheet) -> str:
    blocks = [_column_block(column) for column in sheet.columns]
    page = np.hstack([*blocks, np.full((sheet.rows + 1, 1), ord("\n"), np.uint32)])
    text = page.astype("<u4", copy=False).tobytes().decode("utf-32-le")
    if (page[:, -2] == _SPACE).any():
        return "".join(line.rstrip() + "\n" for line in text.split("\n")[:-1])
    return text


def _column_block(column: Column) -> Characters:
    """The name over the values, after two spaces: text to the left, numbers to the right."""
    values, name = np.asarray(column.values), printable(column.name)
    is_text = values.dtype.kind in "UO"
    if is_text:
        cells = _characters([printable(str(value)) for value in column.values], "<")
    elif values.dtype.kind != "f":
        cells = _integers(values.astype(np.int64))
    elif column.style == GEMINI_STYLE:
        cells = _scientific(values)
    else:
        cells = _characters([format(value, "z" + column.style) for value in values.tolist()], ">")
    if column.blank is not None:
        cells[column.blank] = _SPACE
    width = max(cells.shape[1], len(name))
    block = np.full((len(values) + 1, width + 2), _SPACE, np.uint32)
    block[0, 2:] = [ord(letter) for letter in (name.ljust(width) if is_text else name.rjust(width))]
    start = 2 if is_text else 2 + width - cells.shape[1]
    block[1:, start : start + cells.shape[1]] = cells
    return block


def _characters(texts: list[str], align: str, width: int = 0) -> Characters:
    width = max([width, *map(len, texts)])
    joined = "".join(f"{text:{align}{width}}" for text in texts)
    return np.frombuffer(joined.encode("utf-32-le"), "<u4").reshape(len(texts), width).astype(np.uint32)


def _integers(values: Ints) -> Characters:
    if not len(values) or values.min() < 0:
        return _characters([str(value) for value in values.tolist()], ">")
    leading = values[:, None] // 10 ** np.arange(len(str(values.max())))[::-1]
    shown = leading > 0
    shown[:, -1] = True
    return np.where(shown, _ZERO + leading % 10, _SPACE).astype(np.uint32)


def _scientific(values: Floats) -> Characters:
    """The very digits of format(value, "11.4E"), with no negative zero."""
    size = np.abs(values)
    if not np.all((size == 0) | ((size > 1e-99) & (size < 9e99))):
        return _characters([format(value, "z.4E") for value in values.tolist()], ">", 11)
    exponent = np.floor(np.log10(np.where(size > 0, size, 1.0))).astype(np.int32)
    scaled = size * 10.0 ** (4 - exponent)
    digits = np.rint(scaled).astype(np.int32)
    cells = np.tile(_characters([" 0.0000E+00"], ">"), (len(values), 1))
    cells[values < 0, 0] = ord("-")
    cells[exponent < 0, 8] = ord("-")
    for number, places in ((digits, (6, 5, 4, 3, 1)), (np.abs(exponent), (10, 9))):
        for power, place in enumerate(places):
            cells[:, place] = _ZERO + number // 10**power % 10
    # Near a tie or a power of ten, only exact arithmetic rounds the right way.
    doubtful = np.flatnonzero((np.abs(np.abs(scaled - digits) - 0.5) < 1e-6) | (digits >= 100_000))
    cells[doubtful] = _characters([format(value, ".4E") for value in values[doubtful].tolist()], ">", 11)
    return cells
