"""The structure as it was understood."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup, PipeSection
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.arrays import DOF_NAMES, Floats, Ints
from gemini_rsa.model.structure import NONE, ElementGroup, Nodes, Structure
from gemini_rsa.report.sheets.sheet import Column, Sheet

INPUT_STYLE = ".10g"  # every digit that a card's field can hold


def model_sheets(structure: Structure) -> Iterator[Sheet]:
    """The nodes, each group's properties and elements, the masses and the loads."""
    nodes, loads = structure.nodes, structure.loads
    codes = np.where(nodes.master != NONE, nodes.master + 1, nodes.fixed)
    yield Sheet(
        "Nodes",
        [
            _count("node", nodes.xyz),
            *(Column(name, code) for name, code in zip(DOF_NAMES, codes.T, strict=True)),
            *_columns("x, y, z", nodes.xyz),
            *_if_any(_columns("temperature", nodes.temperature)),
        ],
        ["Codes: 0 free, 1 fixed, above 1 slaved to that node."],
    )
    for number, group in enumerate(structure.groups, 1):
        for sheet in GROUP_SHEETS[type(group)](group, nodes):
            if sheet.rows:
                yield Sheet(f"Group {number}: {sheet.title}", sheet.columns, sheet.notes)
    massive = np.flatnonzero(structure.masses.any(axis=1))
    if len(massive):
        yield Sheet(
            "Concentrated masses",
            [Column("node", massive + 1), *_columns(", ".join(DOF_NAMES), structure.masses[massive])],
            ["Elements with a mass density add half their mass to each end."],
        )
    if len(loads.node):
        where = [Column("node", loads.node + 1), Column("load case", loads.case + 1)]
        yield Sheet("Nodal loads", [*where, *_columns("fx, fy, fz, mx, my, mz", loads.values)])
    if loads.cases:
        yield _numbered("Multipliers of the element load cases", "load case", "A, B, C, D", loads.multipliers)


def _truss(group: TrussGroup, _: Nodes) -> Iterator[Sheet]:
    names = "E, thermal coefficient, mass density, area, weight density"
    yield _numbered("truss materials", "material", names, group.materials)
    yield _factors(group)
    yield Sheet(
        "truss elements",
        [
            _count("truss", group.nodes),
            *_numbers("node I, node J", group.nodes),
            *_numbers("material", group.material),
            *_if_any(_columns("stress-free temperature", group.stress_free_temperature)),
        ],
    )


