"""Putting a group of members on the structure's freedoms.

A member whose ends follow one master moves as a rigid body with it, and its stiffness cancels. That is done here,
a member at a time, because the round-off of a very stiff one would swamp its neighbours once they were summed.
"""

from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.members import Members
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes
from gemini_rsa.solver.freedoms import following

_CANCELLED = 1e-14


class Recovery(NamedTuple):
    """What is kept of a group after assembly. The fields are those of Members."""

    freedoms: Ints  # (n, 12) of the ends; or (n, 18), with those of a master that they share
    matrix: Floats
    initial: Floats


class Placed(NamedTuple):
    recovery: Recovery
    stiffness: Floats  # over the recovery's freedoms
    gross: Floats  # its diagonal as it would be if nothing cancelled: what its round-off is a share of


def place(members: Members, nodes: Nodes) -> Placed:
    master = _shared_master(members.nodes, nodes)
    tied = np.flatnonzero(master != NONE)
    if not len(tied):
        recovery = Recovery(freedoms_of(members.nodes), members.recovery, members.initial)
        return Placed(recovery, members.stiffness, np.einsum("nii->ni", members.stiffness))

    ends, own = members.nodes[tied], master[tied, None]
    follows = ((nodes.master[ends] == own[:, :, None]) | (ends == own)[:, :, None]).reshape(-1, 12, 1)
    rigid = following((nodes.xyz[ends] - nodes.xyz[own]).reshape(-1, 3)).reshape(-1, 12, 6)
    change = np.concatenate([np.eye(12) * ~follows, rigid * follows], axis=2)
    matrix = np.pad(members.recovery, ((0, 0), (0, 0), (0, 6)))
    stiffness = np.pad(members.stiffness, ((0, 0), (0, 6), (0, 6)))
    gross = np.einsum("nii->ni", stiffness).copy()
    matrix[tied] = _net(members.recovery[tied], change)
    stiffness[tied] = _net(change.swapaxes(1, 2), _net(members.stiffness[tied], change))
    sizes = np.einsum("nij,nij->nj", np.abs(change), np.abs(members.stiffness[tied]) @ np.abs(change))
    gross[tied] = sizes * (np.einsum("nii->ni", stiffness[tied]) != 0)
    three = np.column_stack([members.nodes, np.maximum(master, 0)])
    return Placed(Recovery(freedoms_of(three), matrix, members.initial), stiffness, gross)


def freedoms_of(nodes: Ints) -> Ints:
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def _shared_master(ends: Ints, nodes: Nodes) -> Ints:
    """For each member, a node that both ends are slaved to or are; else NONE."""
    if (nodes.master == NONE).all():
        return np.full(len(ends), NONE)
    first, second = (np.column_stack([nodes.master[end], end]) for end in ends.T)
    shared = (first[:, :, None] == second[:, None, :]).any(axis=2)
    return np.where(shared, first, NONE).max(axis=1)


def _net(left: Floats, right: Floats) -> Floats:
    """The product, with exact zeros where its terms cancel."""
    product = left @ right
    return np.where(np.abs(product) > _CANCELLED * (np.abs(left) @ np.abs(right)), product, 0.0)
