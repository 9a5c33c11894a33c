"""A set of repeated modes acts as one mode."""

import json

import numpy as np
import pytest

from gemini_rsa import combine
from gemini_rsa.combine.repeated import lead_modes
from gemini_rsa.model.options import ModalRule


def test_frequencies_within_a_ten_thousandth_are_one_in_any_order():
    assert lead_modes(np.array([5.0004, 2.0, 5.0, 2.0003, 5.0008])).tolist() == [2, 1, 2, 3, 2]


def test_a_long_chain_is_cut_but_never_within_a_pair():
    steps = np.random.default_rng(1).uniform(5e-5, 9e-5, 200)
    frequency = np.repeat(np.cumprod(1 + steps), 2) * np.tile([1, 1 + 1e-8], 200)
    lead = lead_modes(frequency)
    assert (frequency / frequency[lead]).max() <= 1.001
    assert (lead[::2] == lead[1::2]).all()


@pytest.mark.parametrize("rule", ModalRule)
def test_every_rule_takes_a_set_as_one_mode(rule):
    """The set straddles the 10 % edge of the first mode's group, and its modes differ in damping and alpha."""
    split = combine.modal_form(rule, [2.0, 2.2 - 1e-6, 2.2 + 1e-6, 2.3, 2.5], [0.05, 0.04, 0.02, 0.05, 0.05])
    whole = combine.modal_form(rule, [2.0, 2.2 - 1e-6, 2.3, 2.5], [0.05, 0.02, 0.05, 0.05])
    found = combine.modal([3, 9, -5, 2, -1], split, alpha=[0, 0.3, 1, 0.5, 1], residual=-2)
    assert found == pytest.approx(combine.modal([3, 4, 2, -1], whole, alpha=[0, 0.3, 0.5, 1], residual=-2))


def test_by_hand():
    assert combine.modal([5, -2, 4], combine.modal_form("srss", [2, 2, 9])) == 5
    assert combine.modal([5, -2, -4], combine.modal_form("abs", [2, 2, 9])) == 7
    assert combine.cross([5, -2, 4], [1, 1, 1], combine.modal_form("srss", [2, 2, 9])) == 10
    assert combine.modal([3, -4], combine.ModalForm(np.ones((2, 2)), False)) == 7


def combined(run, rows, flags):
    found = json.loads(run("combine", "-", "--format", "json", *flags.split(), stdin=rows).stdout)
    return found["combined"], {warning["code"]: warning["message"] for warning in found["warnings"]}


@pytest.mark.parametrize("flags", ["--modal srss", "--modal grouping", "--order directions-first"])
def test_the_command_adds_a_set_and_says_so(run, flags):
    values, remarks = combined(run, "mode,frequency,V\n1,2,5\n2,2.0001,-2\n3,9,4\n", flags)
    assert (values, list(remarks)) == ([pytest.approx(5)], ["N442"])


def test_the_command_warns_of_unequal_damping_in_a_set(run):
    values, remarks = combined(run, "mode,frequency,damping,V\n1,2,0.02,5\n2,2,0.07,-2\n", "--modal cqc")
    assert values == [pytest.approx(3)]
    assert "different damping" in remarks["W441"]


@pytest.mark.parametrize("rule", ["--modal ten-percent", "--order directions-first"])
def test_the_commands_rigid_sums(run, rule):
    rows = "mode,frequency,V\n1,2,4\n2,40,5\n3,90,-3\nresidual,,1\n"
    assert combined(run, rows, f"{rule} --rigid-sum algebraic") == ([pytest.approx(5)], {})
    values, remarks = combined(run, rows, rule)
    assert values == [pytest.approx(97**0.5)]
    assert "adds 97 % to V" in remarks["W440"]


def test_a_signed_rule_takes_the_algebraic_sum_and_refuses_the_absolute(run):
    rows = "mode,frequency,V\n1,2,4\n2,40,5\nresidual,,-2\n"
    assert combined(run, rows, "--rigid-sum algebraic") == ([pytest.approx(5)], {})
    assert "E546" in run("combine", "-", "--rigid-sum", "absolute", stdin=rows).stderr
