"""Signs that a card has slipped by a column or two, though each of its fields can be read."""

from collections.abc import Iterator
from itertools import pairwise

from gemini_rsa.deck.cards.card import Kind
from gemini_rsa.deck.cards.cell import SLIPPED, Cell, Fault


def slips(cells: list[Cell]) -> Iterator[Fault]:
    """The faults at each place where two fields touch."""
    short = adrift = False  # whether an integer so far stops short, and one is at neither end of its field
    for left, right in pairwise(cells):
        if left.field.kind is Kind.INTEGER and left.text.strip() and not _is_flush(left):
            short, adrift = True, adrift or left.text[0] == " "
        if left.last + 1 != right.first or not right.text.strip():
            continue
        if Kind.DIGITS in (left.field.kind, right.field.kind):
            yield from _across_releases(left, right)
        elif _is_flush(left):
            yield from _slipped_left(left, right, adrift)
        elif left.field.kind is Kind.INTEGER and not left.text.strip() and not short:
            yield from _slipped_right(left, right)


def _is_flush(cell: Cell) -> bool:
    return len(cell.text.rstrip()) == cell.field.width


def across(left: Cell, right: Cell, remedy: str = "if it is two values, write out each in full") -> Fault:
    """The fault of a value that runs from one field into the next."""
    whole = left.text.rpartition(" ")[2] + right.text.partition(" ")[0]
    message = f"{whole!r} runs from {left.field.label} into {right.field.label}"
    return Fault("E105", message, left.first, right.last, hint=f"move it into one field or, {remedy}")


def _across_releases(left: Cell, right: Cell) -> Iterator[Fault]:
    if _is_flush(left) and right.text[0] != " ":
        needed = (left, right) if left.field.kind is Kind.DIGITS else (right,)
        if any(" " in cell.text.ljust(cell.field.width) for cell in needed):
            yield across(left, right)


def _slipped_left(left: Cell, right: Cell, adrift: bool) -> Iterator[Fault]:
    """The last column of `left` may hold the start of `right`."""
    text, kinds = left.text.strip(), (left.field.kind, right.field.kind)
    labelled = kinds in ((Kind.INTEGER, Kind.TEXT), (Kind.REAL, Kind.TEXT))
    message = f"{left.field.label} is {text}, which may end in the start of the {right.field.label}"
    if adrift and (labelled or (kinds == (Kind.INTEGER, Kind.REAL) and right.text[0] != " ")):
        yield left.fault("E116", f"{message}, as the card starts left of its columns", SLIPPED)
    elif kinds == (Kind.REAL, Kind.TEXT) and text.isdigit() and text.strip("0"):
        if right.text[0].isdigit():
            yield across(left, right)
        elif right.text[:2].strip():
            yield left.fault("W107", message, "if it is right, give it a point")


def _slipped_right(left: Cell, right: Cell) -> Iterator[Fault]:
    """`left` is a blank integer, and its digit may be at the start of `right`."""
    text, end = right.text.strip(), len(right.text.rstrip())
    if len(text) > 1 or not text.isdigit() or _is_flush(right):
        return
    message = f"{text} stands just past the blank {left.field.label}, in {right.field.label}"
    if right.field.kind is Kind.INTEGER and end <= 2:
        yield right.fault("E116", message, "the columns have slipped: end each integer in its last column")
    elif right.field.kind is Kind.REAL and end == 1 and text != "0":
        yield right.fault("W107", message, "if it is right, give it a point")
