"""What solids refer to by number: materials, axis sets, load sets and stress point sets."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.deck.cards import solids
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.rows import Rows, read_counted
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import PARALLEL, at, claim, in_order, read_properties, rows_of, sine
from gemini_rsa.deck.model.pipes import GRAVITY
from gemini_rsa.deck.model.solids.hexahedra import NOT_DEFINITE
from gemini_rsa.elements.solids.elasticity import Orthotropic
from gemini_rsa.elements.solids.face_loads import FaceLoad, Hydrostatic, Pressure
from gemini_rsa.elements.solids.solid import SolidGroup
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes


class SolidMaterials(NamedTuple):
    """As SolidGroup has them."""

    tables: tuple[Floats, ...]
    densities: Floats
    labels: tuple[str, ...]


def read_materials(stream: CardStream, control: CardValues) -> SolidMaterials:
    """Each is a card of densities, and two cards of constants for each temperature."""
    heads, tables = [], []
    for _ in range(control.whole("materials")):
        heads.append(stream.read(solids.SOLID_MATERIAL, vital=True))
        tables.append(_read_constants(stream, heads[-1]))
    order = in_order(rows_of(heads), "material")
    rows = rows_of(heads).take(order)
    derived = (rows["mass"] == 0) & (rows["weight"] > 0)
    rows["mass"][derived] = rows["weight"][derived] / GRAVITY
    message = f"the mass of {{}} is the weight over {GRAVITY} in/s²"
    rows.remark(derived, "mass", "N202", "solid material", message, "in other units, give the mass")
    labels = tuple(heads[k].reading.texts.get("label", "") for k in order)
    return SolidMaterials(tuple(tables[k] for k in order), rows.reals("weight", "mass"), labels)


def _read_constants(stream: CardStream, head: CardValues) -> Floats:
    pairs = [
        (stream.read(solids.SOLID_MODULI, vital=True), stream.read(solids.SOLID_SHEAR, vital=True))
        for _ in range(head.whole("points") or 1)
    ]
    first, second = (rows_of(list(cards)) for cards in zip(*pairs, strict=True))
    falling = np.diff(first["temperature"], prepend=-np.inf) <= 0
    first.refuse(falling, "temperature", "E211", lambda _: "the temperatures of a material must rise")
    constants = np.hstack([first.reals(*solids.MODULI), second.reals(*solids.SHEAR_AND_EXPANSION)])
    material, name = Orthotropic(*constants.T), f"material {head.whole('id')}"
    first.refuse(
        ~(material.least_compliance() >= NOT_DEFINITE),
        "nu12",
        "E236",
        lambda _: f"{name} is not positive definite: its Poisson's ratios are too large for its moduli",
        "ν12 is taken over E1, ν13 over E1 and ν23 over E2; an isotropic ratio must be below 0.5",
    )
    coupled = (material.nu12 * (material.e1 != material.e2), material.nu13 * (material.e1 != material.e3))
    if np.any([*coupled, material.nu23 * (material.e2 != material.e3)]):
        message = (
            f"in {name}, νij is taken as the contraction along j over the extension along i, under stress "
            "along i; whether SAP IV meant that or the reverse is not known, and here they differ"
        )
        stream.add("W244", message, first.place(0, "nu12"), "for the reverse, give νij Ei/Ej")
    return np.column_stack([first["temperature"], constants])


def read_axis_sets(stream: CardStream, control: CardValues, nodes: Nodes) -> Ints:
    """(sets, 3): nodes i, j and k."""
    rows = read_properties(stream, solids.AXIS_SET, control, "axis_sets")
    named = np.column_stack([_set_node(rows, name, len(nodes)) for name in "ijk"])
    i, j, k = at(nodes.xyz, named.T)
    rows.refuse(
        sine(j - i, k - i) < PARALLEL, "k", "E207", lambda r: f"the nodes of axis set {r + 1} are in line"
    )
    return named


def _set_node(rows: Rows, name: str, count: int) -> Ints:
    unknown = rows[name] > count
    rows.refuse(
        unknown,
        name,
        "E203",
        lambda r: f"axis set {r + 1} names node {rows[name][r]:.0f}, but the model has {count} nodes",
    )
    return np.where(unknown, NONE, rows.whole(name) - 1)


def read_load_sets(stream: CardStream, control: CardValues) -> tuple[FaceLoad, ...]:
    """Each is a card that names the face, and a card of values."""
    heads, loads = [], []
    for _ in range(control.whole("load_sets")):
        heads.append(head := stream.read(solids.SOLID_LOAD_SET, vital=True))
        is_fluid = head["kind"] == solids.HYDROSTATIC
        # To look past a blank card could take a load factor card for this one.
        values = stream.read_next(solids.SOLID_FLUID if is_fluid else solids.SOLID_PRESSURE)
        if stream.next_filled(values.line) != values.line:
            message = f"the {values.card.title} of load set {head.whole('id')} is blank"
            stream.fail(
                "E237", message, values.place(), "remove the blank card, or write 0 on it for no load"
            )
        loads.append((_fluid if is_fluid else _pressure)(head.whole("face") - 1, values))
    return tuple(loads[k] for k in in_order(rows_of(heads), "load set")) if heads else ()


def _pressure(face: int, values: CardValues) -> FaceLoad:
    first, *_ = given = values.reals(*solids.CORNER_PRESSURES)
    zeros = [name for name in solids.CORNER_PRESSURES if not values[name]]
    typed = [name for name in zeros if values.stream.cell(values.card, values.line, name)]
    if first and typed:
        message = f"a pressure of 0 is read like a blank, as the first corner's {first:g}"
        values.stream.add("W245", message, values.place(typed[0]), "for no pressure there, write 1E-20")
    return Pressure(face, tuple(pressure or first for pressure in given))


def _fluid(face: int, values: CardValues) -> FaceLoad:
    x, y, z = values.reals(*solids.FLUID_SURFACE)
    below_x, below_y, below_z = values.reals(*solids.FLUID_BELOW)
    fluid = Hydrostatic(face, values["weight"], (x, y, z), (below_x, below_y, below_z))
    if fluid.surface == fluid.below:
        message = "the fluid has no depth direction: its two points are the same"
        values.stream.add("E207", message, values.place("below_x"))
    return fluid


def read_point_sets(stream: CardStream, control: CardValues) -> Ints:
    """(sets, 7): the points, from 0, or NONE."""
    rows = read_counted(stream, solids.POINT_SET, control.whole("point_sets"), claim(control, "point_sets"))
    return np.column_stack([rows.whole(name) - 1 for name in solids.SET_POINTS])


def write_sets(punch: Punch, group: SolidGroup) -> None:
    """All the cards between the control card and the load factors."""
    labels = group.material_labels or [""] * len(group.materials)
    materials = zip(group.materials, group.material_densities, labels, strict=True)
    for number, (table, (weight, mass), label) in enumerate(materials, 1):
        if weight and not mass:
            raise ValueError("no card can give a solid weight without mass, as 0 means the default")
        punch.card(solids.SOLID_MATERIAL, id=number, points=len(table), weight=weight, mass=mass, label=label)
        for temperature, *constants in table:
            named = dict(zip(Orthotropic._fields, constants, strict=True))
            punch.card(solids.SOLID_MODULI, temperature=temperature, **{n: named[n] for n in solids.MODULI})
            punch.card(solids.SOLID_SHEAR, **{name: named[name] for name in solids.SHEAR_AND_EXPANSION})
    punch.table(solids.AXIS_SET, id=numbers_of(group.axis_sets), **by_field("ijk", group.axis_sets + 1))
    for number, load in enumerate(group.load_sets, 1):
        _write_load_set(punch, number, load)
    punch.table(solids.POINT_SET, **by_field(solids.SET_POINTS, group.point_sets + 1))


def _write_load_set(punch: Punch, number: int, load: FaceLoad) -> None:
    kind = solids.PRESSURE if isinstance(load, Pressure) else solids.HYDROSTATIC
    punch.card(solids.SOLID_LOAD_SET, id=number, face=load.face + 1, kind=kind)
    if isinstance(load, Hydrostatic):
        points = zip((*solids.FLUID_SURFACE, *solids.FLUID_BELOW), (*load.surface, *load.below), strict=True)
        punch.card(solids.SOLID_FLUID, weight=load.weight_density, **dict(points))
    elif load.at_corners[0] and not all(load.at_corners):
        raise ValueError("no card can give a later corner no pressure, as 0 means the first corner's")
    else:
        punch.card(solids.SOLID_PRESSURE, **dict(zip(solids.CORNER_PRESSURES, load.at_corners, strict=True)))
