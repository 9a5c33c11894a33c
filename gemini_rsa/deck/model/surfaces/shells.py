"""Shell groups."""

import numpy as np

from gemini_rsa.deck.cards import catalogue, surfaces
from gemini_rsa.deck.cards.blanks import read_factors
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import GroupCards, claim, in_order, read_members, referred, rows_of
from gemini_rsa.deck.model.surfaces.corners import is_indefinite, read_corners, read_material, read_thickness
from gemini_rsa.deck.model.surfaces.recalled import note_recalled
from gemini_rsa.elements.surfaces.shell import ShellGroup, ShellMaterial
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import Nodes

_FIRST_CARD = ("mass", "alpha_x", "alpha_y", "alpha_xy")
_OTHER_LAYOUT = ("early_mass", "early_alpha", "mass", "alpha_x")  # the fields in which it has those four
_SECOND_CARD = ("cxx", "cxy", "cxs", "cyy", "cys", "gxy")


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> ShellGroup:
    materials = _read_materials(stream, control)
    factors = read_factors(stream, len(ShellGroup.load_kinds), surfaces.SHELL)
    rows = read_members(stream, surfaces.SHELL, control, stepping="ijklo")
    centre = referred(rows, "o", len(nodes), "node", optional=True)
    group = ShellGroup(
        nodes=np.column_stack([read_corners(rows, nodes.xyz).nodes, centre]),
        factors=np.array(factors),
        material=read_material(rows, len(materials)),
        thickness=read_thickness(rows),
        pressure=rows["pressure"],
        heating=rows["heating"],
        temperature_gradient=rows["gradient"],
        materials=materials,
    )
    note_recalled(control, group, nodes, "a shell's axes, signs and columns of density")
    return group


def _read_materials(stream: CardStream, control: CardValues) -> Floats:
    pairs = [
        [stream.read(card, vital=True) for card in (surfaces.SHELL_MATERIAL, surfaces.SHELL_ELASTICITY)]
        for _ in range(control.whole("materials"))
    ]
    stream.counted = (surfaces.SHELL_MATERIAL, stream.at, claim(control, "materials"))
    line = stream.next_filled(stream.at)
    after = stream.next_filled(line + 1)
    if stream.fits(surfaces.SHELL_ELASTICITY, after) and not stream.fits(surfaces.SHELL, after):
        stream.refuse_surplus(line)  # one more material could pass for a factor card
    first, second = (rows_of(list(cards)) for cards in zip(*pairs, strict=True))
    is_other = np.abs(first.reals("early_mass", "early_alpha")).sum(axis=1) > 0
    values = np.where(is_other[:, None], first.reals(*_OTHER_LAYOUT), first.reals(*_FIRST_CARD))
    table = np.hstack([values, second.reals(*_SECOND_CARD)])
    material, number = ShellMaterial(*table.T), first.whole("id")
    first.refuse(
        is_other & (np.abs(first.reals("alpha_y", "alpha_xy")).sum(axis=1) > 0),
        "early_mass",
        "E234",
        lambda r: f"material {number[r]} has values both in columns 11-30 and in 51-70",
        "the mass density and the three thermal coefficients stand in columns 31-70, or else in 11-50",
    )
    first.refuse(
        material.density < 0, "mass", "E234", lambda r: f"material {number[r]} has a negative density"
    )
    second.refuse(
        is_indefinite(material.elasticity),
        "cxy",
        "E234",
        lambda r: f"material {number[r]} is not positive definite: some strain of it would take no work",
        "the card holds Cxx, Cxy, Cxs, Cyy, Cys and Gxy, and Cxy² must be below Cxx Cyy",
    )
    return table[in_order(first, "material")]


def _write(punch: Punch, group: ShellGroup, nodes: Nodes) -> None:
    punch.card(surfaces.SHELL_CONTROL, type=CARDS.code, elements=len(group), materials=len(group.materials))
    for number, material in enumerate(group.materials, 1):
        first, second = np.split(material, [len(_FIRST_CARD)])
        punch.card(surfaces.SHELL_MATERIAL, id=number, **by_field(_FIRST_CARD, first))
        punch.card(surfaces.SHELL_ELASTICITY, **by_field(_SECOND_CARD, second))
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    corners = by_field("ijklo", group.nodes + 1)
    punch.table(
        surfaces.SHELL,
        number=numbers_of(group),
        **corners | {"l": corners["l"] * ~group.is_triangle},
        material=group.material + 1,
        thickness=group.thickness,
        pressure=group.pressure,
        heating=group.heating,
        gradient=group.temperature_gradient,
    )


CARDS = GroupCards(6, ShellGroup, surfaces.SHELL_CONTROL, _read, _write)
