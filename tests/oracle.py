"""An independent modal solution: dense matrices, static condensation and LAPACK. It shares only the element
matrices with the product, and those are tested against closed forms."""

import numpy as np
from scipy import linalg


def matrices(model):
    """K and the diagonal of M over all freedoms, and the matrix that gives them from the free ones."""
    nodes, size = model.nodes, 6 * len(model.nodes)
    stiffness, mass = np.zeros((size, size)), model.masses.copy()
    for group in model.groups:
        if group.kind == "spring":
            for node, line, acts, k in zip(
                group.nodes[:, 0], group.directions(nodes.xyz), group.acts, group.stiffness, strict=True
            ):
                stiffness[6 * node : 6 * node + 6, 6 * node : 6 * node + 6] += k * np.kron(
                    np.diag(acts), np.outer(line, line)
                )
            continue
        own = group.matrices(nodes)
        for joined, k, lumped in zip(group.joined_nodes, own.stiffness, own.mass, strict=True):
            at = (6 * joined[:, None] + np.arange(group.dofs_per_node)).ravel()
            np.add.at(stiffness, np.ix_(at, at), k)
            np.add.at(mass[:, :3], joined, lumped[:, None])
    spread = np.eye(size)
    for node, axis in np.argwhere(nodes.master >= 0):
        master = nodes.master[node, axis]
        x, y, z = nodes.xyz[node] - nodes.xyz[master]
        rigid = np.eye(6)
        rigid[:3, 3:] = [[0, z, -y], [-z, 0, x], [y, -x, 0]]
        spread[6 * node + axis] = 0
        spread[6 * node + axis, 6 * master : 6 * master + 6] = rigid[axis]
    return stiffness, mass.ravel(), spread[:, (~nodes.fixed & (nodes.master < 0)).ravel()]


def modes(model, count):
    """ω, shapes over all freedoms, and Γ."""
    stiffness, mass, spread = matrices(model)
    k, m = spread.T @ stiffness @ spread, spread.T @ (mass[:, None] * spread)
    values, vectors = linalg.eigh(m, k, subset_by_index=[len(k) - count, len(k) - 1])
    shapes = spread @ (vectors / np.sqrt(values))[:, ::-1]
    return (
        values[::-1] ** -0.5,
        shapes,
        shapes.T @ (mass[:, None] * np.tile(np.eye(6, 3), (len(model.nodes), 1))),
    )


def cqc_displacements(model, count, spectrum, damping=0.05):
    """The peak displacements under the same spectrum in three directions, joined by SRSS."""
    omega, shapes, gamma = modes(model, count)
    r = omega[:, None] / omega
    rho = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    signed = shapes * (gamma.T * np.interp(2 * np.pi / omega, *spectrum.points.T) / omega**2)[:, None]
    return np.sqrt(np.abs(np.einsum("dqi,ij,dqj->q", signed, rho, signed, optimize=True))).reshape(-1, 6)
