"""The echo of bricks and solids."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.elements.solids.brick import BrickGroup
from gemini_rsa.elements.solids.face_loads import Hydrostatic, Pressure
from gemini_rsa.elements.solids.hexahedra import HexahedronGroup
from gemini_rsa.elements.solids.interpolation import CORNERS, EDGES
from gemini_rsa.elements.solids.solid import POINTS_ON_CARDS, SolidGroup
from gemini_rsa.model.arrays import Ints
from gemini_rsa.model.structure import NONE, Nodes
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


def _brick(group: BrickGroup, nodes: Nodes) -> Iterator[Sheet]:
    names = "E, Poisson's ratio, weight density, thermal coefficient"
    mass = f"Mass is weight over g, and g is {group.g:.10g}."
    yield numbered_sheet("brick materials", "material", names, group.materials, mass)
    yield from _loads(group)
    faces = if_any(number_columns("stress face 1, stress face 2", group.stress_faces))
    yield from _elements(group, nodes, [Column("order", group.order), *faces])


def _solid(group: SolidGroup, nodes: Nodes) -> Iterator[Sheet]:
    labels = [Column("label", group.material_labels)] if any(group.material_labels) else []
    densities = value_columns("weight density, mass density", group.material_densities)
    yield Sheet("solid materials", [count_column("material", group.material_densities), *densities, *labels])
    material = np.repeat(np.arange(len(group.materials)), [len(table) for table in group.materials])
    names = "temperature, E1, E2, E3, nu12, nu13, nu23, G12, G13, G23, alpha 1, alpha 2, alpha 3"
    constants = [*number_columns("material", material), *value_columns(names, np.vstack(group.materials))]
    poisson = "nu12 is the contraction along 2 over the extension along 1, under stress along 1."
    yield Sheet("solid elastic constants", constants, [poisson])
    axes = "Axis 1 runs from I to J, and axis 2 is on the side of K."
    named = number_columns("node I, node J, node K", group.axis_sets)
    yield Sheet("axis sets", [count_column("set", group.axis_sets), *named], [axes])
    points = [" ".join(POINTS_ON_CARDS[at] for at in own if at != NONE) for own in group.point_sets.tolist()]
    yield Sheet("stress point sets", [count_column("set", group.point_sets), Column("points", points)])
    yield from _loads(group)
    own = [
        *if_any(number_columns("axis set", group.axis_set)),
        *if_any(number_columns("point set", group.point_set)),
        *value_columns("order r, order s, order t", group.orders_used()),
    ]
    yield from _elements(group, nodes, own)
    some = np.flatnonzero((group.nodes[:, EDGES.start :] != NONE).any(axis=1))
    others = _places(group.nodes[some, EDGES.start :], EDGES.start + 1)
    yield Sheet("edge and centre nodes", [Column("solid", some + 1), *others], ["0 is no node."])


def _loads(group: HexahedronGroup) -> Iterator[Sheet]:
    numbered = list(enumerate(group.load_sets, 1))
    if pressures := [(number, load) for number, load in numbered if isinstance(load, Pressure)]:
        numbers, faces = np.array([(number, load.face) for number, load in pressures]).T
        corners = [" ".join(map(str, places)) for places in group.face_corners[faces] + 1]
        values = value_columns("p1, p2, p3, p4", np.array([load.at_corners for _, load in pressures]))
        columns = [Column("set", numbers), Column("face", faces + 1), Column("corners", corners), *values]
        yield Sheet("pressures", columns, ["At the face's corners in turn. A positive pressure pushes."])
    if fluids := [(number, load) for number, load in numbered if isinstance(load, Hydrostatic)]:
        numbers, faces = np.array([(number, load.face) for number, load in fluids]).T
        names = "weight density, surface x, surface y, surface z, down x, down y, down z"
        table = np.array([(load.weight_density, *load.surface, *load.down) for _, load in fluids])
        columns = [Column("set", numbers), Column("face", faces + 1), *value_columns(names, table)]
        yield Sheet("hydrostatic loads", columns, ["A fluid pushes, below its surface only."])
    yield factors_sheet(group)


def _elements(group: HexahedronGroup, nodes: Nodes, own: list[Column]) -> Iterator[Sheet]:
    volumes, densities = group.volumes(nodes), group.densities()
    totals = np.array([volumes.sum(), volumes @ densities.weight, volumes @ densities.mass])
    yield Sheet(f"{group.kind} totals", value_columns("volume, weight, mass", totals, ".6g"))
    yield Sheet(
        f"{group.kind} elements",
        [
            count_column(group.kind, group.nodes),
            *_places(group.nodes[:, CORNERS], 1),
            *number_columns("material", group.material),
            *own,
            *if_any(number_columns("set A, set B, set C, set D", group.load_set)),
            *if_any(value_columns("stress-free temperature", group.stress_free_temperature)),
        ],
    )


def _places(nodes: Ints, first: int) -> list[Column]:
    return [Column(f"node {place}", column + 1) for place, column in enumerate(nodes.T, first)]


SHEETS: GroupSheets = {BrickGroup: _brick, SolidGroup: _solid}
