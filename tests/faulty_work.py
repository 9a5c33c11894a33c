"""Work that goes wrong in a worker, which must be able to import it."""

import re
import signal


def crash(deck):
    signal.raise_signal(signal.SIGKILL)


def hang(deck):
    re.match("(a+)+$", "a" * 99 + "b")  # in compiled code that holds the interpreter's lock
