"""One field's text on a card, and what can be wrong with it."""

from typing import NamedTuple

from gemini_rsa.deck.cards.card import Field

SLIPPED = "the columns have slipped, or this is not the card that was expected here"


class Fault(NamedTuple):
    """What is wrong with a card, and in which columns."""

    code: str
    message: str
    first: int = 0
    last: int = 0
    label: str = ""
    hint: str = ""


class Cell(NamedTuple):
    """A field's text, and the columns in which it was found."""

    field: Field
    text: str
    first: int
    last: int

    def fault(self, code: str, message: str, hint: str = "") -> Fault:
        """A fault at this cell's columns."""
        return Fault(code, message, self.first, self.last, self.field.label, hint)
