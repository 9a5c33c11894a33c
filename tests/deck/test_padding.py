"""Zeros in unused columns, column rulers and absurd exponents."""

from pathlib import Path

import pytest
from deck_samples import EXAMPLE, SAMPLES, edit, errors, plain, read, remarks

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.bulk import read_plain
from gemini_rsa.deck.cards.card import Kind
from gemini_rsa.deck.cards.fields import has_commas, read_card
from gemini_rsa.deck.cards.stream import CardStream
from gemini_rsa.model.diagnostics import InputError

UNITS, TENS = "1234567890" * 8, "".join(f"{n:10}" for n in range(1, 9))


def padded(text, monkeypatch, zero="    0"):
    """The deck with a zero in every unused column that has room for one, and in every blank number."""
    kinds, read_line, report = {}, CardStream.read_line, CardStream.doubt_sequence_numbers

    def noting_card(stream, card, line, vital=False):
        kinds[stream.numbers[line] - 1] = card
        return read_line(stream, card, line, vital)

    def noting_table(stream, card, lines):
        for line in lines:
            kinds.setdefault(stream.numbers[line] - 1, card)
        report(stream, card, lines)

    with monkeypatch.context() as patch:
        patch.setattr(CardStream, "read_line", noting_card)
        patch.setattr(CardStream, "doubt_sequence_numbers", noting_table)
        read(text)
    lines = text.splitlines()
    for row, card in kinds.items():
        if not has_commas(card, lines[row]) and not read_card(card, lines[row]).faults:
            line = lines[row].ljust(80)
            numbers = [f for f in card.cells if f.kind in (Kind.INTEGER, Kind.REAL)]
            spans = [(f.last - f.width, "0".rjust(f.width)) for f in numbers]
            end = -(-card.cells[-1].last // 5) * 5
            for at, filling in spans + [(at, zero) for at in range(end, 81 - len(zero), len(zero))]:
                if not line[at : at + len(filling)].strip():
                    line = line[:at] + filling + line[at + len(filling) :]
            lines[row] = line
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("zero", ["    0", "     0.000", " 0.000E+00"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_zeros_make_no_difference(sample, zero, monkeypatch):
    clean, text = read(SAMPLES[sample]), padded(SAMPLES[sample], monkeypatch, zero)
    assert text.count(zero) > SAMPLES[sample].count(zero)
    assert (plain(read(text)), remarks(read(text))) == (plain(clean), remarks(clean))


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("by", [-1, 1, 3])
def test_a_padded_card_that_has_slipped_is_refused_or_read_rightly(sample, by, monkeypatch):
    lines, clean = padded(SAMPLES[sample], monkeypatch).splitlines(), plain(read(SAMPLES[sample]))
    for at, line in enumerate(lines):
        if line.startswith(" ") and len(line) == 80:
            try:
                problems = read("\n".join([*lines[:at], " " * by + line[by < 0 :], *lines[at + 1 :]]))
            except InputError:
                continue
            assert plain(problems) == clean, line


def test_a_deck_that_a_program_wrote():
    [problem] = read((Path(__file__).parent / "zero_padded.inp").read_text())
    assert (problem.modes.count, problem.modes.cutoff_hz, problem.structure.masses.sum()) == (2, 10.5, 6)
    assert problem.excitation.spectra[0].points.tolist() == [[0, 50], [0.15, 200], [0.5, 200], [3, 30]]


@pytest.mark.parametrize(
    ("card", "line", "codes"),
    [
        (catalogue.POINT, "       0.5       2.0    0   0.0", []),
        (catalogue.POINT, "0.5       2.0           0", []),
        (catalogue.POINT, "       0.5       2.0    0    1", ["E104"]),
        (catalogue.POINT, "       0.5        200", ["E104"]),
        (catalogue.POINT, "          0.5       0.0", ["E104"]),
        (catalogue.POINT, "            0.5       0.0", ["E104"]),
        (catalogue.CUTOFF_SPECTRA, "       1    2    0", ["E104"]),
        (catalogue.POINT, "0.5,2.0,0,0.0", []),
        (catalogue.POINT, "0.5,2,000", ["E110"]),
        (catalogue.POINT, "1,5,0,0", ["E110"]),
        (catalogue.POINT, "   0.0E988       2.0", ["E109"]),
        (catalogue.POINT, "    0.0E88       2.0", ["E109"]),
        (catalogue.POINT, "   1.0-988       2.0", ["E109"]),
        (catalogue.POINT, "  1.0E-988       2.0", ["E109"]),
        (catalogue.POINT, "    0.0E12       2.0", ["W117"]),
        (catalogue.POINT, "   0.1-200       2.0", ["W117"]),
        (catalogue.POINT, " 0.000E-38 0.000E+00", []),
    ],
)
def test_what_is_padding_and_what_is_a_slip(card, line, codes):
    assert [fault.code for fault in read_card(card, line).faults] == codes
    assert not (codes and read_plain(card, [line])[1][0])


def test_an_absurd_exponent_on_a_keyword_line():
    assert [error.code for error in errors(EXAMPLE + "*DAMPING 0.0E988\n")] == ["E252"]


@pytest.mark.parametrize(
    "ruler",
    [
        UNITS,
        f"{TENS}\n{UNITS}",
        f"{UNITS[:72]}\n{TENS[:70]}",
        "C" + UNITS[1:],
        "123456789 " * 8,
        "----+----1" * 7,
    ],
    ids=range(6),
)
def test_a_ruler_may_stand_anywhere(ruler):
    lines = EXAMPLE.splitlines()
    assert plain(read(f"\n{ruler}\n".join(["$", *lines, "$"]))) == plain(read(EXAMPLE))


def test_a_line_of_tens_alone_is_a_card():
    assert errors(edit(EXAMPLE, "    3    0    259.07", TENS))


@pytest.mark.parametrize("node", [1, 2, 3])
@pytest.mark.parametrize("zeros", ["    0       0.0       0.0", "    0    0.0000"])
def test_a_first_mass_of_zero_in_a_sap4_deck_is_no_count(node, zeros):
    first = "    2    0       1.5"
    text = edit(SAMPLES["sap4"], first, f"{node:5}{zeros}\n{first}")
    assert plain(read(text)) == plain(read(SAMPLES["sap4"]))
