"""The cards of bricks and solids."""

from gemini_rsa.deck.model.members import GroupCards
from gemini_rsa.deck.model.solids import bricks, solids

CARDS: tuple[GroupCards, ...] = (bricks.CARDS, solids.CARDS)
