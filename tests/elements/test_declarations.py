"""Every element type is declared whole, and is known to each part that needs more than its declaration."""

import pytest

from gemini_rsa.deck.model.structure import GROUP_CARDS
from gemini_rsa.elements import ELEMENT_TYPES
from gemini_rsa.model.structure import ElementGroup
from gemini_rsa.report.sheets.structure import GROUP_SHEETS


def test_every_type_is_registered_and_has_cards_and_an_echo():
    ours = [
        own for own in subclasses(ElementGroup) if own.__module__.startswith("gemini_rsa.")
    ]  # not a test's
    assert set(ELEMENT_TYPES) == {own for own in ours if hasattr(own, "results")}
    assert set(ELEMENT_TYPES) == {cards.type for cards in GROUP_CARDS.values()} == set(GROUP_SHEETS)


def subclasses(base):
    return [below for own in base.__subclasses__() for below in (own, *subclasses(own))]


@pytest.mark.parametrize("own", ELEMENT_TYPES)
def test_a_type_declares_all_that_the_rest_works_from(own):
    assert own.dofs_per_node in (3, 6)
    assert own.shape.corners and own.load_kinds
    assert len(set(own.results.names)) == len(own.results.headings) * own.results.lines
