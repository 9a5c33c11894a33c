"""Settings for a process that is all ours. They must be made before numpy is imported."""

import ctypes
import gc
import os
import sys
from collections.abc import Iterable

_LARGE_DECK = 2**18  # bytes
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_process(arguments: Iterable[str]) -> None:
    # BLAS threads only wait for each other on all but large models, and on a busy machine they crawl.
    if not any(os.path.isfile(name) and os.path.getsize(name) > _LARGE_DECK for name in arguments):  # noqa: PTH113, PTH202
        os.environ.setdefault("OPENBLAS_NUM_THREADS", os.environ.get("OMP_NUM_THREADS", "1"))
    # Idle ones spin for 2^28 cycles by default, on the cores that the factorisation needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "22")
    # rslab's allocator would take memory in huge pages, and hold a quarter more of it.
    os.environ.setdefault("MIMALLOC_ARENA_EAGER_COMMIT", "0")
    # glibc gives freed arrays back to the system, which must then clear their pages again for the next.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 2**25)
        mallopt(_M_TRIM_THRESHOLD, 2**26)
    # Importing makes many objects and no garbage.
    gc.set_threshold(200_000)
