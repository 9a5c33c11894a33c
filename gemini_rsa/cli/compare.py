"""gemini-rsa compare"""

from pathlib import Path

import click

from gemini_rsa.analysis.compare import compare
from gemini_rsa.cli.flags import Numbers
from gemini_rsa.cli.messages import progress_line, show
from gemini_rsa.cli.output import check_output, deliver, document_format, output_options
from gemini_rsa.cli.reading import reading_options
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.combine.directions import check_rule
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.report.documents.comparison import comparison_document
from gemini_rsa.report.formats import render_document


@click.command("compare", cls=TopicCommand)
@click.argument("path", metavar="DECK")
@click.option(
    "--reference", metavar="RULE", help="The spatial rule to compare with. [default: cqc3, else srss]"
)
@click.option(
    "--ignore-below",
    type=Numbers("a share from 0 to below 1", lambda share: 0 <= share < 1),
    default=0.01,
    show_default=True,
    metavar="SHARE",
    help="Leave out responses below this share of the largest of their sort.",
)
@output_options()
@reading_options
def command(
    path: str,
    reference: str | None,
    ignore_below: float,
    output: Path | None,
    format_name: str | None,
    settings: ReadSettings,
) -> None:
    """Put every modal and spatial rule side by side.

    The model is solved once. Each rule's results are divided by those of a reference rule, and the least and
    greatest ratios are shown with where they occur.
    """
    reference = reference and reference.lower()
    if reference:
        check_rule(reference)
    name, deck = document_format(format_name, output), read_deck(path, settings)
    check_output(output, deck.inputs)
    with progress_line() as progress:
        comparisons = compare(deck.problems, reference, ignore_below, progress)
    deliver(render_document(name, comparison_document(deck, comparisons)), output, deck.inputs)
    show(dict.fromkeys(d for each in comparisons for d in each.diagnostics if d.severity == "warning"))
