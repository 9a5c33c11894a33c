"""Reading one card exactly, and saying what is wrong with it."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from math import nan

from gemini_rsa.deck.cards import limits
from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.cards.cell import SLIPPED, Cell, Fault
from gemini_rsa.deck.cards.padding import is_padded_with, strays
from gemini_rsa.deck.cards.slips import across, slips
from gemini_rsa.files.numbers import exponent_of, parse_integer, parse_real

# Faults after which no field of the card can be trusted, nor that it is the card we took it for.
MISPLACED = ("E102", "E103", "E104", "E105", "E106", "E108", "E110", "E111", "E116")
TYPING_SLIPS = ("E101", "E107")

_LETTERS_FOR_DIGITS = str.maketrans("OolI", "0011")
_NOT_FINITE = re.compile(r"[+-]?(nanq?|inf(inity)?|\*+|[0-9]*\.?[0-9]*[edq]?[+-]?[0-9]{3,})", re.IGNORECASE)
_ZERO_TIMES_A_POWER = re.compile(r"[+-]?[0.]+[EeDdQq]0*[1-9][0-9]*")
_COMMA_IN_NUMBER = re.compile(r"[+-]?([0-9]*,[0-9]+([EeDd][+-]?[0-9]+)?|[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?)")


@dataclass
class Reading:
    """One line, read as one kind of card. What could not be read is NaN, which no later check objects to."""

    values: dict[str, float]
    texts: dict[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        """Whether there is an error that a reader could not see past."""
        return any(fault.code[0] == "E" and fault.code not in TYPING_SLIPS for fault in self.faults)

    @property
    def is_other_card(self) -> bool:
        """Whether so much is missing that it is hardly the card it was taken for."""
        return sum(fault.code == "E115" for fault in self.faults) > 1


def has_commas(card: Card, line: str) -> bool:
    """Whether the first comma separates values, and is not part of a label or a remark."""
    column = line.find(",", 0, card.width) + 1
    return column > 0 and not any(f.kind is Kind.TEXT and f.first <= column <= f.last for f in card.cells)


def split(card: Card, line: str) -> list[Cell]:
    """The text of each field: from between commas if the line has them, or else from its columns."""
    if not has_commas(card, line):
        return [Cell(f, line[f.columns], f.first, f.last) for f in card.cells]
    texts = _without_sequence_number(line).split(",", len(card.cells) - 1)
    cells, column = [], 1
    for f, text in zip(card.cells, texts + [""] * len(card.cells), strict=False):
        text = text if f.kind is Kind.TEXT else text.partition(",")[0]
        cells.append(Cell(f, text, column, column + max(len(text) - 1, 0)))
        column += len(text) + 1
    return cells


@lru_cache(maxsize=64)  # a card is often tried before it is read
def read_card(card: Card, line: str) -> Reading:
    """The line's values as this kind of card, and its faults."""
    reading = Reading(dict.fromkeys([*card.absent, *(mark.name for mark in card.marks)], 0.0))
    if has_commas(card, line):
        line = _mend_commas_in_numbers(card, line, reading.faults)
    free = has_commas(card, line)
    line = _take_marks(card, line, free, reading.values)
    cells = split(card, line)
    for cell in cells:
        if cell.field.kind is Kind.TEXT:
            reading.texts[cell.field.name] = cell.text.strip()
        else:
            reading.values[cell.field.name] = _value(cell, free, reading.faults)
    reading.faults += _beyond_commas(card, line, cells[-1]) if free else _out_of_place(card, line, cells)
    misplaced = [fault for fault in reading.faults if fault.code in MISPLACED]
    if misplaced:
        misplaced = [fault for fault in misplaced if fault.code != "E116"] or misplaced  # only a sign
        reading.faults = [_likeliest_cause(line, free) or min(misplaced, key=lambda fault: fault.first)]
        numbered = cells[0].field.kind is Kind.INTEGER  # its number may still say which card it is
        reading.values.update({cell.field.name: nan for cell in cells[numbered:]})
    return reading


