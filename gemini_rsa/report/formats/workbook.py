"""An Excel workbook: a page of contents, and a worksheet for each table of the listing."""

import io
import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import xlsxwriter

from gemini_rsa.files.printable import printable
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.problems import problem_sheets
from gemini_rsa.report.sheets.provenance import provenance
from gemini_rsa.report.sheets.sheet import Column, Document, Sheet
from gemini_rsa.report.sheets.sortable import with_ends

MAX_ROWS = 1_000_000  # of a table on one worksheet, which has 1,048,576
_MAX_TEXT, _MAX_NAME = 32_767, 31
_CUT = " [cut short: a cell holds no more]"
_Part = tuple[str, str, Iterable[Sheet]]  # its heading, the start of its worksheets' names, and its tables


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """A run as a workbook. A model's tables stand once, and not again with its restarts."""
    parts, last_model = [], None
    for number, result in enumerate(results, 1):
        is_new, last_model = result.problem.structure is not last_model, result.problem.structure
        sheets = problem_sheets(result, [name for name in sections if is_new or name != "model"])
        parts.append((f"Problem {number}: {result.title}", f"P{number} ", map(with_ends, sheets)))
    return _Book().write("Analysis results", provenance(deck, (r.solver for r in results)), parts)


def of_document(document: Document) -> bytes:
    """A document's tables as a workbook."""
    record = provenance(document.deck, document.solvers)
    return _Book().write(document.title, record, [("Tables", "", document.sheets)])


class _Exact(float):
    """xlsxwriter asks for 16 digits, and a double can need 17."""

    def __format__(self, _: str) -> str:
        return repr(self).upper()


class _Book:
    def __init__(self) -> None:
        self.file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.file, {"in_memory": True})
        self.title = self.book.add_format({"bold": True, "font_size": 13})
        self.bold = self.book.add_format({"bold": True})
        self.header = self.book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
        self.names = {"contents", "history"}  # Excel keeps the second for itself

    def write(self, title: str, record: list[tuple[str, str]], parts: Iterable[_Part]) -> bytes:
        contents = self.book.add_worksheet("Contents")
        contents.set_column(0, 0, 34)
        contents.write_string(0, 0, _text(title), self.title)
        for row, (name, value) in enumerate(record, 2):
            contents.write_string(row, 0, name)
            contents.write_string(row, 1, _text(value))
        for heading, prefix, sheets in parts:
            contents.write_string(row := row + 2, 0, _text(heading), self.bold)
            for sheet in sheets:
                for name, about in self._worksheets(prefix, sheet):
                    contents.write_url(row := row + 1, 0, f"internal:'{name}'!A1", string=name)
                    contents.write_string(row, 1, _text(about))
                if not sheet.columns:
                    contents.write_string(row := row + 1, 0, _text(sheet.title))
                    for at, note in enumerate(sheet.notes):
                        contents.write_string(row := row + bool(at), 1, _text(note))
        self.book.close()
        return self.file.getvalue()

    def _worksheets(self, prefix: str, sheet: Sheet) -> Iterator[tuple[str, str]]:
        """Write a table, on several worksheets if need be, and give the name and title of each."""
        cells = [column.cells() for column in sheet.columns]
        for first in range(0, max(sheet.rows, 1) if cells else 0, MAX_ROWS):
            last, title = min(first + MAX_ROWS, sheet.rows), sheet.title
            if sheet.rows > MAX_ROWS:
                title += f" (rows {first + 1:,} to {last:,} of {sheet.rows:,}: a worksheet holds no more)"
            page = self.book.add_worksheet(self._name(prefix + sheet.title))
            for row, line in enumerate([title, *sheet.notes]):
                page.write_string(row, 0, _text(line), None if row else self.title)
            top = len(sheet.notes) + 2
            for at, (column, values) in enumerate(zip(sheet.columns, cells, strict=True)):
                self._column(page, top, at, column, values[first:last])
            page.freeze_panes(top + 1, 0)
            page.autofilter(top, 0, top + last - first, len(cells) - 1)
            page.repeat_rows(top)
            page.fit_to_pages(1, 0)
            yield page.name, title

    def _column(
        self, page: Any, top: int, at: int, column: Column, cells: list[float | int | str | None]
    ) -> None:
        is_real = any(isinstance(cell, float) for cell in cells)
        style = self.book.add_format({"num_format": _number_format(column.style)}) if is_real else None
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=10 if is_real else 0)
        page.set_column(at, at, min(max(longest, len(column.name) + 2) + 2, 80))
        page.write_string(top, at, _text(column.name), self.header)
        for row, cell in enumerate(cells, top + 1):
            if isinstance(cell, int):
                page.write_number(row, at, int(cell))
            elif isinstance(cell, float) and math.isfinite(cell):
                page.write_number(row, at, _Exact(cell + 0.0), style)
            elif cell is not None:
                page.write_string(row, at, _text(str(cell)))

    def _name(self, title: str) -> str:
        """Excel's rules: 31 characters, few signs, and no two alike in any case of letters."""
        name = stem = " ".join(re.sub(r"[^A-Za-z0-9-]", " ", title).split())[:_MAX_NAME].strip() or "Table"
        count = 1
        while name.lower() in self.names:
            ending = f" ({(count := count + 1)})"
            name = stem[: _MAX_NAME - len(ending)] + ending
        self.names.add(name.lower())
        return name


def _number_format(style: str) -> str:
    """Excel's format for one of Python's, such as ".4E"."""
    if not (found := re.search(r"\.([1-9])([Eef])$", style)):
        return "General"
    return "0." + "0" * int(found[1]) + ("" if found[2] == "f" else "E+00")


def _text(text: str) -> str:
    text = printable(text)
    if len(text) >= _MAX_TEXT:
        return text[: _MAX_TEXT - len(_CUT)] + _CUT
    # xlsxwriter would take <r>…</r> for its own markup, and write it unescaped.
    return text + " " if text.endswith("</r>") else text
