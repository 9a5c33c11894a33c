import numpy as np
import pytest
from fortranformat import FortranRecordReader
from hypothesis import given, settings
from hypothesis import strategies as st

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.bulk import read_plain
from gemini_rsa.deck.cards.card import Card, Field, Kind
from gemini_rsa.deck.cards.fields import read_card
from gemini_rsa.files.numbers import parse_real, spell_real

REALS = st.from_regex(
    r"[+-]?([0-9]{1,4}\.?[0-9]{0,3}|\.[0-9]{1,4})([EeDd][+-]?|[+-])?[0-3]?[0-9]", fullmatch=True
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("206800", 206800),
        (".7E1", 7),
        ("1.0D3", 1000),
        ("2.3+2", 230),
        ("-7.-1", -0.7),
        ("+1.e-2", 0.01),
        ("1.0E 03", 1000),
    ],
)
def test_fortran_spellings(text, value):
    assert parse_real(text) == value


@pytest.mark.parametrize(
    "text", ["", ".", "E5", "1E", "1 2", "1_0", "nan", "inf", "1e999", "٣", "0x10", "1.2.3", "--1"]
)
def test_what_is_no_number(text):
    assert parse_real(text) is None


@settings(max_examples=300)
@given(REALS, st.integers(0, 6), st.integers(0, 4))
def test_reals_agree_with_fortranformat(text, indent, decimals):
    line = (" " * indent + text).ljust(20)
    card = Card("test", "test", "", (Field("value", 1, 20, Kind.REAL, "value", decimals=decimals),))
    [expected] = FortranRecordReader(f"(F20.{decimals})").read(line)
    # The oracle scales in floating point, so it may be an ulp or two off.
    assert read_card(card, line).values["value"] == pytest.approx(expected, rel=1e-15, abs=0)


@given(
    st.lists(st.integers(0, 99999), min_size=2, max_size=2),
    st.lists(st.floats(-9e4, 9e4), min_size=6, max_size=6),
)
def test_touching_fields_agree_with_fortranformat(integers, reals):
    line = "".join(f"{n:5}" for n in integers) + "".join(f"{x:10.3f}" for x in reals)
    assert list(read_card(catalogue.LOAD, line).values.values()) == FortranRecordReader("(2I5,6F10.0)").read(
        line
    )


@settings(max_examples=200)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_spelled_real_reads_back_exactly(value):
    assert parse_real(spell_real(value, 10)) == value


def _random_line(card, rng):
    def text(field):
        if rng.random() < 0.2 and field.range.admits(0):
            return ""
        if field.words:
            return rng.choice(field.words).lower()
        if field.kind is Kind.DIGITS:
            return "".join(rng.choice(["0", "1"], rng.integers(1, 7)))
        if field.kind is not Kind.REAL:
            return str(rng.integers(1, 10 ** rng.integers(1, 4) if not field.range.choices else 2))
        value = rng.uniform(-1 if field.range.least < 0 else 0, 1) * 10.0 ** rng.integers(-3, 4)
        return rng.choice(
            [f"{value:.3f}", f"{value:.2e}", f"{value:.1E}".replace("E", "D"), f"{value:.0f}", repr(value)]
        )

    texts = [text(field) for field in card.cells]
    if rng.random() < 0.3:
        line = ",".join(texts[: rng.integers(2, len(texts) + 1)])
    else:
        line = ""
        for field, cell in zip(card.cells, texts, strict=True):
            left = field.kind is Kind.REAL and rng.random() < 0.2
            line = (
                line.ljust(field.first - 1) + (cell.ljust if left else cell.rjust)(field.width)[: field.width]
            )
    for at in rng.integers(0, len(line), rng.choice([0, 0, 1, 2])):
        line = line[:at] + rng.choice(list(" .,-+EdOc0é\t")) + line[at + rng.integers(2) :]
    return line.rstrip()


@pytest.mark.parametrize(
    "card",
    [
        catalogue.NODE,
        catalogue.BEAM,
        catalogue.LOAD,
        catalogue.PIPE,
        catalogue.BEND,
        catalogue.PIPE_SECTION,
        catalogue.POINT,
    ],
    ids=lambda card: card.name,
)
def test_bulk_reading_gives_the_exact_readers_values_or_declines(card):
    rng = np.random.default_rng(1)
    lines = [_random_line(card, rng) for _ in range(1500)]
    values, plain = read_plain(card, lines)
    assert 100 < plain.sum() < 1500
    for row in np.flatnonzero(plain):
        exact = read_card(card, lines[row])
        assert not exact.faults, lines[row]
        assert exact.values == {name: column[row] for name, column in values.items()}, lines[row]
