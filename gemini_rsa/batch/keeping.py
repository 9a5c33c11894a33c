"""Decks are never replaced by an output, whether or not the run reads them."""

from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.fields import read_card
from gemini_rsa.deck.cards.lines import split_cards
from gemini_rsa.deck.reader import RESTART
from gemini_rsa.files.text import decode
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place

_ONLY_FOR_DECKS = (".inp", ".deck")  # results may end in .dat too
_HEAD = 80 * 2**10  # bytes: whole cards and whole characters, however the file is written


def refuse_to_replace_deck(path: Path, with_cards: bool = False) -> None:
    """Raise InputError if the file there is a deck. `with_cards` is for an output that may be named like one."""
    if holds_deck(path, by_name=not with_cards):
        hint = "choose another name, or delete it first"
        raise InputError(Diagnostic("E011", "the output would overwrite a deck", Place(str(path)), hint))


def holds_deck(path: Path, by_name: bool = True) -> bool:
    """Whether the file starts as a deck does or, in case it is damaged, is named as one and is no output of ours."""
    head = b""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(_HEAD)
    is_named = by_name and path.suffix.lower() in _ONLY_FOR_DECKS and b"gemini-rsa" not in head
    return bool(head.strip()) and (is_named or _starts_as_deck(head))


def _starts_as_deck(head: bytes) -> bool:
    """With a master card, after any heading, that a node follows or that is a restart's."""
    try:
        cards = [card for card in split_cards(decode(head, ""), "")[0] if card][:3]
    except InputError:
        return False
    for card, following in pairwise(cards):
        master = read_card(catalogue.MASTER, card)
        if not master.failed and (
            master.values["ndyn"] == RESTART or not read_card(catalogue.NODE, following[:72]).failed
        ):
            return True
    return False
