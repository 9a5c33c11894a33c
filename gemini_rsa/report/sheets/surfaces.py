"""Groups of membranes, plane elements and shells, as they were understood."""

from collections.abc import Iterator

import numpy as np

from gemini_rsa.elements.surfaces.group import SurfaceGroup
from gemini_rsa.elements.surfaces.plane import InPlaneGroup, MembraneGroup, PlaneGroup
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.structure import Nodes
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


def _shell(group: ShellGroup, nodes: Nodes) -> Iterator[Sheet]:
    inertial, elastic = np.hsplit(group.materials, [4])
    yield numbered_sheet("shell materials", "material", "mass density, alpha x, alpha y, alpha xy", inertial)
    yield numbered_sheet("shell elasticity", "material", "Cxx, Cxy, Cxs, Cyy, Cys, Gxy", elastic)
    yield factors_sheet(group)
    yield Sheet(
        "shell elements",
        [
            *_corners(group),
            *if_any(value_columns("pressure", group.pressure)),
            *if_any(value_columns("temperature change", group.heating)),
            *if_any(value_columns("temperature gradient", group.temperature_gradient)),
        ],
        [_totals(group, nodes) + " A gravity factor multiplies mass."],
    )


def _in_plane(group: InPlaneGroup, nodes: Nodes) -> Iterator[Sheet]:
    yield numbered_sheet(
        f"{group.kind} materials", "material", "weight density, mass density, angle", group.materials
    )
    material = number_columns(
        "material", np.repeat(np.arange(len(group.constants)), [len(t) for t in group.constants])
    )
    names = "temperature, En, Es, Et, nu ns, nu nt, nu st, Gns, alpha n, alpha s, alpha t"
    yield Sheet(f"{group.kind} constants", [*material, *value_columns(names, np.vstack(group.constants))])
    yield factors_sheet(group)
    modes = "with" if group.incompatible_modes else "without"
    yield Sheet(
        f"{group.kind} elements",
        [
            *_corners(group),
            *if_any(value_columns("stress-free temperature", group.stress_free_temperature)),
            *if_any(value_columns("pressure on I-J", group.pressure)),
        ],
        [f"{group.idealisation.value.capitalize()}, {modes} incompatible modes. {_totals(group, nodes)}"],
    )


def _corners(group: SurfaceGroup) -> list[Column]:
    *others, last = number_columns("node I, node J, node K, node L", group.joined_nodes)
    return [
        count_column(group.results.noun, group.nodes),
        *others,
        Column(last.name, last.values, blank=group.is_triangle),
        *number_columns("material", group.material),
        *value_columns("thickness", group.thickness),
    ]


def _totals(group: SurfaceGroup, nodes: Nodes) -> str:
    extent = " in one radian" if group.is_axisymmetric else ""
    volume, mass = group.volumes(nodes).sum(), group.masses(nodes).sum()
    return f"The total volume{extent} is {volume:.6g}, and the mass {mass:.6g}."


SHEETS: GroupSheets = {MembraneGroup: _in_plane, PlaneGroup: _in_plane, ShellGroup: _shell}