def _beam(group: BeamGroup, _: Nodes) -> Iterator[Sheet]:
    names = "E, Poisson's ratio, mass density, weight density"
    yield _numbered("beam materials", "material", names, group.materials)
    names = "area, shear area 2, shear area 3, J, I2, I3"
    yield _numbered(
        "beam sections", "section", names, group.sections, "A shear area of 0 means no shear strain."
    )
    yield _factors(group)
    sets = group.fixed_end_sets.reshape(-1, 6)
    ends = [Column("set", np.arange(len(sets)) // 2 + 1), Column("end", ["I", "J"] * (len(sets) // 2))]
    yield Sheet("fixed-end forces", [*ends, *_columns("r1, r2, r3, m1, m2, m3", sets)])
    releases = []
    if group.released.any():
        digits = np.ascontiguousarray(np.where(group.released, "1", "0")).view("<U6")
        releases = [Column(f"released at {end}", digits[:, at].tolist()) for at, end in enumerate("IJ")]
    yield Sheet(
        "beam elements",
        [
            _count("beam", group.nodes),
            *_numbers("node I, node J, node K", group.nodes),
            *_numbers("material", group.material),
            *_numbers("section", group.section),
            *_if_any(_numbers("set A, set B, set C, set D", group.fixed_end_set)),
            *releases,
        ],
    )


def _spring(group: SpringGroup, nodes: Nodes) -> Iterator[Sheet]:
    yield _factors(group)
    acts = np.array(["neither", "along", "about", "both"])[group.acts @ np.array([1, 2])]
    yield Sheet(
        "spring elements",
        [
            _count("spring", group.nodes),
            *_numbers("node", group.joined_nodes),
            *_columns("direction x, direction y, direction z", group.directions(nodes.xyz), ".6f"),
            Column("acts", acts.tolist()),
            *_columns("stiffness", group.stiffness),
            *_if_any(_columns("imposed displacement, imposed rotation", group.imposed)),
        ],
    )


def _pipe(group: PipeGroup, nodes: Nodes) -> Iterator[Sheet]:
    material = np.repeat(np.arange(len(group.materials)), [len(table) for table in group.materials])
    points = np.vstack([np.zeros((0, 4)), *group.materials])
    names = "temperature, E, Poisson's ratio, thermal coefficient"
    yield Sheet("pipe materials", [*_numbers("material", material), *_columns(names, points)])
    pipe = PipeSection(*group.sections.T)
    beam = pipe.as_beam()
    given = np.c_[pipe.diameter, pipe.wall, pipe.weight, pipe.mass]
    derived = np.c_[beam.area, beam.inertia_2, beam.area / beam.shear_area_2]
    yield Sheet(
        "pipe sections",
        [
            _count("section", group.sections),
            *_columns("diameter, wall, weight/length, mass/length", given),
            *_columns("area, I, shear factor", derived, ".6g"),
            Column("which is", ["given" if factor else "computed" for factor in pipe.shear_factor]),
        ],
    )
    yield _factors(group)
    bends = np.flatnonzero(group.is_bend)
    yield Sheet(
        "pipe elements",
        [
            _count("pipe", group.nodes),
            Column("shape", np.where(group.is_bend, "bend", "tangent").tolist()),
            *_numbers("node I, node J", group.nodes),
            *_numbers("material", group.material),
            *_numbers("section", group.section),
            *_if_any(_columns("stress-free temperature", group.stress_free_temperature)),
            *_if_any(_columns("pressure", group.pressure)),
            *_if_any(_columns("axis 2 x, axis 2 y, axis 2 z", group.axis_2)),
        ],
    )
    yield Sheet(
        "bends",
        [
            Column("pipe", bends + 1),
            *_columns("radius", group.bend_radius[bends]),
            *_columns("centre x, centre y, centre z", group.bend_centre[bends], ".4f"),
            *_columns("flexibility factor", group.flexibility_factors(nodes)[bends], ".4f"),
        ],
        [] if group.axial_strain_in_bends else ["Bends have no axial strain."],
    )


def _factors(group: ElementGroup) -> Sheet:
    used = np.flatnonzero(group.factors.any(axis=1)).tolist()
    loads = Column("load", [group.load_kinds[at] for at in used])
    return Sheet("element load cases", [loads, *_columns("A, B, C, D", group.factors[used])])


def _numbered(title: str, noun: str, names: str, table: Floats, *notes: str) -> Sheet:
    """A table with its rows numbered from 1."""
    return Sheet(title, [_count(noun, table), *_columns(names, table)], notes)


def _count(name: str, rows: Floats | Ints) -> Column:
    return Column(name, np.arange(1, len(rows) + 1))


def _columns(names: str, values: Floats | Ints, style: str = INPUT_STYLE) -> list[Column]:
    """A column of the values for each of the names, which stand between commas."""
    split = names.split(", ")
    columns: Any = values.reshape(-1, len(split)).T
    return [Column(name, column, style) for name, column in zip(split, columns, strict=True)]


def _numbers(names: str, rows: Ints) -> list[Column]:
    """Rows of nodes, materials or sections as their numbers in the deck."""
    return _columns(names, rows + 1)


def _if_any(columns: list[Column]) -> list[Column]:
    return columns if any(np.any(column.values) for column in columns) else []


GROUP_SHEETS: dict[type[ElementGroup], Callable[[Any, Nodes], Iterator[Sheet]]] = {
    TrussGroup: _truss,
    BeamGroup: _beam,
    SpringGroup: _spring,
    PipeGroup: _pipe,
}
