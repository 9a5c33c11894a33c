"""Truss and beam groups."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_factors, read_run
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import (
    PARALLEL,
    at,
    end_nodes,
    in_order,
    name_of,
    read_members,
    read_properties,
    referred,
    rows_of,
    sine,
)
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import BeamGroup, Nodes, TrussGroup


def read_trusses(source: CardStream, control: CardValues, nodes: Nodes) -> TrussGroup:
    materials = read_properties(source, catalogue.TRUSS_MATERIAL, control, "materials")
    factors = read_factors(source, 4, catalogue.TRUSS)
    rows = read_members(source, catalogue.TRUSS, control)
    return TrussGroup(
        nodes=end_nodes(rows, nodes.xyz)[0],
        material=referred(rows, "material", len(materials), "material"),
        stress_free_temperature=rows["temperature"],
        materials=materials.reals("e", "expansion", "mass", "area", "weight"),
        factors=np.array(factors),
    )


def read_beams(source: CardStream, control: CardValues, nodes: Nodes) -> BeamGroup:
    materials = read_properties(source, catalogue.BEAM_MATERIAL, control, "materials")
    sections = read_properties(source, catalogue.BEAM_SECTION, control, "sections")
    factors = read_factors(source, 3, catalogue.FIXED_END_I if control["sets"] else catalogue.BEAM)
    sets = _read_fixed_end_sets(source, control.whole("sets"))
    rows = read_members(source, catalogue.BEAM, control)

    ends, axis = end_nodes(rows, nodes.xyz)
    third = referred(rows, "k", len(nodes), "node")
    rows.refuse(
        sine(axis, at(nodes.xyz, third) - nodes.xyz[ends[:, 0]]) < PARALLEL,
        "k",
        "E207",
        lambda r: f"K node {third[r] + 1} of {name_of(rows, r)} lies on its axis",
        "K must be off the line through I and J, as it sets the direction of axis 2",
    )
    digits = 10 ** np.arange(5, -1, -1)
    return BeamGroup(
        nodes=np.column_stack([ends, third]),
        material=referred(rows, "material", len(materials), "material"),
        section=referred(rows, "section", len(sections), "section"),
        fixed_end_set=np.column_stack(
            [
                referred(rows, name, len(sets), "fixed-end set", optional=True)
                for name in catalogue.FIXED_END_SETS
            ]
        ),
        released=np.hstack([rows.whole(f"release_{end}")[:, None] // digits % 10 == 1 for end in "ij"]),
        materials=materials.reals("e", "poisson", "mass", "weight"),
        sections=sections.reals("area", "shear_2", "shear_3", "j", "i2", "i3"),
        fixed_end_sets=sets,
        factors=np.array(factors),
    )


def _read_fixed_end_sets(source: CardStream, count: int) -> Floats:
    if not count:
        return np.zeros((0, 12))
    at_i, at_j = [], []
    for _ in range(count):
        at_i.append(source.read(catalogue.FIXED_END_I, vital=True))
        at_j += read_run(
            source,
            [catalogue.FIXED_END_J],
            lambda line: source.fits(catalogue.FIXED_END_I, line) or source.fits(catalogue.BEAM, line),
        )
    forces = np.hstack([rows_of(end).reals(*catalogue.END_FORCES) for end in (at_i, at_j)])
    return forces[in_order(rows_of(at_i), "fixed-end set")]
