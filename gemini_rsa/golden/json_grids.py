"""Grids from our own JSON."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from gemini_rsa.elements import ELEMENT_TYPES, TABLE_TYPES
from gemini_rsa.golden.grid import DamagedError, Grid
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.tables import DISPLACEMENTS
from gemini_rsa.report.formats.json_data import SCHEMA, Data
from gemini_rsa.report.sheets.design_sets import PEAK_OF

# A title, the names of the keys, the rows' keys, the columns' names, and the values in any shape.
_Piece = tuple[str, Sequence[str], Iterable[Iterable[Any]], Sequence[str], Any]
_DERIVED = {own.results.name: own.derived_results.name for own in ELEMENT_TYPES if own.derived_results}


def read_json(text: str) -> list[Grid]:
    """The tables of a run's JSON, under the titles that the listing gives them."""
    try:
        data = json.loads(text)
        if data["schema"] != SCHEMA:
            raise DamagedError(f"its schema is not {SCHEMA}")
        return [
            grid for number, problem in enumerate(data["problems"], 1) for grid in _grids(number, problem)
        ]
    except json.JSONDecodeError as error:
        raise DamagedError(f"it is cut short or not JSON ({error.msg})", error.lineno) from error
    except DamagedError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else error
        raise DamagedError(f"it is not the JSON of a run ({reason})") from error


def _grids(number: int, problem: Data) -> Iterator[Grid]:
    """Pieces of one title, such as the load cases of a table, make one grid."""
    titled: dict[str, list[Grid]] = {}
    for title, keys, named, columns, values in (*_modal(problem), *_responses(problem), *_design(problem)):
        rows = [tuple(map(str, row)) for row in named]
        array = np.array(values, float).reshape(len(rows), len(columns))
        titled.setdefault(title, []).append(Grid(number, title, tuple(keys), rows, tuple(columns), array))
    for title, pieces in titled.items():
        rows, array = (
            [row for piece in pieces for row in piece.rows],
            np.vstack([piece.values for piece in pieces]),
        )
        yield Grid(number, title, pieces[0].keys, rows, pieces[0].columns, array)


def _count(things: Sequence[Any]) -> range:
    return range(1, len(things) + 1)


def _by_mode(title: str, columns: Data) -> _Piece:
    values = list(zip(*columns.values(), strict=True))
    return title, ["mode"], product(_count(values)), list(columns), values


def _modal(problem: Data) -> Iterator[_Piece]:
    if not (problem["frequency_hz"] or "modes" in problem):
        return
    modes = problem["modes"]
    yield _by_mode("Modes", {"frequency (Hz)": problem["frequency_hz"], "period (s)": modes["period"]})
    tables = {
        f"Modes in direction {name}": {
            "participation": [row[axis] for row in modes["participation"]],
            "effective mass": [row[axis] for row in modes["effective_mass"]],
        }
        for axis, name in enumerate(AXES)
    }
    for direction in problem.get("directions", ()):
        group = f", support group {direction['support_group']}" if direction["support_group"] else ""
        own = {"participation": direction["participation"]}
        table = tables.setdefault(f"Modes in direction {direction['axis']}{group}", own)
        table |= {"Sa": direction["sa"], "alpha": direction["alpha"]}
    yield from (_by_mode(title, columns) for title, columns in tables.items())
    if "damping" in problem:
        yield _by_mode("Modal damping", {"damping": problem["damping"]})
    if shapes := modes.get("shapes"):
        rows = product(_count(shapes), _count(shapes[0]))
        yield "Mode shapes", ["mode", "node"], rows, DISPLACEMENTS.names, shapes
    if matrix := problem.get("correlation"):
        pairs = product(_count(matrix), repeat=2)
        yield "Correlation of the modes", ["mode", "with mode"], pairs, ["coefficient"], matrix


def _responses(problem: Data) -> Iterator[_Piece]:
    for case in (*problem["cases"], *problem.get("parts", ()), *problem.get("signed", ())):
        is_signed = "direction" in case
        key, number = ("mode", case["mode"]) if is_signed else ("load case", case["case"])
        for kind, group, ids, table in _tables(case):
            table_type = TABLE_TYPES[kind]
            title = f"Group {group}: {table_type.title}" if group else table_type.title
            keys, rows = [*table_type.keys, key], [(*row, number) for row in ids]
            if is_signed:
                title = f"Signed results in direction {case['direction']} for {title.lower()}"
            elif case.get("kind") in ("inertial", "anchors"):
                title = f"Inertial and anchor parts of {title.lower()}"
            yield title, keys, rows, table_type.names, table["values"]
            if "angle" in table:
                yield f"Critical angles for {title.lower()}", keys, rows, table_type.names, table["angle"]


def _tables(case: Data) -> Iterator[tuple[str, int, list[tuple[Any, ...]], Data]]:
    """Each table's kind and group, what names its rows, and its values."""
    for kind in (kind for kind in TABLE_TYPES if kind in case):
        noun = "name" if TABLE_TYPES[kind].has_names else TABLE_TYPES[kind].noun
        yield kind, 0, list(zip(case[kind][noun])) if noun else [()], case[kind]
    for table in case.get("groups", ()):
        group, rows = (
            int(table["group"]),
            list(zip(*(table[key] for key in ("element", "point") if key in table), strict=True)),
        )
        yield table["type"], group, rows, table
        if "stresses" in table or "principal" in table:
            yield (
                _DERIVED[table["type"]],
                group,
                rows,
                table.get("principal") or {"values": table["stresses"]},
            )


def _design(problem: Data) -> Iterator[_Piece]:
    for number, design in enumerate(problem.get("design", ()), 1):
        table = TABLE_TYPES[design["table"]] if "table" in design else None
        title = f"Design {number}, " + (table.name if table else f"group {int(design['group'])}")
        key = table.noun if table else "element"
        elements, forces = design.get("name") or design[key], [str(force) for force in design["forces"]]
        names = {"static": "static", "seismic extreme": "extreme", "maximum": "maximum", "minimum": "minimum"}
        extremes = np.stack([design[name] for name in names.values()], axis=-1)
        rows = product(elements, forces)
        yield f"{title}: extremes and envelope", [key, "force"], rows, list(names), extremes
        signs = ["".join("+" if sign > 0 else "-" for sign in row) for row in design["signs"]]
        sets = [(element, *own) for element in elements for own in enumerate(signs, 1)]
        keys = [key, "set", "signs"]
        yield f"{title}: the {len(signs)} sign sets", keys, sets, forces, design["sets"]
        if values := design.get("concurrent"):
            yield f"{title}: concurrent forces", [key, PEAK_OF], product(elements, forces), forces, values
        if values := design.get("permutations"):
            rows = product(elements, _count(values[0]))
            yield f"{title}: the permutations", [key, "permutation"], rows, forces, values