def _value(cell: Cell, free: bool, faults: list[Fault]) -> float:
    """The cell's number, or NaN. What is wrong with it is added to `faults`."""
    f = cell.field
    if f.blanks is not None and not free and cell.text.strip():
        cell = cell._replace(text=cell.text.ljust(f.width).lstrip().replace(" ", f.blanks).rjust(f.width))
    text = cell.text.strip()
    value = _parse(cell, free) if text else 0.0
    if value is None:
        mended = text.translate(_LETTERS_FOR_DIGITS)
        value = _parse(cell._replace(text=cell.text.translate(_LETTERS_FOR_DIGITS)), free)
        if value is None or f.kind is Kind.WORD:
            faults.append(_unreadable(cell))
            return nan
        faults.append(cell.fault("E101", f"{text!r} has a letter in place of a digit", f"write {mended}"))
    if abs(value) > limits.MAGNITUDE:
        faults.append(cell.fault("E109", f"{text} is beyond the limit of {limits.MAGNITUDE:g}"))
        return nan
    if not f.range.admits(value):
        message = f"{f.label} is {text or 'blank'}, but must be {f.range.wording}"
        faults.append(cell.fault(f.range.code if text else "E115", message, f.range.hint))
        return nan
    if 0 < abs(value) < 1 / limits.MAGNITUDE or (not value and _ZERO_TIMES_A_POWER.fullmatch(text)):
        message = f"{text} is read as {value:g}, but its exponent looks like a slip"
        faults.append(cell.fault("W117", message, "if it is right, write 0"))
    short = text and not free and len(cell.text.rstrip()) < f.width
    if short and value and f.kind is Kind.DIGITS:
        message = f"{f.label} stop short of column {f.last}, and are read as {value:06.0f}"
        faults.append(cell.fault("W107", message, "if that is right, write all six digits"))
    if short and f.kind is Kind.INTEGER:
        message = f"{f.label} stops short of column {f.last}, and is read as {text}"
        hint = "old programs read the blanks after it as zeros: move it right"
        faults.append(cell.fault("W102", message, hint))
    return value


def _parse(cell: Cell, free: bool) -> float | None:
    """The number that the text stands for, or None. `free` is whether it stood between commas."""
    f, text = cell.field, cell.text.strip()
    if f.kind is Kind.REAL:
        value = parse_real(text)
        if value and (f.decimals or f.scale) and not free:
            places = (0 if "." in text else f.decimals) + (0 if exponent_of(text) else f.scale)
            return float(Decimal(repr(value)).scaleb(-places))
        return value
    if f.kind is Kind.WORD:
        return f.words.index(text.upper()) + 1.0 if text.upper() in f.words else None
    if f.kind is Kind.DIGITS:
        text = text if free else cell.text.ljust(f.width).replace(" ", "0")
        return float(text) if re.fullmatch("0*[01]{1,6}", text) else None
    whole = parse_integer(text)
    return None if whole is None else float(whole)


def _unreadable(cell: Cell) -> Fault:
    f, text = cell.field, cell.text.strip()
    if f.kind in (Kind.WORD, Kind.DIGITS):
        expected = " or ".join(f.words) or "six digits, each 0 or 1"
        return cell.fault("E108", f"{f.label} is {text!r}, but must be {expected}")
    if " " in text and not any(c.isalpha() for c in text.upper().replace("E", "")):
        return cell.fault("E102", f"{text!r} has a blank inside a number", SLIPPED)
    if f.kind is Kind.INTEGER and (parse_real(text) is not None or text == ".") and not text.isdigit():
        return cell.fault("E103", f"{f.label} must be a whole number, not {text!r}", SLIPPED)
    if f.kind is Kind.REAL and exponent_of(text):
        return cell.fault("E109", f"{text!r} has an absurd exponent", "is a digit mistyped?")
    if _NOT_FINITE.fullmatch(text[:40]):
        return cell.fault("E109", f"{text!r} is not a finite number", "the program that wrote it overflowed")
    return cell.fault("E108", f"{f.label} must be a number, not {text!r}")


