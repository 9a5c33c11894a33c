"""The response tables: a row for each node or element and load case."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.model.tables import ACCELERATIONS, DISPLACEMENTS
from gemini_rsa.report.sheets.method import horizontal_names
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE, Column, Sheet


def table_title(table: Table) -> str:
    """Such as "Group 1: beam forces"."""
    return (f"Group {table.group}: " if table.group else "") + table.type.title


def cases_by_table(cases: Sequence[Case], kinds: Collection[str]) -> list[list[Case]]:
    """For each table of these kinds, in the listing's order, the cases that have it, with that table alone."""
    found: dict[tuple[str, int], list[Case]] = {}
    for case in cases:
        for table in (table for table in case.tables if table.kind in kinds):
            found.setdefault((table.kind, table.group), []).append(replace(case, tables=(table,)))
    # Static cases come first and have no accelerations, which follow the displacements.
    motions = [key for key in ((DISPLACEMENTS.name, 0), (ACCELERATIONS.name, 0)) if key in found]
    return [found[key] for key in dict.fromkeys([*motions, *found])]


def case_sheets(result: Result, kinds: Collection[str]) -> Iterator[Sheet]:
    """Each table of these kinds, with all load cases together."""
    if not result.cases:
        return
    yield Sheet("Load cases", notes=[_describe(case) for case in result.cases])
    for cases in cases_by_table(result.cases, kinds):
        tables = [table for case in cases for table in case.tables]
        last = tables[-1]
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
        if between := [table.between for table in tables if table.between is not None]:
            title, note = "Nodes of the largest storey drifts", "The upper node, and the lower."
            nodes = _sheet(title, last, "load case", [c.number for c in cases], between, note=note)
            yield replace(nodes, columns=[c for c in nodes.columns if not c.name.startswith("ratio")])


def signed_sheets(result: Result) -> Iterator[Sheet]:
    """Each table of signed results, with all the modes of one direction together."""
    for label, group in groupby(result.signed, key=lambda case: case.label):
        cases = list(group)
        residual = (
            f" Mode {cases[-1].number} is the residual response." if cases[-1].kind == "residual" else ""
        )
        for tables in zip(*(case.tables for case in cases), strict=True):
            title = f"Signed results in direction {label} for {table_title(tables[0]).lower()}"
            note = (tables[0].type.note + residual).strip()
            yield _sheet(
                title, tables[0], "mode", [c.number for c in cases], [t.shown for t in tables], note=note
            )


def part_sheets(result: Result) -> Iterator[Sheet]:
    """Each table of the spectrum case, as its inertial part and its anchor part."""
    if not result.parts:
        if result.shaking:
            yield Sheet(
                "Inertial and anchor parts", notes=["No anchor moves, so the whole response is inertial."]
            )
        return
    inertial, anchors = numbers = [case.number for case in result.parts]
    note = (
        f"Load case {inertial} is the inertial part of load case {result.cases[-1].number}, and {anchors} is the "
        f"part of the anchor movements. They join by anchor-join {result.problem.options.anchor_join}."
    )
    yield Sheet("Inertial and anchor parts", notes=[note])
    for tables in zip(*(case.tables for case in result.parts), strict=True):
        title = f"Inertial and anchor parts of {table_title(tables[0]).lower()}"
        yield _sheet(title, tables[0], "load case", numbers, [t.shown for t in tables])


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
    values: Sequence[NDArray[Any]],
    style: str = GEMINI_STYLE,
    note: str = "",
) -> Sheet:
    row, case, line = np.indices((len(table.ids), len(cases), table.type.lines)).reshape(3, -1)
    cells = np.stack(values, axis=1).reshape(-1, len(table.type.headings))
    keys = [Column(table.type.key, table.labels[row], blank=line > 0)] if table.type.key else []
    keys += [] if table.points is None else [Column("point", table.points[row].tolist())]
    keys.append(Column(case_heading, np.array(cases)[case], blank=line > 0))
    numbers = [
        Column(heading, column, style) for heading, column in zip(table.type.headings, cells.T, strict=True)
    ]
    return Sheet(title, [*keys, *numbers], [text for text in [note or table.type.note] if text])
