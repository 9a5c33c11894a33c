"""Degrees of freedom, and matrices that give all of them from fewer.

Number 6 n + d is degree of freedom d of the node in row n. A triple is a node's translations, or its rotations.
"""

from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from gemini_rsa.model.arrays import DOF_NAMES, Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes

# scipy's csr_array, whose stubs cannot tell that its product with an array is an array.
Sparse: TypeAlias = Any


def dof_name(dof: int) -> tuple[int, str]:
    """The node's number in the deck, and the name of the degree of freedom."""
    return int(dof) // 6 + 1, DOF_NAMES[dof % 6]


def dofs_of(nodes: Ints, per_node: int = 6) -> Ints:
    """For each row of nodes, the first so many degrees of freedom of each in turn."""
    return (6 * nodes[:, :, None] + np.arange(per_node)).reshape(len(nodes), per_node * nodes.shape[1])


def scatter(rows: Ints, columns: Ints, values: Floats, shape: tuple[int, int]) -> Sparse:
    """The matrix of these values, to whose shape the rows and columns broadcast. Those at one place add up."""
    kept = values != 0
    places = tuple(np.broadcast_to(at.astype(np.int32), values.shape)[kept] for at in (rows, columns))
    return sparse.csr_array((values[kept], places) if kept.any() else shape, shape=shape)


class SparseSum:
    """A matrix that is summed part by part, in a time that grows only with the parts' entries."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._total: Sparse = sparse.csr_array((size, size))
        self._parts: list[tuple[Any, Any, Any]] = []
        self._entries = 0

    def add(self, dofs: Ints, blocks: Floats) -> None:
        """Add square blocks, each on its own row of degrees of freedom."""
        kept, at = blocks != 0, dofs.astype(np.int32)
        rows, columns = (np.broadcast_to(a, blocks.shape)[kept] for a in (at[..., :, None], at[..., None, :]))
        self._parts.append((blocks[kept], rows, columns))
        self._entries += len(rows)
        if self._entries > self._size + self._total.nnz:  # so that waiting parts never take much memory
            self.total()

    def total(self) -> Sparse:
        """The sum so far."""
        if parts := self._parts:
            values, rows, columns = (
                np.concatenate(p) if len(p) > 1 else p[0] for p in zip(*parts, strict=True)
            )
            self._total = self._total + sparse.csr_array((values, (rows, columns)), shape=self._total.shape)
            self._parts, self._entries = [], 0
        return self._total


def diagonal(values: Floats) -> Sparse:
    """The matrix with these values on its diagonal."""
    at, starts = np.flatnonzero(values), np.r_[0, np.cumsum(values != 0)]
    return sparse.csr_array(
        (values[at], at.astype(np.int32), starts.astype(np.int32)), shape=(len(values),) * 2
    )


def diagonal_blocks(matrix: Sparse, size: int) -> Floats:
    """The square blocks of this size along the diagonal."""
    entries, blocks = matrix.tocoo(), np.zeros((matrix.shape[0] // size, size, size))
    inside = entries.row // size == entries.col // size
    row, column = entries.row[inside], entries.col[inside]
    blocks[row // size, row % size, column % size] = entries.data[inside]
    return blocks


def congruent(matrix: Sparse, change: Sparse) -> Sparse:
    """Tᵀ A T, made exactly symmetric: what cancels does not do so alike on both sides of the diagonal."""
    product = change.T.tocsr() @ (matrix @ change)
    return (product + product.T) / 2


def rigid_link(offsets: Floats) -> Floats:
    """(n, 6, 6): the motion of a point at each offset, from that of a master that it is rigidly joined to."""
    link = np.tile(np.eye(6), (len(offsets), 1, 1))
    link[:, :3, 3:] = np.cross(offsets[:, None], np.eye(3))
    return link


def rigid_translations(nodes: int) -> Floats:
    """(dofs, 3): a unit movement of everything along X, Y and Z."""
    return np.tile(np.eye(6, 3), (nodes, 1))


def slaving_matrix(nodes: Nodes) -> Sparse:
    """All degrees of freedom from those that are not slaved, each slave by a rigid link to its master."""
    size = 6 * len(nodes)
    node, dof = np.nonzero(nodes.master != NONE)
    master = nodes.master[node, dof]
    links = rigid_link(nodes.xyz[node] - nodes.xyz[master])[np.arange(len(node)), dof]
    slaves = scatter((6 * node + dof)[:, None], dofs_of(master[:, None]), links, (size, size))
    return diagonal(1.0 * (nodes.master == NONE).ravel()) + slaves
