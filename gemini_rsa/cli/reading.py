"""The flags that say how a deck is read and analysed."""

import functools
from pathlib import Path
from typing import Any

import click

from gemini_rsa.cli.flags import Decorator, Function
from gemini_rsa.deck.keywords.damping import parse_damping
from gemini_rsa.deck.keywords.options import OPTIONS, REPEATABLE, SWITCH, Option
from gemini_rsa.deck.settings import DIALECTS, ReadSettings
from gemini_rsa.model.damping import Damping
from gemini_rsa.model.problem import Deck, Problem

INPUT_PATH = click.Path(path_type=Path, readable=False)  # the reader says what is wrong with a file
_LONGEST_METAVAR = 18
_FILE_FLAGS = (
    click.option(
        "--model", type=INPUT_PATH, metavar="DECK", help="The deck with the model, for a file of restarts."
    ),
    click.option("--encoding", metavar="NAME", help="Such as cp1252 or ebcdic. By default it is guessed."),
    click.option(
        "--dialect",
        type=click.Choice(DIALECTS, case_sensitive=False),
        help="By default, the mass and spectrum cards decide.",
    ),
    click.option("--layout", type=INPUT_PATH, metavar="TOML", help="A site's own columns for some cards."),
)
problem_flag = click.option(
    "--problem",
    "number",
    type=click.IntRange(1),
    metavar="N",
    help="Which of the deck's.  [default: the last]",
)


def reading_options(command: Function) -> Function:
    """Adds the flags for files and for the analysis, and passes them as the one argument `settings`."""
    return _with_flags(command, list(OPTIONS.values()))


def some_options(*names: str) -> Decorator:
    """As `reading_options`, with only these flags of the analysis."""
    return lambda command: _with_flags(command, [OPTIONS[name] for name in names])


def chosen_problem(deck: Deck, number: int | None) -> Problem:
    """That of --problem, or else the last."""
    if number and number > len(deck.problems):
        raise click.BadParameter(f"the deck has only {len(deck.problems)}", param_hint="--problem")
    return deck.problems[number - 1 if number else -1]


def flagged_damping(ratio: float | None, settings: ReadSettings, problem: Problem) -> float | Damping | None:
    """That of --damping, or of --modal-damping where the problem has no spectrum, and so has not taken it."""
    text = settings.flags.get("modal-damping")
    if text is not None and ratio is not None:
        raise click.UsageError("give --damping or --modal-damping, not both")
    if text is None or problem.excitation or not problem.modes:
        return ratio
    try:
        return parse_damping(str(text), problem.structure, problem.modes.count)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--modal-damping") from error


def _with_flags(command: Function, options: list[Option]) -> Function:
    @functools.wraps(command)
    def with_settings(*args: Any, **given: Any) -> Any:
        files = {name: given.pop(name) for name in ("model", "encoding", "dialect", "layout")}
        values = {option.name: given.pop(option.name.replace("-", "_")) for option in options}
        flags = {
            name: ("yes" if value else "no") if isinstance(value, bool) else value
            for name, value in values.items()
            if value not in (None, ())
        }
        return command(*args, **given, settings=ReadSettings(**files, flags=flags))

    decorated: Function = with_settings
    for flag in reversed([*_FILE_FLAGS, *map(_flag, options)]):
        decorated = flag(decorated)
    return decorated


def _flag(option: Option) -> Decorator:
    if option.values == SWITCH:
        return click.option(f"--{option.name}/--no-{option.name}", default=None, help=option.help)
    short = len(option.values) <= _LONGEST_METAVAR
    choices = "" if short else f" One of: {option.values.replace('|', ', ')}."
    return click.option(
        f"--{option.name}",
        metavar=option.values if short else "NAME",
        multiple=option.name in REPEATABLE,
        help=option.help + choices,
    )
