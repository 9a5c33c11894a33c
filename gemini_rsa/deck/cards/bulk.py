"""Reading many cards at once. It takes only what is plain, and leaves every other card to fields.py."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.cards.fields import may_straddle
from gemini_rsa.model.arrays import Bools, Floats

Bytes = NDArray[np.uint8]

_BLANK = ord(" ")
_CELL = 26  # columns for a value from between commas: any double fits, with a blank before it
_DIGIT = "0123456789"
_AFTER_POINT = 4  # a state of the automaton for reals
_POWERS = np.array([float(10**power) for power in range(23)])  # those that a double holds exactly


def _automaton(*states: dict[str, int]) -> Bytes:
    """The next state by state and character. State 0 is the start, and one more is the dead end."""
    table = np.full((len(states) + 1, 256), len(states), np.uint8)
    for state, moves in enumerate(states):
        for characters, target in moves.items():
            table[state, list(characters.encode())] = target
    return table


# Each with the states in which a field may end.
_GRAMMARS = {
    Kind.INTEGER: (_automaton({" ": 0, "+-": 1, _DIGIT: 2}, {_DIGIT: 2}, {_DIGIT: 2}), (2,)),
    Kind.DIGITS: (_automaton({" ": 0, "01": 1}, {"01": 1}), (1,)),
    Kind.REAL: (
        _automaton(
            {" ": 0, "+-": 1, _DIGIT: 2, ".": 3},
            {_DIGIT: 2, ".": 3},
            {_DIGIT: 2, ".": 4, "ED": 5, " ": 8},
            {_DIGIT: 4},
            {_DIGIT: 4, "ED": 5, " ": 8},
            {"+-": 6, _DIGIT: 7},
            {_DIGIT: 7},
            {_DIGIT: 7, " ": 8},
            {" ": 8},
        ),
        (2, 4, 7, 8),
    ),
}


def read_plain(card: Card, lines: Sequence[str]) -> tuple[dict[str, Floats], Bools]:
    """The values by field, and which lines were plain enough for them to hold."""
    values, plain = _read_columns(card, lines)
    count = len(card.cells)
    free = [
        row
        for row in np.flatnonzero(~plain).tolist()
        # A card that starts with a real could have a decimal comma.
        if card.cells[0].kind is Kind.INTEGER and 0 < lines[row].count(",") < count and " " not in lines[row]
        if "," in lines[row][: card.cells[0].last + 3]
    ]
    if free:
        pattern, padding = f"%{_CELL}.{_CELL}s" * count, [""] * count
        spread = [pattern % tuple((lines[row].split(",") + padding)[:count]) for row in free]
        found, plain[free] = _read_columns(_spread_out(card), spread, separate=True)
        for name in found:
            values[name][free] = found[name]
        for mark in card.marks:
            values[mark.name][free] = 0
    return values, plain


def _spread_out(card: Card) -> Card:
    fields = (
        replace(f, first=n * _CELL + 1, last=(n + 1) * _CELL, decimals=0) for n, f in enumerate(card.cells)
    )
    return replace(card, fields=tuple(fields))


def _read_columns(
    card: Card, lines: Sequence[str], separate: bool = False
) -> tuple[dict[str, Floats], Bools]:
    text = (f"%-{card.width}.{card.width}s" * len(lines)) % tuple(lines)
    rows = np.frombuffer(text.encode("ascii", "replace").upper(), np.uint8).reshape(len(lines), card.width)
    columns = rows.T.copy()
    values = {name: np.zeros(len(lines)) for name in card.absent}
    for mark in card.marks:
        values[mark.name] = _word(mark, columns[mark.columns])[0]
        columns[mark.columns, values[mark.name] > 0] = _BLANK
    filled = columns != _BLANK
    plain = np.ones(len(lines), bool)
    for gap in card.gaps:
        plain &= ~filled[gap].any(axis=0)
    for left, right in pairwise(card.cells):
        if may_straddle(left, right):
            plain &= ~(filled[left.last - 1] & filled[left.last] & ~filled[right.last - 1])
        elif left.last + 1 == right.first:
            plain &= ~_may_have_slipped(left, right, columns, filled)
    for field in card.cells:
        if separate:
            plain &= ~filled[field.first - 1]  # or it may have been cut
        if field.kind is Kind.TEXT:
            plain &= ~(columns[field.columns] == ord(",")).any(axis=0)
            continue
        read = _word if field.kind is Kind.WORD else _number
        values[field.name], readable = read(field, columns[field.columns])
        plain &= readable & field.range.admits(values[field.name])
    return values, plain


def _may_have_slipped(left: Field, right: Field, columns: Bytes, filled: Bools) -> Bools:
    """The rows that slips.py must look at. Those with an integer out of place are not plain anyway."""
    end, start = filled[left.last - 1], filled[left.last]
    if Kind.DIGITS in (left.kind, right.kind):
        full = filled[left.first - 1 if left.kind is Kind.DIGITS else left.last : right.last].all(axis=0)
        return np.logical_and(end & start, ~full)
    if (left.kind, right.kind) == (Kind.INTEGER, Kind.REAL):
        return np.logical_and(~end & start, ~filled[right.first : right.first + 1].any(axis=0))
    if (left.kind, right.kind) == (Kind.REAL, Kind.TEXT):
        return np.logical_and(end, (columns[left.columns] != ord(".")).all(axis=0))
    return np.zeros(len(end), bool)


def _strings(columns: Bytes) -> NDArray[np.bytes_]:
    return np.ascontiguousarray(columns.T).view(f"S{len(columns)}")[:, 0]


def _word(field: Field, columns: Bytes) -> tuple[Floats, Bools]:
    words = np.strings.strip(_strings(columns), b" ")
    values = np.zeros(len(words))
    for number, word in enumerate(field.words, 1):
        values[words == word.encode()] = number
    return values, (values > 0) | (words == b"")


def _number(field: Field, columns: Bytes) -> tuple[Floats, Bools]:
    table, accepting = _GRAMMARS[field.kind]
    values = np.zeros(columns.shape[1])
    state = np.zeros(columns.shape[1], np.uint8)
    used = np.flatnonzero((columns != _BLANK).any(axis=1))
    if not len(used):
        return values, state == 0
    columns = columns[used[0] :]
    digits = columns - ord("0")
    is_digit = digits < 10
    decimals = np.zeros(len(values), np.uint8)
    for column, digit, counts in zip(columns, digits * is_digit, is_digit, strict=True):
        state = table.ravel().take(state.astype(np.uint16) * 256 + column)
        values *= 1 + 9 * counts.view(np.uint8)
        values += digit
        decimals += counts & (state == _AFTER_POINT)
    good = np.isin(state, accepting)
    if field.decimals:
        good &= (columns == ord(".")).any(axis=0)
    # Both parts of the quotient are exact, so it is rounded once, as float() rounds. The rest is left to that.
    hard = good & ((values >= 2**53) | (decimals >= len(_POWERS)) | (columns > ord("9")).any(axis=0))
    values /= _POWERS.take(decimals, mode="clip")
    np.negative(values, out=values, where=(columns == ord("-")).any(axis=0))
    chosen = columns[:, hard]
    chosen[chosen == ord("D")] = ord("E")
    values[hard] = _strings(chosen).astype(np.float64)
    if field.kind is not Kind.REAL:
        good &= is_digit.sum(axis=0) <= (6 if field.kind is Kind.DIGITS else 15)
    return values, good | (state == 0)
