"""The flags that say how to read records and tables, for every command that takes them."""

import math
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any

import click

from gemini_rsa.files.table_numbers import number
from gemini_rsa.model.record import G_IN
from gemini_rsa.motion.record_flags import RecordFlags as RecordFlags
from gemini_rsa.motion.record_table import ACROSS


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

encoding_flag = click.option("--encoding", metavar="NAME", help="The files' encoding, if the guess is wrong.")
decimal_flag = click.option(
    "--decimal",
    type=click.Choice(["point", "comma"]),
    callback=lambda ctx, param, value: {"point": ".", "comma": ",", None: ""}[value],
    help="The decimal mark of a table in which it is ambiguous.",
)


_FLAGS = (
    click.option("--dt", type=POSITIVE, metavar="SECONDS", help="The time step of a file that has no times."),
    click.option(
        "--column",
        metavar="C,C",
        help=f"The columns or channels to read, by number from 1 or by name; '{ACROSS}' reads along the rows.",
    ),
    click.option(
        "--units", type=click.Choice(list(G_IN)), help="The units of a file that does not state them."
    ),
    click.option(
        "--scale",
        type=Numbers("a number other than 0", lambda value: 1e-30 < abs(value) < 1e30),
        metavar="S",
        help="Multiply the accelerations read from files by this.",
    ),
    click.option(
        "--g", type=POSITIVE, metavar="G", help="Gravity in the model's units, such as 386.4 or 9.81."
    ),
    click.option(
        "--unit-factor",
        type=POSITIVE,
        metavar="F",
        help="In place of --g: the factor from the file's units to the model's.",
    ),
    decimal_flag,
)


def record_flags(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command these flags. Its function receives them together, as `reading`."""

    @wraps(function)
    def gathered(**given: Any) -> None:
        reading = RecordFlags(**{field.name: given.pop(field.name) for field in fields(RecordFlags)[:-1]})
        function(reading=reading, **given)

    for flag in reversed(_FLAGS):
        gathered = flag(gathered)
    return gathered
