"""Running under a limit on memory.

A compiled library that is denied memory does not raise an exception: it prints, and aborts or exits with 1. So under
`ulimit -v` or `-d` the work is done by a child process, and its parent turns such an end into our own error.
"""

import ctypes
import mmap
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from gemini_rsa.batch.failures import DENIED_MEMORY, out_of_memory
from gemini_rsa.cli.streams import set_messages_apart
from gemini_rsa.files.memory import ulimit

_PR_SET_PDEATHSIG = 1  # of prctl(2): the signal that a process gets when its parent ends


@contextmanager
def watched() -> Iterator[None]:
    """Under such a limit, the block runs in a child. The parent exits as it does, or raises SolveError."""
    if sys.platform != "linux" or not ulimit():
        yield
        return
    awaited, reached_end = {signal.SIGINT, signal.SIGTERM, signal.SIGCHLD}, mmap.mmap(-1, 1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    if child := os.fork():
        sys.exit(_exit_code(_wait_for(child, awaited), bool(reached_end[0])))
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    try:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        set_messages_apart()
        yield
    finally:
        reached_end[0] = 1


def _wait_for(child: int, awaited: set[signal.Signals]) -> int:
    """The child's exit code, or minus the signal that ended it. Signals to this process are passed on."""
    while True:
        received = signal.sigwaitinfo(awaited)
        if received.si_signo != signal.SIGCHLD and received.si_pid:  # a terminal signals both by itself
            os.kill(child, received.si_signo)
        ended, status = os.waitpid(child, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status)


def _exit_code(code: int, reached_end: bool) -> int:
    if code in DENIED_MEMORY and (code < 0 or not reached_end):
        raise out_of_memory()
    return code if code >= 0 else 128 - code
