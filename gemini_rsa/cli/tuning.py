"""Settings for a process that is all ours. Each saves a tenth or more on a real job: see docs/performance.md."""

import ctypes
import gc
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from gemini_rsa.files.memory import ulimit

_LARGE_DECK = 2**21  # bytes
_M_ARENA_MAX = -8  # of mallopt(3)
_FOR_A_THREAD = 2**30  # bytes of a ulimit


def tune_process(arguments: Iterable[str]) -> None:
    """Set what the user has not. The libraries read these as they load, so numpy must not be imported yet."""
    # BLAS threads only wait for each other on all but large models, and on a busy machine they crawl.
    if not any(os.path.isfile(name) and os.path.getsize(name) > _LARGE_DECK for name in arguments):  # noqa: PTH113, PTH202
        os.environ.setdefault("OPENBLAS_NUM_THREADS", os.environ.get("OMP_NUM_THREADS", "1"))
    # Idle ones spin for 2^28 cycles by default, on the cores that the factorisation needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "22")
    # rslab's allocator would take memory in huge pages, and hold a quarter more of it.
    os.environ.setdefault("MIMALLOC_ARENA_EAGER_COMMIT", "0")
    # A ulimit counts what is only reserved: by each thread, and by that allocator a gigabyte at a time.
    if most := ulimit():
        os.environ.setdefault("MIMALLOC_ARENA_RESERVE", "0")
        if "MALLOC_ARENA_MAX" not in os.environ:
            os.environ["MALLOC_ARENA_MAX"] = "1"  # for workers; this process has already read it
            with suppress(AttributeError):  # only glibc has arenas
                ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
        if (threads := max(1, most // _FOR_A_THREAD)) < (os.cpu_count() or 1):
            os.environ.setdefault("OPENBLAS_NUM_THREADS", str(threads))
            os.environ.setdefault("RAYON_NUM_THREADS", str(threads))


@contextmanager
def lasting_objects() -> Iterator[None]:
    """For imports, which make many objects and no garbage: they are never searched for it, even at the exit."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
