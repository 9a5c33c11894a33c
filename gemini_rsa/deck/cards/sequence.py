"""Telling sequence numbers from values in columns 73-80."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise
from math import inf

from gemini_rsa.deck.cards.card import ANY, Card, Kind
from gemini_rsa.deck.cards.fields import read_card

_TAG = re.compile(r"[A-Za-z][A-Za-z0-9 -]{6}[0-9]|0[0-9]{7}")
_WORDS = re.compile("[A-Za-z]{2}")
_SHAPE = bytes.maketrans(b"23456789", b"11111111")


def drop_sequence_numbers(cards: list[str], wide: Sequence[Card]) -> dict[int, int]:
    """Cut them off in place, and return the numbers in doubt by row, whether cut or not.

    `wide` are the kinds of card that have a field in columns 73-80.
    """
    master = next((row for row in range(1, len(cards)) if cards[row][:72].strip()), 0)
    if not cards or _is_fully_numbered(cards, master):
        cards[:] = [card[:72].rstrip() for card in cards]
        return {}
    is_long = any(card.width > 80 for card in wide)  # under a layout, so that values may lie beyond column 80
    # After a digit or a point, the same text could be the end of a number.
    tails = {
        row: card[72:80]
        for row, card in enumerate(cards)
        if len(card) > 72 and "." not in card[71:80] and card[71] not in "0123456789,+-"
        if card[72:80].strip() != "0"  # which is as good as blank, whichever it is
        if not (is_long and len(card) > 80)
    }
    distinct = set(tails.values())
    tags = set(filter(_TAG.fullmatch, distinct))
    bare = {tail: int(tail) for tail in distinct - tags if tail.strip().isdecimal()}
    tagged = [row for row, tail in tails.items() if tail in tags]
    numbers = {row: bare[tail] for row, tail in tails.items() if tail in bare}
    if len(bare) ** 2 < len(numbers) and master not in numbers:
        numbers = {}  # a few temperatures, each on many nodes
    worded = {row for row in (*tagged, *numbers) if _WORDS.search(cards[row], 0, 72)}
    numbers = {r: n for r, n in numbers.items() if r not in worded}
    certain = _without_field(cards, numbers, wide) | ({master} & numbers.keys())
    cut, doubts = _in_sequence(numbers, certain)
    cut += [row for row in tagged if row not in worded]
    if master in tails or len(cut) > 1:
        cut += worded
    for row in cut:
        cards[row] = cards[row][:72].rstrip()
    return {row: numbers[row] for row in doubts}


def _is_fully_numbered(cards: list[str], master: int) -> bool:
    if len(cards[master]) != 80 or cards[master][64:72].strip():
        return False
    tails = [card[72:80].strip() for card in cards if card]
    return all(map(str.isdecimal, tails)) and _rises(list(map(int, tails)))


def _rises(numbers: list[int]) -> bool:
    return all(a < b for a, b in pairwise(numbers))


def _without_field(cards: list[str], numbers: dict[int, int], wide: Sequence[Card]) -> set[int]:
    """The rows that cannot be a card with a field in columns 73-80."""
    lenient = [_for_shapes(card) for card in wide]

    @cache  # a long deck has few shapes of card
    def is_narrow(shape: bytes) -> bool:
        return all(read_card(card, shape.decode()).failed for card in lenient)

    return {row for row in numbers if is_narrow(cards[row].encode("ascii", "replace").translate(_SHAPE))}


def _for_shapes(card: Card) -> Card:
    """The card with every integer free to be 1, as a shape has 1 for any digit but 0: a brick's order, for one."""
    fields = (
        replace(field, range=ANY) if field.kind is Kind.INTEGER and not field.range.admits(1) else field
        for field in card.fields
    )
    return replace(card, fields=tuple(fields))


def _in_sequence(numbers: dict[int, int], certain: set[int]) -> tuple[list[int], list[int]]:
    """The rows whose numbers go with those that are `certain`, and the rows in doubt."""
    if len(certain) < 2:
        rising = len(numbers) > 2 and _rises(list(numbers.values()))
        return list(certain) if rising else [], list(numbers) if certain or rising else []
    steps = Counter(numbers[row + 1] - n for row, n in numbers.items() if numbers.get(row + 1, 0) > n)
    step = max(steps, key=steps.__getitem__, default=inf)
    runs = [list(run) for _, run in groupby(numbers, certain.__contains__)]
    cut, doubts = list(certain), []
    for before, run, after in zip([[], *runs], runs, [*runs[1:], []], strict=False):
        if run[0] in certain:
            continue
        low, high = numbers[before[-1]] if before else -1, numbers[after[0]] if after else inf
        fitting = [row for row in run if low < numbers[row] < (high if high > low else inf)]
        if not _rises([numbers[row] for row in fitting]):
            fitting = []
        cut += fitting
        if not (before and after and len(fitting) == after[0] - before[-1] - 1):  # unless it is unbroken
            in_step = {
                row
                for row in fitting
                if numbers.get(row - 1) == numbers[row] - step or numbers.get(row + 1) == numbers[row] + step
            }
            doubts += [row for row in run if row not in in_step]
    return cut, doubts
