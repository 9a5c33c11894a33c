"""Zeros where a card has no field. Programs that write decks fill unused columns with them."""

import re

from gemini_rsa.deck.cards.card import Card, Kind
from gemini_rsa.deck.cards.cell import Cell

ZERO = re.compile(r"[+-]?(0+\.?0*|\.0+)([EeDd][+-]?0+)?")
_GRID = 5  # every field's width is a multiple of this


def strays(card: Card, line: str, cells: list[Cell]) -> list[tuple[int, int]]:
    """The first and last column of any text outside the fields of a card in columns, other than padding."""
    found = []
    for gap in card.gaps:
        if line[gap].strip():
            for word in re.finditer(r"\S+", line):
                first, last = max(word.start(), gap.start) + 1, min(word.end(), gap.stop)
                if first <= last and not _is_padding(word, gap, card, cells):
                    found.append((first, last))
    return found


def _is_padding(word: re.Match[str], gap: slice, card: Card, cells: list[Cell]) -> bool:
    """A zero is padding unless it may be the end of a number, or a value that a slip has pushed out of its field."""
    is_apart = gap.start <= word.start() and (word.end() <= gap.stop or gap.stop == card.width)
    if not (is_apart and ZERO.fullmatch(word[0])):
        return False
    short = {cell.field.kind for cell in cells if 0 < len(cell.text.rstrip()) < cell.field.width}
    if Kind.INTEGER in short:
        return False
    return Kind.REAL not in short or (word.end() % _GRID == 0 and bool(cells[0].text.strip()))


def is_padded_with(card: Card, line: str, surplus: str) -> bool:
    """Whether the values after the last field of a card with commas are zeros, and not parts of 2,0 or 3,000."""
    values = [value.strip() for value in surplus.split(",") if value.strip()]
    has_no_decimal_comma = "." in line or all(field.kind is not Kind.REAL for field in card.cells)
    return has_no_decimal_comma and all(ZERO.fullmatch(v) and not v.startswith("00") for v in values)
