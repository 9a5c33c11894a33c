"""What the 3-D view knows: each model with its modes and load cases, as compressed JSON for templates/viewer."""

import base64
import json
import zlib
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.model.arrays import AXES, DOF_NAMES, ROTATIONS, TRANSLATIONS, Floats, Ints
from gemini_rsa.model.results import Case, Modes, Result, Table
from gemini_rsa.model.structure import NONE, Structure
from gemini_rsa.model.tables import ACCELERATIONS, DISPLACEMENTS, TableType
from gemini_rsa.report.geometry import RING_TRIANGLES, rings
from gemini_rsa.report.html import supports
from gemini_rsa.report.html.drawings import drawn_modes
from gemini_rsa.report.html.governing import families
from gemini_rsa.report.html.view import directions, spanned_axes, upward_axis
from gemini_rsa.report.html.wireframe import Wireframe, wireframe
from gemini_rsa.report.sheets.sheet import GEMINI_STYLE

# What the models of a page share, so that it can be mailed.
MAX_MOVEMENTS = 3_000_000  # components of the modes' shapes
MAX_VALUES = 1_200_000  # results

_STEPS = 250  # a mode's largest movement, which is kept in whole steps
_CURVED = 1000  # members, beyond which they are straight in a mode
_SPRING = 0.035  # the length of the line for a spring, as a share of the model's size

Json = dict[str, Any]


class Viewer(NamedTuple):
    """The view's share of the page."""

    data: str  # JSON, deflated and in base 64
    left_out: list[str]


class _Points(NamedTuple):
    """The nodes, and after them the points inside curved members and at the ground ends of springs."""

    xyz: Floats
    curved: Ints  # the members that have points inside
    lines: list[list[int]]  # for each member and spring: its group, its element, and its points in order


def viewer_of(results: Sequence[Result], sections: Collection[str]) -> Viewer:
    """Restarts share their model."""
    by_structure: dict[Structure, dict[int, Result]] = {}
    for number, result in enumerate(results, 1):
        by_structure.setdefault(result.problem.structure, {})[number] = result
    models, left_out = [], []
    for problems in by_structure.values():
        model, cuts = _model(problems, sections, len(results) > 1, 1 / len(by_structure))
        models.append(model)
        of_which = f"For the model of problem {min(problems)}, the" if len(by_structure) > 1 else "The"
        left_out += [f"{of_which} view holds {cut}." for cut in cuts]
    types = {table.kind: table.type for result in results for case in result.cases for table in _drawn(case)}
    data = {
        "models": models,
        "types": {kind: _type(own) for kind, own in types.items()},
        "ringTriangles": RING_TRIANGLES,
        "freedoms": DOF_NAMES,
    }
    packed = zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 4)
    return Viewer(base64.b64encode(packed).decode(), left_out)


def _model(
    problems: dict[int, Result], sections: Collection[str], names_problems: bool, share: float
) -> tuple[Json, list[str]]:
    """The model of these problems, within its share of the limits, and words for what that leaves out."""
    first, results, cuts = min(problems), problems.values(), []
    wires = wireframe(problems[first].problem.structure)
    structure, points = wires.structure, _points(wires)
    up = upward_axis(structure, wires.used, [result.problem.options for result in results])

    shapes: list[Json] = []
    found = [result.modes for result in results if result.modes]
    if found and {"modes", "shapes"} & set(sections):
        modes = max(found, key=lambda own: len(own.omega))  # restarts use their model's lowest
        kept = drawn_modes(modes, max(1, int(share * MAX_MOVEMENTS / points.xyz.size)))
        shapes = [_mode(wires, points, modes, mode) for mode in kept]
        if len(kept) < len(modes.omega):
            cuts.append(f"{len(kept)} of the {len(modes.omega)} modes: the lowest, and those with most mass")

    problem_of = {
        case: number for number, result in problems.items() for case in result.cases if _drawn(case)
    }
    ranked = [(name, case) for name, own in families(list(problem_of)).items() for case in own]
    sizes = np.cumsum([sum(table.values.size for table in _drawn(case)) for _, case in ranked])
    kept_cases = ranked[: max(1, int((sizes <= share * MAX_VALUES).sum()))]
    if len(kept_cases) < len(ranked):
        cuts.append(
            f"{len(kept_cases)} of the {len(ranked)} load cases: the earthquake's first, in deck order"
        )

    slaves, freedoms = np.nonzero(structure.nodes.master != NONE)
    model = {
        "name": f"{first}: {problems[first].title.strip()}",
        "problems": list(problems),
        "up": up,
        "looking": directions(spanned_axes(wires.xyz), up).tolist(),
        "oblique": directions(np.ones(3, bool), up).tolist(),
        "typicalLength": structure.typical_length,
        "xyz": " ".join(f"{value:.10g}" for value in points.xyz.ravel().tolist()),
        "used": wires.used.astype(int).tolist(),
        "fixed": (structure.nodes.fixed @ (1 << np.arange(len(DOF_NAMES)))).tolist(),
        "supports": np.flatnonzero(supports.restrained(wires)).tolist(),
        "links": np.unique(np.c_[slaves, structure.nodes.master[slaves, freedoms]], axis=0).tolist(),
        "groups": list(_groups(structure)),
        "lines": points.lines,
        "modes": shapes,
        "cases": [_case(problem_of[case], name, case, names_problems) for name, case in kept_cases],
    }
    return model, cuts


