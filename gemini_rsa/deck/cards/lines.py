"""From a deck's text to its cards: without comments, page breaks and tabs."""

from gemini_rsa.deck.cards import limits
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_CARD_WIDTH = 80


def split_cards(text: str, name: str) -> tuple[list[str], list[int], list[Diagnostic]]:
    """The cards, the line number of each, and any warning."""
    if text.count("\n") > limits.LINES:
        raise InputError(
            Diagnostic("E124", f"the file has over {limits.LINES:,} lines, the limit", Place(name))
        )
    lines = text.removesuffix("\n").split("\n")
    if len(lines) == 1 and len(lines[0]) > 2 * _CARD_WIDTH:
        lines = _cut_into_cards(lines[0])
    # A page break on a line of its own is not a blank card.
    lines = ["$" if line.strip(" ") == "\f" else line.replace("\f", "") for line in lines]
    numbers = [number for number, line in enumerate(lines, 1) if not line.startswith(("$", "#"))]
    cards = [lines[number - 1].rstrip() for number in numbers]
    warnings = []
    if tabbed := [row for row, card in enumerate(cards) if "\t" in card]:
        cards = [card.expandtabs(8) for card in cards]
        message = f"tabs on {len(tabbed)} of the lines are read with a stop every 8 columns"
        place = Place(name, numbers[tabbed[0]], text=cards[tabbed[0]])
        warnings.append(Diagnostic("W101", message, place, "check the echo of the input, or use blanks"))
    return cards, numbers, warnings


def _cut_into_cards(text: str) -> list[str]:
    """A file from a tape has 80 bytes a card and no line ends."""
    data = text.encode(errors="replace")
    if len(text) % _CARD_WIDTH and not len(data) % _CARD_WIDTH:
        return [
            data[at : at + _CARD_WIDTH].decode(errors="replace") for at in range(0, len(data), _CARD_WIDTH)
        ]
    return [text[at : at + _CARD_WIDTH] for at in range(0, len(text), _CARD_WIDTH)]
