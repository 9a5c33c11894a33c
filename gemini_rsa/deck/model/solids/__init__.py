"""The cards of bricks and solids."""

from gemini_rsa.deck.model.members import GroupCards

CARDS: tuple[GroupCards, ...] = ()
