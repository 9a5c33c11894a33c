"""Damage that leaves every field readable, and so could pass for another deck."""

import pytest
from deck_samples import EXAMPLE, MIXED, ROOT, SAMPLES, STATIC, edit, errors, plain, read, remarks

from gemini_rsa.deck.cards import catalogue
from gemini_rsa.deck.cards.bulk import read_plain
from gemini_rsa.deck.cards.fields import read_card
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.model.diagnostics import InputError

BEAM = "    4    4    5   10    1    2".ljust(50)
SECTION = "    1       3.5     0.216              0.7728          "
CASES = "       1.0\n                 1.0\n   -1    1                    200.0\n"


def numbered(text, rows, form="8"):
    return "\n".join(
        line.ljust(72) + format(10 * (row + 1), form) if row in rows else line
        for row, line in enumerate(text.splitlines())
    )


@pytest.mark.parametrize("form", ["8", "08"])
@pytest.mark.parametrize("row", range(len(STATIC.splitlines())))
def test_any_card_may_lack_its_sequence_number(row, form):
    problems = read(numbered(STATIC, set(range(99)) - {row}, form))
    assert (plain(problems), remarks(problems)) == (plain(read(STATIC)), [])


def test_numbers_on_the_nodes_alone_are_in_doubt():
    assert remarks(read(numbered(EXAMPLE, range(2, 9)))) == ["W106"]


def test_a_temperature_out_of_sequence_is_kept_with_a_warning():
    [problem] = read(edit(numbered(STATIC, range(99)), "      30\n", "     400\n"))
    assert (problem.structure.nodes.temperature.tolist(), remarks([problem])) == ([400, 0], ["W106"])


def test_whole_temperatures_are_no_sequence_numbers():
    problems = read(
        MIXED.replace("      70.0\n ", "        70\n ", 2).replace("     100.0\n", "       100\n")
    )
    assert (plain(problems), remarks(problems)) == (plain(read(MIXED)), remarks(read(MIXED)))


@pytest.mark.parametrize(
    ("card", "line", "codes"),
    [
        (catalogue.BEAM, BEAM + " 000001", ["E105"]),
        (catalogue.BEAM, BEAM[:-1] + "000001", ["E105"]),
        (catalogue.BEAM, BEAM + "     000001", ["E105"]),
        (catalogue.BEAM, BEAM + "       000001", ["E105"]),
        (catalogue.BEAM, BEAM + " 00001100001", ["E105"]),
        (catalogue.BEAM, BEAM + "00001", ["W107"]),
        (catalogue.BEAM, BEAM + "   1 1    11", []),
        (catalogue.BEAM, BEAM[:-1] + "1000011000001       2", []),
        (catalogue.RULES, "     0    0    0    1", ["E116"]),
        (catalogue.RULES, "      2    0    1    1", ["E116"]),
        (catalogue.RULES, "    0    0     0    1", ["E116"]),
        (catalogue.RULES, "                    1", ["W107"]),
        (catalogue.RULES, "2         1    1    4.7", ["W102"] * 3),
        (catalogue.RULES, "   0", ["W102"]),
        (catalogue.LOAD, "   2    0259.07", ["E116"]),
        (catalogue.PIPE_MATERIAL, "   1    2304 SS", ["E116"]),
        (catalogue.PIPE_SECTION, SECTION[1:] + "8 IN SCH 40", ["E116"]),
        (catalogue.PIPE_SECTION, SECTION[:-1] + "8 IN SCH 40", ["W107"]),
        (catalogue.PIPE_SECTION, SECTION[:-1] + "12 IN", ["E105"]),
        (catalogue.PIPE_SECTION, SECTION[:-5] + "0.0028 IN", []),
    ],
)
def test_signs_of_a_slip(card, line, codes):
    assert [fault.code for fault in read_card(card, line).faults] == codes
    assert not (codes and read_plain(card, [line])[1][0])


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("slip", [lambda line: " " + line, lambda line: line[1:]], ids=["right", "left"])
def test_a_card_that_has_slipped_is_refused_or_read_rightly(sample, slip):
    lines, clean = SAMPLES[sample].splitlines(), plain(read(SAMPLES[sample]))
    for at, line in enumerate(lines):
        if line.startswith(" "):
            try:
                problems = read("\n".join([*lines[:at], slip(line), *lines[at + 1 :]]))
            except InputError:
                continue
            assert plain(problems) == clean, line


def test_a_group_keeps_the_spectra_that_it_does_not_name():
    problems = read(MIXED + "*GROUP a springs=1\n*GROUP b nodes=1,10 x=2 y=0\n*DIRECTIONS z=2")
    assert [group.spectra for group in problems[0].excitation.support_groups] == [(1, 2, 2), (2, 0, 2)]
    assert plain(read(write_deck(problems))) == plain(problems)


def with_no_loads(cases):
    start = MIXED.index("    3\n    5    0")
    return MIXED[:start] + cases + MIXED[MIXED.index(CASES) + len(CASES) :]


def test_a_blank_card_before_a_count_of_0():
    assert plain(read(with_no_loads("\n    0\n" + CASES))) == plain(read(with_no_loads("    0\n" + CASES)))


def test_a_load_case_card_does_not_become_the_eigen_card():
    [error] = errors(with_no_loads("\n    0\n       1.0\n                           1.0\n\n"))
    assert error.code == "E123"


def test_a_load_case_card_is_no_sap4_control_card():
    assert plain(read(edit(MIXED, CASES, "\n" + CASES))) == plain(read(MIXED))
    [error] = errors(edit(MIXED, CASES, "       1.0\n" + CASES))
    assert (error.code, "but LL is 2" in error.message) == ("E121", True)


def test_a_bend_that_is_not_tangent():
    [problem] = read(edit(MIXED, "10.0   TI", "10.0   CC"))
    [warning] = [found for found in problem.diagnostics if found.code == "W205"]
    assert "node 7: pipe 1 meets pipe 2 at 90°" in warning.message
    assert "W205" not in remarks(read(MIXED))


def test_a_bend_at_a_branch_need_not_be_tangent():
    text = edit(edit(MIXED, "10.0   TI", "10.0   CC"), "   12    2    1", "   12    3    1")
    text = edit(text, "    3\n    5    0", "   3T    7    6    1    1\n    3\n    5    0")
    assert "W205" not in remarks(read(text))


@pytest.mark.parametrize("path", sorted(ROOT.glob("decks/benchmarks/nureg*.inp")), ids=lambda path: path.stem)
def test_the_piping_benchmarks_have_tangent_bends_and_y_up(path):
    problems = read(path.read_text())
    assert "W205" not in remarks(problems)
    assert {problem.options.vertical for problem in problems if problem.excitation} == {1}
