"""The response tables: a row for each node or element and load case."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.results import COLUMNS, Case, Result, Table
from gemini_rsa.report.sheets.method import horizontal_names
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet


class TableStyle(NamedTuple):
    """How a kind of table is printed. With fewer headings than it has columns, a row takes two lines."""

    title: str
    key: str  # the heading over the node or element numbers; "" for a table of one row
    headings: tuple[str, ...]
    note: str = ""


_FORCES = ("axial r1", "shear r2", "shear r3", "torsion m1", "bending m2", "bending m3")
_ENDS = "Forces on the ends in local axes: end I on the first line, end J on the second."
LAYOUTS = {
    "displacements": TableStyle("Displacements", "node", COLUMNS["displacements"]),
    "accelerations": TableStyle("Accelerations", "node", COLUMNS["accelerations"]),
    "truss": TableStyle("truss forces", "truss no.", COLUMNS["truss"]),
    "beam": TableStyle("beam forces", "beam no.", _FORCES, _ENDS),
    "spring": TableStyle("spring forces", "spring no.", COLUMNS["spring"]),
    "pipe": TableStyle("pipe forces", "pipe no.", _FORCES, _ENDS),
    "pipe_stress": TableStyle(
        "pipe stresses",
        "pipe no.",
        ("moment at I", "stress at I", "moment at J", "stress at J"),
        "The resultant M of m1, m2 and m3, and the nominal stress M/Z, with no stress intensification.",
    ),
    "reactions": TableStyle(
        "Reactions", "node", COLUMNS["reactions"], "Of restraints and springs, in global axes."
    ),
    "base_shear": TableStyle(
        "Base shear", "", COLUMNS["base_shear"], "The sum of the reactions; moments are about the origin."
    ),
}


def table_title(table: Table) -> str:
    return (f"Group {table.group}: " if table.group else "") + LAYOUTS[table.kind].title


def case_sheets(result: Result, kinds: Collection[str]) -> Iterator[Sheet]:
    """Each table of these kinds, with all load cases together."""
    if not result.cases:
        return
    yield Sheet("Load cases", notes=[_describe(case) for case in result.cases])
    for last in (table for table in result.cases[-1].tables if table.kind in kinds):
        cases = [case for case in result.cases if last.kind != "accelerations" or case.kind != "static"]
        tables = [case.table(last.kind, last.group) for case in cases]
        yield _sheet(
            table_title(last), last, "load case", [c.number for c in cases], [t.shown for t in tables]
        )
        if last.angle is not None:
            note = "In degrees from {} toward {}.".format(*horizontal_names(result.problem.options))
            title = f"Critical angles for {table_title(last).lower()}"
            yield _sheet(title, last, "load case", [cases[-1].number], [last.angle], ".2f", note)
        if last.time is not None:
            title = f"Times of the peaks for {table_title(last).lower()}"
            yield _sheet(title, last, "load case", [cases[-1].number], [last.time], ".3f", "In seconds.")


def signed_sheets(result: Result) -> Iterator[Sheet]:
    for label, group in groupby(result.signed, key=lambda case: case.label):
        cases = list(group)
        residual = (
            f" Mode {cases[-1].number} is the residual response." if cases[-1].kind == "residual" else ""
        )
        for tables in zip(*(case.tables for case in cases), strict=True):
            title = f"Signed results in direction {label} for {table_title(tables[0]).lower()}"
            note = (LAYOUTS[tables[0].kind].note + residual).strip()
            yield _sheet(
                title, tables[0], "mode", [c.number for c in cases], [t.shown for t in tables], note=note
            )


def _describe(case: Case) -> str:
    if case.imbalance is not None:
        bound = 10 ** np.ceil(np.log10(max(case.imbalance, 1e-6)))
        return f"{case.number}: static. The reactions balance the loads within {bound:.0E} of their size."
    if case.kind == "history":
        return f"{case.number}: time history. Each value is the largest magnitude at any time."
    return f"{case.number}: response spectrum. Each value is a peak of either sign, and they do not occur together."


def _sheet(
    title: str,
    table: Table,
    case_heading: str,
    cases: Sequence[int],
    values: Sequence[Floats],
    style: str = GEMINI_STYLE,
    note: str = "",
) -> Sheet:
    layout = LAYOUTS[table.kind]
    lines = len(table.columns) // len(layout.headings)
    row, case, line = np.indices((len(table.ids), len(cases), lines)).reshape(3, -1)
    cells = np.stack(values, axis=1).reshape(-1, len(layout.headings))
    keys = [Column(layout.key, table.ids[row], blank=line > 0)] if layout.key else []
    keys.append(Column(case_heading, np.array(cases)[case], blank=line > 0))
    numbers = [
        Column(heading, column, style) for heading, column in zip(layout.headings, cells.T, strict=True)
    ]
    return Sheet(title, [*keys, *numbers], [text for text in [note or layout.note] if text])
