"""Meshes of bricks and solids built in Python. Corners are given in a brick's order, and nodes by row."""

from dataclasses import replace
from itertools import product

import numpy as np
from builders import NU, E, structure

from gemini_rsa.elements.solids.brick import BrickGroup
from gemini_rsa.elements.solids.solid import SolidGroup
from gemini_rsa.model.structure import NONE

ALPHA, DENSITY, WEIGHT = 1e-5, 8000.0, 80000.0
CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
MIRROR = [4, 5, 6, 7, 0, 1, 2, 3]

# MacNeal and Harder's patch: a brick inside a unit cube, and one on each of its faces.
_INNER = [
    *[(0.249, 0.342, 0.192), (0.826, 0.288, 0.288), (0.850, 0.649, 0.263), (0.273, 0.750, 0.230)],
    *[(0.320, 0.186, 0.643), (0.677, 0.305, 0.683), (0.788, 0.693, 0.644), (0.165, 0.745, 0.702)],
]
_SIDES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
PATCH = np.vstack([_INNER, CUBE]), np.array([range(8), *([*side, *np.add(side, 8)] for side in _SIDES)])


def block(sizes, divisions):
    """The coordinates and the corners of a box's mesh."""
    axes = [np.linspace(0, size, count + 1) for size, count in zip(sizes, divisions, strict=True)]
    node = np.arange(np.prod(np.add(divisions, 1))).reshape(np.add(divisions, 1))
    nx, ny, nz = divisions
    corners = [node[x : x + nx, y : y + ny, z : z + nz].ravel() for x, y, z in CUBE.astype(int)]
    return np.array(list(product(*axes))), np.column_stack(corners)


def as_wedges(corners):
    """Each brick as two, which collapse on different corners."""
    return np.vstack([corners[:, [0, 1, 2, 2, 4, 5, 6, 6]], corners[:, [0, 2, 3, 3, 4, 6, 7, 7]]])


def bricks(corners, modulus=E, poisson=NU, **changes):
    count = len(corners)
    group = BrickGroup(
        nodes=np.array(corners),
        factors=np.zeros((5, 4)),
        material=np.zeros(count, int),
        stress_free_temperature=np.zeros(count),
        load_set=np.full((count, 4), NONE),
        load_sets=(),
        order=np.full(count, 2),
        stress_faces=np.full((count, 2), NONE),
        materials=np.array([[modulus, poisson, WEIGHT, ALPHA]]),
        g=WEIGHT / DENSITY,
    )
    return replace(group, **changes)


def solids(nodes, modulus=E, poisson=NU, **changes):
    count, shear = len(nodes), modulus / (2 * (1 + poisson))
    group = SolidGroup(
        nodes=np.array(nodes),
        factors=np.zeros((5, 4)),
        material=np.zeros(count, int),
        stress_free_temperature=np.zeros(count),
        load_set=np.full((count, 4), NONE),
        load_sets=(),
        orders=np.full((count, 2), 2),
        axis_set=np.full(count, NONE),
        point_set=np.full(count, NONE),
        materials=(np.array([[0.0, *np.repeat([modulus, poisson, shear, ALPHA], 3)]]),),
        material_densities=np.array([[WEIGHT, DENSITY]]),
        axis_sets=np.zeros((0, 3), int),
        point_sets=np.zeros((0, 7), int),
    )
    return replace(group, **changes)


def with_edge_nodes(xyz, corners, wanted=lambda start, end: True, centres=False):
    """The coordinates and the 21 places of solids, with a node on each edge whose ends are `wanted`."""
    xyz, middles, nodes = list(xyz), {}, np.full((len(corners), 21), NONE)
    nodes[:, :8] = corners[:, MIRROR]
    for own in nodes:
        for place, edge in enumerate(EDGES, 8):
            start, end = sorted(own[list(edge)])
            if start != end and wanted(start, end):
                if (start, end) not in middles:
                    middles[start, end] = len(xyz)
                    xyz.append((xyz[start] + xyz[end]) / 2)
                own[place] = middles[start, end]
        if centres:
            own[20] = len(xyz)
            xyz.append(np.mean([xyz[node] for node in own[:8]], axis=0))
    return np.array(xyz), nodes


def mesh(kind, xyz, corners, **changes):
    """The coordinates and the group of one of KINDS."""
    if kind == "brick":
        return xyz, bricks(corners, **changes)
    wanted = {"8": lambda a, b: False, "mixed": lambda a, b: (a + b) % 3 > 0}.get(kind, lambda a, b: True)
    xyz, nodes = with_edge_nodes(xyz, corners, wanted, centres=kind == "21")
    return xyz, solids(nodes, **changes)


KINDS = ("brick", "8", "mixed", "20", "21")


def factors(group, **loads):
    """The group with each load, such as gravity_Z=-1, in element load case A."""
    values = np.zeros((5, 4))
    for name, value in loads.items():
        values[group.load_kinds.index(name.replace("_", " ")), 0] = value
    return replace(group, factors=values)


def at_every_point(group):
    """The group with stresses asked for at corners, edges and faces too."""
    count = len(group)
    if isinstance(group, BrickGroup):
        return replace(group, stress_faces=np.arange(2 * count).reshape(count, 2) % 6)
    sets = np.arange(28).reshape(4, 7) % 27
    return replace(group, point_sets=sets, point_set=np.arange(count) % 4)


def on_rollers(xyz):
    """Restraints that keep the planes x = 0, y = 0 and z = 0 flat, and nothing else."""
    return {node: "".join(str(int(x == 0)) for x in at) + "000" for node, at in enumerate(xyz) if 0 in at}


def alone(xyz, group):
    """The nodes of a structure that has only this group."""
    return structure(xyz, [group], []).nodes


def _tower_nodes():
    square = ((0, 0), (10, 0), (10, 10), (0, 10))
    xyz = [*((x, y, 10 * level) for level in range(6) for x, y in square), (5, 0, 50), (0, 0, 45)]
    return "\n".join(
        f"{node:5}{'    1' * 3 * (z == 0):30}{x:10.1f}{y:10.1f}{z:10.1f}{70.0:15}"
        for node, (x, y, z) in enumerate(xyz, 1)
    )


# Every card of both types.
SAMPLE = f"""\
Tower of three bricks and two solids
   26    2    2    0    0
{_tower_nodes()}
    5    3    1    2
    1     3.0E6       0.2      0.09    6.0E-6
    1    1       5.0              1
    2    2      0.04       7.0    4
     386.4
       1.0       2.0
                 1.0


      -1.0
    1    1    2    3    4    5    6    7    8    3    1    4 1-2 0 052      20.0
    3    9   10   11   12   13   14   15   16    0    1
    8    2    1    2    1    2    0    1    0    3
    1    2      0.08    2.0E-4layered fill
       0.0     2.0E6     2.0E6     2.0E6
     8.0E5     8.0E5     8.0E5
     200.0     1.0E6     2.0E6     3.0E6
     4.0E5     5.0E5     6.0E5    1.0E-6    2.0E-6    3.0E-6
    1    1    3    4
    1    5
       1.0       2.0                 4.0
    2    1    2
      0.03       0.0       0.0      45.0       0.0       0.0       1.0
    1    9   26


      -1.0

       1.0       1.0
    1    8    8    1    1                                    2
   17   18   19   20   13   14   15   16

    2   10   10    1    0    1      70.0    0    4    0    0 2 1
   21   22   23   24   17   18   19   20
   25    0    0    0    0    0    0    0   26
    0
       1.0
                 1.0
"""
