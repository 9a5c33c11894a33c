"""Turning values into cards."""

from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.files.numbers import spell_real
from gemini_rsa.files.printable import printable

# Written even where they are 0.
_ALWAYS = {("master", "ndyn"), ("node", "z"), ("control", "nabs"), ("point", "ordinate")}
_SHORT_NAMES = {"code_": "", "value_": "", "release_": "rel_"}


@dataclass
class Punch:
    """The lines of a deck that is being written."""

    comments: bool = False
    lines: list[str] = field(default_factory=list)

    def heading(self, title: str) -> None:
        """Add a title, so that it cannot be taken for a comment."""
        text = printable(title).strip()
        self.lines.append((" " + text if text.startswith(("$", "#")) else text)[:80].rstrip())

    def card(self, card: Card, **values: Any) -> None:
        """Add one card, with its values by field name."""
        self.table(card, **{name: [value] for name, value in values.items()})

    def table(self, card: Card, **columns: Any) -> None:
        """Add a card for each row of the columns, which go by field name."""
        lines = format_cards(card, columns)
        self.label(card, bool(lines))
        self.lines += lines

    def numbered(self, card: Card, names: Iterable[str], table: Any, **columns: Any) -> None:
        """Materials or sections, numbered from 1: `names` are the fields that take the table's columns."""
        self.table(card, id=numbers_of(table), **by_field(names, table), **columns)

    def values(self, card: Card, values: Sequence[float]) -> None:
        """A list, on as many cards as it takes."""
        remaining = iter(values)
        self.label(card, len(values) > 0)
        for part in card.for_values(len(values)):
            self.lines += format_cards(part, {f.name: [next(remaining)] for f in part.cells})

    def label(self, card: Card, wanted: bool = True) -> None:
        """A comment that names the card and its fields, each over its columns where the names fit."""
        if not (self.comments and wanted):
            return
        names = {f: f.name for f in card.cells}
        for long, short in _SHORT_NAMES.items():
            names = {f: name.replace(long, short) for f, name in names.items()}
        ruler = "$"
        for f, name in names.items():
            ruler += name[: f.last - len(ruler) - (len(ruler) > 1)].rjust(f.last - len(ruler))
        listed = ": " + ", ".join(names.values()) if set(names.values()) - set(ruler[1:].split()) else ""
        self.lines += [f"$ {card.title}{listed}", ruler]


def format_cards(card: Card, columns: dict[str, Any]) -> list[str]:
    """A card for each row. A field that is not given is blank, and so is a zero after the last value."""
    count = len(next(iter(columns.values())))
    texts = [_spelled(f, columns[f.name]) if f.name in columns else [""] * count for f in card.cells]
    needed = np.zeros(count, np.int64)
    too_wide = np.zeros(count, bool)
    pattern, column = "", 0
    patterns = []
    for index, (f, cells) in enumerate(zip(card.cells, texts, strict=True)):
        if (card.name, f.name) in _ALWAYS:
            needed[:] = index
        elif f.name in columns:
            needed[np.asarray(columns[f.name]) != ("" if f.kind is Kind.TEXT else 0)] = index
        too_wide |= np.fromiter(map(len, cells), np.int64, count) > f.width
        pattern += " " * (f.first - 1 - column) + f"%{'-' * (f.kind is Kind.TEXT)}{f.width}s"
        patterns.append(pattern)
        column = f.last
    # At least one value is written, as a blank card is easily lost.
    return [
        (",".join(row[: last + 1]) + "," * (last == 0) if wide else patterns[last] % row[: last + 1]).rstrip()
        for row, last, wide in zip(zip(*texts, strict=True), needed.tolist(), too_wide.tolist(), strict=True)
    ]


def _spelled(f: Field, column: Any) -> list[str]:
    if f.kind is Kind.TEXT:
        return [printable(text).strip() for text in column]
    distinct, which = np.unique(np.asarray(column, np.float64), return_inverse=True)
    if f.kind is Kind.REAL:
        spellings = [spell_real(value, f.width) for value in distinct.tolist()]
    elif f.kind is Kind.WORD:
        spellings = [("", *f.words)[int(value)] for value in distinct]
    else:
        spellings = [format(int(value), "06d" if f.kind is Kind.DIGITS else "d") for value in distinct]
    return np.array(spellings, object)[which].tolist()


def by_field(names: Iterable[str], table: Any) -> dict[str, Any]:
    """Each column of the table, under the name of the field that takes it."""
    return dict(zip(names, table.T, strict=True))


def numbers_of(rows: Sized) -> Any:
    """1, 2, 3 …"""
    return np.arange(1, len(rows) + 1)
