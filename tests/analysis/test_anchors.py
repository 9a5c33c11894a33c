"""Anchor movements, on two masses between two supports: Code_Aster's test sdld30a.

The springs in series have a stiffness of 10000/21, and the supports move by -0.04 and 0.06.
"""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import gemini_rsa
from gemini_rsa.analysis.compare import compare
from gemini_rsa.verification.benchmarks import benchmark_checks
from gemini_rsa.verification.problem_set import ProblemSet

DECK = Path(__file__).parent / "decks" / "anchors.inp"
PLANAR = DECK.with_name("planar_groups.inp")
INERTIAL, STIFFNESS = np.array([41.2562, 66.0152]), 10000 / 21


def reactions(deck=DECK, **flags):
    [result] = gemini_rsa.analyse(gemini_rsa.read_deck(deck, **flags))
    return result.cases[-1].reactions.values[[0, -1], 0]


def edited(tmp_path, deck, old, new):
    assert old in deck.read_text()
    (path := tmp_path / deck.name).write_text(deck.read_text().replace(old, new))
    return path


def test_the_published_values():
    library = ProblemSet()
    [item] = benchmark_checks(library.published("support_groups.json"), library)
    assert len(item.values) == 12
    assert [value.ours for value in item.values] == pytest.approx(
        [v.published for v in item.values], rel=1e-5
    )


@pytest.mark.parametrize(
    ("rule", "stretch"), [("abs", 0.1), ("srss", np.hypot(0.04, 0.06)), ("signed", 0.02)]
)
@pytest.mark.parametrize(("join", "joined"), [("srss", np.hypot), ("abs", np.add)])
def test_rules_and_joins(tmp_path, rule, stretch, join, joined):
    found = reactions(edited(tmp_path, DECK, "dx=-0.04", "dx=0.04"), anchor_rule=rule, anchor_join=join)
    assert found == pytest.approx(joined(INERTIAL, STIFFNESS * stretch), rel=2e-6)


def test_an_envelope_with_the_anchor_part_added():
    assert reactions(group_rule="envelope", anchor_join="abs") == pytest.approx([117.2, 137.6], abs=0.05)


def test_supports_across_the_shaking_need_no_group(tmp_path):
    assert reactions(PLANAR) == pytest.approx([63.005, 81.398], abs=5e-4)
    for more in ("dy=0.01", "y=1"):
        with pytest.raises(gemini_rsa.InputError, match="no support group holds nodes 2"):
            reactions(edited(tmp_path, PLANAR, "dx=0.06", f"dx=0.06 {more}"))


def test_the_permutations_show_the_anchor_part_and_reach_the_extreme(run):
    flags = DECK, "--spatial", "100-40-40", "--design", "group=1 elements=1 forces=force permutations"
    [design] = json.loads(run(*flags, "--format", "json").stdout)["problems"][0]["design"]
    assert [
        np.max(design[name]) for name in ("inertial", "anchors", "permutations", "extreme")
    ] == pytest.approx([41.256, 47.619, 63.005, 63.005], abs=5e-4)
    assert "4.1256E+01 4.7619E+01 6.3005E+01 force" in " ".join(run(*flags).stdout.split())


def test_the_parts_in_json_and_csv(run):
    flags = DECK, "--anchor-rule", "srss", "--print", "parts", "--format"
    expected = {
        "inertial": pytest.approx(INERTIAL, rel=2e-6),
        "anchors": pytest.approx([34.3386] * 2, rel=2e-6),
    }
    parts = json.loads(run(*flags, "json").stdout)["problems"][0]["parts"]
    assert {part["kind"]: [row[0] for row in part["reactions"]["values"]] for part in parts} == expected
    rows = csv.DictReader(run(*flags, "csv").stdout.splitlines())
    rows = [row for row in rows if (row["table"], row["quantity"]) == ("reactions", "fx")]
    assert {
        kind: [float(row["value"]) for row in rows if row["kind"] == kind] for kind in expected
    } == expected


@pytest.mark.parametrize("kind", ["text", "json"])
@pytest.mark.usefixtures("no_workers")
def test_check_compares_the_parts(run, tmp_path, kind):
    check = "check", DECK, "--golden", tmp_path
    assert run(*check, "--update", "--format", kind, "--print", "default,parts").exit_code == 0
    assert run(*check).exit_code == 0
    changed = run(*check, "--anchor-rule", "srss", "--print", "parts")
    assert changed.exit_code == 1
    assert "inertial and anchor parts of" in changed.output


@pytest.mark.usefixtures("no_workers")
def test_a_golden_listing_of_all_sections_need_not_have_the_parts(run, tmp_path):
    check = "check", DECK, "--golden", tmp_path, "--print"
    assert run(*check, "default,shapes,correlation,signed", "--update").exit_code == 0
    assert run(*check, "all").exit_code == 0


def test_compare_takes_whole_results():
    [comparison] = compare(gemini_rsa.read_deck(DECK, modal="srss").problems, None, 0.01)
    row = next(row for row in comparison.ratios if (row.family, row.rule) == ("modal", "abs"))
    srss, absolute = (
        gemini_rsa.analyse(gemini_rsa.read_deck(DECK, modal=m))[0].cases[0] for m in ("srss", "abs")
    )
    pairs = [
        (a.shown, s.shown)
        for a, s in zip(absolute.tables, srss.tables, strict=True)
        if s.kind != "accelerations"
    ]
    ratios = np.concatenate([a[s > 0] / s[s > 0] for a, s in pairs])
    assert (row.least, row.greatest) == pytest.approx((ratios.min(), ratios.max()))


def test_an_anchor_rule_needs_anchor_movements():
    with pytest.raises(gemini_rsa.InputError, match="without anchor movements"):
        reactions(DECK.with_name("tower_moved.inp"), anchor_rule="srss")
