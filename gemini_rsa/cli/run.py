"""gemini-rsa run: the default command."""

from pathlib import Path

import click

from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import deliver, output_options
from gemini_rsa.cli.reading import reading_options
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.atomic import refuse_to_overwrite
from gemini_rsa.regression.job import Job, remarks_of
from gemini_rsa.report.formats import format_for, render_run
from gemini_rsa.report.sections import DEFAULT_SECTIONS, ON_REQUEST, sections_named
from gemini_rsa.solver.factor import FACTORISATIONS

print_option = click.option(
    "--print",
    "sections",
    multiple=True,
    metavar="SECTION,...",
    callback=lambda _, __, given: sections_named(given or ["default"]),
    help=f"The sections to write: {', '.join(DEFAULT_SECTIONS)} (together: default); {', '.join(ON_REQUEST)}; or all.",
)
solver_option = click.option(
    "--solver",
    type=click.Choice(["auto", *FACTORISATIONS]),
    default="auto",
    help="The factorisation. superlu and dense are slower references.",
)


@click.command("run")
@click.argument("path", metavar="DECK")
@output_options(with_model=True)
@print_option
@click.option("--check-only", is_flag=True, help="Read and check the deck, and solve nothing.")
@click.option("--strict", is_flag=True, help="Make warnings errors.")
@solver_option
@reading_options
def command(
    path: str,
    output: Path | None,
    format_name: str | None,
    sections: tuple[str, ...],
    check_only: bool,
    strict: bool,
    solver: str,
    settings: ReadSettings,
) -> None:
    """Run a deck and write its listing (the default command).

    A DECK of - is standard input. A flag beats a keyword line, which beats a card.
    """
    job, name = Job(settings, sections, solver, strict, check_only), format_name or format_for(output)
    with progress_line() as progress:
        deck = read_deck(path, settings)
        if output:
            refuse_to_overwrite(output, deck.inputs)
        results = job.solve(deck, progress)
        progress("writing")
        content = render_run(name, deck, results, sections)
    deliver(content, output, deck.inputs)
    show(d for d in remarks_of(results) if d.severity == "warning" or name != "text")
