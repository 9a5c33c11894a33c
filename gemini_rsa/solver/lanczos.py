"""The largest eigenvalues of a symmetric operator, by block Lanczos with thick restarts.

Vectors are rows. The operator is applied a block at a time, so that all heavy work is matrix products.
"""

from collections.abc import Callable

import numpy as np

from gemini_rsa.model.arrays import Floats

Operator = Callable[[Floats], Floats]

BLOCK = 8
_TOLERANCE = 1e-9
# Eigenvalues carry the round-off of the largest. Those far below it are left for a later call.
_RESOLVED = 1e-6
_RESTARTS = 200


def largest(
    operator: Operator,
    known: Floats,
    count: int,
    random: np.random.Generator,
    progress: Callable[[int], None],
) -> tuple[Floats, Floats]:
    """Up to `count` eigenpairs, largest first, among the vectors normal to the rows of `known`.

    A small space is solved whole, and then there may be more than `count`.
    """
    if is_small(known, count):
        return solve_whole(operator, known)
    most = min(known.shape[1] - len(known) - 2 * BLOCK, 5 * count + 24 * BLOCK)
    return _lanczos(operator, known, count, most, random, progress)


def is_small(known: Floats, count: int) -> bool:
    """Whether a search would go through most of the space that is left."""
    return known.shape[1] - len(known) <= 5 * count + 12 * BLOCK


def solve_whole(operator: Operator, known: Floats) -> tuple[Floats, Floats]:
    """Every eigenpair normal to the rows of `known` that can be resolved, by LAPACK."""
    basis = np.linalg.qr(known.T, mode="complete").Q.T[len(known) :]
    values, vectors = _ritz(operator(basis) @ basis.T)
    kept = resolved(values)
    return values[:kept], vectors[:kept] @ basis


def _lanczos(
    operator: Operator,
    known: Floats,
    count: int,
    most: int,
    random: np.random.Generator,
    progress: Callable[[int], None],
) -> tuple[Floats, Floats]:
    """Grow a basis of at most so many vectors, a block at a time. When it is full, keep its best and go on."""
    start = len(known)
    space = np.empty((start + most + BLOCK, known.shape[1]))
    space[:start] = known
    basis, projected = space[start:], np.zeros((most + BLOCK, most + BLOCK))
    basis[:BLOCK] = _orthonormal(random.standard_normal((BLOCK, known.shape[1])), known, random)
    size, coupled_from, next_check, restarts = 0, 0, 2.6 * count, 0
    while True:
        new, size = slice(size, size + BLOCK), size + BLOCK
        images, near = operator(basis[new]), basis[coupled_from:size]
        overlap = images @ near.T
        projected[new, coupled_from:size], projected[coupled_from:size, new] = overlap, overlap.T
        images -= overlap @ near
        basis[size : size + BLOCK] = _orthonormal(images, space[: start + size], random)
        coupled_from = new.start
        full = size + BLOCK > most
        if size < next_check and not full:
            continue

        values, vectors = _ritz(projected[:size, :size])
        wanted = min(count, resolved(values))
        errors = np.linalg.norm(vectors[:wanted, new] @ (images @ basis[size : size + BLOCK].T), axis=1)
        unconverged = errors > _TOLERANCE * values[:wanted]
        progress(wanted - int(unconverged.sum()))
        if not unconverged.any() or restarts == _RESTARTS:
            done = np.flatnonzero(~unconverged)
            return values[done], vectors[done] @ basis[:size]
        if full:
            kept = (count + size) // 2 - BLOCK
            basis[:kept], basis[kept : kept + BLOCK] = (
                vectors[:kept] @ basis[:size],
                basis[size : size + BLOCK],
            )
            projected[:] = 0.0
            projected[:kept, :kept] = np.diag(values[:kept])
            size, coupled_from, restarts = kept, 0, restarts + 1
        # The last term spaces the checks out where they cost more than the steps between them.
        next_check = size + 1.2 * unconverged.sum() + size**2 / (4 * basis.shape[1])


def _ritz(matrix: Floats) -> tuple[Floats, Floats]:
    """Falling eigenvalues, and their vectors as rows."""
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    return values[::-1], np.ascontiguousarray(vectors.T[::-1])


def resolved(values: Floats) -> int:
    """How many of these eigenvalues stand clear of the round-off of the largest."""
    return int((values > _RESOLVED * np.abs(values).max(initial=0.0)).sum())


def _orthonormal(block: Floats, others: Floats, random: np.random.Generator) -> Floats:
    """Orthonormal rows that span what `block` adds to `others`. Noise stands in where it adds nothing."""
    block = _whiten(block, random)[0]
    while True:
        block, least = _whiten(block - (block @ others.T) @ others, random)
        if least > 0.5:  # little was taken away, so the round-off of that is not magnified
            return block


def _whiten(block: Floats, random: np.random.Generator) -> tuple[Floats, float]:
    """The rows turned and scaled to be orthonormal, and the least squared singular value that they had."""
    squares, turn = np.linalg.eigh(block @ block.T)
    block = (turn / np.sqrt(np.maximum(squares, max(1e-15 * squares[-1], 1e-300)))).T @ block
    if squares[0] <= 1e-15 * squares[-1]:
        lengths = np.linalg.norm(block, axis=1, keepdims=True)
        block = np.where(
            lengths > 1e-7, block / np.maximum(lengths, 1e-7), random.standard_normal(block.shape)
        )
    return block, float(squares[0])
