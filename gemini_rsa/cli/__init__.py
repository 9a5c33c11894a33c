"""The command line: the only package that prints or exits."""

import importlib
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from gemini_rsa.batch.failures import explained
from gemini_rsa.cli.interrupts import interrupt
from gemini_rsa.cli.messages import show
from gemini_rsa.cli.streams import abandon, guard_streams
from gemini_rsa.cli.tuning import lasting_objects, tune_process
from gemini_rsa.cli.watchdog import watched
from gemini_rsa.model.diagnostics import GeminiError
from gemini_rsa.version import __version__

# Each is the `command` of the module of its name, which loads numpy and so must wait for `tune_process`.
COMMANDS = (
    "run",
    "check",
    "compare",
    "combine",
    "convert",
    "loads",
    "verify",
    "spectrum",
    "match",
    "history",
    "floor",
)
_HELP = ["-h", "--help"]
_FORESEEN = (GeminiError, MemoryError, OSError, EOFError)  # click would exit with 1 for some of these


@contextmanager
def _reporting(*kinds: type[BaseException]) -> Iterator[None]:
    """End with a message for Ctrl-C and for errors of these kinds, and never with 1, which is "results differ"."""
    try:
        yield
    except SystemExit:
        raise
    except KeyboardInterrupt:
        click.echo("interrupted", err=True)
        sys.exit(130)
    except kinds as error:
        try:
            sys.stdout.flush()
        except OSError:
            abandon(sys.stdout)
        failure = explained(error)
        show(failure.diagnostics)
        sys.exit(failure.exit_code)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*COMMANDS, *_HELP, "--version"):
            near = get_close_matches(args[0].lower(), COMMANDS, 1, 0.65)
            if near and args[0].isalpha() and not Path(args[0]).exists():
                ctx.fail(f"there is no command or deck {args[0]!r}: did you mean {near[0]}?")
            args = ["run", *args]
        with _reporting(*_FORESEEN):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _reporting(*_FORESEEN):
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": _HELP, "max_content_width": 100})
@click.version_option(__version__, prog_name="gemini-rsa")
def cli() -> None:
    """Response spectrum analysis of GEMINI and SAP IV decks.

    \b
    gemini-rsa deck.inp                  print the listing (short for: gemini-rsa run deck.inp)
    gemini-rsa deck.inp -o report.html   write a report
    gemini-rsa run --help                every option of an analysis

    Exit codes: 0 done, 1 results differ, 2 bad input or usage, 3 the model cannot be solved.
    """


def main() -> None:
    """Run the command line, in a process that is all ours."""
    guard_streams()
    with _reporting(BaseException), watched():  # a panic in Rust is no Exception
        tune_process(sys.argv[1:])
        if (name := next(iter(sys.argv[1:]), "")) != "--version":
            with lasting_objects():
                importlib.import_module(f"{__name__}.{name if name in COMMANDS else 'run'}")
        if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is for a job in the background
            signal.signal(signal.SIGINT, interrupt)
        cli(prog_name="gemini-rsa")
