"""Idle motions: those of a node that nothing resists and that move no mass. They are held, and listed."""

from typing import NamedTuple

import numpy as np

from gemini_rsa.elements.spring import SpringGroup
from gemini_rsa.elements.surfaces.plane import MembraneGroup
from gemini_rsa.model.arrays import Bools, Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.structure import ElementMatrices, Structure
from gemini_rsa.model.wording import and_more
from gemini_rsa.solver.dofs import Sparse, diagonal_blocks, scatter

_NOTHING = 1e-14
_ALL_BUT_FLAT = 1e-3  # of the stiffness in the plane: what elements that lean by about 2° give across it


class IdleMotions(NamedTuple):
    along_axes: Bools  # for each degree of freedom
    skewed: Sparse  # a unit row over the degrees of freedom for each motion that is along no axis


def presence_of(matrices: ElementMatrices, dofs: Ints) -> tuple[Ints, Floats]:
    """Each element's triples, and its stiffness in each, scaled to a trace of 1 so that none hides another."""
    count, triples = len(dofs), dofs.shape[1] // 3
    if local := matrices.local:  # each local direction counts alike, so that a huge area hides no bending
        resists = np.einsum("nii->ni", local.stiffness).reshape(count, triples, 3, 1) > 0
        blocks = local.axes.mT @ (resists * local.axes)
    else:
        blocks = np.einsum("naiaj->naij", matrices.stiffness.reshape(count, triples, 3, triples, 3))
    trace = np.einsum("naii->na", blocks)[..., None, None]
    return dofs.reshape(count, triples, 3), blocks / np.where(trace > 0, trace, 1.0)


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


def slack_membranes(structure: Structure, presence: Sparse, free: Bools) -> tuple[Diagnostic, ...]:
    """A warning of nodes that membranes hold across their plane only because they are not quite flat.

    Such a node is not idle, but moves a long way at almost no cost, and so relieves the membranes' strain.
    """
    has_membrane, has_bending = np.zeros((2, len(structure.nodes)), bool)
    for group in structure.groups:
        if isinstance(group, MembraneGroup):
            has_membrane[group.joined_nodes] = True
        elif group.dofs_per_node == 6 and not isinstance(group, SpringGroup):
            has_bending[group.joined_nodes] = True
    if not (is_bare := has_membrane & ~has_bending).any():
        return ()
    blocks, live = diagonal_blocks(presence, 3)[::2], free.reshape(-1, 3)[::2]  # of the translations
    trace = np.einsum("nii->n", blocks)[:, None, None]
    blocks = np.where(
        live[:, :, None] & live[:, None, :], blocks / np.where(trace > 0, trace, 1.0), np.eye(3)
    )
    values = np.linalg.eigvalsh(blocks)
    slack = np.flatnonzero(is_bare & ((values > _NOTHING) & (values < _ALL_BUT_FLAT)).any(axis=1))
    if not len(slack):
        return ()
    more = and_more(len(slack), 1)
    message = f"the membranes at node {slack[0] + 1}{more} are all but flat, and nothing holds them across their plane"
    hint = "they are then far too soft: hold that movement with a restraint or a spring, or use shells"
    return (Diagnostic("W431", message, hint=hint),)


def holding_springs(skewed: Sparse, stiffness: Sparse) -> Sparse:
    """Rows H of a stiffness HᵀH on each skewed idle motion, as large as the rest of its triple. It carries nothing."""
    neighbours = stiffness.diagonal().reshape(-1, 3).sum(axis=1).repeat(3)
    return (skewed * np.sqrt(np.where(neighbours > 0, neighbours, 1.0))).tocsr()
