"""gemini-rsa convert"""

from pathlib import Path

import click

from gemini_rsa.cli.messages import show
from gemini_rsa.cli.output import deliver, output_flag
from gemini_rsa.cli.reading import INPUT_PATH, some_options
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.deck.writing.problems import write_deck


@click.command("convert", short_help="Write a deck as a clean, canonical one.")
@click.argument("path", metavar="DECK", type=INPUT_PATH)
@output_flag
@click.option("--comments", is_flag=True, help="Name the fields in a comment over each kind of card.")
@some_options("modal-damping")
def command(path: Path, output: Path | None, comments: bool, settings: ReadSettings) -> None:
    """Write a deck as a clean, canonical one that gives the same results.

    It is UTF-8 in the standard columns, with every node, element and spectrum written out. A value that will
    not fit its columns goes on a card with commas.
    """
    deck = read_deck(path, settings)
    show(diagnostic for problem in deck.problems for diagnostic in problem.diagnostics)
    deliver(write_deck(deck.problems, comments), output, deck.inputs)
