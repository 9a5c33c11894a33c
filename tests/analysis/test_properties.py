"""What must hold for any model."""

from dataclasses import replace

import numpy as np
from builders import SPECTRUM, assert_close, flat, frame, solve, static
from hypothesis import given, settings
from hypothesis import strategies as st

from gemini_rsa.model.options import ModalRule, Residual, Rigid
from gemini_rsa.model.structure import Loads, Nodes

RULES = {"modal": ModalRule.DOUBLE_SUM, "rigid": Rigid.GUPTA, "residual": Residual.MISSING_MASS}
seeds = st.integers(0, 10**6)
few = settings(max_examples=12)


def building(seed):
    """Irregular, with mass in the members, on the supports, and on a slaved floor."""
    model = frame(1, 2, 2, seed)
    model.groups[0].materials[0, 2] = 7800.0
    model.nodes.master[13:18, [0, 1, 5]] = 12
    return model


@few
@given(seeds)
def test_renumbering_nodes_changes_nothing(seed):
    model = building(seed)
    old = np.random.default_rng(seed).permutation(len(model.nodes))
    new, nodes = np.argsort(old), model.nodes
    renumbered = replace(
        model,
        nodes=Nodes(
            nodes.xyz[old],
            nodes.fixed[old],
            np.where(nodes.master < 0, -1, new[nodes.master])[old],
            nodes.temperature,
        ),
        groups=(replace(model.groups[0], nodes=new[model.groups[0].nodes]),),
        masses=model.masses[old],
    )
    before, after = (solve(m, 7, [SPECTRUM], **RULES) for m in (model, renumbered))
    assert_close(after.modes.participation, before.modes.participation)
    assert_close(after.cases[0].groups[0].values, before.cases[0].groups[0].values)
    assert_close(after.cases[0].displacements.values, before.cases[0].displacements.values[old])


@few
@given(seeds, st.sampled_from([1e-3, 39.37, 1e3]), st.sampled_from([1e-6, 0.2248, 1e5]))
def test_changing_units_changes_nothing(seed, length, force):
    model = building(seed)
    group, mass = model.groups[0], force / length
    scaled = replace(
        model,
        nodes=replace(model.nodes, xyz=model.nodes.xyz * length),
        masses=model.masses * mass,
        groups=(
            replace(
                group,
                materials=group.materials * [force / length**2, 1, mass / length**3, 1],
                sections=group.sections * length ** np.array([2, 2, 2, 4, 4, 4]),
            ),
        ),
    )
    before, after = (
        solve(model, 7, [SPECTRUM], **RULES),
        solve(scaled, 7, [replace(SPECTRUM, unit_factor=length)], **RULES),
    )
    assert_close(after.frequency_hz, before.frequency_hz)
    assert_close(
        after.cases[0].groups[0].values / np.tile(np.repeat([force, force * length], 3), 2),
        before.cases[0].groups[0].values,
    )


@few
@given(seeds)
def test_with_all_modes_the_masses_add_up_and_the_residual_is_zero(seed):
    model = building(seed)
    result = solve(model, 99, [SPECTRUM], signed=True, residual=Residual.MISSING_MASS, zpa=(3.0,) * 3)
    group = model.groups[0]
    halves = (
        3900
        * group.sections[:, 0]
        * np.linalg.norm(np.diff(model.nodes.xyz[group.nodes[:, :2]], axis=1)[:, 0], axis=1)
    )
    on_supports = halves[group.nodes[:, 0] < 6].sum()
    assert_close(
        result.modes.effective_mass.sum(axis=0),
        [model.masses[:, 0].sum() + 2 * halves.sum() - on_supports] * 3,
    )
    residuals = [case for case in result.signed if case.kind == "residual"]
    for axis, case in enumerate(residuals):
        assert not case.groups[0].shown.any()
        assert_close(case.base_shear[:3], -3.0 * on_supports * np.eye(3)[axis], 1e-8)
    assert len(residuals) == 3


@few
@given(seeds, st.integers(1, 9), st.sampled_from([Residual.MISSING_MASS, Residual.STATIC_ZPA]))
def test_a_rigid_structure_gives_the_static_answer_with_any_number_of_modes(seed, count, residual):
    model = frame(1, 1, 2, seed)
    result = solve(model, count, [flat(2.0)], (0, 1, 0), rigid=Rigid.LINDLEY_YOW, residual=residual)
    nodes = np.arange(len(model.nodes))
    pushed = static(
        replace(model, loads=Loads(nodes, 0 * nodes, 2.0 * model.masses * np.eye(6)[1], np.zeros((1, 4))))
    )
    assert_close(result.cases[0].groups[0].values, np.abs(pushed.groups[0].values))
    assert_close(result.cases[0].reactions.values, np.abs(pushed.reactions.values))
    assert_close(result.cases[0].accelerations.values, np.tile([0, 2.0, 0, 0, 0, 0], (len(nodes), 1)))


@few
@given(seeds)
def test_signed_reactions_add_up_to_the_base_shear(seed):
    model = building(seed)
    for case in solve(model, 4, [SPECTRUM], signed=True, **RULES).signed:
        forces, arms = case.reactions.values, model.nodes.xyz[case.reactions.ids - 1]
        moments = forces[:, 3:] + np.cross(arms, forces[:, :3])
        assert_close(case.base_shear, np.r_[forces[:, :3].sum(axis=0), moments.sum(axis=0)])
