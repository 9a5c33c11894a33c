"""Settings for a process that is all ours. They must be made before numpy is imported."""

import ctypes
import gc
import os
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_process() -> None:
    # Idle OpenBLAS threads spin for 2^28 cycles by default, on the cores that the factorisation needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "22")
    # Importing makes many objects and no garbage.
    gc.set_threshold(200_000)
    # glibc gives freed arrays back to the system, which must then clear their pages again for the next.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 2**25)
        mallopt(_M_TRIM_THRESHOLD, 2**28)
