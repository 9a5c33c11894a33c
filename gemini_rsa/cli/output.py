"""Where a command's output goes, and in which format."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from gemini_rsa.batch.keeping import refuse_to_replace_deck
from gemini_rsa.cli.streams import abandon
from gemini_rsa.files.atomic import is_among, refuse_to_overwrite, write_whole
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.report.formats import FORMATS, check_format, format_for

Command = TypeVar("Command", bound=Callable[..., Any])


output_flag = click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path, readable=False),
    callback=lambda _, __, path: None if path == Path("-") else path,
    help="Write to this file, not to standard output.",
)


def format_flag(names: Sequence[str]) -> Callable[[Command], Command]:
    """Adds --format with these choices, as the argument `format_name`."""
    choices = click.Choice(names, case_sensitive=False)
    about = "By default, the file's ending decides."
    return click.option("--format", "format_name", type=choices, help=about)


def output_options(with_model: bool = False) -> Callable[[Command], Command]:
    """Adds the arguments `output` and `format_name`, for the formats of reports."""
    names = [name for name, known in FORMATS.items() if with_model or not known.needs_model]
    return lambda command: output_flag(format_flag(names)(command))


def chosen_format(given: str | None, output: Path | None, endings: Mapping[str, str]) -> str:
    """--format, else the one that the file's ending stands for, else text on standard output."""
    if given or output is None:
        return given or "text"
    if output.suffix.lower() not in endings:
        known = " ".join(endings)
        raise click.UsageError(f"give --format, or end the name of the output with one of {known}")
    return endings[output.suffix.lower()]


def check_output(output: Path | None, inputs: Iterable[Path], is_cards: bool = False) -> None:
    """Raise InputError if the output would go to an input, a deck or a protected file."""
    if output:
        refuse_to_overwrite(output, inputs)
        refuse_to_replace_deck(output, is_cards)
    elif is_among(1, inputs):
        raise InputError(Diagnostic("E011", "standard output goes to an input", hint="choose another name"))


def deliver(
    content: bytes | str, output: Path | None, inputs: Iterable[Path] = (), is_cards: bool = False
) -> None:
    """Write to the output file, if `check_output` allows it, or else to standard output."""
    if isinstance(content, str):
        content = content.encode(errors="replace")
    check_output(output, inputs, is_cards)
    if output:
        write_whole(output, content)
        return
    if sys.stdout.isatty() and b"\0" in content[:4096]:
        raise click.UsageError("this format is not text: name a file with -o")
    try:
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) or 0 :]
        sys.stdout.buffer.flush()
    except OSError as error:
        abandon(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # a reader such as `head` has seen all it wants
            message = f"cannot write to standard output: {error.strerror}"
            raise InputError(Diagnostic("E010", message)) from error


def document_format(format_name: str | None, output: Path | None) -> str:
    """The format of a report that is not a run's, refused at once if it cannot be written."""
    name = format_name or format_for(output)
    if FORMATS[name].needs_model:
        raise click.UsageError(f"the format {name} is only for a run")
    check_format(name)
    return name
