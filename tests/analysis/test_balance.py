"""The check of reactions against loads, on a bar that is made to lose a known force."""

import numpy as np
import pytest
from builders import AREA, E, case_a, codes, solve, structure, trusses

from gemini_rsa.elements.truss import TrussGroup

LENGTH, LEAK = 2.0, 0.25


class LeakingBar(TrussGroup):
    """Its end J is also held along X, by LEAK times EA/L, in a way that no reaction shows."""

    def matrices(self, nodes):
        sound = super().matrices(nodes)
        return sound._replace(stiffness=sound.stiffness + np.diag([0, 0, 0, LEAK * E * AREA / LENGTH, 0, 0]))


def leaking(far_node, loads, **changes):
    bar = LeakingBar(**vars(trusses([(0, 1)], **changes)))
    xyz = [(0, 0, 0), (LENGTH, 0, 0), far_node]
    return solve(structure(xyz, [bar], {0: "111111", 1: "011111", 2: "111111"}, loads=loads))


@pytest.mark.parametrize("far_node", [(1, 0, 0), (1, 30, 0), (1, 0, -3000)])
def test_the_imbalance_is_the_share_of_the_load_that_is_lost_whatever_the_models_size(far_node):
    result = leaking(far_node, {1: [1000, 0, 0, 0, 0, 0]})
    assert result.cases[0].imbalance == pytest.approx(LEAK / (1 + LEAK))
    assert "W405" in codes(result)


def test_with_no_nodal_load_the_imbalance_is_a_share_of_the_reactions():
    """Half the weight is at J, and a share of that half is lost."""
    result = leaking((1, 0, 0), {}, weight=7e4, factors=case_a(4, r0=1))
    lost = 0.5 * LEAK / (1 + LEAK)
    assert result.cases[0].imbalance == pytest.approx(lost / (1 - lost))
