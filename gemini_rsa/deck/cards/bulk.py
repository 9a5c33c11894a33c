"""Reading many cards at once. It takes only what is plain, and leaves every other card to fields.py."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import nan

import numpy as np
from numpy.typing import NDArray

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.cards.fields import may_straddle
from gemini_rsa.deck.cards.padding import ZERO
from gemini_rsa.model.arrays import Bools, Floats

Bytes = NDArray[np.uint8]

_BLANK = ord(" ")
_CELL = 26  # columns for a value from between commas: any double fits, with a blank before it
_PLAIN = {
    Kind.INTEGER: re.compile(r" *[+-]?[0-9]{1,15}"),
    Kind.DIGITS: re.compile(r" *[01]{1,6}"),
    Kind.REAL: re.compile(r" *[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([ED][+-]?[0-9]+)? *"),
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
        padded = [pattern % tuple((lines[row].split(",") + padding)[:count]) for row in free]
        found, plain[free] = _read_columns(_in_wide_columns(card), padded, separate=True)
        for name in found:
            values[name][free] = found[name]
        for mark in card.marks:
            values[mark.name][free] = 0
    return values, plain


def _in_wide_columns(card: Card) -> Card:
    """The card on which values from between commas stand, once each is padded to one width."""
    fields = (
        replace(f, first=n * _CELL + 1, last=(n + 1) * _CELL, decimals=0, scale=0, blanks=None)
        for n, f in enumerate(card.cells)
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
        values[mark.name] = np.nan_to_num(_values(mark, columns))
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
        values[field.name] = _values(field, columns)
        plain &= field.range.admits(values[field.name])  # no range admits NaN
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


def _values(field: Field, columns: Bytes) -> Floats:
    """One field of every card. Cards repeat themselves a great deal, so each distinct text is read once."""
    own = columns[field.columns]
    is_digit = (own >= ord("0")) & (own <= ord("9"))
    if (
        field.kind is Kind.INTEGER
        and (is_digit | (own == ord(" "))).all()
        and (is_digit[1:] >= is_digit[:-1]).all()
    ):
        # Numbers of nodes and elements do not repeat, but they are blanks and then digits.
        return 10.0 ** np.arange(field.width)[::-1] @ ((own - ord("0")) * is_digit)
    texts = np.ascontiguousarray(own.T).view(f"S{field.width}").ravel()
    distinct, which = np.unique(texts, return_inverse=True)
    return np.array([_plain_value(field, text.decode()) for text in distinct.tolist()])[which]


def _plain_value(field: Field, text: str) -> float:
    """0 for a blank field, and NaN for one that is not plain."""
    word = text.strip(" ")
    if len(text) < field.width:  # numpy has dropped NULs from its end
        return nan
    if not word:
        return 0.0
    if field.kind in (Kind.WORD, Kind.MARK):
        return field.words.index(word) + 1.0 if word in field.words else nan
    is_by_site = (field.decimals and "." not in text) or field.scale or (field.blanks and text.endswith(" "))
    if is_by_site or not _PLAIN[field.kind].fullmatch(text):
        return nan
    value = float(text.replace("D", "E"))
    return value if abs(value) >= 1 / limits.MAGNITUDE or ZERO.fullmatch(word) else nan
