"""Where a command's output goes, and in which format."""

import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from gemini_rsa.files.atomic import write_whole
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.report.formats import FORMATS, format_for, render_document
from gemini_rsa.report.sheet import Document

Command = TypeVar("Command", bound=Callable[..., Any])


def output_options(with_model: bool = False) -> Callable[[Command], Command]:
    """Adds the arguments `output` and `format_name`."""
    names = [name for name, known in FORMATS.items() if with_model or not known.needs_model]

    def file_or_none(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
        return None if path == Path("-") else path

    output = click.option(
        "-o",
        "--output",
        type=click.Path(dir_okay=False, path_type=Path, readable=False),
        callback=file_or_none,
        help="Write to this file, not to standard output.",
    )
    chosen = click.option(
        "--format",
        "format_name",
        type=click.Choice(names),
        help="By default, the file's ending decides; else text.",
    )
    return lambda command: output(chosen(command))


def deliver(content: bytes, output: Path | None, inputs: Iterable[Path] = ()) -> None:
    if output:
        write_whole(output, content, inputs)
        return
    if sys.stdout.isatty() and b"\0" in content[:4096]:
        raise click.UsageError("this format is not text: name a file with -o")
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again as it exits
        if not isinstance(error, BrokenPipeError):  # a reader such as `head` has seen all it wants
            raise InputError(
                Diagnostic("E010", f"cannot write to standard output: {error.strerror}")
            ) from error


def deliver_document(
    document: Document, output: Path | None, format_name: str | None, inputs: Iterable[Path] = ()
) -> None:
    name = format_name or format_for(output)
    if FORMATS[name].needs_model:
        raise click.UsageError(f"the format {name} is only for a run")
    deliver(render_document(name, document), output, inputs)
