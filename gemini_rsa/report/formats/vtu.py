"""A VTK unstructured grid, for ParaView: one model, with the results of all its problems as named arrays."""

import tempfile
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

import meshio
import numpy as np
from numpy.typing import NDArray

from gemini_rsa.elements import TABLE_TYPES
from gemini_rsa.model.arrays import ROTATIONS, TRANSLATIONS, Floats
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Case, Result, Table
from gemini_rsa.model.shapes import VERTEX, Cells
from gemini_rsa.report.geometry import nodes_in_use
from gemini_rsa.report.sheets.sections import kinds_in

_VECTORS = {  # of a table of nodes: the names of its columns along the axes, and of those about them
    "displacements": ("displacement", "rotation"),
    "accelerations": ("acceleration", "angular_acceleration"),
    "reactions": ("reaction_force", "reaction_moment"),
}


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """The first problem's model, with the results of nodes on its points and those of elements on its cells."""
    structure = results[0].problem.structure
    nodes, used = structure.nodes, nodes_in_use(structure)
    point_of = np.cumsum(used) - 1
    blocks = [
        (n, cells)
        for n, group in enumerate(structure.groups, 1)
        for cells in group.cells()
        if len(cells.nodes)
    ]
    # A grid without cells shows nothing.
    blocks = blocks or [(0, Cells(VERTEX, np.arange(used.sum()), np.argwhere(used)))]
    at_points: dict[str, NDArray[np.generic]] = {
        "node": np.arange(1, len(nodes) + 1),
        "fixed": nodes.fixed.astype(np.uint8),
        "mass": structure.masses,
        **dict(_shapes(results, sections)),
    }
    in_cells = {
        "group": [np.full(len(cells.elements), number) for number, cells in blocks],
        "element": [cells.elements + 1 for _, cells in blocks],
    }
    blocks_of: dict[int, list[int]] = {}
    for at, (number, _) in enumerate(blocks):
        blocks_of.setdefault(number, []).append(at)
    for prefix, table in _tables(results, sections):
        for suffix, values in (("", table.shown), ("_angle", table.angle), ("_time", table.time)):
            if values is not None and table.group:
                for column, own in zip(table.columns, values.T, strict=True):
                    name = f"{prefix}_{column}{suffix}"
                    if name not in in_cells:
                        in_cells[name] = [np.full(len(cells.elements), np.nan) for _, cells in blocks]
                    for at in blocks_of.get(table.group, ()):
                        in_cells[name][at][:] = own[table.rows_of(in_cells["element"][at])]
            elif values is not None and table.kind in _VECTORS:  # a base shear or a cut belongs to no point
                whole = np.zeros((len(nodes), len(table.columns)))
                whole[table.ids - 1] = values
                for name, dofs in zip(_VECTORS[table.kind], (TRANSLATIONS, ROTATIONS), strict=True):
                    at_points[f"{prefix}_{name}{suffix}"] = whole[:, dofs]
    mesh = meshio.Mesh(
        nodes.xyz[used],
        [(cells.shape.name, point_of[cells.nodes]) for _, cells in blocks],
        {name: values[used] for name, values in at_points.items()},
        in_cells,
    )
    with tempfile.TemporaryDirectory() as folder:  # meshio writes only to a named file
        meshio.write(path := Path(folder, "model.vtu"), mesh)
        return path.read_bytes()


def _shapes(results: Sequence[Result], sections: Collection[str]) -> Iterator[tuple[str, Floats]]:
    """Restarts use their model's lowest modes, so the longest set holds them all."""
    found = [result.modes.shapes for result in results if result.modes]
    if found and {"modes", "shapes"} & set(sections):
        for at, shape in enumerate(np.moveaxis(max(found, key=np.size), 2, 0), 1):
            yield f"mode_{at:03}", shape[:, TRANSLATIONS]
            if "shapes" in sections:
                yield f"mode_{at:03}_rotation", shape[:, ROTATIONS]


def _tables(results: Sequence[Result], sections: Collection[str]) -> Iterator[tuple[str, Table]]:
    for number, result in enumerate(results, 1):
        for case in (*result.cases, *result.parts, *(result.signed if "signed" in sections else ())):
            kinds = TABLE_TYPES if case.label or case in result.parts else kinds_in(sections)
            yield from ((f"p{number}_{_name(case)}", table) for table in case.tables if table.kind in kinds)


def _name(case: Case) -> str:
    # meshio does not escape names, and a support group's name is the user's.
    direction = quote(case.label.replace(" ", "_", 1), safe="")
    return f"{direction}_{case.kind}{case.number}" if direction else f"case{case.number}"
