"""The cards of membranes, plane elements and shells."""

from gemini_rsa.deck.model.members import GroupCards
from gemini_rsa.deck.model.surfaces import planes, shells

CARDS: tuple[GroupCards, ...] = (planes.MEMBRANES, planes.PLANES, shells.CARDS)
