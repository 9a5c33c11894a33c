"""Whole buildings and shells. `verify` runs the published problems."""

import json
import re
from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest
from builders import DECKS, ROOT, SPECTRUM, assert_close, codes, solve, structure
from surface_models import mesh, shells

import gemini_rsa
from gemini_rsa.analysis.run import analyse
from gemini_rsa.model.options import ModalRule

PUBLISHED = json.loads((ROOT / "golden_outputs/published/surfaces.json").read_text("utf-8"))["problems"]

# OpenSeesPy 3.7.1 on the same mesh, with ShellDKGQ and lumped mass: 100 modes, CQC, and SRSS of the directions.
PEER_HZ = [10.629, 14.243, 18.578, 25.492, 26.504, 26.814, 27.200, 27.416, 28.341, 28.648]
PEER_BASE_SHEAR = [1.9766e7, 2.4474e7, 7.7605e6]


def test_building_w_against_opensees(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    (result,) = analyse([import_module("walls").problem_of("W")], tables=())
    assert result.frequency_hz[:10] == pytest.approx(PEER_HZ, rel=0.03)
    assert result.cases[0].base_shear[:3] == pytest.approx(PEER_BASE_SHEAR, rel=0.03)


@pytest.mark.parametrize("deck", [problem["deck"] for problem in PUBLISHED])
def test_a_sound_mesh_earns_no_warning_from_the_reader(deck):
    problems = gemini_rsa.read_deck(DECKS / "benchmarks" / deck).problems
    assert {found.severity for problem in problems for found in problem.diagnostics} == {"note"}


def test_the_shear_wall_building():
    (result,) = gemini_rsa.analyse(gemini_rsa.read_deck(DECKS / "shear_walls.inp"))
    assert not [code for code in codes(result) if re.match("W", code)]
    walls, slabs, columns = 251 * 1.5 * 1.2 * 0.3 * 2400, 135 * 0.25 * (2 * 4400 + 3200), 32.4 * 0.25 * 2400
    assert result.cases[0].base_shear[:3] == pytest.approx([0, 0, 9.81 * (walls + slabs + columns)], abs=1e-3)


@pytest.mark.parametrize("rule", ModalRule)
def test_no_modal_rule_depends_on_how_a_round_tower_is_turned(rule):
    """Turning by a whole number of elements leaves the same structure, whose pairs of modes are found otherwise."""
    xyz, corners, grid = mesh(
        lambda u, v: (*((8 - 3 * v) * f(2 * np.pi * u) for f in (np.cos, np.sin)), 30 * v), 12, 4
    )
    count = grid[-1, 0]
    model = structure(xyz[:count], [shells(corners % count, 1.5, density=2500)], grid[:-1, 0].tolist())
    turned = replace(model, nodes=replace(model.nodes, xyz=np.roll(model.nodes.xyz, -5, axis=0)))
    first, second = (solve(each, 6, [SPECTRUM], (1, 0, 0), modal=rule).cases[0] for each in (model, turned))
    assert first.base_shear[0] > 0
    assert_close(second.groups[0].values, np.roll(first.groups[0].values, -4, axis=0), 1e-6)
