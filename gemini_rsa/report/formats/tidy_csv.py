"""Tidy CSV: one header, and a row for each result. docs/reports.md describes the columns."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Case, Result
from gemini_rsa.model.structure import CENTRE
from gemini_rsa.model.tables import DISPLACEMENTS
from gemini_rsa.report.formats.sheet_data import csv_text, marked_as_utf8, sheet_data
from gemini_rsa.report.sheets.sections import kinds_in
from gemini_rsa.report.sheets.sheet import Document, Sheet

# The rows that share their kind, case, label, table and group: those five, and the rest of each line.
_Block = tuple[tuple[str, int | str, str, str, int | str], Iterator[str]]
RUN_HEADER = "problem,kind,case,label,table,group,id,quantity,value,angle,time\n"
DOCUMENT_HEADER = "table,row,key,quantity,value,text\n"


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """A line for each value in these sections."""
    parts = [RUN_HEADER]
    for number, result in enumerate(results, 1):
        for keys, lines in _blocks(result, sections):
            start = csv_text([(number, *keys)]).rstrip("\n")
            parts.append("".join(f"{start},{line}\n" for line in lines))
    return marked_as_utf8("".join(parts)).encode()


def of_document(document: Document) -> bytes:
    """A line for each note and cell of the sheets."""
    rows = (row for sheet in document.sheets for row in _melted(sheet))
    return marked_as_utf8(DOCUMENT_HEADER + csv_text(rows)).encode()


def _melted(sheet: Sheet) -> Iterator[tuple[Any, ...]]:
    """A row for each note and for each cell that is not blank, under the first cell of its row as a key."""
    data = sheet_data(sheet)
    yield from ((sheet.title, "", "", "note", "", note) for note in sheet.notes)
    for number, row in enumerate(data["rows"], 1):
        for name, cell in zip(data["columns"], row, strict=True):
            if cell is not None:
                value, text = ("", cell) if isinstance(cell, str) else (cell, "")
                yield sheet.title, number, row[0], name, value, text


def _blocks(result: Result, sections: Collection[str]) -> Iterator[_Block]:
    yield from _modal_blocks(result, sections)
    for case in result.cases:
        yield from _case_blocks(case, kinds_in(sections))
    for case in result.parts if "parts" in sections else ():
        yield from _case_blocks(case, TABLE_TYPES)
    if "design" in sections:
        yield from _design_blocks(result)
    if "signed" in sections:
        for case in result.signed:
            yield from _case_blocks(case, TABLE_TYPES)


def _case_blocks(case: Case, kinds: Collection[str]) -> Iterator[_Block]:
    for table in case.tables:
        if table.kind in kinds:
            ids = [" ".join(str(part) for part in key if part != CENTRE) for key in table.keys]
            ids = ids if table.names is None else _quoted(table.names.tolist())
            keys = case.kind, case.number, case.label, table.kind, table.group or ""
            yield keys, _lines(ids, table.columns, table.shown, table.angle, table.time)


def _modal_blocks(result: Result, sections: Collection[str]) -> Iterator[_Block]:
    if not (modes := result.modes):
        return
    numbers = range(1, len(modes.omega) + 1)
    if "modes" in sections:
        named = {"frequency_hz": modes.frequency_hz, "period": modes.period}
        for name in ("participation", "effective_mass", "mass_fraction"):
            named |= zip((f"{name}_{axis}" for axis in "xyz"), getattr(modes, name).T, strict=True)
        if result.damping is not None:
            named["damping"] = result.damping
        yield ("modal", "", "", "modes", ""), _lines(numbers, list(named), np.column_stack([*named.values()]))
        for direction in result.shaking:
            values = np.column_stack([direction.sa, direction.alpha, direction.participation])
            keys = "modal", "", direction.label, "modes", ""
            yield keys, _lines(numbers, ("sa", "alpha", "participation"), values)
    if "shapes" in sections:
        nodes = range(1, len(modes.shapes) + 1)
        for mode in numbers:
            shape = modes.shapes[..., mode - 1]
            yield ("modal", mode, "", "shapes", ""), _lines(nodes, DISPLACEMENTS.names, shape)
    if "correlation" in sections and result.correlation is not None:
        for mode, row in zip(numbers, result.correlation, strict=True):
            yield ("modal", mode, "", "correlation", ""), _lines(numbers, ["coefficient"], row)


def _design_blocks(result: Result) -> Iterator[_Block]:
    for number, design in enumerate((design.shown for design in result.design), 1):
        request = design.request
        parts: list[tuple[str, int | str, Floats]] = [
            ("design_static", "", design.static),
            ("design_extreme", "", design.extreme),
        ]
        if design.anchors is not None:
            parts.append(("design_anchors", "", design.anchors))
        for kind, sets in (
            ("design_set", design.sets),
            ("design_permutation", design.permutations),
            ("design_inertial", design.inertial),
            ("design_concurrent", design.concurrent),
        ):
            if sets is not None:
                parts += [(kind, at, values) for at, values in enumerate(sets.swapaxes(0, 1), 1)]
        for kind, case, values in parts:
            keys = kind, case, f"design {number}", design.kind, request.group or ""
            yield keys, _lines(_quoted(request.names) or request.elements, request.forces, values)


def _quoted(names: Sequence[str]) -> list[str]:
    """Users' names, as cells."""
    return [csv_text([[name]]).rstrip("\n") for name in names]


def _lines(
    ids: Sequence[int | str],
    quantities: Sequence[str],
    values: Floats,
    angle: Floats | None = None,
    time: Floats | None = None,
) -> Iterator[str]:
    """The columns from id on. An id that is a user's name must be quoted already."""
    cells = [[""] * values.size if a is None else (a + 0.0).ravel().tolist() for a in (values, angle, time)]
    for (number, quantity), value, degrees, seconds in zip(product(ids, quantities), *cells, strict=True):
        yield f"{number},{quantity},{value},{degrees},{seconds}"
