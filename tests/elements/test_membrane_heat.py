"""The thermal factor of a membrane's element load case."""

import numpy as np
import pytest
from builders import assert_close, static, structure
from surface_models import NU, E, held, membranes, mesh


@pytest.mark.parametrize("factor", [2.5, -1.0])
@pytest.mark.parametrize("triangles", [False, True])
def test_the_factor_scales_free_growth_and_held_stress(factor, triangles):
    xyz, corners, grid = mesh(lambda u, v: (3 * u, 2 * v, 0), 2, 2, triangles)
    group, strain = membranes(corners, loads={"thermal": factor}), factor * 1e-5 * 40

    rollers = held((grid[0], "100000"), (grid[:, 0], "010000"))
    free = static(structure(xyz, [group], rollers, loads={}, temperature=40.0))
    assert_close(free.displacements.values[:, :3], strain * xyz)
    assert not free.groups[0].shown.any()

    edges = held((grid[[0, -1]], "111000"), (grid[:, [0, -1]], "111000"))
    stresses = static(structure(xyz, [group], edges, loads={}, temperature=40.0)).groups[0].values
    assert_close(stresses, np.tile([1, 1, 0, 0], (len(stresses), 1)) * -E * strain / (1 - NU))
