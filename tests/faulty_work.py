"""Work that goes wrong in a worker, which must be able to import it."""

import os
import re
import signal


def crash(deck):
    signal.raise_signal(signal.SIGKILL)


def hang(deck):
    re.match("(a+)+$", "a" * 99 + "b")  # in compiled code that holds the interpreter's lock


def chatter(deck):
    os.write(1, b"a library's chatter")
    return os.getpid(), os.environ["OPENBLAS_NUM_THREADS"]
