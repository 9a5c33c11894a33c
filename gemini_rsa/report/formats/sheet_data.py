"""Sheets as CSV and as data for JSON, with every number at full precision."""

import csv
import io
import math
from collections.abc import Iterable
from typing import Any

from gemini_rsa.files.printable import printable
from gemini_rsa.report.sheets.sheet import Sheet


def sheet_csv(sheet: Sheet) -> str:
    """The header and the rows alone, as programs expect them."""
    return marked_as_utf8(csv_text([[column.name for column in sheet.columns], *_rows(sheet)]))


def marked_as_utf8(text: str) -> str:
    """A whole file, with a byte-order mark if it is not all ASCII: without one, Excel takes it for a code page."""
    return text if text.isascii() else f"\N{BYTE ORDER MARK}{text}"


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    """A line for each row, in which text stays text in a spreadsheet."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def sheet_data(sheet: Sheet) -> dict[str, Any]:
    """The title, the notes, the columns' names and the rows. A blank is None."""
    return {
        "title": sheet.title,
        "notes": list(sheet.notes),
        "columns": [column.name for column in sheet.columns],
        "rows": _rows(sheet),
    }


def _rows(sheet: Sheet) -> list[list[float | int | str | None]]:
    """JSON has no infinity or NaN, so those are blanks."""
    rows = zip(*(column.cells() for column in sheet.columns), strict=True)
    return [[None if isinstance(v, float) and not math.isfinite(v) else v for v in row] for row in rows]


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
