"""Mass and load cards, and the load-case and eigen cards that follow them."""

from itertools import islice, takewhile

import numpy as np

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.blanks import ends_deck, ends_problem, read_run
from gemini_rsa.deck.cards.rows import Rows, read_counted, read_lines, repeats
from gemini_rsa.deck.cards.stream import CardStream, CardValues
from gemini_rsa.deck.seismic.spectra import has_sap4_spectrum
from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.structure import Nodes
from gemini_rsa.model.wording import listed


def read_load_cards(
    stream: CardStream, dialect: str | None, cases: int, ndyn: int
) -> tuple[Rows, str | None]:
    """The cards, and the dialect if it is given or they show it."""
    if stream.at == len(stream.lines):
        stream.cut_short(f"the {(catalogue.LOAD if dialect == 'sap4' else catalogue.LOAD_COUNT).title}")
    line = stream.next_filled(stream.at)
    after_blank = line > stream.at
    is_count = dialect != "sap4" and stream.fits(catalogue.LOAD_COUNT, line)
    if is_count and dialect is None and _counts_nothing(stream, line):
        if not after_blank and any(_is_load(stream, at) for at in _run_of_nodes(stream, line)):
            return _read_until_node_0(stream, line), "sap4"
    elif is_count:
        following = stream.next_filled(line + 1)
        count = stream.peek(catalogue.LOAD_COUNT, line).values["count"]
        if not after_blank or (count and _is_load(stream, following) and not ends_problem(stream, following)):
            return _read_counted(stream), dialect or ("gemini" if count else None)
        if not count and _is_count_of_0(stream, line, cases, ndyn):
            return _read_counted(stream), dialect
    others = [catalogue.EIGEN, *[catalogue.LOAD_CASE] * (cases > 0)]
    later = any(stream.fits(card, line) for card in others)
    if dialect != "gemini" and _is_load(stream, line) and not (after_blank and later):
        return _read_until_node_0(stream, line), "sap4"
    if after_blank or ends_problem(stream, line):
        stream.at += after_blank  # a blank count, or the card that ends none
    elif (
        dialect == "sap4"
        and stream.fits(catalogue.LOAD, line)
        and not stream.peek(catalogue.LOAD, line).values["node"]
    ):
        stream.at += 1
    elif not later or _is_load(stream, line):
        if dialect == "sap4" or (dialect is None and len(stream.text(line)[:72].split()) > 1):
            return _read_until_node_0(stream, line), "sap4"
        return _read_counted(stream), "gemini"
    return read_lines(stream, catalogue.LOAD, []), dialect


def _counts_nothing(stream: CardStream, line: int) -> bool:
    """Whether a number and zeros cannot be the count, and so are SAP IV's card for a node without mass."""
    count = stream.peek(catalogue.LOAD_COUNT, line).values["count"]
    if not count or len(stream.text(line)[:72].replace(",", " ").split()) == 1:
        return False
    following = _run_of_nodes(stream, line + 1)
    surplus = (at for at in following[int(count) :] if not stream.fits(catalogue.EIGEN, at))
    return len(following) < count or any(_is_load(stream, at) for at in surplus)


def _run_of_nodes(stream: CardStream, start: int) -> list[int]:
    """The lines from `start` on that could be mass or load cards."""

    def names_a_node(line: int) -> bool:
        return stream.fits(catalogue.LOAD, line) and stream.peek(catalogue.LOAD, line).values["node"] > 0

    return list(takewhile(names_a_node, range(start, len(stream.lines))))


def _is_count_of_0(stream: CardStream, line: int, cases: int, ndyn: int) -> bool:
    """Whether a 0 after a blank card is the count, as the load-case cards are all there without it."""
    last = line + cases
    if not cases or not stream.text(last) or ends_problem(stream, last):
        return False
    multipliers = stream.peek(catalogue.LOAD_CASE, last)
    if multipliers.failed or not any(multipliers.values.values()):
        return False
    if not ndyn or not stream.fits(catalogue.EIGEN, last):
        return True
    following = stream.next_filled(last + 1)
    if stream.fits(catalogue.EIGEN, following) and not ends_deck(stream, following):
        return ndyn != 3 or _has_control_next(stream, following)
    if ndyn == 3 and following > last + 1:
        message = "there is a blank card too many, so this may be the last load-case card or the eigen card"
        hint = f"remove the blank card before line {stream.numbers[line]}, or the one after this card"
        stream.fail("E123", message, stream.place(last), hint)
    return False


def _is_load(stream: CardStream, line: int) -> bool:
    reading = stream.peek(catalogue.LOAD, line)
    values = reading.values
    return not reading.failed and values["node"] > 0 and any(values[name] for name in catalogue.LOAD_VALUES)


def _read_counted(stream: CardStream) -> Rows:
    counter = stream.read(catalogue.LOAD_COUNT, vital=True)
    count = counter.whole("count")
    rows = read_counted(stream, catalogue.LOAD, count, f"line {counter.place().line} counts {count}")
    # One more could pass for an eigen card, and its mass would be lost.
    line, extra = stream.at, stream.peek(catalogue.LOAD, stream.at)
    plainly_load = _is_load(stream, line) and extra.values["node"] > 1 and not extra.faults
    if plainly_load and not stream.fits(catalogue.LOAD_CASE, line):
        stream.refuse_surplus(line)
    return rows


