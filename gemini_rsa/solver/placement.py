"""Putting a group's matrices on the structure's degrees of freedom.

An element whose nodes all follow one master moves as a rigid body with it, and its stiffness cancels. That is done
here, an element at a time, because the round-off of a very stiff one would swamp its neighbours once they were summed.
"""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, ElementGroup, ElementMatrices, Nodes
from gemini_rsa.solver.dofs import dofs_of, rigid_link

_CANCELLED = 1e-14


class Recovery(NamedTuple):
    """What is kept of a group after assembly: its results are `matrix` u[dofs] + `initial` × the load multipliers."""

    dofs: Ints  # (result points, d); or d + 6, with those of a master that an element's nodes share
    matrix: Floats
    initial: Floats


class Placed(NamedTuple):
    recovery: Recovery
    dofs: Ints  # like the recovery's, but a row an element
    stiffness: Floats
    uncancelled: Floats  # its diagonal as it would be if nothing cancelled: what its round-off is a share of


def place(group: ElementGroup, matrices: ElementMatrices, nodes: Nodes) -> Placed:
    """The matrices as they are, or in terms of the master for an element that follows one."""
    dofs, master = dofs_of(group.joined_nodes, group.dofs_per_node), _shared_master(group.joined_nodes, nodes)
    tied, element = np.flatnonzero(master != NONE), group.result_points().element
    if not len(tied):
        recovery = Recovery(dofs[element], matrices.recovery, matrices.initial)
        return Placed(recovery, dofs, matrices.stiffness, np.einsum("nii->ni", matrices.stiffness))

    change, own = _to_master(dofs[tied], master[tied, None], nodes), matrices.stiffness[tied]
    matrix = np.pad(matrices.recovery, ((0, 0), (0, 0), (0, 6)))
    stiffness = np.pad(matrices.stiffness, ((0, 0), (0, 6), (0, 6)))
    uncancelled = np.einsum("nii->ni", stiffness).copy()
    points = np.flatnonzero(master[element] != NONE)
    matrix[points] = _net(matrices.recovery[points], change[np.searchsorted(tied, element[points])])
    stiffness[tied] = _net(change.mT, _net(own, change))
    sizes = np.einsum("nij,nij->nj", np.abs(change), np.abs(own) @ np.abs(change))
    uncancelled[tied] = sizes * (np.einsum("nii->ni", stiffness[tied]) != 0)
    with_master = np.hstack([dofs, dofs_of(np.maximum(master, 0)[:, None])])
    return Placed(
        Recovery(with_master[element], matrix, matrices.initial), with_master, stiffness, uncancelled
    )


def rows_on_master(group: ElementGroup, rows: Floats, nodes: Nodes) -> tuple[Ints, Floats]:
    """Rows (n, k, d) that act on each element's displacements, and their degrees of freedom, as `place` has them."""
    dofs, master = dofs_of(group.joined_nodes, group.dofs_per_node), _shared_master(group.joined_nodes, nodes)
    tied, placed = master != NONE, np.pad(rows, ((0, 0), (0, 0), (0, 6)))
    placed[tied] = _net(rows[tied], _to_master(dofs[tied], master[tied, None], nodes))
    return np.hstack([dofs, dofs_of(np.maximum(master, 0)[:, None])]), placed


def _shared_master(joined: Ints, nodes: Nodes) -> Ints:
    """For each element, a node that all of its nodes are slaved to or are; else NONE."""
    if (nodes.master[joined] == NONE).all():
        return np.full(len(joined), NONE)
    first, *others = (np.column_stack([nodes.master[node], node]) for node in joined.T)
    shared = np.all([(first[:, :, None] == other[:, None, :]).any(axis=2) for other in others], axis=0)
    return np.where(shared, first, NONE).max(axis=1)


def _to_master(dofs: Ints, master: Ints, nodes: Nodes) -> Floats:
    """(n, d, d + 6): an element's degrees of freedom, from those that do not follow the master and the master's."""
    node, direction = np.divmod(dofs, 6)
    follows = ((nodes.master[node, direction] == master) | (node == master))[..., None]
    links = rigid_link((nodes.xyz[node] - nodes.xyz[master]).reshape(-1, 3))
    link_rows = links[np.arange(dofs.size), direction.ravel()].reshape(*dofs.shape, 6)
    return np.concatenate([np.eye(dofs.shape[1]) * ~follows, link_rows * follows], axis=2)


def _net(left: Floats, right: Floats) -> Floats:
    """The product, with exact zeros where its terms cancel."""
    product = left @ right
    return np.where(np.abs(product) > _CANCELLED * (np.abs(left) @ np.abs(right)), product, 0.0)
