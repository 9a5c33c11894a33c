"""Brick groups."""

import numpy as np

from gemini_rsa.deck.cards import catalogue, solids
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import GroupCards, read_members, read_properties, referred
from gemini_rsa.deck.model.solids.hexahedra import (
    DEFAULT_ORDER,
    NOT_DEFINITE,
    check_shapes,
    factors_on,
    load_sets_of,
    note_totals,
    read_before_elements,
)
from gemini_rsa.elements.solids.brick import BrickGroup
from gemini_rsa.elements.solids.face_loads import FaceLoad, Hydrostatic, Pressure
from gemini_rsa.model.arrays import Ints
from gemini_rsa.model.structure import Nodes

_MATERIAL = ("e", "poisson", "weight", "expansion")
_STRESS_FACES = ("face_1", "face_2")
_NUMBERING = (
    "nodes 1-4 go round a face, counter-clockwise seen from the side of 5-8, which lie opposite in order"
)


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> BrickGroup:
    materials = read_properties(stream, solids.BRICK_MATERIAL, control, "materials")
    least_compliance = 1 - 2 * materials["poisson"]
    materials.refuse(
        least_compliance < NOT_DEFINITE,
        "poisson",
        "E236",
        lambda r: f"material {r + 1} is not positive definite: a brick's Poisson's ratio must be below 0.5",
    )
    load_sets = read_properties(stream, solids.BRICK_LOAD_SET, control, "sets")
    run = [solids.BRICK_GRAVITY, *[catalogue.FACTORS] * len(BrickGroup.load_kinds)]
    gravity, *factors = read_before_elements(stream, run, lambda line: stream.fits(solids.BRICK, line))
    if gravity["g"] == 0 and (materials["weight"] > 0).any():
        message = "g is blank, but a brick's mass is its weight over g"
        stream.add(
            "E237", message, gravity.place("g"), "give g on the card before the five load factor cards"
        )

    rows = read_members(stream, solids.BRICK, control, stepping=solids.CORNER_NODES)
    is_generated = np.diff(rows.lines, prepend=-1) == 0
    for name in solids.LOAD_SETS:
        rows[name][:] = np.where(is_generated & (rows[name] < 0), 0, np.abs(rows[name]))
    group = BrickGroup(
        nodes=np.column_stack([referred(rows, name, len(nodes), "node") for name in solids.CORNER_NODES]),
        factors=factors_on(factors),
        material=referred(rows, "material", len(materials), "material"),
        stress_free_temperature=rows["temperature"],
        load_set=load_sets_of(rows, len(load_sets)),
        load_sets=tuple(_face_load(load_sets, row) for row in range(len(load_sets))),
        order=_orders(rows),
        stress_faces=np.column_stack([rows.whole(name) - 1 for name in _STRESS_FACES]),
        materials=materials.reals(*_MATERIAL),
        g=gravity["g"],
    )
    if not stream.errors:
        check_shapes(group, nodes, rows, least_compliance[group.material], _NUMBERING)
    if not stream.errors:
        note_totals(
            group, nodes, control, "the order of loads, the faces and the signs of bricks are recalled"
        )
    return group


def _orders(rows: Rows) -> Ints:
    """A blank is the order of the brick before. The sign only saved work."""
    given = np.r_[DEFAULT_ORDER, np.abs(rows.whole("order"))]
    return given[np.maximum.accumulate(np.where(given > 0, np.arange(len(given)), 0))][1:]


def _pushing(face: int) -> float:
    """The pressure of a unit uniform load, which acts along +r, +s or +t."""
    return 1.0 if face % 2 else -1.0


def _face_load(sets: Rows, row: int) -> FaceLoad:
    face, value, y = int(sets.whole("face")[row]) - 1, float(sets["load"][row]), float(sets["surface"][row])
    if sets["kind"][row] == solids.HYDROSTATIC:
        return Hydrostatic(face, value, (0.0, y, 0.0), (0.0, y - 1, 0.0))
    return Pressure(face, (_pushing(face) * value,) * 4)


def _load_set_fields(load: FaceLoad) -> dict[str, float]:
    if isinstance(load, Pressure) and len(set(load.at_corners)) == 1:
        return {"kind": solids.PRESSURE, "load": _pushing(load.face) * load.at_corners[0], "surface": 0.0}
    if isinstance(load, Hydrostatic) and load.down.tolist() == [0, -1, 0]:
        _, level, _ = load.surface
        return {"kind": solids.HYDROSTATIC, "load": load.weight_density, "surface": level}
    raise ValueError(
        "no card can give a brick a varying pressure, or a fluid whose surface is not level in Y"
    )


def _write(punch: Punch, group: BrickGroup, nodes: Nodes) -> None:
    punch.card(
        solids.BRICK_CONTROL,
        type=CARDS.code,
        elements=len(group),
        materials=len(group.materials),
        sets=len(group.load_sets),
    )
    punch.table(solids.BRICK_MATERIAL, id=numbers_of(group.materials), **by_field(_MATERIAL, group.materials))
    for number, load in enumerate(group.load_sets, 1):
        punch.card(solids.BRICK_LOAD_SET, id=number, face=load.face + 1, **_load_set_fields(load))
    punch.card(solids.BRICK_GRAVITY, g=group.g)
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    punch.table(
        solids.BRICK,
        number=numbers_of(group),
        **by_field(solids.CORNER_NODES, group.nodes + 1),
        order=group.order,
        material=group.material + 1,
        **by_field(solids.LOAD_SETS, group.load_set + 1),
        **by_field(_STRESS_FACES, group.stress_faces + 1),
        temperature=group.stress_free_temperature,
    )


CARDS = GroupCards(5, BrickGroup, solids.BRICK_CONTROL, _read, _write)