def _read_until_node_0(stream: CardStream, start: int) -> Rows:
    def names_a_node(line: int) -> bool:
        number = stream.cell(catalogue.LOAD, line, "node")
        return bool(number.strip("0")) and not number.startswith(("-", "*"))

    def comes_later(line: int) -> bool:
        return stream.fits(catalogue.EIGEN, line) or stream.fits(catalogue.LOAD_CASE, line)

    lines: list[int] = []
    end = start
    while not lines or (_is_load(stream, end) and not comes_later(end)):  # past a blank card among them
        lines += list(takewhile(names_a_node, range(end, len(stream.lines)))) or [end]
        end = stream.next_filled(lines[-1] + 1)
    rows = read_lines(stream, catalogue.LOAD, lines)
    stream.at = line = lines[-1] + 1
    if stream.fits(catalogue.LOAD, line):
        if any(stream.peek(catalogue.LOAD, line).values.values()):
            place = stream.place(line, catalogue.LOAD, "node")
            stream.fail("E115", "this mass or load card has no node", place)
        stream.at += 1
    elif not (ends_problem(stream, line) or comes_later(line)):
        hint = (
            "a GEMINI deck has a card with their count before them; a plain SAP IV deck, a blank card after"
        )
        stream.fail("E121", "the mass and load cards have no count and no end", stream.place(line), hint)
    return rows


def split_loads(rows: Rows, nodes: Nodes, cases: int) -> tuple[Floats, Rows]:
    """The masses at each node, and the cards that are loads."""
    node, case, count = rows["node"], rows["case"], len(nodes)
    unknown = (node < 1) | (node > count)
    rows.refuse(
        unknown, "node", "E203", lambda r: f"node {node[r]:.0f} is named, but the model has {count} nodes"
    )
    rows.refuse(
        case > cases, "case", "E204", lambda r: f"load case {case[r]:.0f} is named, but LL is {cases}"
    )
    known = rows.take((node >= 1) & (node <= count))
    given = known.take(known["case"] == 0)
    at = given.whole("node") - 1
    for name in catalogue.LOAD_VALUES:
        given.refuse(
            given[name] < 0,
            name,
            "E113",
            lambda r: f"node {at[r] + 1} is given a negative mass",
            "load case 0 is for masses: a load needs its case in columns 6-10",
        )
    values = given.reals(*catalogue.LOAD_VALUES)
    masses = np.zeros((count, 6))
    np.add.at(masses, at, values)

    card, freedom = np.nonzero(values > 0)
    twice = card[repeats(6 * at[card] + freedom)]
    held = np.flatnonzero(((values > 0) & nodes.fixed[at]).any(axis=1))
    for code, chosen, message in (
        ("W203", twice, "several cards give the same mass of {}: they are added up"),
        ("W202", held, "there is mass on a fixed freedom of {}: it takes no part in the modes"),
    ):
        if len(chosen):
            where = listed(np.unique(at[chosen]) + 1, "node")
            rows.stream.add(code, message.format(where), given.place(chosen[0], "node"))
    return masses, known.take(known["case"] > 0)


def read_cases_and_eigen(stream: CardStream, cases: int, ndyn: int, dialect: str | None) -> list[CardValues]:
    """The load-case cards and, in a dynamic problem, the eigen card."""
    if ndyn and not cases and dialect != "gemini":  # SAP IV's unused load-case card may be filled in
        is_case = stream.next_filled(stream.at) == stream.at and stream.fits(catalogue.LOAD_CASE, stream.at)
        if is_case and not stream.fits(catalogue.EIGEN, stream.at):
            stream.at += 1

    if ndyn and dialect == "gemini":
        _refuse_another_case(stream, cases)

    def starts_spectrum(line: int) -> bool:
        if stream.fits(catalogue.CONTROL, line) or has_sap4_spectrum(stream, line):
            return True
        # A load-case card also fits SAP IV's control card, but has no heading after it.
        following = stream.next_filled(line + 1)
        untitled = any(
            stream.fits(card, following) for card in (catalogue.LOAD_CASE, catalogue.EIGEN, catalogue.CONTROL)
        )
        return dialect != "gemini" and stream.fits(catalogue.SAP_CONTROL, line) and not untitled

    def follows(line: int) -> bool:
        # After added blank cards, an eigen card can look like a control card. Then the real one is next.
        return starts_spectrum(line) and not (
            stream.fits(catalogue.EIGEN, line) and _has_control_next(stream, line)
        )

    run = [catalogue.LOAD_CASE] * cases + [catalogue.EIGEN] * (ndyn != 0)
    return read_run(stream, run, follows if ndyn == 3 else None)


def _refuse_another_case(stream: CardStream, cases: int) -> None:
    lines = list(islice(stream.filled(stream.at), cases + 1))
    if len(lines) > cases and all(stream.fits(catalogue.LOAD_CASE, line) for line in lines):
        last, following = lines[-1], stream.next_filled(lines[-1] + 1)
        eigen_next = stream.fits(catalogue.EIGEN, following) and not stream.fits(catalogue.CONTROL, following)
        is_eigen = stream.fits(catalogue.EIGEN, last) and not (
            eigen_next and _has_control_next(stream, following)
        )
        if not (is_eigen or has_sap4_spectrum(stream, last) or ends_problem(stream, last)):
            message = f"this looks like one more {catalogue.LOAD_CASE.title}, but LL is {cases}"
            stream.fail("E121", message, stream.place(last), "mend the count, or remove the card")


def _has_control_next(stream: CardStream, line: int) -> bool:
    following = stream.next_filled(line + 1)
    if stream.fits(catalogue.CONTROL, following):
        return True  # card 1a cannot follow a control card that fits an eigen card, as its NABS is 0
    reading = stream.peek(catalogue.SAP_CONTROL, following)
    heading = stream.next_filled(following + 1)
    return not reading.failed and stream.fits(catalogue.SAP_SPECTRUM, stream.next_filled(heading + 1))