def _points(wires: Wireframe) -> _Points:
    structure = wires.structure
    curved = np.flatnonzero(wires.is_bend | (wires.follows_rotation & (len(wires.group) <= _CURVED)))
    inside = wires.points[curved, 1:-1]
    xyz = np.vstack([structure.nodes.xyz, *inside])
    lines = np.column_stack([wires.group, wires.element, wires.ends]).tolist()
    for row, own in zip(
        curved, np.arange(len(structure.nodes), len(xyz)).reshape(inside.shape[:2]), strict=True
    ):
        lines[row][-1:-1] = own.tolist()
    for number, group in enumerate(structure.groups, 1):
        if isinstance(group, SpringGroup):
            held = group.joined_nodes.ravel()
            lines += [[number, row + 1, node, len(xyz) + row] for row, node in enumerate(held.tolist())]
            ground = xyz[held] - _SPRING * _size(wires) * group.directions(structure.nodes.xyz)
            xyz = np.vstack([xyz, ground])
    return _Points(xyz, curved, lines)


def _size(wires: Wireframe) -> float:
    return float(np.ptp(wires.xyz, axis=0).max()) or 1.0


def _groups(structure: Structure) -> Iterator[Json]:
    for group in structure.groups:
        blocks = [
            {
                "elements": (cells.elements + 1).tolist(),
                "nodes": cells.nodes.tolist(),
                "rings": rings(cells).tolist(),
            }
            for cells in group.cells()
        ]
        yield {"noun": group.results.noun, "count": len(group), "blocks": blocks}


def _mode(wires: Wireframe, points: _Points, modes: Modes, mode: int) -> Json:
    """Along each axis in turn, every point's movement less that of the point before, which compresses well."""
    shape, moves = modes.shapes[..., mode], np.zeros_like(points.xyz)
    of_structure = np.vstack([shape[:, TRANSLATIONS], *wires.movement(shape, points.curved)[:, 1:-1]])
    moves[: len(of_structure)] = of_structure
    largest = np.linalg.norm(moves, axis=1).max()
    only_turns = largest <= 1e-6 * _size(wires) * np.abs(shape[:, ROTATIONS]).max()
    steps = np.rint(moves * (0 if only_turns else _STEPS / largest)).astype(np.int64)
    percent = 100 * modes.mass_fraction[mode]
    words = [f"{modes.frequency_hz[mode]:#.4g} Hz"]
    words += [f"{AXES[axis]} {percent[axis]:.0f} %" for axis in np.flatnonzero(percent >= 1)]
    words += ["twist alone, which is not drawn"] * bool(only_turns)
    name = f"{mode + 1}: {', '.join(words)}"
    return {"number": mode + 1, "name": name, "steps": np.diff(steps.T, prepend=0).tolist()}


def _type(own: TableType) -> Json:
    columns = [[column.name, column.heading or column.name, column.measure] for column in own.columns]
    return {"title": own.title, "columns": columns, "isSmooth": own in (DISPLACEMENTS, ACCELERATIONS)}


def _drawn(case: Case) -> list[Table]:
    """Its tables of nodes and elements."""
    return [table for table in case.tables if table.group or table.type.noun == "node"]


def _case(problem: int, family: str, case: Case, names_problem: bool) -> Json:
    """Each column is one text, with the digits of the report's tables."""
    tables = [
        {
            "kind": table.kind,
            "group": table.group,
            "ids": table.ids.tolist(),
            "points": None if table.points is None else table.points.tolist(),
            "columns": [
                " ".join(format(value, GEMINI_STYLE) if value else "0" for value in column)
                for column in table.shown.T.tolist()
            ],
        }
        for table in _drawn(case)
    ]
    name = f"problem {problem}, case " * names_problem + f"{case.number}: {family.lower()}"
    return {"problem": problem, "number": case.number, "name": name, "tables": tables}
