"""Factorising symmetric matrices: solves with many right-hand sides, and the count of negative eigenvalues."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.solver.sparse import Sparse

_DENSE_UP_TO = 150
_THREADS_FROM = 4000


class SingularError(ArithmeticError):
    pass


class Factor(NamedTuple):
    solve: Callable[[Floats], Floats]  # on (unknowns, k)
    negatives: Callable[[], int]


Factorise = Callable[[Sparse], Factor]


def chosen(solver: str, unknowns: int) -> str:
    if solver == "auto" or not unknowns:
        return "dense" if unknowns <= _DENSE_UP_TO else "ldlt"
    return solver


def factoriser(coupled: Sparse, node: Ints, solver: str = "auto") -> Factorise:
    """What factorises any matrix whose entries lie in blocks of nodes that are `coupled`.

    That is an upper triangle, and `node` is each unknown's, rising.
    Orderings are far quicker, and no worse, when these blocks are kept whole.
    """
    solver = chosen(solver, len(node))
    if solver not in FACTORISATIONS:
        choices = ", ".join(["auto", *FACTORISATIONS])
        raise InputError(Diagnostic("E306", f"there is no solver {solver!r}: choose from {choices}"))
    factorise = FACTORISATIONS[solver](coupled, node)

    def guarded(matrix: Sparse) -> Factor:
        try:
            return factorise(matrix)
        except RuntimeError as error:  # how both libraries report a zero pivot
            raise SingularError from error

    return guarded


def _dense(coupled: Sparse, node: Ints) -> Factorise:
    def factorise(matrix: Sparse) -> Factor:
        full = matrix.dense()
        if np.linalg.slogdet(full).sign == 0:
            raise SingularError
        return Factor(partial(np.linalg.solve, full), lambda: int((np.linalg.eigvalsh(full) < 0).sum()))

    return factorise


def _ldlt(coupled: Sparse, node: Ints) -> Factorise:
    # rslab.analyze makes this same call, after importing scipy.sparse to unpack its argument.
    from rslab._rslab import Settings, analyze_ldlt

    # The upper triangle by rows is the lower one by columns, which is what it takes.
    blocks = _whole_blocks(coupled, node)
    upper = blocks.where(blocks.column >= blocks.row)
    settings = Settings(ordering="metis", scaling="none", threads=1 if len(node) < _THREADS_FROM else None)
    ordered = analyze_ldlt(len(node), upper.starts, upper.column, upper.value, settings=settings)

    def factorise(matrix: Sparse) -> Factor:
        factor = ordered.factor(upper.values_from(matrix.where(matrix.column >= matrix.row)))
        return Factor(lambda b: factor.solve_many(np.ascontiguousarray(b)), lambda: int(factor.inertia[1]))

    return factorise


def _superlu(coupled: Sparse, node: Ints) -> Factorise:
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    blocks = _whole_blocks(coupled + coupled.T, node)

    def factorise(matrix: Sparse) -> Factor:
        by_columns = csc_array((blocks.values_from(matrix), (blocks.row, blocks.column)), shape=blocks.shape)
        lu = splu(
            by_columns, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )
        if not np.array_equal(lu.perm_r, lu.perm_c):  # it met a zero pivot, and U's signs say nothing
            raise SingularError
        return Factor(lu.solve, lambda: int((lu.U.diagonal() < 0).sum()))

    return factorise


def _whole_blocks(coupled: Sparse, node: Ints) -> Sparse:
    unknowns = Sparse(node, np.arange(len(node)), np.ones(len(node)), (coupled.shape[0], len(node)))
    return (coupled @ unknowns).take(node)


FACTORISATIONS = {"ldlt": _ldlt, "superlu": _superlu, "dense": _dense}
