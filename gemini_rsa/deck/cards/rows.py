"""Reading a table of cards of one kind into arrays, and checking whole columns of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.cards.bulk import read_plain
from gemini_rsa.deck.cards.card import Card, Kind
from gemini_rsa.deck.cards.fields import Reading
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.diagnostics import Place
from gemini_rsa.model.wording import listed

_FEW = 12  # cards that are read faster one by one
_LOST = 4  # unreadable cards in a row, after which the table has surely ended
_SHOWN = 10  # errors from one check


@dataclass(frozen=True)
class Rows:
    """Cards of one kind, as a column for each field. What could not be read is NaN, which no check objects to."""

    stream: CardStream
    card: Card
    lines: Ints
    columns: dict[str, Floats]

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, name: str) -> Floats:
        return self.columns[name]

    def reals(self, *names: str) -> Floats:
        """(rows, names): these fields side by side."""
        return np.column_stack([self[name] for name in names])

    def whole(self, name: str) -> Ints:
        """A field as integers, with 0 for what could not be read."""
        return np.where(np.isnan(self[name]), 0, self[name]).astype(np.int64)

    def take(self, rows: Ints | Bools | slice) -> "Rows":
        """These rows alone, in this order."""
        columns = {name: column[rows] for name, column in self.columns.items()}
        return replace(self, lines=self.lines[rows], columns=columns)

    def place(self, row: int, name: str = "") -> Place:
        """Where a row's card stands in the deck, or its field `name`."""
        return self.stream.place(int(self.lines[row]), self.card, name)

    def refuse(
        self, wrong: Bools, name: str, code: str, message: Callable[[int], str], hint: str = ""
    ) -> None:
        """An error at field `name` of each wrong row; only one for the rows generated from a card."""
        if len(rows := np.flatnonzero(wrong)):
            firsts = rows[np.unique(self.lines[rows], return_index=True)[1]]
            for count, row in enumerate(firsts[:_SHOWN].tolist(), 1):
                more = f" (and {len(firsts) - count} more like it)" if count == _SHOWN < len(firsts) else ""
                self.stream.add(code, message(row) + more, self.place(row, name), hint)

    def remark(self, chosen: Bools, name: str, code: str, noun: str, message: str, hint: str = "") -> None:
        """One warning or note, at field `name` of the first chosen row. Their numbers go in the message's {}."""
        if len(rows := np.flatnonzero(chosen)):
            self.stream.add(code, message.format(listed(rows + 1, noun)), self.place(rows[0], name), hint)


def repeats(numbers: Floats | Ints) -> Bools:
    """Which numbers have come before."""
    again = ~np.isnan(numbers)
    again[np.unique(numbers, return_index=True)[1]] = False
    return again


def read_lines(stream: CardStream, card: Card, lines: list[int]) -> Rows:
    """These lines as cards of one kind. The stream does not move on."""
    rows, faulty = _parse(stream, card, lines)
    _report(rows, faulty, "")
    if len(rows) < len(lines):
        stream.stop()
    return rows


def read_counted(stream: CardStream, card: Card, count: int, claim: str) -> Rows:
    """The next `count` cards that are not blank. `claim` says where the count comes from."""
    lines = list(islice(stream.filled(stream.at), min(count, len(stream.lines))))
    rows, faulty = _parse(stream, card, lines)
    failed = [row for row, reading in faulty.items() if reading.failed]
    if failed and failed == list(range(failed[0], len(rows))):  # the table may have ended there
        _report(rows.take(slice(failed[0] + 1)), faulty, f"this is taken as card {failed[0] + 1}, as {claim}")
        if len(failed) > 1 and faulty[failed[0]].faults[0].code in ("E113", "E114", "E109"):
            _report(rows, {row: faulty[row] for row in failed[1:]}, "")
        elif len(failed) > 1:
            stream.stop()
    else:
        _report(rows, faulty, "")
    if len(rows) < len(lines):
        stream.stop()
    if len(lines) < count:
        stream.cut_short(f"{card.title} {len(lines) + 1} of {count}")
    return _close(rows, claim)


