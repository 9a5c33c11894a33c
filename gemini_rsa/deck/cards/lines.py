"""From a deck's text to its cards: without comments, column rulers, page breaks and tabs."""

import re

from gemini_rsa.deck.cards import limits
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_CARD_WIDTH = 80
# 30 columns or more of 1234567890 or of ....+....1, perhaps with a mark in the first.
_RULER = re.compile(
    r".23456789.(123456789.){2,}[1-9]{0,9} *"
    r"|.[.-]{3}[+:|*5][.-]{4}.([.-]{4}[+:|*5][.-]{4}.){2,}[-.+:|*5]{0,9} *"
)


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
    _mark_rulers(lines)
    numbers = [number for number, line in enumerate(lines, 1) if not line.startswith(("$", "#"))]
    cards = [lines[number - 1].rstrip() for number in numbers]
    warnings = []
    if tabbed := [row for row, card in enumerate(cards) if "\t" in card]:
        cards = [card.expandtabs(8) for card in cards]
        message = f"tabs on {len(tabbed)} of the lines are read with a stop every 8 columns"
        place = Place(name, numbers[tabbed[0]], text=cards[tabbed[0]])
        warnings.append(Diagnostic("W101", message, place, "check the echo of the input, or use blanks"))
    return cards, numbers, warnings


def _mark_rulers(lines: list[str]) -> None:
    """Make comments of them. A line of tens could be a card, so it counts only beside a line of units."""
    for row in [row for row, line in enumerate(lines) if _RULER.fullmatch(line)]:
        lines[row] = "$"
        for beside in (row - 1, row + 1):
            if 0 <= beside < len(lines) and _is_tens(lines[beside]):
                lines[beside] = "$"
                break


def _is_tens(line: str) -> bool:
    """Whether it counts 1, 2, 3 or 10, 20, 30 at every tenth column, to the 60th or beyond."""
    counts, width = range(1, len(line.rstrip()) // 10 + 1), len(line.rstrip())
    ways = (
        "".join(f"{count:10}" for count in counts),
        "".join(f"{10 * count:10}" for count in counts),
        "".join(str(column // 10) for column in range(1, width + 1)),
    )
    return len(counts) >= 6 and any(line[1:width] == way[1:] for way in ways)


def _cut_into_cards(text: str) -> list[str]:
    """A file from a tape has 80 bytes a card and no line ends."""
    data = text.encode(errors="replace")
    if len(text) % _CARD_WIDTH and not len(data) % _CARD_WIDTH:
        return [
            data[at : at + _CARD_WIDTH].decode(errors="replace") for at in range(0, len(data), _CARD_WIDTH)
        ]
    return [text[at : at + _CARD_WIDTH] for at in range(0, len(text), _CARD_WIDTH)]
