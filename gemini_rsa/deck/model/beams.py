"""Beam groups."""

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import read_factors, read_run
from gemini_rsa.deck.cards.punch import Punch, by_field, numbers_of
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.members import (
    PARALLEL,
    GroupCards,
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
from gemini_rsa.elements.beam import BeamGroup
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import Nodes

_MATERIAL = ("e", "poisson", "mass", "weight")
_SECTION = ("area", "shear_2", "shear_3", "j", "i2", "i3")
_RELEASES = ("release_i", "release_j")
_RELEASE_DIGITS = 10 ** np.arange(5, -1, -1)  # the place of each of R1 to M3 in a release field


def _read(stream: CardStream, control: CardValues, nodes: Nodes) -> BeamGroup:
    materials = read_properties(stream, catalogue.BEAM_MATERIAL, control, "materials")
    sections = read_properties(stream, catalogue.BEAM_SECTION, control, "sections")
    follower = catalogue.FIXED_END_I if control["sets"] else catalogue.BEAM
    factors = read_factors(stream, len(BeamGroup.load_kinds), follower)
    sets = _read_fixed_end_sets(stream, control.whole("sets"))
    rows = read_members(stream, catalogue.BEAM, control)

    ends, axis = end_nodes(rows, nodes.xyz)
    node_i, _ = ends.T
    node_k = referred(rows, "k", len(nodes), "node")
    rows.refuse(
        sine(axis, at(nodes.xyz, node_k) - nodes.xyz[node_i]) < PARALLEL,
        "k",
        "E207",
        lambda r: f"K node {node_k[r] + 1} of {name_of(rows, r)} lies on its axis",
        "K must be off the line through I and J, as it sets the direction of axis 2",
    )
    material = referred(rows, "material", len(materials), "material")
    section = referred(rows, "section", len(sections), "section")
    named_sets = [
        referred(rows, name, len(sets), "fixed-end set", optional=True) for name in catalogue.FIXED_END_SETS
    ]
    return BeamGroup(
        nodes=np.column_stack([ends, node_k]),
        material=material,
        section=section,
        fixed_end_set=np.column_stack(named_sets),
        released=np.hstack([rows.whole(name)[:, None] // _RELEASE_DIGITS % 10 == 1 for name in _RELEASES]),
        materials=materials.reals(*_MATERIAL),
        sections=sections.reals(*_SECTION),
        fixed_end_sets=sets,
        factors=np.array(factors),
    )


def _read_fixed_end_sets(stream: CardStream, count: int) -> Floats:
    if not count:
        return np.zeros((0, 12))
    at_i, at_j = [], []
    for _ in range(count):
        at_i.append(stream.read(catalogue.FIXED_END_I, vital=True))
        at_j += read_run(
            stream,
            [catalogue.FIXED_END_J],
            lambda line: stream.fits(catalogue.FIXED_END_I, line) or stream.fits(catalogue.BEAM, line),
        )
    forces = np.hstack([rows_of(end).reals(*catalogue.END_FORCES) for end in (at_i, at_j)])
    return forces[in_order(rows_of(at_i), "fixed-end set")]


def _write(punch: Punch, group: BeamGroup, nodes: Nodes) -> None:
    punch.card(
        catalogue.BEAM_CONTROL,
        type=CARDS.code,
        elements=len(group),
        sections=len(group.sections),
        sets=len(group.fixed_end_sets),
        materials=len(group.materials),
    )
    punch.numbered(catalogue.BEAM_MATERIAL, _MATERIAL, group.materials)
    punch.numbered(catalogue.BEAM_SECTION, _SECTION, group.sections)
    punch.table(catalogue.FACTORS, **by_field(catalogue.CASES, group.factors))
    for number, forces in enumerate(group.fixed_end_sets, 1):
        at_i, at_j = (by_field(catalogue.END_FORCES, end) for end in np.split(forces, 2))
        punch.card(catalogue.FIXED_END_I, id=number, **at_i)
        punch.card(catalogue.FIXED_END_J, **at_j)
    punch.table(
        catalogue.BEAM,
        number=numbers_of(group),
        **by_field("ijk", group.nodes + 1),
        material=group.material + 1,
        section=group.section + 1,
        **by_field(catalogue.FIXED_END_SETS, group.fixed_end_set + 1),
        **by_field(_RELEASES, group.released.reshape(-1, 2, 6) @ _RELEASE_DIGITS),
    )


CARDS = GroupCards(2, BeamGroup, catalogue.BEAM_CONTROL, _read, _write)
