"""Support springs in the equations. Each has two rows: along its direction, then about it."""

import numpy as np
from scipy import sparse

from gemini_rsa.elements.spring import Springs
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.solver.dofs import Sparse, diagonal, dofs_of, scatter


def spring_lines(springs: Springs, size: int) -> Sparse:
    """Each row's extension from the degrees of freedom; empty where the spring does not act in that way."""
    directions = springs.direction[:, None] * (springs.stiffness > 0)[..., None]
    rows, dofs = (
        np.arange(2 * len(springs)).reshape(-1, 2, 1),
        dofs_of(springs.node[:, None]).reshape(-1, 2, 3),
    )
    return scatter(rows, dofs, directions, (2 * len(springs), size))


def spring_unknowns(extension: Sparse, stiffness: Floats) -> tuple[Sparse, Sparse]:
    """Give each skewed spring, stiffest first, an unknown of its own, and none but those of stiffer ones.

    A stiffness of 1e20 then does not swamp the members in the directions that it leaves free.
    Returns the old unknowns from the new, and the extensions from the new.
    """
    size = extension.shape[1]
    is_plain_unknown, is_plain_row = np.ones(size), np.ones(len(stiffness))
    changes, extensions = [], []
    for rows in _skewed_sets(extension):
        rows = rows[np.argsort(-stiffness[rows], kind="stable")]
        entries = extension[rows]
        unknowns = np.unique(entries.indices)
        own_extension, own_change = _eliminate(entries[:, unknowns].toarray())
        is_plain_unknown[unknowns], is_plain_row[rows] = 0.0, 0.0
        extensions.append((rows, unknowns, own_extension))
        changes.append((unknowns, unknowns, own_change))
    return (
        diagonal(is_plain_unknown) + _from_blocks(changes, (size, size)),
        diagonal(is_plain_row) @ extension + _from_blocks(extensions, extension.shape),
    )


def _eliminate(extension: Floats) -> tuple[Floats, Floats]:
    """Column operations that leave each row one unknown more than the rows before it: the result, and their product."""
    rows, unknowns = extension.shape
    both, unclaimed = np.vstack([extension, np.eye(unknowns)]), np.ones(unknowns, bool)
    for row, largest in zip(both[:rows], np.abs(extension).max(axis=1), strict=True):
        row[unclaimed & (np.abs(row) < 1e-12 * largest)] = 0.0
        pivot = np.argmax(np.abs(row) * unclaimed)
        if unclaimed[pivot] and row[pivot]:
            unclaimed[pivot] = False
            # Claimed unknowns are left alone: with nearly parallel springs, that would divide by their angle.
            both -= np.outer(both[:, pivot], row * unclaimed / row[pivot])
            row[unclaimed] = 0.0
    return both[:rows], both[rows:]


def _from_blocks(blocks: list[tuple[Ints, Ints, Floats]], shape: tuple[int, int]) -> Sparse:
    """The matrix that has each dense block at its rows and columns."""
    if not blocks:
        return sparse.csr_array(shape)
    rows, columns, values = zip(*blocks, strict=True)
    packed = sparse.block_diag([sparse.coo_array(block) for block in values], format="coo")
    return scatter(np.concatenate(rows)[packed.row], np.concatenate(columns)[packed.col], packed.data, shape)


def _skewed_sets(extension: Sparse) -> list[Ints]:
    """Sets of rows that share unknowns, where at least one row has several."""
    is_skewed = np.diff(extension.indptr) > 1
    if not is_skewed.any():
        return []
    from scipy.sparse.csgraph import connected_components

    _, label = connected_components(abs(extension) @ abs(extension).T, directed=False)
    rows = np.flatnonzero(np.isin(label, label[is_skewed]))
    rows = rows[np.argsort(label[rows], kind="stable")]
    return np.split(rows, np.flatnonzero(np.diff(label[rows])) + 1)
