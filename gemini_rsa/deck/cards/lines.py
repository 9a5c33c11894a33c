"""From a deck's text to its cards: without comments, page breaks and tabs."""

from collections.abc import Sequence

from gemini_rsa.deck.cards import limits
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_CARD_WIDTH = 80


def split_cards(text: str, name: str) -> tuple[list[str], Sequence[int], list[Diagnostic]]:
    """The cards, the line number of each, and any warning."""
    if text.count("\n") > limits.LINES:
        raise InputError(
            Diagnostic("E124", f"the file has over {limits.LINES:,} lines, the limit", Place(name))
        )
    lines = text.removesuffix("\n").split("\n")
    if len(lines) == 1 and len(lines[0]) > 2 * _CARD_WIDTH:
        lines = _cut_into_cards(lines[0])
    if "\f" in text:  # a page break on a line of its own is not a blank card
        lines = ["$" if line.strip(" ") == "\f" else line.replace("\f", "") for line in lines]
    numbers: Sequence[int] = range(1, len(lines) + 1)
    if "$" in text or "#" in text or "\f" in text:
        numbers = [number for number, line in enumerate(lines, 1) if line[:1] not in ("$", "#")]
        lines = [lines[number - 1] for number in numbers]
    cards = list(map(str.rstrip, lines))
    warnings = []
    if "\t" in text and (tabbed := [row for row, card in enumerate(cards) if "\t" in card]):
        for row in tabbed:
            cards[row] = cards[row].expandtabs(8)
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
