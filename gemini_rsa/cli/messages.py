"""Diagnostics and progress on standard error, with colour only on a terminal."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from time import monotonic

import click

from gemini_rsa.files.printable import printable
from gemini_rsa.model.diagnostics import Diagnostic

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_LONGEST_QUOTE = 160


def show(diagnostics: Iterable[Diagnostic]) -> None:
    """Print the diagnostics on standard error."""
    for diagnostic in diagnostics:
        click.echo(describe(diagnostic), err=True)


def describe(diagnostic: Diagnostic) -> str:
    """The message, the line it is about with the field marked, and the hint."""
    place, colour = diagnostic.place, _COLOURS[diagnostic.severity]
    label = click.style(f"{diagnostic.severity}[{diagnostic.code}]", fg=colour, bold=True)
    where = f"{printable(str(place))}: " if place else ""
    lines = [f"{where}{label} {printable(diagnostic.message)}"]
    if place and place.line and (place.text.strip() or place.first_column):
        lines.append(f"{place.line:5} | {printable(place.text[:_LONGEST_QUOTE])}".rstrip())
        first, last = place.first_column, max(place.first_column, place.last_column)
        if 0 < first <= _LONGEST_QUOTE:
            columns = f"columns {first}-{last}" if last > first else f"column {first}"
            marks = click.style("^" * (min(last, _LONGEST_QUOTE) - first + 1), fg=colour)
            field = f"{printable(place.field)}, " if place.field else ""
            lines.append(f"{'':{max(5, len(str(place.line)))}} | {' ' * (first - 1)}{marks} {field}{columns}")
    if diagnostic.hint:
        lines.append(f"      = hint: {printable(diagnostic.hint)}")
    return "\n".join(lines)


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yield a function that says what a long run is doing. It is silent off a terminal and in short runs."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.text import Text

    start, status = monotonic(), Console(stderr=True).status("")

    def report(stage: str) -> None:
        if monotonic() - start > 0.5:
            status.update(Text(printable(stage)))
            status.start()

    try:
        yield report
    finally:
        status.stop()
