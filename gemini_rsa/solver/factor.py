"""Factorising a symmetric matrix: solves with many right-hand sides, and the count of negative eigenvalues."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gemini_rsa.model.arrays import Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.solver.sparse import Sparse

_DENSE_UP_TO = 150


class SingularError(ArithmeticError):
    pass


@dataclass(frozen=True, eq=False)
class Factor:
    solve: Callable[[Floats], Floats]  # on (unknowns, k)
    negatives: Callable[[], int]


def _dense(matrix: Sparse) -> Factor:
    full = matrix.dense()
    if np.linalg.slogdet(full).sign == 0:
        raise SingularError
    return Factor(partial(np.linalg.solve, full), lambda: int((np.linalg.eigvalsh(full) < 0).sum()))


def _ldlt(matrix: Sparse) -> Factor:
    # rslab.ldlt makes this same call, after importing scipy.sparse to unpack its argument.
    from rslab._rslab import ldlt_factor

    upper = matrix.where(matrix.column >= matrix.row)  # by rows, which is the lower triangle by columns
    factor = ldlt_factor(matrix.shape[0], upper.starts, upper.column, upper.value)
    return Factor(lambda b: factor.solve_many(np.ascontiguousarray(b)), lambda: int(factor.inertia[1]))


def _superlu(matrix: Sparse) -> Factor:
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    by_columns = csc_array((matrix.value, (matrix.row, matrix.column)), shape=matrix.shape)
    lu = splu(by_columns, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    if not np.array_equal(lu.perm_r, lu.perm_c):  # it met a zero pivot, and U's signs say nothing
        raise SingularError
    return Factor(lu.solve, lambda: int((lu.U.diagonal() < 0).sum()))


FACTORISATIONS = {"ldlt": _ldlt, "superlu": _superlu, "dense": _dense}


def factorise(matrix: Sparse, solver: str = "auto") -> Factor:
    if solver == "auto" or not matrix.shape[0]:
        solver = "dense" if matrix.shape[0] <= _DENSE_UP_TO else "ldlt"
    if solver not in FACTORISATIONS:
        raise InputError(
            Diagnostic(
                "E306", f"there is no solver {solver!r}: choose from auto, {', '.join(FACTORISATIONS)}"
            )
        )
    try:
        return FACTORISATIONS[solver](matrix)
    except RuntimeError as error:  # how both libraries report a zero pivot
        raise SingularError from error
