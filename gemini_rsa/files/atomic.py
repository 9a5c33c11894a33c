"""Writing a file whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place


def refuse_to_overwrite(path: Path, inputs: Iterable[Path]) -> None:
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(
            Diagnostic("E011", "the output would overwrite an input", Place(str(path)), "choose another name")
        )


@contextmanager
def replacing(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a path to write to. It takes the place of `path` once the block has ended well."""
    try:
        refuse_to_overwrite(path, inputs)
        if path.exists() and not path.is_file():
            yield path  # a device or a pipe must be written to, not replaced
            return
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
