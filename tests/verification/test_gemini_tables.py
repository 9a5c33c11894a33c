"""The 130 numbers that the 1999 report prints, as the command line gives them."""

import json
from functools import cache

import pytest
from builders import DECKS, ROOT

import gemini_rsa

TABLES = json.loads((ROOT / "golden_outputs/published/gemini_1999.json").read_text("utf-8"))["tables"]
LEGACY = [table for table in TABLES if table["needs_legacy"]]


@cache
def solved(deck):
    return gemini_rsa.analyse(gemini_rsa.read_deck(DECKS / "gemini_1999" / deck))


def printed(outcome, problem):
    assert outcome.exit_code == 0
    beams = json.loads(outcome.stdout)["problems"][problem - 1]["cases"][-1]["groups"][0]["values"]
    return [f"{row[0]:.4E}" for row in beams]


def test_there_are_130_numbers_of_which_15_need_legacy():
    assert [len(table["axial_r1"]) for table in TABLES] == [5] * 26
    assert len(LEGACY) == 3


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table["title"])
def test_each_table_to_the_printed_digit(table):
    result = solved(table["deck"])[table["problem"] - 1]
    assert (result.title, len(result.frequency_hz)) == (table["title"], table["modes"])
    assert result.problem.options.legacy == table["needs_legacy"]
    assert [f"{force:.4E}" for force in result.cases[-1].groups[0].values[:, 0]] == table["axial_r1"]


@pytest.mark.parametrize("table", LEGACY, ids=lambda table: table["title"])
def test_the_legacy_tables_need_the_flag(run, table):
    deck = (DECKS / "gemini_1999" / table["deck"]).read_text("utf-8").replace("\n*LEGACY", "")
    default, legacy = (
        printed(run("-", "--format", "json", *flag, stdin=deck), table["problem"])
        for flag in ([], ["--legacy"])
    )
    assert legacy == table["axial_r1"]
    assert all(ours != theirs for ours, theirs in zip(default, table["axial_r1"], strict=True))


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "9.9823E+04 8.7341E+04 7.4875E+04 6.1114E+04 3.9283E+04"),  # Eq. 40, worked independently
        (["--legacy"], "9.9801E+04 8.7225E+04 7.4795E+04 6.1116E+04 3.9287E+04"),
    ],
)
def test_the_example_deck(run, flags, expected):
    assert printed(run(DECKS / "five_storey.inp", "--format", "json", *flags), 2) == expected.split()
