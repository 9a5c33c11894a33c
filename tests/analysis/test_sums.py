"""Repeated modes and rigid parts, in analyses."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from builders import SPECTRUM, assert_close, codes, frame, solve
from hypothesis import given, settings
from hypothesis import strategies as st

import gemini_rsa
from gemini_rsa.analysis.warnings import sums
from gemini_rsa.model.excitation import SupportGroup
from gemini_rsa.model.options import ModalRule, Order, Residual, Rigid
from gemini_rsa.model.structure import Nodes

HERE = Path(__file__).parent / "decks"


def analysed(name, **flags):
    return gemini_rsa.analyse(gemini_rsa.read_deck(HERE / f"{name}.inp", **flags))[-1]


@pytest.mark.parametrize("name", ["tower_at_origin", "tower_moved"])
def test_a_tower_has_one_base_shear_wherever_it_stands(name):
    result = analysed(name, modal="grouping")
    assert result.cases[-1].base_shear[:2] == pytest.approx([106_842] * 2, rel=1e-5)
    assert "Repeated modes: 1-2, 5-6." in gemini_rsa.listing([result], "modes")
    assert "W411" not in codes(analysed(name, modal="srss"))


def placed(model, seed, turned):
    """Moved, perhaps turned about Z, and renumbered, with coordinates as ten columns hold them."""
    random, nodes = np.random.default_rng(seed), model.nodes
    angle = random.uniform(0, 2 * np.pi)
    c, s = np.cos(angle), np.sin(angle)
    xyz = nodes.xyz @ [[c, s, 0], [-s, c, 0], [0, 0, 1]] if turned else nodes.xyz
    xyz = np.vectorize(lambda x: float(f"{x:.9f}"[:10]))(xyz + random.uniform(-2000, 2000, 3))
    old = random.permutation(len(nodes))
    new = np.argsort(old)
    return new, replace(
        model,
        nodes=Nodes(xyz[old], nodes.fixed[old], nodes.master[old], nodes.temperature),
        groups=(replace(model.groups[0], nodes=new[model.groups[0].nodes]),),
        masses=model.masses[old],
    )


@pytest.mark.parametrize("modal", ModalRule)
@settings(max_examples=6)
@given(
    st.integers(0, 10**6),
    st.integers(1, 2),
    st.sampled_from(
        [{}, {"rigid": Rigid.GUPTA, "residual": Residual.MISSING_MASS}, {"order": Order.DIRECTIONS_FIRST}]
    ),
)
def test_moving_turning_and_renumbering_a_symmetric_frame_changes_nothing(modal, seed, storeys, rules):
    model = frame(1, 1, storeys, square=True)
    rules = {"modal": modal} | ({} if modal.needs_signs and "order" in rules else rules)
    before = solve(model, 99, [SPECTRUM], (1, 1, 0), **rules).cases[0]
    new, moved = placed(model, seed, turned=False)
    after = solve(moved, 99, [SPECTRUM], (1, 1, 0), **rules).cases[0]
    assert_close(after.groups[0].values, before.groups[0].values, 1e-3)
    assert_close(after.displacements.values[new], before.displacements.values, 1e-3)
    # A square frame is alike in every horizontal direction, so turning it leaves its base shear.
    turned = solve(placed(model, seed, turned=True)[1], 99, [SPECTRUM], (1, 1, 0), **rules).cases[0]
    assert_close(turned.base_shear[:2], before.base_shear[:2], 1e-4)


def test_each_support_group_adds_its_own_sets():
    model, shears = frame(1, 1, 2, square=True), []
    for new, own in ((np.arange(13), model), placed(model, 4, turned=False)):
        groups = [
            SupportGroup("a", (), tuple(new[:2]), (1, 0, 0)),
            SupportGroup("b", (), tuple(new[2:4]), (1, 0, 0)),
        ]
        shears.append(
            solve(own, 99, [SPECTRUM], groups=groups, modal=ModalRule.GROUPING).cases[0].base_shear[:3]
        )
    assert_close(*shears, 1e-4)


def test_a_set_that_straddles_f1_has_one_alpha():
    hertz = analysed("tower_moved").frequency_hz
    assert hertz[0] < hertz[1]
    result = analysed("tower_moved", modal="grouping", rigid="asce-4-86", f1=repr(float(hertz[:2].mean())))
    assert result.shaking[0].alpha[:3].tolist() == [0, 0, 1]
    at_origin = analysed("tower_at_origin", modal="grouping", rigid="asce-4-86", f1=1.761)
    assert_close(result.cases[-1].base_shear[:2], at_origin.cases[-1].base_shear[:2], 1e-6)


def test_a_set_takes_its_least_damping_with_a_warning():
    model = frame(1, 1, 1, square=True)
    result = solve(model, 3, [SPECTRUM], damping=[0.05, 0.02, 0.07])
    assert result.damping.tolist() == [0.02, 0.02, 0.07]
    assert "W441" in codes(result)
    assert "W441" not in codes(solve(model, 3, [SPECTRUM], damping=[0.05, 0.05, 0.07]))


@pytest.mark.parametrize("order", Order)
@pytest.mark.parametrize("modal", ["grouping", "ten-percent", "nrc-double-sum", "abs", "srss"])
def test_a_rigid_body_gets_its_zpa(modal, order):
    result = analysed(
        "rigid_cantilever", modal=modal, order=order, residual="missing-mass", rigid_sum="algebraic"
    )
    case = result.cases[-1]
    assert case.accelerations.values[2:, 0] == pytest.approx(3.0)
    assert case.groups[0].values[-1, case.groups[0].columns.index("r2_i")] == pytest.approx(23.55)
    assert "W440" not in codes(result)


def test_the_absolute_sum_stays_the_default_and_earns_a_warning():
    result = analysed("rigid_cantilever", modal="ten-percent", residual="missing-mass")
    assert result.cases[-1].accelerations.values[-1, 0] == pytest.approx(11.22, abs=0.005)
    [warning] = (d for d in result.diagnostics if d.code == "W440")
    assert "against 3 with their signs" in warning.message
    assert "--rigid-sum algebraic" in warning.hint


def test_a_sample_of_the_rows_finds_it_too(monkeypatch):
    monkeypatch.setattr(sums, "SAMPLED_ROWS", 10)
    assert "W440" in codes(analysed("rigid_cantilever", modal="grouping", residual="missing-mass"))


def test_a_small_rigid_part_earns_no_warning():
    rules = {"modal": ModalRule.GROUPING, "residual": Residual.MISSING_MASS}
    result = solve(frame(1, 1, 2, seed=2), 99, [SPECTRUM], (1, 0, 0), cutoff=(150,) * 3, **rules)
    assert result.shaking[0].alpha.any()
    assert "W440" not in codes(result)


@pytest.mark.parametrize("flags", [{"modal": "grouping"}, {"modal": "cqc", "rigid": "gupta"}])
def test_a_rigid_sum_that_would_do_nothing_is_refused(flags):
    with pytest.raises(gemini_rsa.InputError, match="rigid-sum has no meaning"):
        analysed("rigid_cantilever", rigid_sum="absolute", **flags)
