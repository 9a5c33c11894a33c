"""The model: nodes, element groups, masses and loads."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.cards.rows import Rows, listed
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model import beams, pipes, springs, trusses
from gemini_rsa.deck.model.loads import read_cases_and_eigen, read_load_cards, split_loads
from gemini_rsa.deck.model.members import GroupCards
from gemini_rsa.deck.model.nodes import read_nodes
from gemini_rsa.files.numbers import parse_integer
from gemini_rsa.model.problem import ModeRequest
from gemini_rsa.model.structure import NONE, ElementGroup, Loads, Nodes, Structure

GROUP_CARDS = {cards.code: cards for cards in (trusses.CARDS, beams.CARDS, springs.CARDS, pipes.CARDS)}
_UNSUPPORTED = {
    3: "plane stress membranes",
    4: "two-dimensional solids",
    5: "solid bricks",
    6: "plates and shells",
    8: "thick shells and solids",
}


@dataclass(frozen=True)
class Model:
    structure: Structure
    modes: ModeRequest | None
    dialect: str | None  # None if the cards do not show it


def cards_of(group: ElementGroup) -> GroupCards:
    """The cards of the group's type."""
    return {cards.type: cards for cards in GROUP_CARDS.values()}[type(group)]


def read_model(source: CardStream, master: CardValues, dialect: str | None) -> Model:
    source.reserve("nodes", master.whole("numnp"), limits.NODES, master.place("numnp"))
    nodes, node_cards = read_nodes(source, master.whole("numnp"))
    count = master.whole("neltyp")
    groups = tuple(_read_group(source, nodes, f"group {n + 1} of {count}") for n in range(count))
    _refuse_another_group(source, count)
    cases, ndyn = master.whole("ll"), master.whole("ndyn")
    rows, dialect = read_load_cards(source, dialect, cases, ndyn)
    masses, forces = split_loads(rows, nodes, cases)
    records = read_cases_and_eigen(source, cases, ndyn, dialect)
    multipliers = np.array([record.reals(*catalogue.CASES) for record in records[:cases]]).reshape(cases, 4)
    loads = Loads(
        forces.whole("node") - 1, forces.whole("case") - 1, forces.reals(*catalogue.LOAD_VALUES), multipliers
    )
    _warn_of_loose_nodes(node_cards, nodes, groups)
    modes = None
    if ndyn:
        modes = ModeRequest(master.whole("nf"), records[-1]["cutoff"], not records[-1]["skip_sturm"])
    return Model(Structure(nodes, groups, masses, loads), modes, dialect)


def _read_group(source: CardStream, nodes: Nodes, which: str) -> ElementGroup:
    line = source.next_filled(source.at)
    if line == len(source.lines):
        source.cut_short(f"the control card of {which}")
    text = source.cell(catalogue.BEAM_CONTROL, line, "type")
    kind = parse_integer(text.upper().translate(str.maketrans("OLI", "011")))
    place = source.place(line, catalogue.BEAM_CONTROL, "type")
    if kind not in GROUP_CARDS:
        if len(source.text(line)[:72].rstrip()) > 40:
            source.refuse_surplus(line)
        hint = "the types are " + ", ".join(
            f"{code} {own.type.results.name}" for code, own in sorted(GROUP_CARDS.items())
        )
        if kind in _UNSUPPORTED and len(source.text(line)[:72].replace(",", " ").split()) > 1:
            source.fail("E125", f"element type {kind} ({_UNSUPPORTED[kind]}) is not supported", place, hint)
        source.refuse_surplus(line)
        message = f"the control card of {which} was expected, but this has no element type"
        source.fail("E121", message, place, f"{hint}; check NELTYP and the counts above")
    cards = GROUP_CARDS[kind]
    if not source.fits(cards.control, line) and source.fits(catalogue.LOAD_COUNT, line):
        source.fail("E121", f"the control card of {which} was expected here", place, "is NELTYP too large?")
    control = source.read(cards.control, vital=True)
    source.reserve("elements", control.whole("elements"), limits.ELEMENTS, control.place("elements"))
    return cards.read(source, control, nodes)


def _refuse_another_group(source: CardStream, count: int) -> None:
    line = source.at
    if source.fits(catalogue.EIGEN, line) or source.fits(catalogue.LOAD, line):
        return
    for kind, cards in GROUP_CARDS.items():
        reading = source.peek(cards.control, line)
        if not reading.faults and reading.values["type"] == kind:
            source.refuse_surplus(line)
            message = f"this looks like one more {cards.control.title}, but NELTYP is {count}"
            source.fail("E121", message, source.place(line), "mend the count, or remove the group")


def _warn_of_loose_nodes(node_cards: Rows, nodes: Nodes, groups: tuple[ElementGroup, ...]) -> None:
    used = (nodes.master != NONE).any(axis=1)
    for named in (nodes.master, *(group.nodes for group in groups)):
        used[named[named != NONE]] = True
    loose = np.flatnonzero(~used)
    if len(loose):
        message = f"no element is connected to {listed(loose + 1, 'node')}"
        node_cards.source.add("W201", message, node_cards.place(loose[0], "node"))
