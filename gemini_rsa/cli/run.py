"""gemini-rsa run: the default command."""

import os
from collections.abc import Sequence
from pathlib import Path

import click

from gemini_rsa.batch.job import Job, Resources, remarks_of
from gemini_rsa.batch.outputs import left_from_before
from gemini_rsa.cli.batch import resource_options
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, deliver, output_options
from gemini_rsa.cli.reading import INPUT_PATH, reading_options
from gemini_rsa.cli.run_many import run_apart, run_batch
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError
from gemini_rsa.report.formats import check_format, format_for
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, ON_REQUEST, sections_named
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
    help="superlu is a slower second opinion, by scipy alone; dense is for small models.",
)


@click.command("run", cls=TopicCommand)
@click.argument("paths", metavar="DECK...", nargs=-1, required=True, type=INPUT_PATH)
@output_options(with_model=True)
@click.option(
    "--out-dir",
    "folder",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path, readable=False),
    help="Write a file for each deck to this folder.",
)
@print_option
@click.option("--check-only", is_flag=True, help="Read and check the deck, and solve nothing.")
@click.option("--strict", is_flag=True, help="Make warnings errors.")
@resource_options
@solver_option
@reading_options
def command(
    paths: tuple[Path, ...],
    output: Path | None,
    format_name: str | None,
    folder: Path | None,
    sections: tuple[str, ...],
    check_only: bool,
    strict: bool,
    resources: Resources,
    solver: str,
    settings: ReadSettings,
) -> None:
    """Run decks and write their listings (the default command).

    A DECK of - is standard input. Several decks, or folders of them (*.inp, *.dat, *.deck), run in parallel
    and need --out-dir. A flag beats a keyword line, which beats a card.
    """
    job, name = Job(settings, sections, solver, strict, check_only), format_name or format_for(output)
    if folder or len(paths) > 1 or os.path.isdir(paths[0]):  # noqa: PTH112 - it never raises
        if output or not (folder or check_only):
            message = "several decks or a folder need --out-dir DIR; -o FILE is for one deck alone"
            raise click.UsageError(message)
        run_batch(paths, job, name, folder, resources)
        return
    check_output(output, paths)
    try:
        remarks = _run_one(paths[0], job, name, output, resources)
    except GeminiError as error:
        if output and os.path.isfile(output) and error.diagnostics[0].code != "E011":  # noqa: PTH113
            raise type(error)(*error.diagnostics, left_from_before(output)) from None
        raise
    show(d for d in remarks if d.severity == "warning" or name != "text")


def _run_one(
    path: Path, job: Job, name: str, output: Path | None, resources: Resources
) -> Sequence[Diagnostic]:
    if resources.timeout or resources.scheduler:
        made, inputs = run_apart(path, job, name, resources)
        deliver(made.content, output, inputs)
        return made.remarks
    with progress_line() as progress:
        deck = read_deck(path, job.reading)
        check_format(name, deck)
        check_output(output, deck.inputs)
        results = job.solve(deck, progress, name)
        progress("writing")
        content = job.render(deck, results, name)
    deliver(content, output, deck.inputs)
    return remarks_of(results)
