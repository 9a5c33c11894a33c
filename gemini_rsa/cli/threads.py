"""Setting numpy's BLAS up, which must be done before numpy is imported."""

import os


def tame_blas() -> None:
    """Make idle OpenBLAS threads sleep. By default they spin, on the cores that the factorisation needs."""
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
