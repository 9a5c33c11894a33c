"""Idle motions: those of a node that nothing resists and that move no mass. They are held, and listed."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.solver.dofs import Sparse, diagonal_blocks, scatter

_NOTHING = 1e-14


class IdleMotions(NamedTuple):
    along_axes: Bools  # for each degree of freedom
    skewed: Sparse  # a unit row over the degrees of freedom for each motion that is along no axis


def presence_of(stiffness: Floats, dofs: Ints, size: int) -> Sparse:
    """The sum of each element's stiffness in each triple, scaled to a trace of 1 so that none hides another."""
    count, triples = len(dofs), dofs.shape[1] // 3
    blocks = np.einsum("naiaj->naij", stiffness.reshape(count, triples, 3, triples, 3))
    trace = np.einsum("naii->na", blocks)[..., None, None]
    at = dofs.reshape(count, triples, 3)
    return scatter(at[..., :, None], at[..., None, :], blocks / np.where(trace > 0, trace, 1.0), (size, size))


def idle_motions(presence: Sparse, free: Bools) -> IdleMotions:
    """The null space of each triple's block of `presence`, among the free degrees of freedom."""
    along_axes = free & (presence.diagonal() <= _NOTHING)
    live = (free & ~along_axes).reshape(-1, 3)
    blocks = np.where(live[:, :, None] & live[:, None, :], diagonal_blocks(presence, 3), np.eye(3))
    trace = np.einsum("nii->n", blocks)
    suspect = np.flatnonzero(np.linalg.det(blocks) <= _NOTHING * trace**3)
    values, vectors = np.linalg.eigh(blocks[suspect])
    block, which = np.nonzero(values <= _NOTHING * trace[suspect, None])
    dofs = 3 * suspect[block, None] + np.arange(3)
    skewed = scatter(np.arange(len(block))[:, None], dofs, vectors[block, :, which], (len(block), len(free)))
    return IdleMotions(along_axes, skewed)


def holding_springs(skewed: Sparse, stiffness: Sparse) -> Sparse:
    """Rows H of a stiffness HᵀH on each skewed idle motion, as large as the rest of its triple. It carries nothing."""
    neighbours = stiffness.diagonal().reshape(-1, 3).sum(axis=1).repeat(3)
    return (skewed * np.sqrt(np.where(neighbours > 0, neighbours, 1.0))).tocsr()
