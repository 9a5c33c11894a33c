"""Reading a run of cards that may each be blank, when blank cards may have been lost or added."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from math import comb
from operator import ge, le

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.card import Card
from gemini_rsa.deck.cards.stream import CardStream, CardValues

Follower = Callable[[int], bool] | None

_END = re.compile(r"[ 0.,]*(E[+-]00[ 0.,]*)*| *(END|STOP|EOF)|/\*|//", re.IGNORECASE)
_MOST_TRIALS = 500


def is_master(source: CardStream, line: int) -> bool:
    """Whether the line reads as a master control card."""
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
    start = source.at
    filled, end = _gather(source, run, follower, eager)
    if follower and end == len(source.lines):
        source.cut_short(f"the {run[end - start].title}" if end - start < len(run) else "a card")
    source.at = end
    slots = _slots(source, run, range(start, end), filled, spare, is_last=follower is None)
    line_of = dict(zip(slots, filled, strict=True))
    return [
        source.read_line(card, line_of[slot])
        if slot in line_of
        else source.blank(card, min(start + slot, end))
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
    """Whether the next problem starts here, with a blank or lost heading."""
    return is_master(source, line) and source.next_filled(line + 1) < len(source.lines)


def _slots(
    source: CardStream, run: Sequence[Card], lines: range, filled: list[int], spare: int, is_last: bool
) -> list[int]:
    """Which card of the run each filled line is. The run stands on `lines`, and may be the problem's last."""
    as_they_stand = [line - lines.start for line in filled]
    last_filled = max(as_they_stand, default=-1)
    within_the_run = last_filled < len(run)
    if within_the_run and len(run) <= len(lines) <= len(run) + spare:
        return as_they_stand  # no card was lost or added
    if not is_last:
        return _only_way(source, run, lines, filled)

    # Blank cards at a problem's end are often left off, or added.
    cut_short = len(lines) < len(run)
    could_have_slipped = cut_short and filled and len(set(run)) < len(run)  # some of its cards are alike
    if within_the_run and _all_fit(source, run, as_they_stand, filled) and not could_have_slipped:
        if cut_short:
            hint = "if so, add them; but if a blank card was lost above, the values are on the wrong cards"
            message = (
                f"the problem ends before its {run[len(lines)].title}: the missing cards are read as blank"
            )
            source.add("W104", message, source.place(lines.stop - 1), hint)
        return as_they_stand
    return _only_way(source, run, lines[: max(len(run), last_filled + 1)], filled)


def _only_way(source: CardStream, run: Sequence[Card], lines: range, filled: list[int]) -> list[int]:
    """The cards that the filled lines must be, if blank cards were only lost or only added."""
    as_they_stand = [line - lines.start for line in filled]
    ways = _ways(as_they_stand, len(lines), len(run))
    if len(ways) > 1:
        ways = [slots for slots in ways if _all_fit(source, run, slots, filled)]
    if len(ways) == 1:
        return ways[0]
    # A card that is wrong where it stands is the better clue.
    for slot, line in zip(as_they_stand, filled, strict=True):
        if slot < len(run) and not any(source.fits(card, line) for card in dict.fromkeys(run[slot:])):
            source.read_line(run[slot], line, vital=True)
    if len(lines) == len(run):
        return as_they_stand
    titles = list(dict.fromkeys(card.title for card in run))
    cards = f"{titles[0]}s" if len(titles) == 1 else f"cards, from the {titles[0]} to the {titles[-1]},"
    message = f"{len(run)} {cards} were expected here, but there are {len(lines)}, and it is not plain which is which"
    hint = "a blank card was lost or added; a card with a 0 on it cannot get lost"
    source.fail("E123", message, source.place(filled[0]), hint)


def _ways(positions: list[int], lines: int, cards: int) -> list[list[int]]:
    """Each choice of cards for the filled lines at `positions` under which blanks were only lost, or only added."""
    if lines == cards or comb(cards, len(positions)) > _MOST_TRIALS:
        return []
    found, agrees = _blanks_around(positions, lines), le if lines < cards else ge
    choices = map(list, combinations(range(cards), len(positions)))
    return [slots for slots in choices if all(map(agrees, found, _blanks_around(slots, cards)))]


def _blanks_around(positions: list[int], length: int) -> list[int]:
    """How many blank cards stand before each filled one, and after the last."""
    return [after - before - 1 for before, after in pairwise([-1, *positions, length])]


def _all_fit(source: CardStream, run: Sequence[Card], slots: list[int], filled: list[int]) -> bool:
    return all(source.fits(run[slot], line) for slot, line in zip(slots, filled, strict=True))


def read_factors(source: CardStream, count: int, follower: Card) -> list[tuple[float, ...]]:
    """Read `count` cards of factors for element load cases A to D, which `follower` comes after."""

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
    """The numbers on these cards, in order."""
    return [value for record in records for value in record.reals()]
