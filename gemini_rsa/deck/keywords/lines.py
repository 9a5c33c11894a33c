"""Keyword lines: finding them, and sorting options from the rest."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from gemini_rsa.deck.cards.blanks import is_master
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.deck.keywords.grammar import parse_items
from gemini_rsa.deck.keywords.options import (
    OF_ANY_PROBLEM,
    OPTIONS,
    REQUESTS,
    SWITCH,
    Setting,
    apply,
    clashes,
    parse_setting,
)
from gemini_rsa.deck.keywords.values import suggestion
from gemini_rsa.model.diagnostics import InputError, Place
from gemini_rsa.model.options import Options, SetBy

# Those that add to the input, and so have no flag.
DATA_KEYWORDS = ("spectrum", "directions", "group")
_DAMPING = ("damping", "modal-damping")  # one keyword, whose line has a grammar of its own
_KEYWORDS = (*OPTIONS, *DATA_KEYWORDS, "damping")

_LINE = re.compile(r" *\* ?([\w-]*) *=?(.*)")


class Keyword(NamedTuple):
    """A keyword line, split into its words and its pairs of key=value."""

    name: str
    words: list[str]
    pairs: dict[str, str]
    place: Place


@contextmanager
def reporting(stream: CardStream, code: str, name: str, place: Place) -> Iterator[None]:
    """Record what goes wrong in the block as an error of the keyword line, and go on after it."""
    try:
        yield
    except InputError as error:
        if error.diagnostics[-1].code == "E126":
            raise
        for found in error.diagnostics:
            stream.add(found.code, found.message, found.place or place, found.hint)
    except ValueError as error:
        stream.add(code, f"*{name.upper()}: {error}", place)


def keyword_lines(stream: CardStream) -> Iterator[tuple[str, str, Place]]:
    """The name, the rest and the place of each line, up to the next heading."""
    for line in stream.filled(stream.at):
        if not (match := _LINE.fullmatch(stream.lines[line])):
            return
        name = match[1].lower().replace("_", "-")
        known = name in _KEYWORDS and "* " not in match[0][: match.start(1)]
        following = stream.next_filled(line + 1)
        if is_master(stream, following) and (following == line + 1 or not known):
            if known:
                message = "this line is read as the next problem's heading, and not as a keyword"
                stream.add("W105", message, stream.place(line), "if it is a keyword, put a heading after it")
            return
        if not name and stream.text(following).lstrip()[:1] not in ("", "*"):
            return  # a heading, whose master card has a fault
        stream.at = line + 1
        yield name, match[2], stream.place(line)


def read_keywords(stream: CardStream, has_spectrum: bool = True) -> tuple[list[Setting], list[Keyword]]:
    """The options that a problem's keyword lines set, and the lines that add to its input."""
    settings: list[Setting] = []
    keywords = []
    for name, rest, place in keyword_lines(stream):
        if not (has_spectrum or name in OF_ANY_PROBLEM):
            others = ", ".join(f"*{own.upper()}" for own in OF_ANY_PROBLEM)
            hint = f"keyword lines go after the cards of a problem whose NDYN is 3 or -3, but for {others}"
            stream.add("E254", f"*{name.upper()} follows a problem that has no spectrum", place, hint)
            continue
        if name not in _KEYWORDS:
            hint = suggestion(name, _KEYWORDS) if name else "a comment starts with $ or #"
            stream.add("E251", f"there is no keyword *{name.upper()}", place, hint)
            continue
        given: list[tuple[str, str]] = []
        with reporting(stream, "E250", name, place):
            keyword = Keyword(name, *parse_items("" if name in _DAMPING else rest), place)
            if name in DATA_KEYWORDS:
                keywords.append(keyword)
            else:
                given = [(name, rest)] if name in (*REQUESTS, *_DAMPING) else _options_on(keyword)
        for option, text in given:
            with reporting(stream, "E252", name, place):
                if not (has_spectrum or option in OF_ANY_PROBLEM):
                    raise ValueError(f"{option} has no meaning in a problem that has no spectrum")
                settings.append(parse_setting(option, text, SetBy.KEYWORD, place))
    for clash in clashes(settings):
        stream.add(clash.code, clash.message, clash.place, clash.hint)
    return settings, keywords


def options_without_a_spectrum(stream: CardStream, flags: Sequence[Setting]) -> Options:
    """Read the keyword lines of such a problem. The flags that it does not take are for the deck's others."""
    settings, _ = read_keywords(stream, has_spectrum=False)
    return apply(apply(Options(), settings), [flag for flag in flags if flag.name in OF_ANY_PROBLEM])


def _options_on(keyword: Keyword) -> list[tuple[str, str]]:
    """The keyword's own option, and those that ride on its line."""
    switches = [
        w.lower() for w in keyword.words if w.lower() in OPTIONS and OPTIONS[w.lower()].values == SWITCH
    ]
    own = " ".join(word for word in keyword.words if word.lower() not in switches)
    return [(keyword.name, own), *((name, "yes") for name in switches), *keyword.pairs.items()]
