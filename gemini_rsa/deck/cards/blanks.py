"""Reading a run of cards that may each be blank, when blank cards may have been lost or added."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from math import comb

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.stream import CardStream, CardValues

Follower = Callable[[int], bool] | None

_END = re.compile(r"[ 0]*| *(END|STOP|EOF)|/\*|//", re.IGNORECASE)
_MOST_TRIALS = 500


def is_master(source: CardStream, line: int) -> bool:
    return line < len(source.lines) and not source.peek(catalogue.MASTER, line).faults


def is_text(source: CardStream, line: int) -> bool:
    """Whether the line has words, as a heading does, and not only mistyped numbers."""
    return bool(
        re.search(r"[^\W\dEeDdOolI_]{2}|^ *\*[A-Za-z* ]", re.sub("(?i)nan|inf", "", source.text(line)[:72]))
    )


def ends_deck(source: CardStream, line: int) -> bool:
    """Whether only blank cards, zeros and such as END are left."""
    return all(_END.fullmatch(source.lines[rest][: source.width].rstrip()) for rest in source.filled(line))


def ends_problem(source: CardStream, line: int) -> bool:
    """Whether the line is past the problem's cards: the end, a keyword line or the next heading."""
    if line >= len(source.lines) or is_text(source, line):
        return True
    numeric = re.fullmatch(r"[-+.,0-9EeDd ]*", source.text(line)[:72])
    return not numeric and is_master(source, source.next_filled(line + 1))


def read_run(
    source: CardStream, run: Sequence[Card], follower: Follower, spare: int = 0, eager: bool = False
) -> list[CardValues]:
    """Read the cards of `run`, up to a line that `follower` knows or, if that is None, to the problem's end.

    Blank cards are added or dropped only where there is one way to do it. The last `spare` may be the
    follower's. A line that could be the run's or the follower's is the follower's only if `eager`.
    """
    start, size = source.at, len(run)
    filled, end = _gather(source, run, follower, eager)
    if follower and end == len(source.lines):
        source.cut_short(f"the {run[end - start].title}" if end - start < size else "a card")
    source.at = end
    offsets = [line - start for line in filled]
    in_place = all(at < size and source.fits(run[at], start + at) for at in offsets)
    length = end - start
    if size <= length <= size + spare and (not offsets or offsets[-1] < size):
        slots = offsets
    elif follower is None and in_place and (length >= size or not offsets or len(set(run)) == size):
        slots = offsets
        if length < size:
            hint = "if so, add them; but if a blank card was lost above, the values are on the wrong cards"
            message = f"the problem ends before its {run[length].title}: the missing cards are read as blank"
            source.add("W104", message, source.place(end - 1), hint)
    else:
        if follower is None and length > size and offsets:
            length = max(size, offsets[-1] + 1)  # blank cards may end a deck
        slots = _only_way(source, run, start, offsets, length)
    found = dict(zip(slots, filled, strict=True))
    return [
        source.read_line(card, found[slot]) if slot in found else source.blank(card, min(start + slot, end))
        for slot, card in enumerate(run)
    ]


def _gather(
    source: CardStream, run: Sequence[Card], follower: Follower, eager: bool
) -> tuple[list[int], int]:
    """The lines of the run that are not blank, and the line after the run."""
    filled: list[int] = []
    kinds = list(dict.fromkeys(run))
    for line in source.filled(source.at):
        offset = line - source.at
        if len(filled) == len(run) or (offset >= len(run) and ends_deck(source, line)):
            return filled, line
        if eager or offset >= len(run) or not source.fits(run[offset], line):
            belongs = any(source.fits(card, line) for card in kinds)
            if follower is None:
                over = ends_problem(source, line) or (_starts_untitled(source, line) and not belongs)
            else:
                over = follower(line)
            if over or (offset >= len(run) and not belongs):
                return filled, line
        filled.append(line)
    return filled, len(source.lines)


def _starts_untitled(source: CardStream, line: int) -> bool:
    return is_master(source, line) and source.next_filled(line + 1) < len(source.lines)


def _only_way(
    source: CardStream, run: Sequence[Card], start: int, offsets: list[int], length: int
) -> list[int]:
    """The cards that the lines at `offsets` must be, if blank cards were only lost or only added."""
    size, ways = len(run), []
    if length != size and comb(size, len(offsets)) <= _MOST_TRIALS:
        sign = 1 if length < size else -1
        gaps = [after - before for before, after in pairwise([-1, *offsets, length])]
        for slots in combinations(range(size), len(offsets)):
            needed = (after - before for before, after in pairwise([-1, *slots, size]))
            if all(sign * (need - gap) >= 0 for need, gap in zip(needed, gaps, strict=True)):
                ways.append(list(slots))
    if len(ways) > 1:
        ways = [
            w for w in ways if all(source.fits(run[s], start + at) for s, at in zip(w, offsets, strict=True))
        ]
    if len(ways) == 1:
        return ways[0]
    for at in offsets:  # a card that is wrong where it stands is the better clue
        if at < size and not any(source.fits(card, start + at) for card in dict.fromkeys(run[at:])):
            source.read_line(run[at], start + at, vital=True)
    if length == size:
        return offsets
    titles = list(dict.fromkeys(card.title for card in run))
    expected = (
        f"{size} {titles[0]}s"
        if len(titles) == 1
        else f"{size} cards, from the {titles[0]} to the {titles[-1]},"
    )
    message = f"{expected} were expected here, but there are {length}, and it is not plain which is which"
    hint = "a blank card was lost or added; a card with a 0 on it cannot get lost"
    source.fail("E123", message, source.place(start + offsets[0]), hint)


def read_factors(source: CardStream, count: int, follower: Card) -> list[tuple[float, ...]]:
    def follows(line: int) -> bool:
        return source.fits(follower, line)

    first, after = source.next_filled(source.at), source.at + count
    if not follows(after) and not follows(first) and source.counted:
        source.refuse_surplus(first)  # one more section could pass for a factor card
    records = read_run(
        source, [catalogue.FACTORS] * count, follows, eager=not follows(source.next_filled(after))
    )
    return [record.reals(*catalogue.CASES) for record in records]


def read_list(source: CardStream, card: Card, count: int) -> list[CardValues]:
    """The cards of a list of values, each taken as it comes, blank or not."""
    return [source.read_next(part) for part in source.laid_out(card).for_values(count)]


def values_of(records: Sequence[CardValues]) -> list[float]:
    return [value for record in records for value in record.reals()]
