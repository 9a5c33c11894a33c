"""Factorising symmetric matrices: solves with many right-hand sides, and the count of negative eigenvalues."""

import os
import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from gemini_rsa.files.memory import Need, taking
from gemini_rsa.model.arrays import Floats, Ints
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.solver.dofs import Sparse, scatter

_DENSE_UP_TO = 150
_THREADS_FROM = 4000
_SUPERLU_IS_SLOW_FROM = 10_000
# Dissections that may be a little uneven find smaller separators. The matrices come scaled.
RSLAB_SETTINGS: dict[str, Any] = {"ordering": "metis", "nd_max_imbalance": 0.3, "scaling": "identity"}


class SingularError(ArithmeticError):
    """A pivot is zero."""


class Factor(NamedTuple):
    solve: Callable[[Floats], Floats]  # on (unknowns, k)
    negatives: Callable[[], int]


Factorise = Callable[[Sparse], Factor]


def choose_solver(asked: str, unknowns: int) -> tuple[str, tuple[Diagnostic, ...]]:
    """The solver that `--solver` stands for, and a note if a large model has to do without rslab."""
    if asked not in ("auto", *FACTORISATIONS):
        choices = ", ".join(["auto", *FACTORISATIONS])
        raise InputError(Diagnostic("E306", f"there is no solver {asked!r}: choose from {choices}"))
    if not unknowns or (asked == "auto" and unknowns <= _DENSE_UP_TO):
        return "dense", ()
    if asked in ("dense", "superlu") or _has_rslab():
        return "ldlt" if asked == "auto" else asked, ()
    hint = "install it with: pip install rslab"
    if asked == "ldlt":
        raise InputError(
            Diagnostic("E306", "the solver ldlt needs rslab", hint=f"use --solver auto, or {hint}")
        )
    message = f"without rslab, SuperLU solves these {unknowns} equations: the same answers, several times more slowly"
    return "superlu", (Diagnostic("N404", message, hint=hint),) if unknowns >= _SUPERLU_IS_SLOW_FROM else ()


def _has_rslab() -> bool:
    try:
        import rslab  # noqa: F401
    except ImportError:
        return False
    return True


def node_incidence(node: Ints) -> Sparse:
    """Nodes × unknowns, with a 1 where `node` says that the unknown is the node's."""
    return scatter(node, np.arange(len(node)), np.ones(len(node)), (node.max(initial=-1) + 1, len(node)))


def dense_need(unknowns: int, copies: int = 2) -> Need:
    """The memory for so many full matrices. LAPACK works on a copy."""
    return Need(8 * copies * unknowns**2, f"the dense solver on {unknowns:,} equations", "use --solver auto")


def _factor_need(unknowns: int, size: int = 0) -> Need:
    return Need(size, f"the factor of {unknowns:,} equations", "use a coarser model, or more memory")


def _failure(error: RuntimeError) -> Exception:
    """The libraries raise the same for a zero pivot as for memory or a thread that they are denied."""
    return MemoryError() if re.search("alloc|memory|thread", str(error), re.IGNORECASE) else SingularError()


def _dense(pattern: Sparse) -> Factorise:
    def factorise(matrix: Sparse) -> Factor:
        with taking(dense_need(matrix.shape[0])):
            full = matrix.toarray()
            if np.linalg.slogdet(full).sign == 0:
                raise SingularError
        return Factor(partial(np.linalg.solve, full), lambda: int((np.linalg.eigvalsh(full) < 0).sum()))

    return factorise


def _ldlt(pattern: Sparse) -> Factorise:
    import rslab

    # The workers of a batch are each given their share of the cores by this variable.
    share = os.environ.get("RAYON_NUM_THREADS", "")
    every_core = 0
    threads = 1 if pattern.shape[0] < _THREADS_FROM else int(share) if share.isdecimal() else every_core
    # The upper triangle by rows is the lower one by columns, which rslab takes.
    upper = sparse.triu(pattern, format="csr")
    ordered = rslab.analyze(upper.T, path="ldlt", threads=threads, **RSLAB_SETTINGS)
    # The second factor is held beside the first, and may reuse its scratch. Later ones take the second's place.
    plan = ordered.memory_plan()
    sizes = iter([plan["peak_bytes"], plan["factor_bytes"]])

    def factorise(matrix: Sparse) -> Factor:
        with taking(_factor_need(pattern.shape[0], next(sizes, 0))):
            try:
                factor = ordered.factor(_values_on(upper, matrix))
            except RuntimeError as error:
                raise _failure(error) from error
        return Factor(lambda b: factor.solve_many(np.ascontiguousarray(b)), lambda: int(factor.inertia[1]))

    return factorise


def _superlu(pattern: Sparse) -> Factorise:
    from scipy.sparse.linalg import splu

    def factorise(matrix: Sparse) -> Factor:
        # Being symmetric, it is the same by columns as by rows.
        whole = sparse.csc_array(
            (_values_on(pattern, matrix), pattern.indices, pattern.indptr), pattern.shape
        )
        with taking(_factor_need(pattern.shape[0])):  # SuperLU does not say what it will need
            try:
                lu = splu(
                    whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
                )
            except RuntimeError as error:
                raise _failure(error) from error
        if not np.array_equal(lu.perm_r, lu.perm_c):  # it met a zero pivot, and U's signs say nothing
            raise SingularError
        return Factor(lu.solve, lambda: int((lu.U.diagonal() < 0).sum()))

    return factorise


def _values_on(pattern: Sparse, matrix: Sparse) -> Floats:
    """The matrix's values at the pattern's entries, zeros too, in the order in which the pattern stores them."""
    pattern.sort_indices()
    matrix.sum_duplicates()
    return np.asarray(matrix[pattern.nonzero()])


# Each takes the pattern that holds every matrix to be factorised, and orders it once.
FACTORISATIONS = {"ldlt": _ldlt, "superlu": _superlu, "dense": _dense}
