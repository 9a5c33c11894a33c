"""Standard streams that are closed, full or no longer read."""

import os
import sys
from contextlib import suppress
from typing import Any, TextIO


def guard_streams() -> None:
    """Let no trouble with standard error stop the work, and let a closed standard output be an error to write to."""
    # In this order each takes its own number, which the next file to be opened would otherwise get.
    if sys.stdin is None:
        sys.stdin = _null(os.O_RDONLY, "r")
    if sys.stdout is None:
        sys.stdout = _null(os.O_RDONLY, "w")
    sys.stderr = _Forgiving(sys.stderr or _null(os.O_WRONLY, "w"))


def abandon(stream: TextIO) -> None:
    """Send the rest nowhere, or Python would try again to write it as it exits."""
    with suppress(OSError):  # it is no file
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def set_messages_apart() -> None:
    """Keep our messages on standard error, and drop what compiled libraries write there."""
    ours = os.fdopen(os.dup(2), "w", buffering=1, encoding=sys.stderr.encoding, errors="backslashreplace")
    abandon(sys.stderr)
    sys.stderr = _Forgiving(ours)


def _null(access: int, mode: str) -> Any:
    number = os.open(os.devnull, access)
    os.set_inheritable(number, True)
    return os.fdopen(number, mode, errors="replace")


class _Forgiving:
    """A stream for messages, which are dropped once it fails."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError:
            abandon(self._stream)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError:
            abandon(self._stream)

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # click would write to it directly
            raise AttributeError(name)
        return getattr(self._stream, name)
