"""The NRL sum, on a shear frame of five floors. Its figures come from a calculation apart from the product."""

import json

import numpy as np
import pytest
from builders import AREA, DECKS, E, solve, structure, trusses

import gemini_rsa
from gemini_rsa import combine
from gemini_rsa.analysis.compare import compare
from gemini_rsa.model.excitation import Spectrum
from gemini_rsa.model.options import ModalRule

PERIODS = np.array([2.00067, 0.68540, 0.43479, 0.33845, 0.29675])
DISPLACEMENTS = np.array([5.378, 2.583, 1.505, 0.877, 0.653])


def test_the_storey_shears():
    """A chain of trusses stands for the storeys. The spectrum is level around each mode."""
    xyz = [(floor * E * AREA / 31.54, 0, 0) for floor in range(6)]
    fixed = {0: "111111"} | dict.fromkeys(range(1, 6), "011111")
    chain = trusses([(floor, floor + 1) for floor in range(5)])
    model = structure(xyz, [chain], fixed, dict.fromkeys(range(1, 6), 100 / 386))
    sa = DISPLACEMENTS * (2 * np.pi / PERIODS) ** 2
    points = sorted(
        (period * side, own) for period, own in zip(PERIODS, sa, strict=True) for side in (0.99, 1.01)
    )
    case = solve(model, 5, [Spectrum("steps", np.array(points), 0.05)], (1, 0, 0), modal=ModalRule.NRL).cases[
        0
    ]
    shears = case.groups[0].values[:, case.groups[0].columns.index("force")]
    assert [case.base_shear[0], *shears[[0, -1]]] == pytest.approx([87.022, 87.022, 42.464], rel=3e-5)


def test_each_quantity_has_its_own_largest_mode():
    form = combine.modal_form("nrl", [1, 2, 3])
    assert combine.modal([[-10, 3], [3, 4], [4, -20]], form).tolist() == [15, 25]
    assert combine.modal([-7], combine.modal_form("nrl", [1])) == 7


def test_the_rigid_part_joins_by_srss(run):
    rows = "mode,frequency,V\n1,1,3\n2,2,-7\n3,3,4\n4,50,30\nresidual,,-25\n"
    flags = "--modal", "nrl", "--rigid-sum", "algebraic", "--format", "json"
    assert json.loads(run("combine", "-", *flags, stdin=rows).stdout)["combined"] == [13]


def test_compare_puts_it_between_srss_and_root_two_times_that():
    deck = gemini_rsa.read_deck(DECKS / "building.inp", modal="srss", rigid_sum="algebraic")
    row = next(row for row in compare(deck.problems, None, 0.01)[0].ratios if row.rule == "nrl")
    assert 1 - 1e-9 <= row.least < row.greatest <= 2**0.5
