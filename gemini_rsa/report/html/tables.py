"""Sheets as a page's tables: cut to a size that opens quickly, and saying so."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from markupsafe import Markup, escape

from gemini_rsa.elements import ELEMENT_TABLES
from gemini_rsa.files.printable import printable
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.results import Result, Table
from gemini_rsa.report.html.governing import families
from gemini_rsa.report.sheets.cases import case_sheets, cases_by_table
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet
from gemini_rsa.report.sheets.sortable import with_ends

MAX_ROWS = 1000  # a table up to this long is whole
CUT_ROWS = 200  # what is kept of a longer one
_ELSEWHERE = "The listing and the xlsx file hold them all."
_ELEMENT_KEYS = {key for own in ELEMENT_TABLES.values() for key in (own.name, own.noun, own.key)}


class RowLink(NamedTuple):
    """What the numbers in a table's first column stand for, so that the 3-D view can find a row."""

    group: int | None  # that of the elements; 0 for nodes, and None for modes
    kind: str = ""  # of a table of results in load cases


@dataclass(frozen=True)
class PageTable:
    """A sheet as the templates show it."""

    title: str
    notes: list[str]
    headings: list[tuple[str, bool]]  # each with whether its column is text
    body: Markup
    rows: int
    characters: int  # across, which decides how it is printed
    left_out: str = ""
    link: RowLink | None = None


def page_table(sheet: Sheet, left_out: str = "", kind: str = "") -> PageTable:
    """All the sheet's rows. `left_out` says what was cut from it before."""
    is_text = [np.asarray(column.values).dtype.kind in "UO" for column in sheet.columns]
    texts = [[_text(cell, column.style) for cell in column.cells()] for column in sheet.columns]
    cells = [[_cell(text, words) for text in column] for column, words in zip(texts, is_text, strict=True)]
    body = Markup("\n".join("<tr>" + "".join(row) for row in zip(*cells, strict=True)))
    across = sum(2 + min(max([4, *map(len, column)]), 14) for column in texts)
    headings = [(column.name, words) for column, words in zip(sheet.columns, is_text, strict=True)]
    return PageTable(
        sheet.title, list(sheet.notes), headings, body, sheet.rows, across, left_out, _link(sheet, kind)
    )


def _link(sheet: Sheet, kind: str) -> RowLink | None:
    """From the first heading, and for elements the group that the title names."""
    key = sheet.columns[0].name if sheet.columns else ""
    if key in ("node", "mode"):
        return RowLink(0, kind) if key == "node" else RowLink(None)
    groups = re.findall(r"[Gg]roup (\d+): ", sheet.title)
    return RowLink(int(groups[-1]), kind) if groups and key in _ELEMENT_KEYS else None


def cut_table(sheet: Sheet, most: int, by_size: bool = False) -> PageTable:
    """A long table keeps its first rows or, `by_size`, those with its largest values."""
    if sheet.rows <= most:
        return page_table(sheet)
    rows, which = np.arange(min(most, CUT_ROWS)), "the first"
    reals = [v for c in sheet.columns if (v := np.asarray(c.values)).dtype.kind == "f"]
    if by_size and reals:
        rows = np.sort(largest_rows(np.abs(np.column_stack(reals)), len(rows)))
        which = "those with the largest values"
    columns = [
        Column(c.name, np.asarray(c.values)[rows], c.style, None if c.blank is None else c.blank[rows])
        for c in sheet.columns
    ]
    left_out = f"{len(rows):,} of {sheet.rows:,} rows are shown: {which}. {_ELSEWHERE}"
    return page_table(replace(sheet, columns=columns), left_out)


def response_tables(result: Result, kinds: Collection[str], most: int) -> Iterator[PageTable]:
    """A long one keeps the nodes or elements that govern each column, with both their ends and all their cases."""
    for cases in cases_by_table(result.cases, kinds):
        [last], left_out = cases[-1].tables, ""
        count = len(last.ids)
        lines = len(cases) * last.type.lines
        if count * lines > most:
            sizes = [
                np.abs([case.tables[0].shown for case in own]).max(axis=0) for own in families(cases).values()
            ]
            rows = np.sort(largest_rows(np.hstack(sizes), min(most, CUT_ROWS) // lines))
            cases = [replace(case, tables=(_rows_of(case.tables[0], rows),)) for case in cases]
            if len(rows) < count:
                what = (
                    "points" if last.type.has_points else "elements" if last.group else f"{last.type.noun}s"
                )
                left_out = f"{len(rows):,} of {count:,} {what} are shown: those that govern each column. {_ELSEWHERE}"
        for sheet in case_sheets(replace(result, cases=tuple(cases)), kinds):
            if sheet.columns:
                yield page_table(with_ends(sheet), left_out, last.kind)


def largest_rows(sizes: Floats, count: int) -> Ints:
    """The largest of every column, then the next of each, and so on, up to `count` rows if that is more."""
    sizes = sizes[:, sizes.any(axis=0)] if sizes.any() else sizes[:, :1]
    ranked = np.argsort(-sizes, axis=0, kind="stable")[: max(count, 1)]
    tied = np.argmax(sizes >= sizes.max(axis=0) * (1 - 1e-9), axis=0)  # as the summary names them
    rows = list(dict.fromkeys([*tied.tolist(), *ranked.ravel().tolist()]))
    return np.array(rows[: max(count, len(set(tied)))])


def _rows_of(table: Table, rows: Ints) -> Table:
    by_row = ("ids", "values", "round_off", "angle", "time", "points", "names", "between")
    return replace(table, **{name: own[rows] for name in by_row if (own := getattr(table, name)) is not None})


def _text(cell: float | int | str | None, style: str) -> str:
    if not isinstance(cell, float):
        return "" if cell is None else printable(str(int(cell) if isinstance(cell, bool) else cell))
    if cell == 0 and style == GEMINI_STYLE:
        return "0"
    return format(cell + 0.0, style if style[0] in "+z" else "z" + style)


def _cell(text: str, is_text: bool) -> str:
    if is_text:
        return f'<td class="text{" failed" * (text == "FAIL")}">{escape(text)}'
    return '<td class="zero">0' if text == "0" else f"<td>{text}"
