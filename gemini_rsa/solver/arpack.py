"""The largest eigenvalues of a symmetric operator by scipy's eigsh: a second opinion on lanczos.py."""

from collections.abc import Callable

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.solver.lanczos import Operator, is_small, resolved, solve_whole


def largest(
    operator: Operator,
    known: Floats,
    count: int,
    random: np.random.Generator,
    progress: Callable[[int], None],
) -> tuple[Floats, Floats]:
    """Up to `count` eigenpairs, largest first, among the vectors normal to the rows of `known`."""
    from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

    if is_small(known, count):
        return solve_whole(operator, known)

    def deflated(vector: Floats) -> Floats:
        return vector - (known @ vector) @ known

    size = known.shape[1]
    start = deflated(random.standard_normal((size,)))
    # ARPACK's test of convergence is absolute for tiny eigenvalues, so they are brought to about 1.
    scale = np.linalg.norm(deflated(operator(start[None])[0])) / np.linalg.norm(start)
    matrix = LinearOperator(
        (size, size), lambda v: deflated(operator(deflated(v)[None])[0]) / scale, dtype=float
    )
    try:
        values, vectors = eigsh(matrix, count, which="LA", v0=start, tol=1e-11)
    except ArpackNoConvergence as partly:
        values, vectors = partly.eigenvalues.real, partly.eigenvectors.real
    order = np.argsort(-values)[: resolved(values)]
    progress(len(order))
    return scale * values[order], vectors.T[order]
