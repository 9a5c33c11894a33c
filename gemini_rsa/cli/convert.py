"""gemini-rsa convert"""

from contextlib import suppress
from pathlib import Path

import click

from gemini_rsa.cli.messages import show
from gemini_rsa.cli.output import deliver, output_flag
from gemini_rsa.cli.reading import INPUT_PATH, some_options
from gemini_rsa.cli.topics import TopicCommand
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.deck.writing.problems import write_deck
from gemini_rsa.files.atomic import write_whole
from gemini_rsa.model.diagnostics import InputError


@click.command("convert", short_help="Write a deck as a clean, canonical one.", cls=TopicCommand)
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
    content = write_deck(deck.problems, comments)
    if output and _is_converted(output):
        write_whole(output, content.encode(errors="replace"), deck.inputs)
    else:
        deliver(content, output, deck.inputs, is_cards=True)


def _is_converted(path: Path) -> bool:
    """Whether the file is just as this command wrote it, and so holds no work by hand."""
    with suppress(InputError, OSError):
        if path.is_file():
            problems, text = read_deck(path).problems, path.read_text("utf-8", "replace")
            return any(write_deck(problems, comments) == text for comments in (False, True))
    return False
