"""Sheets as CSV and as data for JSON, with every number at full precision."""

import csv
import io
import math
from typing import Any

from gemini_rsa.files.printable import printable
from gemini_rsa.report.sheets.sheet import Column, Sheet


def sheet_csv(sheet: Sheet) -> str:
    """The header and the rows alone, as programs expect them."""
    header = [column.name for column in sheet.columns]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell) if isinstance(cell, str) else cell for cell in row]
        for row in [header, *zip(*map(_cells, sheet.columns), strict=True)]
    )
    return text.getvalue()


def sheet_data(sheet: Sheet) -> dict[str, Any]:
    """The title, the notes, the columns' names and the rows. A blank is None."""
    return {
        "title": sheet.title,
        "notes": list(sheet.notes),
        "columns": [column.name for column in sheet.columns],
        "rows": [list(row) for row in zip(*map(_cells, sheet.columns), strict=True)],
    }


def _cells(column: Column) -> list[float | int | str | None]:
    """JSON has no infinity or NaN, so those are blanks."""
    return [None if isinstance(cell, float) and not math.isfinite(cell) else cell for cell in column.cells()]


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
