"""The mass matrix as M = GᵀG, where G has a row for each mode that exists."""

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats
from gemini_rsa.solver.dofs import (
    Sparse,
    congruent,
    diagonal,
    diagonal_blocks,
    dofs_of,
    rigid_translations,
    scatter,
)


def factor_mass(mass: Floats, slaving: Sparse, free: Bools) -> tuple[Sparse, Floats]:
    """G of full rank over the degrees of freedom, and g, for which Gᵀg is the inertia of a unit base acceleration.

    Slaves put their mass on their master, so M is a 6 × 6 block for each node. With S the roots of its
    diagonal, a block is S V Λ Vᵀ S, and its rows of G are √Λ Vᵀ S for each eigenvalue that is not zero.
    """
    is_free = free.reshape(-1, 6)
    blocks = diagonal_blocks(congruent(diagonal(mass), slaving), 6) * (
        is_free[:, :, None] & is_free[:, None, :]
    )
    scale = np.sqrt(np.einsum("nii->ni", blocks))
    inverse = np.divide(1.0, scale, out=np.zeros_like(scale), where=scale > 0)
    values, vectors = 1.0 * (scale > 0), np.tile(np.eye(6), (len(blocks), 1, 1))
    coupled = np.flatnonzero((blocks * (1 - np.eye(6))).any(axis=(1, 2)))
    values[coupled], vectors[coupled] = np.linalg.eigh(
        blocks[coupled] * inverse[coupled, :, None] * inverse[coupled, None, :]
    )

    node, which = np.nonzero(values > 1e-12)
    root, vector = np.sqrt(values[node, which])[:, None], vectors[node, :, which]
    rows, dofs, shape = np.arange(len(node))[:, None], dofs_of(node[:, None]), (len(node), len(mass))
    left_inverse = scatter(rows, dofs, vector * inverse[node] / root, shape)  # of Gᵀ
    inertia = slaving.T @ (mass[:, None] * rigid_translations(len(blocks)))
    return scatter(rows, dofs, vector * scale[node] * root, shape), left_inverse @ inertia
