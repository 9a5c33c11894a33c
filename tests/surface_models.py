"""Shells, membranes and plane elements built in Python. Nodes are given by row, from 0."""

from dataclasses import replace

import numpy as np
from builders import springs, static, structure
from scipy.spatial.transform import Rotation

from gemini_rsa.elements.surfaces.plane import Idealisation, MembraneGroup, PlaneGroup
from gemini_rsa.elements.surfaces.shell import ShellGroup
from gemini_rsa.model.structure import GRAVITY, NONE
from gemini_rsa.solver.assembly import assemble

E, NU = 3.0e10, 0.2
TURN = Rotation.from_rotvec([0.4, -0.7, 1.1]).as_matrix()


def isotropic(modulus=E, poisson=NU):
    return (
        modulus / (1 - poisson**2) * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    )


def factors(kind, gravity=(0, 0, 0), **loads):
    """Cards that put these loads in element load case A."""
    loads |= dict(zip(GRAVITY, gravity, strict=True))
    return np.outer([loads.get(name, 0.0) for name in kind.load_kinds], [1.0, 0, 0, 0])


def shells(corners, thickness=0.2, elasticity=None, density=0.0, expansion=(0, 0, 0), loads=None, **each):
    count, matrix = len(corners), isotropic() if elasticity is None else elasticity
    values = {
        name: np.full(count, each.get(name, 0.0)) for name in ("pressure", "heating", "temperature_gradient")
    }
    return ShellGroup(
        nodes=np.column_stack([corners, np.full(count, NONE)]),
        factors=factors(ShellGroup, **(loads or {})),
        material=np.zeros(count, int),
        thickness=np.full(count, thickness),
        materials=np.array([[density, *expansion, *matrix[np.triu_indices(3)]]]),
        **values,
    )


def constants(modulus=E, poisson=NU, expansion=1e-5, temperature=0.0):
    return [temperature, *[modulus] * 3, *[poisson] * 3, modulus / (2 + 2 * poisson), *[expansion] * 3]


def membranes(
    corners, thickness=0.2, table=None, material=(0, 0, 0), loads=None, kind=MembraneGroup, **changes
):
    """`material` is weight density, mass density and β."""
    count = len(corners)
    group = kind(
        nodes=np.array(corners),
        factors=factors(kind, **(loads or {})),
        material=np.zeros(count, int),
        thickness=np.full(count, thickness),
        stress_free_temperature=np.zeros(count),
        pressure=np.zeros(count),
        sides=np.full(count, 4),
        materials=np.array([material], float),
        constants=(np.atleast_2d(np.array(table or constants(), float)),),
    )
    return replace(group, **changes)


def planes(corners, idealisation, thickness=1.0, **changes):
    return membranes(corners, thickness, kind=PlaneGroup, idealisation=Idealisation(idealisation), **changes)


def mesh(place, nx, ny, triangles=False):
    """Coordinates, corners, and the nodes as a grid. `place` maps the unit square to space."""
    u, v = np.meshgrid(np.linspace(0, 1, nx + 1), np.linspace(0, 1, ny + 1), indexing="ij")
    xyz, grid = (
        np.stack(np.broadcast_arrays(*place(u, v)), axis=2).reshape(-1, 3),
        np.arange(u.size).reshape(u.shape),
    )
    corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4)
    return xyz.astype(float), halved(corners) if triangles else corners, grid


def halved(corners):
    return np.vstack([corners[:, [0, 1, 2, 2]], corners[:, [0, 2, 3, 3]]])


def held(*pairs):
    """The codes that `structure` takes, from pairs of nodes and six digits. Codes on one node add up."""
    fixed = {}
    for nodes, digits in pairs:
        for node in np.ravel(nodes).tolist():
            fixed[node] = "".join(map(max, fixed.get(node, "000000"), digits))
    return fixed


def with_springs(model, nodes, direction, stiffness):
    """The model with a rotational spring about this direction on each of these nodes."""
    old, nodes = model.nodes, np.ravel(nodes)
    count = len(nodes)
    added = replace(
        old,
        xyz=np.vstack([old.xyz, old.xyz[nodes] - direction]),
        fixed=np.vstack([old.fixed, np.ones((count, 6), bool)]),
        master=np.vstack([old.master, np.full((count, 6), NONE)]),
        temperature=np.r_[old.temperature, np.zeros(count)],
    )
    group = springs(np.column_stack([nodes, len(old) + np.arange(count)]), stiffness, (False, True))
    return replace(
        model, nodes=added, groups=(*model.groups, group), masses=np.pad(model.masses, ((0, count), (0, 0)))
    )


def results_under(xyz, group, field, outer, temperature=0.0):
    """The group's results with the (nodes, 6) field imposed on the outer nodes, and the movements of all nodes."""
    model = structure(xyz, [group], [], temperature=temperature)
    system = assemble(model)
    stiffness, recovery = system.elements.stiffness.toarray(), system.elements.recoveries[0]
    inner = np.repeat(~np.isin(np.arange(len(xyz)), outer), 6)
    moved = np.where(inner, 0.0, np.ravel(field))
    moved[inner] = -np.linalg.lstsq(stiffness[np.ix_(inner, inner)], (stiffness @ moved)[inner], rcond=1e-13)[
        0
    ]
    return (recovery.matrix @ moved[recovery.dofs][..., None])[..., 0], moved.reshape(-1, 6)


def translations(model):
    return static(model).displacements.values[:, :3]
