"""The model: nodes, element groups, masses and loads."""

from dataclasses import dataclass

import numpy as np

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.cards.rows import Rows
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model import beams, pipes, solids, springs, surfaces, trusses
from gemini_rsa.deck.model.loads import read_cases_and_eigen, read_load_cards, split_loads
from gemini_rsa.deck.model.members import GroupCards
from gemini_rsa.deck.model.nodes import read_nodes
from gemini_rsa.deck.model.solids.joints import warn_of_pinned_members
from gemini_rsa.files.numbers import parse_integer
from gemini_rsa.model.problem import ModeRequest
from gemini_rsa.model.structure import NONE, ElementGroup, Loads, Nodes, Structure

GROUP_CARDS = {
    cards.code: cards
    for cards in (trusses.CARDS, beams.CARDS, springs.CARDS, pipes.CARDS, *surfaces.CARDS, *solids.CARDS)
}


@dataclass(frozen=True)
class ModelInput:
    """What a problem's cards give, from the nodes to the eigen card. Its restarts use it again."""

    structure: Structure
    modes: ModeRequest | None
    dialect: str | None  # None if the cards do not show it


def cards_of(group: ElementGroup) -> GroupCards:
    """The cards of the group's type."""
    return {cards.type: cards for cards in GROUP_CARDS.values()}[type(group)]


def read_model(stream: CardStream, master: CardValues, dialect: str | None) -> ModelInput:
    """Read the cards that follow the master card, up to any spectrum cards."""
    stream.reserve("nodes", master.whole("numnp"), limits.NODES, master.place("numnp"))
    nodes, node_cards = read_nodes(stream, master.whole("numnp"))
    count = master.whole("neltyp")
    groups = tuple(_read_group(stream, nodes, f"group {n + 1} of {count}") for n in range(count))
    _refuse_another_group(stream, count)
    cases, ndyn = master.whole("ll"), master.whole("ndyn")
    rows, dialect = read_load_cards(stream, dialect, cases, ndyn)
    masses, forces = split_loads(rows, nodes, cases)
    closing = read_cases_and_eigen(stream, cases, ndyn, dialect)
    multipliers = np.array([case.reals(*catalogue.CASES) for case in closing[:cases]]).reshape(cases, 4)
    loads = Loads(
        forces.whole("node") - 1, forces.whole("case") - 1, forces.reals(*catalogue.LOAD_VALUES), multipliers
    )
    _warn_of_loose_nodes(node_cards, nodes, groups)
    if not stream.errors:
        warn_of_pinned_members(node_cards, nodes, groups)
    modes = None
    if ndyn:
        modes = ModeRequest(master.whole("nf"), closing[-1]["cutoff"], not closing[-1]["skip_sturm"])
    return ModelInput(Structure(nodes, groups, masses, loads), modes, dialect)


def _read_group(stream: CardStream, nodes: Nodes, which: str) -> ElementGroup:
    line = stream.next_filled(stream.at)
    if line == len(stream.lines):
        stream.cut_short(f"the control card of {which}")
    text = stream.cell(catalogue.BEAM_CONTROL, line, "type")
    kind = parse_integer(text.upper().translate(str.maketrans("OLI", "011")))
    place = stream.place(line, catalogue.BEAM_CONTROL, "type")
    if kind not in GROUP_CARDS:
        hint = "the types are " + ", ".join(
            f"{code} {own.type.results.name}" for code, own in sorted(GROUP_CARDS.items())
        )
        stream.refuse_surplus(line)
        message = f"the control card of {which} was expected, but this has no element type"
        stream.fail("E121", message, place, f"{hint}; check NELTYP and the counts above")
    cards = GROUP_CARDS[kind]
    if not stream.fits(cards.control, line) and stream.fits(catalogue.LOAD_COUNT, line):
        stream.fail("E121", f"the control card of {which} was expected here", place, "is NELTYP too large?")
    control = stream.read(cards.control, vital=True)
    stream.reserve("elements", control.whole("elements"), limits.ELEMENTS, control.place("elements"))
    return cards.read(stream, control, nodes)


def _refuse_another_group(stream: CardStream, count: int) -> None:
    line = stream.at
    if stream.fits(catalogue.EIGEN, line) or stream.fits(catalogue.LOAD, line):
        return
    for kind, cards in GROUP_CARDS.items():
        reading = stream.peek(cards.control, line)
        if not reading.faults and reading.values["type"] == kind:
            stream.refuse_surplus(line)
            message = f"this looks like one more {cards.control.title}, but NELTYP is {count}"
            stream.fail("E121", message, stream.place(line), "mend the count, or remove the group")


def _warn_of_loose_nodes(node_cards: Rows, nodes: Nodes, groups: tuple[ElementGroup, ...]) -> None:
    used = (nodes.master != NONE).any(axis=1)
    for named in (nodes.master, *(group.nodes for group in groups)):
        used[named[named != NONE]] = True
    node_cards.remark(~used, "node", "W201", "node", "no element is connected to {}")
