"""One field's text on a card, and what can be wrong with it."""

from typing import NamedTuple

from gemini_rsa.deck.cards.card import Field

SLIPPED = "the columns have slipped, or this is not the card that was expected here"


class Fault(NamedTuple):
    code: str
    message: str
    first: int = 0
    last: int = 0
    label: str = ""
    hint: str = ""


class Cell(NamedTuple):
    field: Field
    text: str
    first: int
    last: int

    def fault(self, code: str, message: str, hint: str = "") -> Fault:
        return Fault(code, message, self.first, self.last, self.field.label, hint)
