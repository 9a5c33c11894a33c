"""The cards of membranes, plane elements and shells."""

from gemini_rsa.deck.model.members import GroupCards

CARDS: tuple[GroupCards, ...] = ()
