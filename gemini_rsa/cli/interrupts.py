"""Ctrl-C, which may arrive twice: from an impatient hand, or from both a terminal and a parent process."""

from math import inf
from time import monotonic

_TIDYING = 3.0  # seconds that stopping workers and removing drafts may take undisturbed
_last = -inf


def interrupt(*_: object) -> None:
    """A signal handler that raises KeyboardInterrupt, unless it has only just done so."""
    global _last
    if monotonic() - _last > _TIDYING:
        _last = monotonic()
        raise KeyboardInterrupt
