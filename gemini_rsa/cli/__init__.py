"""The command line: the only package that prints or exits."""

import importlib
import sys
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from gemini_rsa.cli.messages import show
from gemini_rsa.cli.tuning import tune_process
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, SolveError
from gemini_rsa.version import __version__

# Each is the `command` of the module of its name, which loads numpy and so must wait for `tune_process`.
COMMANDS = (
    "run",
    "check",
    "compare",
    "combine",
    "convert",
    "verify",
    "spectrum",
    "match",
    "history",
    "floor",
)
_HELP = ["-h", "--help"]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*COMMANDS, *_HELP, "--version"):
            near = get_close_matches(args[0].lower(), COMMANDS, 1, 0.75)
            if near and args[0].isalpha() and not Path(args[0]).exists():
                ctx.fail(f"there is no command or deck {args[0]!r}: did you mean {near[0]}?")
            args = ["run", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except GeminiError as error:
            show(error.diagnostics)
            sys.exit(error.exit_code)
        except MemoryError:
            message = "there is not enough memory for this model"
            show([Diagnostic("E409", message, hint="ask for fewer modes")])
            sys.exit(SolveError.exit_code)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            sys.exit(130)  # click's own 1 would read as "results differ"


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
    """The `gemini-rsa` program."""
    tune_process(sys.argv[1:])
    cli(prog_name="gemini-rsa")