def _take_marks(card: Card, line: str, free: bool, values: dict[str, float]) -> str:
    """The line with a blank for each mark. Between commas, a mark stands beside the card's first number."""
    for mark in card.marks:
        column = mark.first - 1
        if free:
            found = re.match(r" *([A-Za-z])" if mark.first == 1 else r" *[0-9]+ *,? *([A-Za-z])", line)
            column = found.start(1) if found else len(line)
        if (letter := line[column : column + 1].upper()) in mark.words:
            values[mark.name] = mark.words.index(letter) + 1
            line = f"{line[:column]} {line[column + 1 :]}"
    return line


def _without_sequence_number(line: str) -> str:
    return line[:72] if line[70:72] == "  " and "," not in line[72:] else line


def _mend_commas_in_numbers(card: Card, line: str, faults: list[Fault]) -> str:
    """Tell a card in columns that has "0,05" or "4,541,760" from one with commas between its values."""
    tokens = list(re.finditer(r"\S+", line[: card.width]))
    suspects = [token for token in tokens if "," in token[0]]
    owners = [
        f
        for token in suspects
        for f in card.cells
        if f.kind is Kind.REAL and f.first <= token.start() + 1 and token.end() <= f.last
        if _COMMA_IN_NUMBER.fullmatch(token[0])
    ]
    if len(owners) < len(suspects):
        return line
    if len(tokens) == 1 and line[0] != " " and len(card.cells) > line.count(","):
        message = f"{tokens[0][0]!r} is read as separate values, not as one number"
        hint = "a point in any of them makes that plain"
        faults.append(Fault("W103", message, 1, tokens[0].end(), hint=hint))
        return line
    for token, f in zip(suspects, owners, strict=True):
        decimal = token[0].count(",") == 1 and "." not in token[0]
        mended = token[0].replace(",", "." if decimal else "")
        message = f"{token[0]!r} has a {'decimal comma' if decimal else 'comma between its digits'}"
        hint = "write a decimal point, and nothing between thousands"
        faults.append(Fault("E107", message, token.start() + 1, token.end(), f.label, hint))
        line = line[: token.start()] + mended.rjust(len(token[0])) + line[token.end() :]
    return line


def _beyond_commas(card: Card, line: str, last: Cell) -> list[Fault]:
    rest = _without_sequence_number(line)[last.first - 1 + len(last.text) :]
    if not rest.strip(", ") or is_padded_with(card, line, rest):
        return []
    message = f"there are more values than the card has fields: the last is {last.field.label}"
    return [Fault("E110", message, last.last + 2, last.last + len(rest), hint="is there a decimal comma?")]


def _out_of_place(card: Card, line: str, cells: list[Cell]) -> list[Fault]:
    """The faults of a card in columns: text between its fields or across two, and slips."""
    faults = []
    for first, last in strays(card, line, cells):
        message = f"{line[first - 1 : last]!r} stands where no field is"
        faults.append(Fault("E104", message, first, last, hint=SLIPPED))
    for left, right in pairwise(cells):
        if may_straddle(left.field, right.field) and len(right.text.rstrip()) < right.field.width:
            head, tail = left.text.rpartition(" ")[2], right.text.partition(" ")[0]
            signed = tail[:1] in "+-" and head[-1:] not in "EeDd"
            if head and tail and not signed and parse_real(head + tail) is not None:
                faults.insert(0, across(left, right, "if it is two numbers, put a blank between them"))
    return faults + list(slips(cells))


def may_straddle(left: Field, right: Field) -> bool:
    """A real often starts right after an integer. Other fields touch only where the second is full."""
    numbers = {left.kind, right.kind} <= {Kind.INTEGER, Kind.REAL}
    return numbers and left.last + 1 == right.first and (left.kind, right.kind) != (Kind.INTEGER, Kind.REAL)


def _likeliest_cause(line: str, free: bool) -> Fault | None:
    if re.match(r" *\*[A-Za-z]", line):
        hint = "keyword lines go after the last card of their problem"
        return Fault("E111", "this is a keyword line", hint=hint)
    words = line.split(maxsplit=20)
    if not free and "  " not in line and len(words) > 1 and all(parse_real(w) is not None for w in words[1:]):
        hint = "restore the columns, or put commas between the values, with an empty one for each blank field"
        return Fault("E106", "runs of blanks have been squeezed to one", 1, len(line), hint=hint)
    return None
