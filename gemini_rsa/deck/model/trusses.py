"""Truss groups."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_factors
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import GroupCards, end_nodes, read_members, read_properties, referred
from gemini_rsa.elements.truss import TrussGroup
from gemini_rsa.model.structure import Nodes

_MATERIAL = ("e", "expansion", "mass", "area", "weight")


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> TrussGroup:
    materials = read_properties(stream, catalogue.TRUSS_MATERIAL, control, "materials")
    factors = read_factors(stream, len(TrussGroup.load_kinds), catalogue.TRUSS)
    rows = read_members(stream, catalogue.TRUSS, control)
    return TrussGroup(
        nodes=end_nodes(rows, nodes.xyz)[0],
        material=referred(rows, "material", len(materials), "material"),
        stress_free_temperature=rows["temperature"],
        materials=materials.reals(*_MATERIAL),
        factors=np.array(factors),
    )


def _write(punch: Punch, group: TrussGroup, nodes: Nodes) -> None:
    punch.card(catalogue.TRUSS_CONTROL, type=CARDS.code, elements=len(group), materials=len(group.materials))
    punch.numbered(catalogue.TRUSS_MATERIAL, _MATERIAL, group.materials)
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    punch.table(
        catalogue.TRUSS,
        number=numbers_of(group),
        **by_field("ij", group.nodes + 1),
        material=group.material + 1,
        temperature=group.stress_free_temperature,
    )


CARDS = GroupCards(1, TrussGroup, catalogue.TRUSS_CONTROL, _read, _write)
