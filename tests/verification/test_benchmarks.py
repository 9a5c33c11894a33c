"""The benchmark decks against their answers, without the code of `verify`."""

import json
import math
import re
from functools import cache

import numpy as np
import pytest
from builders import DECKS, ROOT

import gemini_rsa

PROBLEMS = json.loads((ROOT / "golden_outputs/published/benchmarks.json").read_text("utf-8"))["problems"]
BY_DECK = {problem["deck"]: problem for problem in PROBLEMS}
WITH_RESPONSES = [deck for deck, problem in BY_DECK.items() if "responses" in problem]


@cache
def solved(deck):
    return gemini_rsa.analyse(gemini_rsa.read_deck(DECKS / "benchmarks" / deck))


def response(results, case, row):
    kind, group, number, column = row[:4]
    (found,) = (each for each in results[case["problem"] - 1].cases if each.kind == case["case"])
    table = found.table(kind, group)
    return abs(table.values[number - 1, table.columns.index(column)])


def test_every_deck_and_every_restart_has_answers():
    files = (
        json.loads(path.read_text("utf-8")) for path in (ROOT / "golden_outputs/published").glob("*.json")
    )
    named = [problem["deck"] for file in files if "columns" in file for problem in file["problems"]]
    assert sorted(set(named)) == sorted(path.name for path in (DECKS / "benchmarks").iterdir())
    assert len(BY_DECK) == 15
    for deck in WITH_RESPONSES:
        cases = BY_DECK[deck]["responses"]["cases"]
        titles = [f"{BY_DECK[deck]['name']}: {case['name']}" for case in cases if case["case"] == "spectrum"]
        assert titles == [result.title for result in solved(deck)[1:]]


@pytest.mark.parametrize("deck", BY_DECK)
def test_frequencies(deck):
    for quantity, values in BY_DECK[deck]["modes"]["values"].items():
        given = np.array(values)
        hertz = {"frequency_hz": given, "period_s": 1 / given}.get(quantity, np.sqrt(given) / (2 * np.pi))
        np.testing.assert_allclose(solved(deck)[0].frequency_hz, hertz, rtol=0.003)


@pytest.mark.parametrize("deck", WITH_RESPONSES)
def test_responses_against_the_independent_solution(deck):
    rows = [(case, row) for case in BY_DECK[deck]["responses"]["cases"] for row in case["values"]]
    ours = [response(solved(deck), case, row) for case, row in rows]
    np.testing.assert_allclose(ours, [row[4] * (row[5] or 1) for _, row in rows], rtol=0.003)


def test_effective_masses():
    published = BY_DECK["sap2000_1-024.inp"]["masses"]["values"]
    x, y, _ = 100 * solved("sap2000_1-024.inp")[0].modes.mass_fraction.T
    assert [f"{share:.3f}" for share in (*x, *y)] == published["mass_percent_x"] + published["mass_percent_y"]


@pytest.mark.parametrize("deck", WITH_RESPONSES)
def test_no_tolerance_is_wider_than_the_independent_solution_needs(deck):
    part = BY_DECK[deck]["responses"]
    misses = [100 * abs((row[5] or 1) - 1) for case in part["cases"] for row in case["values"]]
    assert part["tolerance_percent"] <= math.ceil(10 * max(miss for miss in misses if miss <= 2) + 3) / 10


@pytest.mark.parametrize("deck", BY_DECK)
def test_a_deck_earns_just_the_warnings_that_its_comments_explain(deck):
    explained = set(re.findall(r"\bW\d{3}\b", (DECKS / "benchmarks" / deck).read_text("utf-8")))
    assert {d.code for result in solved(deck) for d in result.diagnostics} == explained


def test_the_doubtful_forces_of_volume_2_problem_4_fit_in_the_default_axes(tmp_path):
    deck = "nureg1677_v2_p4.inp"
    text, count = re.subn(
        r"(?m)^(   1     1    5.{30}).+$", r"\1", (DECKS / "benchmarks" / deck).read_text("utf-8")
    )
    assert count == 1
    (tmp_path / deck).write_text(text, "utf-8")
    results = gemini_rsa.analyse(gemini_rsa.read_deck(tmp_path / deck))
    ratios = [
        response(results, case, row) / row[4]
        for case in BY_DECK[deck]["responses"]["cases"]
        for row in case["values"]
        if row[0] == "pipe" and abs(row[5] - 1) > 0.02
    ]
    assert ratios == pytest.approx([1] * 16, rel=0.006)
