"""gemini-rsa combine"""

from pathlib import Path
from typing import Any

import click

from gemini_rsa.cli.flags import DAMPING, POSITIVE, Numbers
from gemini_rsa.cli.messages import show
from gemini_rsa.cli.output import chosen_format, deliver, format_flag, output_flag
from gemini_rsa.cli.records import decimal_flag, encoding_flag
from gemini_rsa.files.text import decode, display_name, read_bytes
from gemini_rsa.model.arrays import AXES
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.options import Correlation, ModalRule, Order, Rigid, RigidSum
from gemini_rsa.report.documents.combined_table import (
    combined_csv,
    combined_json,
    combined_text,
    rules_in_a_line,
)
from gemini_rsa.tables.responses import parse_responses
from gemini_rsa.tables.rules import combine_table

_FORMATS = {"text": combined_text, "csv": combined_csv, "json": combined_json}
_ENDINGS = {".txt": "text", ".csv": "csv", ".json": "json"}
_BY_AXIS = Numbers("a number above 0", POSITIVE.allowed, many=True)
_SHARE = Numbers("a number from 0 to 1", lambda value: 0 <= value <= 1)


def _one_of(*names: str) -> click.Choice[str]:
    return click.Choice([str(name) for name in names], case_sensitive=False)


@click.command(short_help="Apply the rules to another program's results.")
@click.argument("path", metavar="TABLE")
@click.option("--modal", type=_one_of(*ModalRule, "cqc"), help="The modal rule.  [default: srss]")
@click.option(
    "--correlation",
    type=_one_of(*(name for name in Correlation if name != Correlation.GIVEN)),
    help="The coefficients of a double sum.  [default: cqc]",
)
@click.option(
    "--close-modes", is_flag=True, default=None, help="Gupta-Cordero's correction for close, low modes."
)
@click.option("--duration", type=POSITIVE, metavar="SECONDS", help="Of the strong motion, for rosenblueth.")
@click.option(
    "--damping",
    type=DAMPING,
    metavar="Z",
    help="The damping ratio of every mode.  [default: the table's, else 0.05]",
)
@click.option(
    "--rigid", type=_one_of(*Rigid), help="Rigid response.  [default: the table's alpha, else none]"
)
@click.option(
    "--rigid-sum",
    type=_one_of(*RigidSum),
    help="Of rigid parts, if the rule drops signs.  [default: absolute]",
)
@click.option("--f1", type=_BY_AXIS, metavar="HZ", help="Where rigid response starts: one value, or X,Y,Z.")
@click.option(
    "--f2", type=_BY_AXIS, metavar="HZ", help="Where Gupta's is whole.  [default: (f1 + 2 cutoff)/3]"
)
@click.option("--cutoff", type=_BY_AXIS, metavar="HZ", help="Modes from here up are rigid.  [default: 33]")
@click.option("--zpa", type=_BY_AXIS, metavar="A", help="For lindley-yow, in the units of the column 'sa'.")
@click.option(
    "--spatial",
    type=str.lower,
    metavar="RULE",
    help="srss, abs, 100-40-40 or any 100-X-X, srss-gamma, cqc3 or coherent.  [default: srss]",
)
@click.option("--gamma", type=_SHARE, metavar="G", help="The minor component's share.  [default: 0.65]")
@click.option(
    "--angle",
    type=Numbers("an angle from -360 to 360", lambda value: abs(value) <= 360),
    metavar="DEG",
    help="Of the major component, for cqc3.  [default: each quantity's critical angle]",
)
@click.option("--coherency", type=_SHARE, metavar="C", help="For coherent.  [default: 0.6]")
@click.option(
    "--probability", type=_SHARE, metavar="P", help="Take the coherency exceeded with this probability."
)
@click.option("--vertical", type=_one_of(*AXES), help="The vertical axis.  [default: z]")
@click.option("--order", type=_one_of(*Order), help="What is combined first.  [default: modes-first]")
@output_flag
@format_flag(list(_FORMATS))
@decimal_flag
@encoding_flag
def command(
    path: str, output: Path | None, format_name: str | None, decimal: str, encoding: str | None, **flags: Any
) -> None:
    """Apply the modal and spatial rules to another program's results, given in a CSV file.

    \b
    By mode and direction, with signs:       By direction alone:
      mode,direction,frequency,N,My            quantity,Rx,Ry,Rz,Rxy
      1,X,2.10,120.5,-33.0                     N,100,200,500,-4000
    """
    kind, name = chosen_format(format_name, output, _ENDINGS), display_name(path)
    result = combine_table(parse_responses(decode(read_bytes(path), name, encoding), name, decimal), flags)
    deliver(_FORMATS[kind](result), output, [Path(path)])
    show(result.warnings)
    if kind == "csv":
        show([Diagnostic("N549", f"combined with: {rules_in_a_line(result)}")])
