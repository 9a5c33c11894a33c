"""From the six freedoms of every node to the unknowns of the equations.

Freedom 6 n + d is freedom d of the node in row n. Each step here is a matrix that gives freedoms from unknowns.
"""

from collections import defaultdict

import numpy as np

from gemini_rsa.model.arrays import FREEDOMS, Bools, Floats, Ints
from gemini_rsa.model.structure import NONE, Nodes
from gemini_rsa.solver.sparse import Sparse


def name(freedom: int) -> tuple[int, str]:
    """The node's number in the deck, and the freedom's name."""
    return int(freedom) // 6 + 1, FREEDOMS[freedom % 6]


def following(offsets: Floats) -> Floats:
    """(n, 6, 6): the motion of a point at each offset, from that of a master that it is rigidly joined to."""
    rigid = np.tile(np.eye(6), (len(offsets), 1, 1))
    rigid[:, :3, 3:] = np.cross(offsets[:, None], np.eye(3))
    return rigid


def slaving(nodes: Nodes) -> Sparse:
    """All freedoms from those that are not slaved. A translation follows its master's rotation × the offset."""
    size = 6 * len(nodes)
    node, axis = np.nonzero(nodes.master != NONE)
    master = nodes.master[node, axis]
    follows = following(nodes.xyz[node] - nodes.xyz[master])[np.arange(len(node)), axis]
    slaves = Sparse.of((6 * node + axis)[:, None], 6 * master[:, None] + np.arange(6), follows, (size, size))
    return Sparse.diagonal_of((nodes.master == NONE).ravel().astype(np.float64)) + slaves


def selection(freedoms: Ints, size: int) -> Sparse:
    """All freedoms from the chosen ones, the rest being zero."""
    return Sparse(freedoms, np.arange(len(freedoms)), np.ones(len(freedoms)), (size, len(freedoms)))


def blocks_of(matrix: Sparse, size: int) -> Floats:
    """The square blocks of this size along the diagonal."""
    inside = matrix.where(matrix.row // size == matrix.column // size)
    blocks = np.zeros((matrix.shape[0] // size, size, size))
    blocks[inside.row // size, inside.row % size, inside.column % size] = inside.value
    return blocks


def block_diagonal(blocks: Floats, at: Ints, size: int) -> Sparse:
    """The inverse of blocks_of, for the blocks numbered `at`. Blocks at one place add up."""
    freedoms = blocks.shape[1] * at[:, None] + np.arange(blocks.shape[1])
    return Sparse.of(freedoms[:, :, None], freedoms[:, None, :], blocks, (size, size))


def idle_directions(presence: Floats, free: Bools) -> tuple[Bools, Ints, Floats]:
    """Find the motions of a node that nothing resists and that move no mass.

    `presence` has a 3 × 3 block for each node's translations and for its rotations. It is the sum of every
    element's stiffness and of the mass there, each scaled to about 1, so that none hides another.
    Returns the idle freedoms, and for idle motions along no axis, their blocks and unit directions.
    """
    nothing = 1e-14
    idle = free & (np.einsum("nii->ni", presence).ravel() <= nothing)
    live = (free & ~idle).reshape(-1, 3)
    blocks = np.where(live[:, :, None] & live[:, None, :], presence, np.eye(3))
    size = np.einsum("nii->n", blocks)
    suspect = np.flatnonzero(np.linalg.det(blocks) <= nothing * size**3)
    values, vectors = np.linalg.eigh(blocks[suspect])
    block, which = np.nonzero(values <= nothing * size[suspect, None])
    return idle, suspect[block], vectors[block, :, which]


def spring_unknowns(stretch: Sparse, stiffness: Floats) -> tuple[Sparse, Sparse]:
    """Give each skewed spring, stiffest first, an unknown of its own, and none but those of stiffer ones.

    A stiffness of 1e20 then does not swamp the members in the directions that it leaves free.
    Returns the old unknowns from the new, and the stretches from the new.
    """
    size = stretch.shape[1]
    changes, stretches = [], []
    plain_unknown, plain_spring = np.ones(size), np.ones(len(stiffness), bool)
    for springs in _skewed_sets(stretch):
        springs = springs[np.argsort(-stiffness[springs], kind="stable")]
        entries = stretch.take(springs)
        unknowns, column = np.unique(entries.column, return_inverse=True)
        both = np.vstack([np.zeros((len(springs), len(unknowns))), np.eye(len(unknowns))])
        both[entries.row, column] = entries.value
        unclaimed = np.ones(len(unknowns), bool)
        for row, largest in zip(both, np.abs(both[: len(springs)]).max(axis=1), strict=False):
            row[unclaimed & (np.abs(row) < 1e-12 * largest)] = 0.0
            pivot = np.argmax(np.abs(row) * unclaimed)
            if unclaimed[pivot] and row[pivot]:
                unclaimed[pivot] = False
                # Claimed unknowns are left alone: with nearly parallel springs, that would divide by their angle.
                both -= np.outer(both[:, pivot], row * unclaimed / row[pivot])
                row[unclaimed] = 0.0
        plain_unknown[unknowns], plain_spring[springs] = 0.0, False
        stretches.append(Sparse.of(springs[:, None], unknowns, both[: len(springs)], stretch.shape))
        changes.append(Sparse.of(unknowns[:, None], unknowns, both[len(springs) :], (size, size)))
    return (
        Sparse.total([Sparse.diagonal_of(plain_unknown), *changes], (size, size)),
        Sparse.total([stretch.where(plain_spring[stretch.row]), *stretches], stretch.shape),
    )


def _skewed_sets(stretch: Sparse) -> list[Ints]:
    """Sets of springs that share unknowns, where at least one spring stretches with several."""
    label = np.arange(stretch.shape[1])
    while True:
        of_spring = np.full(stretch.shape[0], len(label))
        np.minimum.at(of_spring, stretch.row, label[stretch.column])
        if np.array_equal(label[stretch.column], of_spring[stretch.row]):
            break
        np.minimum.at(label, stretch.column, of_spring[stretch.row])
    sets = defaultdict(list)
    for spring in np.flatnonzero(np.isin(of_spring, of_spring[np.diff(stretch.starts) > 1], kind="table")):
        sets[of_spring[spring]].append(spring)
    return [np.array(springs) for springs in sets.values()]
