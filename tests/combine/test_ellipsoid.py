"""Concurrent responses, against figures computed apart from the program for a five-storey shear frame."""

import numpy as np
import pytest

from gemini_rsa import InputError, combine

STIFFNESS, MASS = 31.54, 100 / 386
ODD = 2 * np.arange(1, 6) - 1
OMEGA = 2 * np.sqrt(STIFFNESS / MASS) * np.sin(ODD * np.pi / 22)
SHAPES = np.sin(np.outer(ODD, np.arange(1, 6)) * np.pi / 11)  # (modes, floors)
AMPLITUDES = SHAPES.sum(axis=1) / (SHAPES**2).sum(axis=1) * [5.378, 2.583, 1.505, 0.877, 0.653]
LOADS = MASS * (OMEGA**2 * AMPLITUDES)[:, None] * SHAPES
SHEARS = np.column_stack([LOADS.sum(axis=1), LOADS[:, -1]])  # at the base and the top
FORM = combine.modal_form("cqc", OMEGA / (2 * np.pi))


def test_the_five_storey_frame():
    matrix = combine.response_matrix(SHEARS, FORM)
    assert matrix == pytest.approx(np.array([[4417.403, 652.331], [652.331, 859.435]]), abs=6e-4)
    assert combine.farthest_point(matrix, [1, 1]) == pytest.approx([62.4918, 18.6347], abs=6e-5)
    assert combine.concurrent(matrix)[0] == pytest.approx([66.4635, 9.8149], abs=6e-5)
    base, top = (combine.peak_weights(shear, FORM)[0] for shear in SHEARS.T)
    assert base == pytest.approx([0.912262, 0.382488, 0.173642, 0.075770, 0.040082], abs=6e-7)
    assert base @ LOADS == pytest.approx([14.5930, 17.2113, 13.8772, 10.9672, 9.8149], abs=6e-5)
    assert top @ LOADS == pytest.approx([-2.8251, -6.8286, -6.3129, 8.9021, 29.3161], abs=6e-5)


def test_rigid_parts_a_residual_and_a_repeated_pair():
    """Modes 1 and 2 add to (3, -1). Mode 3 has the rigid part 0.6 of (5, 10), and the residual is (1, 2)."""
    form = combine.modal_form("srss", [2.0, 2.0, 20.0])
    responses, rules = np.array([[1.0, 2.0], [2.0, -3.0], [5.0, 10.0]]), {"alpha": [0, 0, 0.6]}
    expected = np.array([[9 + 16 + 16, -3 + 32 + 32], [61, 1 + 64 + 64]])
    assert combine.response_matrix(responses, form, residual=[1, 2], **rules) == pytest.approx(expected)
    of_modes, of_residual = combine.peak_weights(responses[:, 0], form, residual=1, **rules)
    assert of_modes @ responses + of_residual * np.array([1, 2]) == pytest.approx(expected[0] / 41**0.5)


def test_a_singular_matrix_and_a_response_that_is_zero():
    matrix = combine.response_matrix(np.outer(SHEARS[:, 0], [1, -0.3, 0]), FORM)
    assert combine.concurrent(matrix) == pytest.approx(66.4635 * np.outer([1, -1, 0], [1, -0.3, 0]), abs=1e-4)
    assert not combine.farthest_point(matrix, [0.3, 1, 0]).any()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: combine.response_matrix(SHEARS, combine.modal_form("grouping", OMEGA)), "keeps signs"),
        (lambda: combine.response_matrix(SHEARS[:, 0], FORM), "a column for each"),
        (lambda: combine.farthest_point([[1, 2], [2, 1]], [1, -1]), "negative square"),
        (lambda: combine.farthest_point(np.eye(2), [1, 1, 1]), "each of the 2"),
        (lambda: combine.concurrent([1, 2]), "square"),
        (lambda: combine.peak_weights(np.zeros(5), FORM), "no weights"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call()
