"""A layout's FORMAT, against another implementation of Fortran's."""

import pytest
from deck_samples import SURFACES, plain, read
from fortranformat import FortranRecordReader
from solid_builders import SAMPLE

from gemini_rsa.deck.cards import catalogue, punch
from gemini_rsa.deck.cards.bulk import read_plain
from gemini_rsa.deck.cards.card import Kind
from gemini_rsa.deck.cards.fields import read_card
from gemini_rsa.deck.layout import parse_layout
from gemini_rsa.deck.model.solids import solids
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.diagnostics import InputError

NAMES = ["node", "case", "x", "y"]
LINE = "   12    3    259.07  1.25E+02"


def values(text, line):
    [card] = parse_layout(f'[load]\nfields = {NAMES}\nformat = "{text}"', "site.toml").values()
    reading, (at_once, [is_plain]) = read_card(card, line), read_plain(card, [line])
    assert not reading.faults and (not is_plain or {n: v[0] for n, v in at_once.items()} == reading.values)
    return [reading.values[name] for name in NAMES]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("(2I5.2,2ES10.3)", LINE),
        ("(2I5,EN10.3,E10.3E2)", LINE),
        ("(2I5,1P2E10.3)", LINE),
        ("(1P,2I5,F10.0,0P,F10.0)", "   12    3    259.07    259.07"),
        ("(2I5,-2PF10.3,D10.3)", "   12    3     25907     125E2"),
        ("(BZ,2I5,2F10.2)", "  12  1 3   259       1.25    "),
        ("(BZ,I5,BN,I5,2F10.2)", "  12  1 3   259       1.25    "),
        ("(SP,I5,TR4,I1,TL1,1X,:,SS,6G10.3)", LINE),
        ("( 2 i 5 , 3(f10.0) )", LINE),
    ],
)
def test_a_format_reads_as_in_fortran(text, line):
    assert values(text, line) == pytest.approx(FortranRecordReader(text).read(line)[:4], rel=1e-15)


@pytest.mark.parametrize("text", ["FORMAT(2I5,2F10.0)", "(2G5.0,*(F10.0))", "(RN,DP,2I5,2F10.0/)"])
def test_more_spellings(text):
    assert values(text, LINE) == [12, 3, 259.07, 125]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(2I5/2F10.0)", "another card"),
        ("(DC,2I5,2F10.0)", "commas"),
        ("(2I5 2F10.0,F5.0)", "FORMAT"),
        ("(2I5,2L10)", "FORMAT"),
    ],
)
def test_what_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        values(text, LINE)


def backwards_and_wide(card):
    """The layout of a card with its fields from right to left, and far past column 80."""
    fields = sorted(card.fields, key=lambda field: (field.name != "type", -field.first))
    edits = {Kind.INTEGER: "I7", Kind.REAL: "F22.0"}
    text = ",".join("I5" if f.name == "type" else edits.get(f.kind, f"A{f.width}") for f in fields)
    text = text if fields[0].name == "type" else f"2X,{text}"
    return f'[{card.name}]\nfields = {[field.name for field in fields]}\nformat = "({text})"\n'


@pytest.mark.parametrize(
    ("deck", "kinds"),
    [(SURFACES, ("membrane", "plane", "shell")), (SAMPLE, ("brick", "solid"))],
    ids=["surfaces", "solids"],
)
def test_every_card_of_the_surfaces_and_solids_can_be_moved(deck, kinds, monkeypatch):
    cards = [card for name, card in catalogue.BY_NAME.items() if name.startswith(("node", *kinds))]
    site, problems, format_cards = "".join(map(backwards_and_wide, cards)), read(deck), punch.format_cards
    layout, expected = parse_layout(site, "site.toml"), plain(read(write_deck(problems)))
    for writer in (punch, solids):
        monkeypatch.setattr(
            writer, "format_cards", lambda card, rows: format_cards(layout.get(card, card), rows)
        )
    assert plain(read(write_deck(problems), {"site.toml": site}, layout="site.toml")) == expected
