"""What a batch and a check share: their flags, the progress bar and the summary."""

import functools
import signal
import sys
import threading
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, TypeVar

import click

from gemini_rsa.batch.job import Resources
from gemini_rsa.cli.flags import jobs_flag
from gemini_rsa.cli.interrupts import interrupt
from gemini_rsa.cli.messages import describe, show
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.wording import counted

Item = TypeVar("Item")
Say = Callable[[Iterable[Diagnostic]], None]

_LONGEST_TIMEOUT = 1e6


def resource_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds -j, --timeout and --scheduler, and passes them as the one argument `resources`."""

    @jobs_flag("Decks")
    @click.option("--timeout", type=float, metavar="SECONDS", help="Fail a deck that takes longer.")
    @click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler (the cluster extra).")
    @functools.wraps(command)
    def with_resources(jobs: int | None, timeout: float | None, scheduler: str | None, **given: Any) -> Any:
        if timeout is not None and not 0 < timeout <= _LONGEST_TIMEOUT:
            raise click.UsageError(f"--timeout must be above 0 and at most {_LONGEST_TIMEOUT:.0f} seconds")
        if scheduler is not None and (jobs or not scheduler):
            raise click.UsageError("--scheduler needs an address, and no -j: the cluster has its own size")
        return command(**given, resources=Resources(jobs, timeout, scheduler))

    return with_resources


@contextmanager
def watching(items: Generator[Item, None, None], total: int) -> Iterator[tuple[Iterator[Item], Say]]:
    """Yield the items, counted on a bar, and a function that shows diagnostics. No worker outlives the block."""
    with _ended_as_by_ctrl_c(), closing(items):
        if not sys.stderr.isatty():
            yield items, show
            return
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn
        from rich.text import Text

        columns = ("decks", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:

            def say(diagnostics: Iterable[Diagnostic]) -> None:
                for diagnostic in diagnostics:
                    bar.console.print(Text.from_ansi(describe(diagnostic)), soft_wrap=True)

            yield iter(bar.track(items, total)), say


def tally(statuses: Iterable[str], total: int) -> str:
    """Such as "3 decks: 2 written, 1 failed"."""
    counts = Counter(statuses)
    counts["not run"] = total - counts.total()
    parts = ", ".join(f"{count:,} {status}" for status, count in counts.most_common() if count)
    return f"{counted(total, 'deck')}: {parts}"


@contextmanager
def _ended_as_by_ctrl_c() -> Iterator[None]:
    """A cancelled CI job gets SIGTERM, which would otherwise skip all tidying up."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
