"""The flags that say how to read records and tables, for every command that takes them."""

from dataclasses import fields

import click

from gemini_rsa.cli.flags import DAMPING, POSITIVE, Numbers, gathered
from gemini_rsa.model.record import G_IN
from gemini_rsa.motion.record_flags import RecordFlags
from gemini_rsa.motion.record_table import ACROSS
from gemini_rsa.motion.table_columns import FREQUENCY, PERIOD

encoding_flag = click.option("--encoding", metavar="NAME", help="The files' encoding, if the guess is wrong.")
decimal_flag = click.option(
    "--decimal",
    type=click.Choice(["point", "comma"]),
    callback=lambda ctx, param, value: {"point": ".", "comma": ",", None: ""}[value],
    help="The decimal mark of a table in which it is ambiguous.",
)
pga_flag = click.option(
    "--pga", type=POSITIVE, metavar="A", help="The ground's peak acceleration for --rg160, in g."
)
abscissa_flag = click.option(
    "--abscissa",
    type=click.Choice([PERIOD, FREQUENCY]),
    help="What the first column holds, in a table that has no header.",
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


record_flags = gathered(
    _FLAGS, [f.name for f in fields(RecordFlags) if f.name != "encoding"], RecordFlags, "reading"
)

# For the commands that shake a model.
directions_flag = click.option(
    "--directions",
    metavar="X,Y,Z",
    help="The axis of each record in a set.  [default: the horizontal axes, then the vertical]",
)
damping_flag = click.option(
    "--damping", type=DAMPING, metavar="Z", help="Of every mode.  [default: the deck's]"
)
synthetic_flag = click.option(
    "--synthetic",
    type=click.IntRange(1, 10_000),
    metavar="N",
    help="In place of files, N seeded pairs of synthetic records of 0.3 g.",
)


def named_axes(directions: str) -> list[int]:
    """Those that --directions names."""
    letters = directions.lower().replace(",", "").replace(" ", "")
    if not letters or not set(letters) <= set("xyz") or len(set(letters)) < len(letters):
        raise click.BadParameter("name one to three different axes, such as x,z", param_hint="--directions")
    return ["xyz".index(letter) for letter in letters]
