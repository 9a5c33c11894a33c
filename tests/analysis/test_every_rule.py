"""Each member of each family of rules has a formula of its own, and a new one cannot pass for another."""

import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from builders import SPECTRUM, assert_close, assert_same_case, frame, problem, solve

from gemini_rsa import combine
from gemini_rsa.analysis.spectrum.combination import Combination
from gemini_rsa.combine import correlation, directions
from gemini_rsa.combine.peaks import parts_by_axis
from gemini_rsa.combine.quadratic import ModalResponses
from gemini_rsa.combine.rigid import alpha_by_rule
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import Correlation, GroupRule, ModalRule, Order, Residual, Rigid, RigidSum
from gemini_rsa.report.sheets.method import in_words

HERTZ = np.array([2.0, 2.15, 2.3, 9.0, 40.0])
CORRELATIONS = [name for name in Correlation if name != Correlation.GIVEN]
LANDMARKS = {"cutoff": 33, "f1": 2.1, "f2": 20, "zpa": 1, "sa": np.full(5, 4.0), "given": np.full(5, 0.1)}


def assert_all_differ(results):
    assert [
        (a, b) for a, b in combinations(results, 2) if np.allclose(results[a], results[b], rtol=1e-6)
    ] == []


def test_no_two_modal_rules_agree():
    assert_all_differ(
        {rule: combine.modal([1, -2, 3, 4, 5], combine.modal_form(rule, HERTZ)) for rule in ModalRule}
    )


def test_no_two_correlations_agree():
    forms = {
        name: combine.modal_form("double-sum", HERTZ, correlation=name, duration=10) for name in CORRELATIONS
    }
    assert_all_differ({name: form.matrix for name, form in forms.items()})


def test_no_two_rigid_rules_agree_but_from_the_cutoff_up():
    alphas = {rule: alpha_by_rule(rule, HERTZ, **LANDMARKS) for rule in Rigid}
    assert_all_differ(alphas)
    assert {alpha[-1] for alpha in alphas.values()} == {1}


def test_no_two_spatial_rules_agree():
    assert_all_differ({rule: combine.spatial(rule, 3, 4, 5, rxy=6) for rule in directions.NAMED_RULES})


def test_no_two_group_rules_agree():
    groups = [SupportGroup("a", (), (0, 1), (1, 0, 0)), SupportGroup("b", (), (2, 3, 12), (2, 0, 0))]
    model, spectra = frame(1, 1, 2, seed=3), [SPECTRUM, replace(SPECTRUM, ordinate_scale=2)]
    results = {rule: solve(model, 4, spectra, groups=groups, group_rule=rule) for rule in GroupRule}
    assert_all_differ({rule: result.cases[0].base_shear for rule, result in results.items()})


def test_a_rule_without_a_formula_fails(monkeypatch):
    monkeypatch.setattr(directions, "NAMED_RULES", (*directions.NAMED_RULES, "new"))
    with pytest.raises(NotImplementedError, match="new"):
        combine.spatial("new", 3, 4, rxy=6)
    with pytest.raises(AssertionError, match="new"):
        alpha_by_rule("new", HERTZ, **LANDMARKS)
    groups = [ModalResponses(0, np.ones((1, 5)), np.zeros(5), np.zeros(1))] * 2
    with pytest.raises(KeyError, match="new"):
        parts_by_axis(groups, combine.modal_form("srss", HERTZ), "new")
    monkeypatch.delitem(correlation._BY_FREQUENCY, ModalRule.GROUPING)
    with pytest.raises(KeyError, match="grouping"):
        combine.modal_form("grouping", HERTZ)


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("modal", ModalRule),
        ("correlation", Correlation),
        ("rigid", Rigid),
        ("residual", Residual),
        ("group_rule", GroupRule),
        ("spatial", directions.NAMED_RULES),
    ],
)
def test_the_listing_has_words_of_its_own_for_every_rule(name, rules):
    groups = [SupportGroup("a", (), (0,), (1, 0, 0))]
    base = problem(None, 1, [SPECTRUM], groups=groups, modal=ModalRule.DOUBLE_SUM)
    assert len({in_words(base.excitation, replace(base.options, **{name: rule})) for rule in rules}) == len(
        rules
    )


@pytest.mark.parametrize("modal", ModalRule)
@pytest.mark.parametrize("shape", [{"seed": 2}, {"square": True}], ids=["irregular", "repeated modes"])
def test_the_whole_form_gives_what_the_three_directions_do(monkeypatch, modal, shape):
    rules = {"modal": modal, "rigid": Rigid.LINDLEY_YOW, "residual": Residual.STATIC_ZPA}
    model, variants = frame(1, 1, 2, **shape), [rules, {"modal": modal, "rigid": Rigid.GUPTA}]
    variants.append(rules | {"residual": Residual.MISSING_MASS, "rigid_sum": RigidSum.ALGEBRAIC})
    quick = [solve(model, 8, [SPECTRUM], **options) for options in variants]
    monkeypatch.setattr(Combination, "is_one_form", False)
    for result, options in zip(quick, variants, strict=True):
        assert_same_case(result.cases[0], solve(model, 8, [SPECTRUM], **options).cases[0])


@pytest.mark.parametrize(
    ("modal", "order"),
    [
        (modal, order)
        for modal in ModalRule
        for order in Order
        if order == "modes-first" or modal != "double-sum"
    ],
)
def test_combine_gives_an_analysis_its_own_result_from_its_signed_ones(run, modal, order):
    rules = {"modal": modal, "order": order, "rigid": Rigid.GUPTA, "residual": Residual.MISSING_MASS}
    result = solve(frame(1, 1, 2, seed=2), 9, [SPECTRUM], signed=True, f1=(4, 4, 4), **rules)
    rows = ["mode,direction,frequency,V"]
    for case in result.signed:
        mode, hertz = (
            (case.number, result.frequency_hz[case.number - 1]) if case.kind == "mode" else ("residual", "")
        )
        rows.append(f"{mode},{case.label},{hertz},{case.base_shear[0]}")
    flags = f"--modal {modal} --order {order} --rigid gupta --f1 4 --format json".split()
    found = json.loads(run("combine", "-", *flags, stdin="\n".join(rows)).stdout)
    assert_close(found["combined"], result.cases[0].base_shear[:1])
