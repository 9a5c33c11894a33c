"""The `gemini-rsa` program. It imports little, so as to be ready for Ctrl-C at once."""

import os
import signal
import sys
from contextlib import suppress


def main() -> None:
    """Load the command line and run it."""
    # Within an import, a KeyboardInterrupt may be lost, or turn into some other error.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, _stop_at_once)
    from gemini_rsa import cli

    cli.main()


def _stop_at_once(*_: object) -> None:
    with suppress(OSError, AttributeError):  # standard error may be full, or closed
        os.write(sys.stderr.fileno(), b"interrupted\n")
    os._exit(130)


if __name__ == "__main__":
    main()