def read_until(
    stream: CardStream,
    card: Card,
    total: int,
    claim: str,
    reached: Callable[[Rows], Floats],
    lines: Iterator[int] | None = None,
) -> Rows:
    """Cards up to the one at which `reached` is `total`: there may be fewer, as cards generate others."""
    lines = lines or stream.filled(stream.at)
    chosen: list[int] = []
    while True:  # more than once only where a card is given twice
        more = list(islice(lines, len(chosen) or total))
        chosen += more
        rows, faulty = _parse(stream, card, chosen)
        numbers = reached(rows)
        end, alien = _find_end(numbers, faulty, total)
        if end is not None or not more or len(rows) < len(chosen):
            break
    if end is not None and not alien[end]:
        rows = rows.take(slice(end + 1))
        _report(rows, faulty, "")
        return _close(rows, claim)
    # The end was never reached. Blame the first card that does not belong.
    stray = int(np.append(alien | np.isnan(numbers), True).argmax())
    damaged = stray < len(rows) and not alien[stray]
    _report(rows.take(slice(stray + damaged)), faulty, claim if damaged else "")
    if damaged or stray == len(rows) < len(chosen):
        stream.stop()
    if stray == len(rows):
        stream.cut_short(f"another {card.title} ({claim})")
    message = f"the {card.title}s end before this line without reaching number {total}, but {claim}"
    stream.fail("E121", message, rows.place(stray), "mend the count, or add the missing cards")


def _find_end(numbers: Floats, faulty: dict[int, Reading], total: int) -> tuple[int | None, Bools]:
    """The row that is the last or is plainly past it, and the rows that look like some other card."""
    alien = repeats(numbers) | (numbers > total)
    ends = numbers == total
    for row, reading in faulty.items():
        if reading.failed:
            alien[row] |= ends[row] and (reading.is_other_card or alien[:row].any())
            ends[row] |= alien[row]
    return int(ends.argmax()) if ends.any() else None, alien


def _close(rows: Rows, claim: str) -> Rows:
    """Move the stream past the table, and let it remember what counted the table."""
    if len(rows):
        rows.stream.at = int(rows.lines[-1]) + 1
    rows.stream.doubt_sequence_numbers(rows.card, rows.lines)
    rows.stream.counted = (rows.card, rows.stream.at, claim)
    return rows


def _parse(stream: CardStream, card: Card, lines: list[int]) -> tuple[Rows, dict[int, Reading]]:
    """The rows as far as they make any sense, and the readings that have faults."""
    laid_out = stream.laid_out(card)
    if len(lines) > _FEW:
        columns, plain = read_plain(laid_out, [stream.lines[line] for line in lines])
    else:
        names = [*laid_out.absent, *(field.name for field in laid_out.fields if field.kind is not Kind.TEXT)]
        columns, plain = {name: np.zeros(len(lines)) for name in names}, np.zeros(len(lines), bool)
    rows = Rows(stream, card, np.array(lines, np.int64), columns)
    faulty: dict[int, Reading] = {}
    lost: list[int] = []
    for row in np.flatnonzero(~plain).tolist():
        reading = stream.peek(card, lines[row])
        for name, column in columns.items():
            column[row] = reading.values[name]
        if reading.faults:
            faulty[row] = reading
        if reading.failed:
            lost.append(row)
            in_a_row = len(lost) >= _LOST and lost[-_LOST] == row - _LOST + 1
            if len(lost) > limits.ERRORS or (in_a_row and len(lines) > _FEW):
                return rows.take(slice(row + 1)), faulty
    return rows, faulty


def _report(rows: Rows, faulty: dict[int, Reading], hint: str) -> None:
    for row, reading in faulty.items():
        if row < len(rows):
            rows.stream.report(rows.card, int(rows.lines[row]), reading, hint if row == len(rows) - 1 else "")
