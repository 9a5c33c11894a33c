"""Groups of membranes and of plane elements."""

import numpy as np

from gemini_rsa.deck.cards import surfaces
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import GroupCards, name_of, read_members
from gemini_rsa.deck.model.surfaces.corners import Corners, read_corners, read_material, read_thickness
from gemini_rsa.deck.model.surfaces.plane_materials import (
    read_materials_and_factors,
    write_materials_and_factors,
)
from gemini_rsa.deck.model.surfaces.recalled import note_recalled
from gemini_rsa.elements.surfaces.facets import vector_area
from gemini_rsa.elements.surfaces.materials import PlaneOrthotropic
from gemini_rsa.elements.surfaces.plane import Idealisation, InPlaneGroup, MembraneGroup, PlaneGroup
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import Nodes

_IDEALISATION_CODES = {
    Idealisation.AXISYMMETRIC: 0,
    Idealisation.PLANE_STRAIN: 1,
    Idealisation.PLANE_STRESS: 2,
}
_STRESSES_PER_POINT = 4  # the stress option counts the stresses of all points


def _read_membranes(stream: CardStream, control: CardValues, nodes: Nodes) -> InPlaneGroup:
    return _read(MembraneGroup, surfaces.MEMBRANE, Idealisation.PLANE_STRESS, control, nodes)


def _read_planes(stream: CardStream, control: CardValues, nodes: Nodes) -> InPlaneGroup:
    by_code = {code: idealisation for idealisation, code in _IDEALISATION_CODES.items()}
    return _read(PlaneGroup, surfaces.PLANE, by_code[control.whole("idealisation")], control, nodes)


def _read(
    kind: type[InPlaneGroup], card: Card, idealisation: Idealisation, control: CardValues, nodes: Nodes
) -> InPlaneGroup:
    stream, is_plane_stress = control.stream, idealisation == Idealisation.PLANE_STRESS
    materials, constants, factors = read_materials_and_factors(stream, control, card, is_plane_stress)
    rows = read_members(stream, card, control, stepping="ijkl")
    corners = read_corners(rows, nodes.xyz)
    if kind is PlaneGroup:
        _check_plane(rows, corners, idealisation)
    group = kind(
        nodes=corners.nodes,
        factors=factors,
        material=read_material(rows, len(materials)),
        thickness=read_thickness(rows) if is_plane_stress else _unit_thickness(rows, idealisation),
        stress_free_temperature=rows["temperature"],
        pressure=rows["pressure"],
        sides=np.maximum(rows.whole("stresses") // _STRESSES_PER_POINT - 1, 0),
        materials=materials,
        constants=constants,
        incompatible_modes=not control["compatible"],
        idealisation=idealisation,
    )
    if not stream.errors:
        _check_temperatures(rows, group, nodes)
    note_recalled(control, group, nodes, f"the {group.kind} cards")
    return group


def _check_plane(rows: Rows, corners: Corners, idealisation: Idealisation) -> None:
    x, y, _ = np.moveaxis(corners.xyz, 2, 0)
    facing_x, *_ = vector_area(corners.xyz).T
    is_off = np.ptp(x, axis=1) > 1e-9 * np.ptp(corners.xyz, axis=1).max(axis=1)
    rows.refuse(
        is_off,
        "i",
        "E233",
        lambda r: (
            f"{name_of(rows, r)} is not in the Y-Z plane: its X runs from {x[r].min():g} to {x[r].max():g}"
        ),
        "type 4 lies in the Y-Z plane; a membrane, type 3, may lie anywhere",
    )
    is_behind = (y < 0) & (idealisation == Idealisation.AXISYMMETRIC) & ~is_off[:, None]
    rows.refuse(
        is_behind.any(axis=1),
        "i",
        "E233",
        lambda r: (
            f"{name_of(rows, r)} has a negative radius: "
            f"node {corners.nodes[r, is_behind[r].argmax()] + 1} is at Y = {y[r, is_behind[r].argmax()]:g}"
        ),
        "the group is axisymmetric, as columns 21-25 of its control card are 0 or blank",
    )
    rows.refuse(
        (facing_x < 0) & ~is_off,
        "i",
        "E233",
        lambda r: f"{name_of(rows, r)} is inside out: its nodes run clockwise",
        "name them counter-clockwise, from Y toward Z",
    )


def _unit_thickness(rows: Rows, idealisation: Idealisation) -> Floats:
    extent = "one radian" if idealisation == Idealisation.AXISYMMETRIC else "a thickness of 1"
    rows.remark(
        (rows["thickness"] > 0) & (rows["thickness"] != 1),
        "thickness",
        "W232",
        "plane",
        f"the thickness of {{}} is not used: {idealisation.value} elements are for {extent}",
        "for plane stress, put 2 in columns 21-25 of the control card",
    )
    return np.ones(len(rows))


def _check_temperatures(rows: Rows, group: InPlaneGroup, nodes: Nodes) -> None:
    """A material of one temperature holds at all, and one of several only between them."""
    tabled = [PlaneOrthotropic(*table.T).temperature for table in group.constants]
    ranges = np.array([(own[0], own[-1]) if len(own) > 1 else (-np.inf, np.inf) for own in tabled])
    (low, high), mean = ranges[group.material].T, group.temperatures(nodes)
    slack = 1e-9 * (high - low)
    rows.refuse(
        (mean < low - slack) | (mean > high + slack),
        "material",
        "E211",
        lambda r: (
            f"{name_of(rows, r)} is at {mean[r]:g} degrees, "
            f"but material {group.material[r] + 1} is given only from {low[r]:g} to {high[r]:g}"
        ),
    )


def _write(punch: Punch, group: InPlaneGroup, nodes: Nodes) -> None:
    cards, element = (
        (PLANES, surfaces.PLANE) if isinstance(group, PlaneGroup) else (MEMBRANES, surfaces.MEMBRANE)
    )
    punch.card(
        cards.control,
        type=cards.code,
        elements=len(group),
        materials=len(group.materials),
        points=max(map(len, group.constants)),
        idealisation=_IDEALISATION_CODES[group.idealisation] if cards is PLANES else 0,
        compatible=not group.incompatible_modes,
    )
    write_materials_and_factors(punch, group)
    punch.table(
        element,
        number=numbers_of(group),
        **by_field("ijkl", group.nodes + 1),
        material=group.material + 1,
        temperature=group.stress_free_temperature,
        pressure=group.pressure,
        stresses=_STRESSES_PER_POINT * (group.sides + 1) * (group.sides > 0),
        thickness=group.thickness,
    )


MEMBRANES = GroupCards(3, MembraneGroup, surfaces.MEMBRANE_CONTROL, _read_membranes, _write)
PLANES = GroupCards(4, PlaneGroup, surfaces.PLANE_CONTROL, _read_planes, _write)
