"""What trusses, beams and pipes share: numbered properties, generation and references."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.punch import Punch
from gemini_rsa.deck.cards.rows import Rows, read_counted, read_until, repeats
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.model.nodes import expand_counts
from gemini_rsa.model.arrays import Floats, Ints, unit
from gemini_rsa.model.structure import NONE, ElementGroup, Nodes

PARALLEL = 1e-6  # the sine of the least angle that still gives a direction
_NO_LENGTH = 1e-12  # of the distance from the origin, so that round-off is no length


class GroupCards(NamedTuple):
    """How one element type stands in a deck."""

    code: int  # in columns 1-5 of its control card
    type: type[ElementGroup]
    control: Card
    read: Callable[[CardStream, CardValues, Nodes], ElementGroup]
    write: Callable[[Punch, Any, Nodes], None]


def claim(control: CardValues, name: str) -> str:
    """Where a count comes from, in words for an error."""
    return f"the control card on line {control.place().line} gives {control.whole(name)} {name}"


def read_properties(stream: CardStream, card: Card, control: CardValues, name: str) -> Rows:
    """The materials or sections that the control card counts, in the order of their numbers."""
    rows = read_counted(stream, card, control.whole(name), claim(control, name))
    return rows.take(in_order(rows, name[:-1]))


def in_order(rows: Rows, noun: str) -> Ints:
    """The order that sorts the rows by their numbers, which must each come once and have no gap."""
    ids, count = rows["id"], len(rows)
    rows.refuse(repeats(ids), "id", "E201", lambda r: f"{noun} {ids[r]:.0f} is defined twice")
    rows.refuse(
        ids > count, "id", "E204", lambda r: f"this is {noun} {ids[r]:.0f}, but the group has {count}"
    )
    return np.argsort(ids, kind="stable")


def rows_of(cards: list[CardValues]) -> Rows:
    """Cards of one kind that were read one by one, as a table."""
    columns = {name: np.array([values[name] for values in cards]) for name in cards[0].reading.values}
    return Rows(cards[0].stream, cards[0].card, np.array([values.line for values in cards]), columns)


def read_members(
    stream: CardStream,
    card: Card,
    control: CardValues,
    lines: Iterator[int] | None = None,
    stepping: Sequence[str] = "ij",
) -> Rows:
    """A row for each element, with those in the gaps generated from the card before."""
    count = control.whole("elements")
    rows = read_until(stream, card, count, claim(control, "elements"), lambda rows: rows["number"], lines)
    doubted = np.isnan(rows["number"]).any()
    rows = rows.take(~np.isnan(rows["number"]))
    number = rows.whole("number")
    before = np.concatenate([[0], number[:-1]])
    disorder = (number <= before) | (number > count)
    disorder[0] |= number[0] != 1 and not doubted

    def message(row: int) -> str:
        where = f"follows {card.name} {before[row]}" if row else "comes first"
        return f"{card.name} {number[row]} {where}, but the numbers must rise from 1 to {count}"

    rows.refuse(disorder, "number", "E212", message)
    if disorder.any() and (doubted or any(np.isnan(rows[node]).any() for node in stepping[:1])):
        stream.stop()  # these may not be element cards at all
    if disorder.any() or doubted or len(rows) == count:
        return rows
    owner, step = expand_counts(np.diff(number, append=count + 1))
    rows = rows.take(owner)
    rows["number"][:] += step
    for node in stepping:  # one that is left blank stays so
        rows[node][:] += (rows[node] != 0) * step * np.where(rows["increment"] == 0, 1, rows["increment"])
    return rows


def name_of(rows: Rows, row: int) -> str:
    """Such as "beam 3"."""
    return f"{rows.card.name} {rows['number'][row]:.0f}"


def referred(rows: Rows, name: str, count: int, noun: str, optional: bool = False) -> Ints:
    """The rows that a field names; NONE where it names none, or one that does not exist."""
    numbers = rows[name]
    unknown = (numbers > count) | (numbers < (0 if optional else 1))
    code, owner = ("E203", "model") if noun == "node" else ("E204", "group")
    has = f"the {owner} has {count} {noun}{'s' * (count != 1)}"
    rows.refuse(unknown, name, code, lambda r: f"{name_of(rows, r)} names {noun} {numbers[r]:.0f}, but {has}")
    return np.where(unknown, 0, rows.whole(name)) - 1


def at(values: Floats, rows: Ints) -> Floats:
    """`values[rows]`, with NaN for NONE, so that an undefined node causes no further error."""
    found = values[rows]
    found[rows == NONE] = np.nan
    return found


def end_nodes(rows: Rows, xyz: Floats) -> tuple[Ints, Floats]:
    """I and J, and the unit vector from one to the other: NaN for a member that has no length."""
    ends = np.column_stack([referred(rows, end, len(xyz), "node") for end in "ij"])
    start, end = at(xyz, ends.T)
    short = np.linalg.norm(end - start, axis=1) <= _NO_LENGTH * np.linalg.norm(start, axis=1)

    def message(row: int) -> str:
        i, j = ends[row] + 1
        why = f"both its ends are node {i}" if i == j else f"nodes {i} and {j} are at the same point"
        return f"{name_of(rows, row)} has no length: {why}"

    rows.refuse(short, "j", "E206", message)
    return ends, np.where(short[:, None], np.nan, unit(end - start))


def sine(first: Floats, second: Floats) -> Floats:
    """The sine of the angle between vectors; 0 if either is zero."""
    return np.linalg.norm(np.cross(unit(first), unit(second)), axis=-1)
