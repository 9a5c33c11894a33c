"""Where a command's one output goes, and in which format."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

import click

from gemini_rsa.files.atomic import write_whole


def chosen_format(given: str | None, output: Path | None, endings: Mapping[str, str]) -> str:
    """--format, else the one that the file's ending stands for, else text on standard output."""
    if given or output is None or str(output) == "-":
        return given or "text"
    if output.suffix.lower() not in endings:
        raise click.UsageError(
            f"give --format, or end the name of the output with one of {' '.join(endings)}"
        )
    return endings[output.suffix.lower()]


def deliver(content: str | bytes, output: Path | None, inputs: Iterable[str]) -> None:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if output is not None and str(output) != "-":
        write_whole(output, data, map(Path, inputs))
    elif isinstance(content, bytes) and sys.stdout.isatty():
        raise click.UsageError("a picture cannot be shown on a terminal: name a file with -o")
    else:
        click.echo(data, nl=False)
