"""What to say of an exception that was not raised on purpose."""

import errno
import signal
import traceback
from pathlib import Path

from gemini_rsa.files.memory import ulimit
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, Place, SolveError

# How a process ends when a compiled library is denied memory: by OpenBLAS, by the loader, or by a signal.
DENIED_MEMORY = (1, 127, -signal.SIGABRT, -signal.SIGSEGV)
# What Python and the libraries say when they are denied memory for a thread or for their own code.
_DENIED = ("can't start new thread", "failed to map segment", "cannot allocate", "PanicException")


def out_of_memory() -> SolveError:
    """The error for when nothing more is known of the cause."""
    if most := ulimit():
        message = f"memory ran out, under a ulimit of {most / 1e6:,.0f} MB"
        return SolveError(Diagnostic("E409", message, hint="raise that limit"))
    return SolveError(Diagnostic("E409", "memory ran out", hint="free some, or use a larger machine"))


def _is_out_of_memory(error: BaseException) -> bool:
    """Whether this is the cause, whatever the exception is called."""
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return True
    is_denied = isinstance(error, SystemError) or any(words in _described(error) for words in _DENIED)
    if is_denied and ulimit():
        return True
    return error.__cause__ is not None and _is_out_of_memory(error.__cause__)


def explained(error: BaseException) -> GeminiError:
    """The error to report in its place: never one whose exit code would mean that results differ."""
    if isinstance(error, GeminiError):
        return error
    if _is_out_of_memory(error):
        return out_of_memory()
    if isinstance(error, OSError):
        place, reason = Place(str(error.filename)) if error.filename else None, error.strerror or error
        if error.errno in (errno.EFBIG, errno.ENOSPC):
            hint = "check ulimit -f and the free space, in the temporary folder too"
            return InputError(Diagnostic("E010", f"cannot write the output: {reason}", place, hint))
        return InputError(Diagnostic("E014", f"the operating system refused: {reason}", place))
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(__file__).parents[1] in Path(frame.filename).parents]
    where = "".join(f" in {Path(frame.filename).name}, line {frame.lineno}" for frame in own[-1:])
    message = f"gemini-rsa itself failed{where}: {_described(error)}"
    return SolveError(Diagnostic("E607", message, hint="please report it, with the input"))


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
