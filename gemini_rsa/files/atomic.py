"""Writing a file whole or not at all, and never over an input or a protected file."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place


def refuse_to_overwrite(path: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError if the file there is protected, or is one of the inputs, of which "-" is standard input."""
    if is_among(path, inputs):
        raise InputError(
            Diagnostic("E011", "the output would overwrite an input", Place(str(path)), "choose another name")
        )
    if is_protected(path):
        hint = "choose another name, or make it writable"
        raise InputError(Diagnostic("E013", "the file is write-protected", Place(str(path)), hint))


def is_among(file: Path | int, inputs: Iterable[Path]) -> bool:
    """Whether this is a file on disk, by name or by descriptor, and one of the inputs under whichever name."""
    if not (own := _on_disk(file)):
        return False
    others = (_on_disk(0 if str(source) == "-" else source) for source in inputs)
    return any(other and os.path.samestat(own, other) for other in others)


def is_protected(path: Path) -> bool:
    """Whether it is a file that may not be written. Renaming another over it would ignore that, as root does."""
    own = _on_disk(path)
    return own is not None and not (own.st_mode & 0o222 and os.access(path, os.W_OK))


def _on_disk(file: Path | int) -> os.stat_result | None:
    """None for a device, a pipe, and what is not there."""
    try:
        status = os.stat(file)  # noqa: PTH116 - it may be a descriptor
    except OSError:
        return None
    return status if stat.S_ISREG(status.st_mode) else None


@contextmanager
def replacing(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a path to write to. It takes the place of `path` once the block has ended well."""
    try:
        refuse_to_overwrite(path, inputs)
        if path.exists() and not path.is_file():
            yield path  # a device or a pipe must be written to, not replaced
            return
        with suppress(FileNotFoundError):
            path.stat()  # links in a loop are an error
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{os.urandom(6).hex()}.part")
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        reason = error.strerror or str(error)
        raise InputError(Diagnostic("E010", f"cannot write the file: {reason}", Place(str(path)))) from error


def write_whole(path: Path, content: bytes, inputs: Iterable[Path] = ()) -> None:
    with replacing(path, inputs) as draft, draft.open("wb") as file:
        file.write(content)
        file.flush()
        if draft != path:
            os.fsync(file.fileno())
