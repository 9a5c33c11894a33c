"""The structure as it was understood."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.elements.pipe import PipeGroup, PipeSection
from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.arrays import DOF_NAMES
from gemini_rsa.model.structure import NONE, Nodes, Structure
from gemini_rsa.report.sheets import solids, surfaces
from gemini_rsa.report.sheets.echo import (
    GroupSheets,
    count_column,
    factors_sheet,
    if_any,
    number_columns,
    numbered_sheet,
    value_columns,
)
from gemini_rsa.report.sheets.sheet import Column, Sheet


def model_sheets(structure: Structure) -> Iterator[Sheet]:
    """The nodes, each group's properties and elements, the masses and the loads."""
    nodes, loads = structure.nodes, structure.loads
    codes = np.where(nodes.master != NONE, nodes.master + 1, nodes.fixed)
    yield Sheet(
        "Nodes",
        [
            count_column("node", nodes.xyz),
            *(Column(name, code) for name, code in zip(DOF_NAMES, codes.T, strict=True)),
            *value_columns("x, y, z", nodes.xyz),
            *if_any(value_columns("temperature", nodes.temperature)),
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
            [Column("node", massive + 1), *value_columns(", ".join(DOF_NAMES), structure.masses[massive])],
            ["Elements with a mass density add their mass to the translations of their nodes."],
        )
    if len(loads.node):
        where = [Column("node", loads.node + 1), Column("load case", loads.case + 1)]
        yield Sheet("Nodal loads", [*where, *value_columns("fx, fy, fz, mx, my, mz", loads.values)])
    if loads.cases:
        yield numbered_sheet(
            "Multipliers of the element load cases", "load case", "A, B, C, D", loads.multipliers
        )


def _truss(group: TrussGroup, _: Nodes) -> Iterator[Sheet]:
    names = "E, thermal coefficient, mass density, area, weight density"
    yield numbered_sheet("truss materials", "material", names, group.materials)
    yield factors_sheet(group)
    yield Sheet(
        "truss elements",
        [
            count_column("truss", group.nodes),
            *number_columns("node I, node J", group.nodes),
            *number_columns("material", group.material),
            *if_any(value_columns("stress-free temperature", group.stress_free_temperature)),
        ],
    )


def _beam(group: BeamGroup, _: Nodes) -> Iterator[Sheet]:
    names = "E, Poisson's ratio, mass density, weight density"
    yield numbered_sheet("beam materials", "material", names, group.materials)
    names = "area, shear area 2, shear area 3, J, I2, I3"
    yield numbered_sheet(
        "beam sections", "section", names, group.sections, "A shear area of 0 means no shear strain."
    )
    yield factors_sheet(group)
    sets = group.fixed_end_sets.reshape(-1, 6)
    ends = [Column("set", np.arange(len(sets)) // 2 + 1), Column("end", ["I", "J"] * (len(sets) // 2))]
    yield Sheet("fixed-end forces", [*ends, *value_columns("r1, r2, r3, m1, m2, m3", sets)])
    releases = []
    if group.released.any():
        digits = np.ascontiguousarray(np.where(group.released, "1", "0")).view("<U6")
        releases = [Column(f"released at {end}", digits[:, at].tolist()) for at, end in enumerate("IJ")]
    yield Sheet(
        "beam elements",
        [
            count_column("beam", group.nodes),
            *number_columns("node I, node J, node K", group.nodes),
            *number_columns("material", group.material),
            *number_columns("section", group.section),
            *if_any(number_columns("set A, set B, set C, set D", group.fixed_end_set)),
            *releases,
        ],
    )


def _spring(group: SpringGroup, nodes: Nodes) -> Iterator[Sheet]:
    yield factors_sheet(group)
    acts = np.array(["neither", "along", "about", "both"])[group.acts @ np.array([1, 2])]
    yield Sheet(
        "spring elements",
        [
            count_column("spring", group.nodes),
            *number_columns("node", group.joined_nodes),
            *value_columns("direction x, direction y, direction z", group.directions(nodes.xyz), ".6f"),
            Column("acts", acts.tolist()),
            *value_columns("stiffness", group.stiffness),
            *if_any(value_columns("imposed displacement, imposed rotation", group.imposed)),
        ],
    )


def _pipe(group: PipeGroup, nodes: Nodes) -> Iterator[Sheet]:
    material = np.repeat(np.arange(len(group.materials)), [len(table) for table in group.materials])
    points = np.vstack([np.zeros((0, 4)), *group.materials])
    names = "temperature, E, Poisson's ratio, thermal coefficient"
    yield Sheet("pipe materials", [*number_columns("material", material), *value_columns(names, points)])
    pipe = PipeSection(*group.sections.T)
    beam = pipe.as_beam()
    given = np.c_[pipe.diameter, pipe.wall, pipe.weight, pipe.mass]
    derived = np.c_[beam.area, beam.inertia_2, beam.area / beam.shear_area_2]
    yield Sheet(
        "pipe sections",
        [
            count_column("section", group.sections),
            *value_columns("diameter, wall, weight/length, mass/length", given),
            *value_columns("area, I, shear factor", derived, ".6g"),
            Column("which is", ["given" if factor else "computed" for factor in pipe.shear_factor]),
        ],
    )
    yield factors_sheet(group)
    bends = np.flatnonzero(group.is_bend)
    yield Sheet(
        "pipe elements",
        [
            count_column("pipe", group.nodes),
            Column("shape", np.where(group.is_bend, "bend", "tangent").tolist()),
            *number_columns("node I, node J", group.nodes),
            *number_columns("material", group.material),
            *number_columns("section", group.section),
            *if_any(value_columns("stress-free temperature", group.stress_free_temperature)),
            *if_any(value_columns("pressure", group.pressure)),
            *if_any(value_columns("axis 2 x, axis 2 y, axis 2 z", group.axis_2)),
        ],
    )
    yield Sheet(
        "bends",
        [
            Column("pipe", bends + 1),
            *value_columns("radius", group.bend_radius[bends]),
            *value_columns("centre x, centre y, centre z", group.bend_centre[bends], ".4f"),
            *value_columns("flexibility factor", group.flexibility_factors(nodes)[bends], ".4f"),
        ],
        [] if group.axial_strain_in_bends else ["Bends have no axial strain."],
    )


GROUP_SHEETS: GroupSheets = {
    TrussGroup: _truss,
    BeamGroup: _beam,
    SpringGroup: _spring,
    PipeGroup: _pipe,
    **surfaces.SHEETS,
    **solids.SHEETS,
}
