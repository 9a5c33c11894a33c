"""A place in a deck that moves on card by card, and the faults found on the way."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import isnan
from typing import NoReturn

from gemini_rsa.deck.cards import catalogue, limits
from gemini_rsa.deck.cards.card import Card, Kind
from gemini_rsa.deck.cards.fields import MISPLACED, Reading, read_card, split
from gemini_rsa.deck.cards.lines import split_cards
from gemini_rsa.deck.cards.sequence import drop_sequence_numbers
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_NEAR = 6  # cards within which a second misplaced one is taken to follow from the first


class CardStream:
    """A deck's cards. `at` is the next to be read; a `line` is an index of `lines`, and `numbers` has the file's."""

    def __init__(self, text: str, name: str, layout: Mapping[Card, Card]) -> None:
        self.name, self.layout = name, layout
        self.lines, self.numbers, self.warnings = split_cards(text, name)
        wide = [card for card in map(self.laid_out, catalogue.BY_NAME.values()) if card.width > 72]
        self._doubts = drop_sequence_numbers(self.lines, wide)
        self.at = 0
        # A card that is blank up to this column is a blank card.
        self.width = max([72, *(card.cells[-1].last for card in layout.values())])
        self.errors: list[Diagnostic] = []
        # The last table: its card, its end, and what counted it.
        self.counted: tuple[Card, int, str] | None = None
        self._misplaced: tuple[str, int] | None = None
        self._totals = {"nodes": 0, "elements": 0}

    def laid_out(self, card: Card) -> Card:
        """The card in the site's own columns, if its layout moves them."""
        return self.layout.get(card, card)

    def text(self, line: int) -> str:
        """The line, or nothing past the end of the deck."""
        return self.lines[line] if line < len(self.lines) else ""

    def filled(self, start: int) -> Iterator[int]:
        """The lines from `start` on that are not blank cards."""
        return (line for line in range(start, len(self.lines)) if self.lines[line][: self.width].strip())

    def next_filled(self, start: int) -> int:
        """The first line from `start` on that is not blank, or else the number of lines."""
        return next(self.filled(start), len(self.lines))

    def peek(self, card: Card, line: int) -> Reading:
        """The line as this kind of card, without moving on or reporting its faults."""
        return read_card(self.laid_out(card), self.text(line))

    def fits(self, card: Card, line: int) -> bool:
        """Whether the line could be this kind of card."""
        return line < len(self.lines) and not self.peek(card, line).failed

    def read(self, card: Card, vital: bool = False) -> "CardValues":
        """The next card that is not blank. Nothing can be read after a fault in a `vital` one."""
        line = self.next_filled(self.at)
        if line == len(self.lines):
            self.cut_short(f"the {card.title}")
        self.at = line + 1
        return self.read_line(card, line, vital)

    def read_next(self, card: Card) -> "CardValues":
        """The next card, blank or not."""
        if self.at == len(self.lines):
            self.cut_short(f"the {card.title}")
        self.at += 1
        return self.read_line(card, self.at - 1, vital=True)

    def read_line(self, card: Card, line: int, vital: bool = False) -> "CardValues":
        """The line as this kind of card, with its faults reported. The stream does not move on."""
        reading = self.peek(card, line)
        self.report(card, line, reading)
        if vital and reading.failed:
            self.stop()
        return CardValues(self, card, line, reading)

    def blank(self, card: Card, line: int) -> "CardValues":
        """The values of a blank card that belongs at this line."""
        return CardValues(self, card, line, read_card(self.laid_out(card), ""))

    def cell(self, card: Card, line: int, name: str) -> str:
        """The text of one field."""
        cells = split(self.laid_out(card), self.text(line))
        return next((cell.text.strip() for cell in cells if cell.field.name == name), "")

    def report(self, card: Card, line: int, reading: Reading, hint: str = "") -> None:
        """Record a card's faults, unless they only follow from having lost the way."""
        if reading.failed:
            self.refuse_surplus(line)
            first = reading.values.get(self.laid_out(card).cells[0].name, 0.0)
            misplaced = reading.faults[0].code in MISPLACED or isnan(first) or reading.is_other_card
            if self._misplaced and self._misplaced[0] != card.name and line - self._misplaced[1] <= _NEAR:
                if misplaced or reading.faults[0].code in ("E112", "E115"):
                    self.stop()
            elif misplaced:
                self._misplaced = (card.name, line)
        for fault in reading.faults[: 1 if reading.is_other_card else None]:
            if fault.code == "W103" and any(map(self._has_commas, (line - 1, line + 1))):
                continue
            if fault.code[0] == "W" and any(fault.code == given.code for given in self.warnings):
                continue
            place = Place(
                self.name, self.numbers[line], fault.first, fault.last, self.lines[line], fault.label
            )
            doubt = hint if fault.code in (*MISPLACED, "E112", "E115") else ""
            advice = "; ".join(filter(None, (fault.hint, doubt)))
            self.add(fault.code, f"{card.title}: {fault.message}", place, advice)

    def doubt_sequence_numbers(self, card: Card, lines: Iterable[int]) -> None:
        """Warn of the first of these cards whose last field may be a sequence number, or the reverse."""
        field = self.laid_out(card).cells[-1]
        if not self._doubts or field.last <= 72 or field.kind is Kind.TEXT:
            return
        for line in lines:
            if line in self._doubts and not self._has_commas(line):
                kept = len(self.lines[line]) > 72
                readings = (f"the {field.label}", "a sequence number")
                message = (
                    f"{card.title}: {self._doubts[line]} in columns 73-80 is read as {readings[not kept]}, "
                    f"but may be {readings[kept]}"
                )
                hint = "remove the sequence numbers, or write a real with a point; only the first is shown"
                self.add("W106", message, self.place(line, card, field.name if kept else ""), hint)
                return

    def _has_commas(self, line: int) -> bool:
        return line >= 0 and "," in self.text(line)

    def refuse_surplus(self, line: int) -> None:
        """Stop if a card that makes no sense where it stands is one more of the table before it."""
        if self.counted and line == self.next_filled(self.counted[1]):
            card, _, count = self.counted
            if self.fits(card, line):
                message = f"this looks like one more {card.title}, but {count}"
                self.fail("E121", message, self.place(line), "mend the count, or remove the card")

    def place(self, line: int, card: Card | None = None, name: str = "") -> Place:
        """Where the line stands in the file, or its field `name` if it is this kind of card."""
        if line >= len(self.lines):
            return Place(self.name, self.numbers[-1] if self.numbers else 0)
        text = self.lines[line]
        for cell in split(self.laid_out(card), text) if card else ():
            if cell.field.name == name:
                return Place(self.name, self.numbers[line], cell.first, cell.last, text, cell.field.label)
        return Place(self.name, self.numbers[line], text=text)

    def add(self, code: str, message: str, place: Place | None, hint: str = "") -> None:
        """Keep an error, warning or note, and go on unless there are too many errors."""
        (self.errors if code[0] == "E" else self.warnings).append(Diagnostic(code, message, place, hint))
        if len(self.errors) >= limits.ERRORS:
            self.stop(Diagnostic("E126", f"stopped after {limits.ERRORS} errors", Place(self.name)))

    def fail(self, code: str, message: str, place: Place | None, hint: str = "") -> NoReturn:
        """Record an error after which the rest of the deck cannot be followed."""
        line = self.numbers[self._misplaced[1]] if self._misplaced else None
        if not (line and place and 0 <= place.line - line <= _NEAR):
            self.add(code, message, place, hint)
        self.stop()

    def stop(self, *last: Diagnostic) -> NoReturn:
        """Raise the errors found so far, in the order of their lines."""
        in_order = sorted(self.errors, key=lambda error: error.place.line if error.place else 0)
        tabs = [warning for warning in self.warnings if warning.code == "W101"]  # a likely cause
        raise InputError(*dict.fromkeys(in_order), *tabs, *last)

    def cut_short(self, expected: str) -> NoReturn:
        """Stop, as the deck ends before what is `expected`."""
        hint = "the file is cut short, or a count above is too large"
        self.fail("E120", f"the deck ends where {expected} was expected", self.place(len(self.lines)), hint)

    def reserve(self, what: str, count: int, most: int, place: Place) -> None:
        """Count more nodes or elements toward the deck's limit, before memory is taken for them."""
        self._totals[what] += count
        if self._totals[what] > most:
            message = f"the deck asks for {self._totals[what]:,} {what}: the limit is {most:,}"
            self.fail("E124", message, place)


@dataclass(frozen=True)
class CardValues:
    """One card as it was read."""

    stream: CardStream
    card: Card
    line: int
    reading: Reading

    def __getitem__(self, name: str) -> float:
        return self.reading.values[name]

    def whole(self, name: str) -> int:
        """A field as an integer, with 0 for what could not be read."""
        return 0 if isnan(self[name]) else int(self[name])

    def reals(self, *names: str) -> tuple[float, ...]:
        """The named values, or else those of a list card."""
        return tuple(self[name] for name in names or (f.name for f in self.stream.laid_out(self.card).cells))

    def place(self, name: str = "") -> Place:
        """Where the card stands in the deck, or its field `name`."""
        return self.stream.place(self.line, self.card, name)
