from dataclasses import replace

import numpy as np
import pytest
from builders import SPECTRUM, assert_close, assert_same_case, flat, frame, solve, springs, structure, trusses

from gemini_rsa import InputError
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import METHODS, GroupRule, ModalRule, Order, Residual, Rigid


@pytest.mark.parametrize("rule", list(GroupRule))
@pytest.mark.parametrize("modal", [ModalRule.DOUBLE_SUM, ModalRule.GROUPING])
def test_one_group_with_every_support_gives_the_uniform_result(rule, modal):
    model = frame(1, 1, 3, seed=4)
    model = replace(model, groups=(*model.groups, springs([(14, 16), (9, 0)], [1e20, 1e6])))
    model.masses[0, :3] = 700.0
    rules = {"modal": modal, "rigid": Rigid.GUPTA, "residual": Residual.MISSING_MASS}
    everything = SupportGroup("all", (0, 1), (0, 1, 2, 3, 16), (1, 1, 1))
    grouped = solve(model, 6, [SPECTRUM], groups=[everything], group_rule=rule, **rules)
    assert_same_case(grouped.cases[0], solve(model, 6, [SPECTRUM], **rules).cases[0])


def between_two_springs(spectra=(2.0, 6.0), movement=(0.0, 0.0), **options):
    """A mass of 5 on springs of 100 and 300, which carry a quarter and three quarters of their grounds' motion."""
    model = structure(
        [(0, 0, 0), (-1, 0, 0), (1, 0, 0)],
        [springs([(0, 1), (0, 2)], [100, 300])],
        [1, 2],
        {0: [5, 0, 0, 0, 0, 0]},
    )
    groups = [SupportGroup(f"g{at}", (at,), (), (at + 1, 0, 0), (movement[at], 0, 0)) for at in (0, 1)]
    return (
        solve(model, 1, [flat(sa) for sa in spectra], groups=groups, **options)
        .cases[0]
        .groups[0]
        .values[:, 0]
    )


@pytest.mark.parametrize(("rule", "sa"), [("abs", 0.5 + 4.5), ("srss", np.hypot(0.5, 4.5)), ("envelope", 6)])
def test_group_rules(rule, sa):
    assert_close(between_two_springs(group_rule=GroupRule(rule)), 5 * sa * np.array([0.25, 0.75]))


def test_anchor_movements_join_by_absolute_sum_and_then_srss():
    assert_close(between_two_springs(movement=(0.1, -0.3)), np.hypot([6.25, 18.75], 75 * 0.4))


def test_each_group_has_its_own_residual():
    xyz = [(0, 0, 0), (1, 0, 0), (4, 0, 0), (2, 1, 0), (1, 1, 0)]
    groups = [trusses([(0, 1), (1, 2)]), springs([(3, 4)], 1.0)]
    model = structure(xyz, groups, [0, 2, 4], {1: [8, 0, 0, 0, 0, 0], 3: [1, 0, 0, 0, 0, 0]})
    supports = [SupportGroup("a", (0,), (0,), (1, 0, 0)), SupportGroup("b", (), (2,), (2, 0, 0))]
    result = solve(model, 1, [flat(2.0), flat(10.0)], groups=supports, residual=Residual.MISSING_MASS)
    assert_close(result.cases[0].groups[0].values[:, 0], 8 * (0.75 * 2 + 0.25 * 10) * np.array([0.75, 0.25]))


def test_directions_first():
    model = frame(1, 1, 2, seed=2)
    result = solve(
        model, 6, [SPECTRUM], signed=True, modal=ModalRule.ABSOLUTE_SUM, order=Order.DIRECTIONS_FIRST
    )
    signed = np.array([case.groups[0].values for case in result.signed]).reshape(3, 6, -1, 12)
    assert_close(result.cases[0].groups[0].values, np.linalg.norm(signed, axis=0).sum(axis=0))


def test_directions_first_under_srss_loses_the_signs_of_the_rigid_parts():
    result = solve(
        frame(1, 1, 2, seed=2), 9, [SPECTRUM], signed=True, rigid=Rigid.GUPTA, order=Order.DIRECTIONS_FIRST
    )
    joined = np.linalg.norm(np.reshape([case.base_shear for case in result.signed], (3, 9, 6)), axis=0)
    alpha = result.shaking[0].alpha
    assert_close(result.cases[0].base_shear ** 2, (alpha @ joined) ** 2 + (1 - alpha**2) @ joined**2)


def test_a_group_does_not_excite_a_mode_by_round_off():
    everything = SupportGroup("all", (), (0, 1, 2, 3), (1, 0, 0))
    grouped, uniform = (solve(frame(1, 1, 2), 3, [SPECTRUM], (1, 0, 0), groups=g) for g in ([everything], []))
    assert np.array_equal(grouped.shaking[0].participation == 0, uniform.shaking[0].participation == 0)
    assert grouped.diagnostics == uniform.diagnostics


def test_spatial_rules_that_need_signs_are_refused():
    with pytest.raises(InputError, match="move as one"):
        between_two_springs(spatial="coherent")


@pytest.mark.parametrize(("rule", "power"), [(GroupRule.ABSOLUTE_SUM, 1), (GroupRule.SRSS, 2)])
def test_under_method_a_each_groups_modes_are_combined_before_the_groups(rule, power):
    groups = [SupportGroup("a", (), (0, 1), (1, 0, 0)), SupportGroup("b", (), (2, 3, 12), (2, 0, 0))]
    model, spectra = frame(1, 1, 2, seed=3), [SPECTRUM, flat(5.0)]
    rules = METHODS["rg1.92-a"] | {"f1": (2, 2, 2), "group_rule": rule}
    result = solve(model, 7, spectra, groups=groups, signed=True, **rules)
    r = result.frequency_hz[:, None] / result.frequency_hz
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    peaks = []
    for own in result.shaking:
        *modal, residual = (c.groups[0].values.ravel() for c in result.signed if c.label == own.label)
        periodic = np.sqrt(1 - own.alpha**2)[:, None] * modal
        peaks.append(np.sqrt((residual + own.alpha @ modal) ** 2 + (periodic * (rho @ periodic)).sum(axis=0)))
    assert len(peaks) == 2
    assert_close(result.cases[0].groups[0].values.ravel(), np.linalg.norm(peaks, power, axis=0))
