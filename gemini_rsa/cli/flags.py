"""What the flags of several commands are made of."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

import click

from gemini_rsa.files.numbers import number

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]


class Numbers(click.ParamType[Any]):
    """One finite number within limits, or with `many` a tuple of them written with commas between."""

    name = "number"

    def __init__(self, wanted: str, allowed: Callable[[float], bool], many: bool = False) -> None:
        self.wanted, self.allowed, self.many = wanted, allowed, many

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        words = str(value).split(",") if self.many else [str(value)]
        values = tuple(number(word.strip()) for word in words)
        for word, parsed in zip(words, values, strict=True):
            if math.isnan(parsed) or not self.allowed(parsed):
                self.fail(f"{word!r} is not {self.wanted}", param, ctx)
        return values if self.many else values[0]


POSITIVE = Numbers("a number above 0", lambda value: 1e-30 < value < 1e30)


DAMPING = Numbers("a ratio from 0 to below 1: write 5 % as 0.05", lambda value: 0 <= value < 1)
DAMPINGS = Numbers(DAMPING.wanted, DAMPING.allowed, many=True)

broaden_flag = click.option(
    "--broaden",
    type=Numbers("a ratio from 0 to below 1: write 15 % as 0.15", lambda value: 0 <= value < 1),
    metavar="B",
    help="Broaden the peaks by this share, usually 0.15.",
)


def jobs_flag(plural: str) -> Decorator:
    """Adds -j, for so many of these at once."""
    about = f"{plural} at once. By default, one a core."
    return click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help=about)


def gathered(flags: Sequence[Decorator], names: Sequence[str], into: Function, argument: str) -> Decorator:
    """Adds these flags, and passes the values of these names together: `into` makes the one argument."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def with_argument(**given: Any) -> Any:
            together = into(**{name: given.pop(name) for name in names})
            return function(**given, **{argument: together})

        decorated: Function = with_argument
        for flag in reversed(flags):
            decorated = flag(decorated)
        return decorated

    return decorate


def refuse_misuse(faults: Mapping[str, object]) -> None:
    """Raise the first of these messages whose condition holds."""
    for message, is_wrong in faults.items():
        if is_wrong:
            raise click.UsageError(message)
