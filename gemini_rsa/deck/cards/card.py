"""What a card is: named fields in columns, each with the values it admits."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from gemini_rsa.deck.cards import limits


class Kind(StrEnum):
    """How a field's text is read."""

    INTEGER = "integer"
    REAL = "real"
    DIGITS = "digits"  # a 0 or 1 in each column, read as one decimal number
    WORD = "word"  # read as its place among the field's words, from 1; blank is 0
    MARK = "mark"  # a word of one letter, in a column that is otherwise a number's
    TEXT = "text"


class Range(NamedTuple):
    """The values that a field admits, and the error for any other."""

    wording: str = ""
    least: float = -limits.MAGNITUDE
    most: float = limits.MAGNITUDE
    choices: tuple[int, ...] = ()
    code: str = "E112"
    hint: str = ""

    def admits(self, value: Any) -> Any:
        """Whether a number, or each number of an array, is in the range. NaN never is."""
        if self.choices:
            return sum(value == choice for choice in self.choices) > 0
        return (value >= self.least) & (value <= self.most)


ANY = Range()


@dataclass(frozen=True)
class Field:
    """One value's columns on a card."""

    name: str
    first: int  # columns count from 1
    last: int
    kind: Kind
    label: str
    range: Range = ANY
    note: str = ""
    words: tuple[str, ...] = ()
    decimals: int = 0  # implied where the number has no point, as in a site's F10.3
    scale: int = 0  # a site's 1P: the power of ten that divides a number with no exponent
    blanks: str | None = None  # what a blank in or after a number stands for: "0" under BZ, and "" under BN

    @property
    def width(self) -> int:
        """In columns."""
        return self.last - self.first + 1

    @property
    def columns(self) -> slice:
        """The field's part of a line."""
        return slice(self.first - 1, self.last)


@dataclass(frozen=True, eq=False)
class Card:
    """One kind of card."""

    name: str
    title: str
    known: str  # how well its columns are known
    fields: tuple[Field, ...]  # from left to right
    note: str = ""
    absent: tuple[str, ...] = ()  # fields that a site's layout leaves out, read as blank

    @cached_property
    def marks(self) -> tuple[Field, ...]:
        """The letters that stand in a number's columns."""
        return tuple(field for field in self.fields if field.kind is Kind.MARK)

    @cached_property
    def cells(self) -> tuple[Field, ...]:
        """The fields that have columns of their own, and a place between commas."""
        return tuple(field for field in self.fields if field.kind is not Kind.MARK)

    @cached_property
    def width(self) -> int:
        """Columns 73-80 hold a sequence number, unless a field is there."""
        last = self.cells[-1].last
        return 72 if last <= 72 else max(80, last)

    @cached_property
    def gaps(self) -> tuple[slice, ...]:
        """The columns that no field owns."""
        ends = [0, *(field.last for field in self.cells)]
        starts = [*(field.first - 1 for field in self.cells), self.width]
        return tuple(slice(end, start) for end, start in zip(ends, starts, strict=True) if start > end)

    def field(self, name: str) -> Field | None:
        """The field of this name, if there is one."""
        return next((field for field in self.fields if field.name == name), None)

    def for_values(self, count: int) -> list["Card"]:
        """The cards that a list of `count` values takes, the last with only the fields it needs."""
        full, rest = divmod(count, len(self.fields))
        return [self] * full + ([replace(self, fields=self.fields[:rest])] if rest else [])
