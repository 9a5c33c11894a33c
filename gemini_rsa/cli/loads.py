"""gemini-rsa loads"""

from pathlib import Path

import click

from gemini_rsa.analysis.equivalent_loads import equivalent_loads
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, deliver, output_flag
from gemini_rsa.cli.reading import INPUT_PATH, chosen_problem, problem_flag, some_options
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.keywords.named_values import parse_values, value_faults
from gemini_rsa.deck.keywords.options import OPTIONS
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.files.printable import printable
from gemini_rsa.model.options import DesignRequest
from gemini_rsa.model.problem import Problem


@click.command(
    "loads", short_help="Write the equivalent static loads of a peak, as a deck.", cls=TopicCommand
)
@click.argument("path", metavar="DECK", type=INPUT_PATH)
@click.option(
    "--peak",
    "peaks",
    metavar="REQUEST",
    multiple=True,
    required=True,
    help='Such as "group=1 elements=3 forces=m2_i", "cut=wall forces=fx" or "base-shear forces=fx". May be repeated.',
)
@problem_flag
@output_flag
@click.option("--comments", is_flag=True, help="Name the fields in a comment over each kind of card.")
@some_options(*(name for name in OPTIONS if name not in ("design", "explain")))
def command(
    path: Path,
    peaks: tuple[str, ...],
    number: int | None,
    output: Path | None,
    comments: bool,
    settings: ReadSettings,
) -> None:
    """Write a static deck with a load case for each peak that is named.

    Solved, a case gives that response its positive spectrum peak, and every other the value that acts with it.
    The loads are right for that one response: they are no envelope.
    """
    deck = read_deck(path, settings)
    check_output(output, deck.inputs)
    problem = chosen_problem(deck, number)
    requests = [request for text in peaks for request in _requests(text, problem)]
    with progress_line() as progress:
        found = equivalent_loads(problem, requests, progress)
    cases = (
        f"$ Load case {case} gives the peak of {printable(where)}: {peak:.6E}\n"
        for case, (where, peak) in enumerate(found.peaks, 1)
    )
    deliver("".join(cases) + write_deck([found.problem], comments), output, deck.inputs)
    show(d for d in found.diagnostics if d.severity == "warning")


def _requests(text: str, problem: Problem) -> tuple[DesignRequest, ...]:
    try:
        requests = parse_values(text)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--peak") from error
    for request in requests:
        for fault in value_faults(request, problem.structure, problem.options):
            raise click.BadParameter(f"it names {fault}", param_hint="--peak")
    return requests
