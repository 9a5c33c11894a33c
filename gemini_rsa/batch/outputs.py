"""A deck's output in a batch, and what becomes of an older one when the deck fails."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from gemini_rsa.batch.decks import BatchInputs
from gemini_rsa.batch.job import Job, remarks_of
from gemini_rsa.batch.keeping import holds_deck, refuse_to_replace_deck
from gemini_rsa.batch.tasks import Outcome
from gemini_rsa.files.atomic import is_protected, refuse_to_overwrite, write_whole
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.problem import Deck
from gemini_rsa.report.formats import check_format


@dataclass(frozen=True)
class Output:
    """What is written for a deck, and the warnings and notes that go with it."""

    content: bytes
    remarks: tuple[Diagnostic, ...]


def output_of(job: Job, format_name: str, deck: Deck) -> Output:
    """Solve a deck, and render its results in the format."""
    check_format(format_name, deck)
    results = job.solve(deck, format_name=format_name)
    return Output(job.render(deck, results, format_name), tuple(remarks_of(results)))


def write_unless_input(path: Path, content: bytes, inputs: BatchInputs) -> None:
    """Write a file whole, or raise InputError if it is a deck, is protected, or is read by the batch."""
    refuse_to_overwrite(path, [path] if path in inputs else [])
    refuse_to_replace_deck(path)
    write_whole(path, content)


def store(outcome: Outcome[Output], path: Path, inputs: BatchInputs) -> Outcome[Output]:
    """Write the output. If there is none to write, set an older one aside."""
    stale = path.with_name(f"{path.name}.stale")
    if outcome.product:
        try:
            write_unless_input(path, outcome.product.content, inputs)
        except InputError as error:
            outcome = outcome.failing(error)
        else:
            if _may_go(stale, inputs):
                with suppress(OSError):
                    stale.unlink()
            return outcome
    warning = None
    with suppress(OSError):
        if path.is_file() and path not in inputs and not holds_deck(path):
            warning = left_from_before(path)
            if _may_go(path, inputs) and _may_go(stale, inputs):
                path.replace(stale)
                message = "the output of an earlier run was renamed to this"
                warning = Diagnostic("W612", message, Place(str(stale)))
    return replace(outcome, errors=(*outcome.errors, warning)) if warning else outcome


def _may_go(path: Path, inputs: BatchInputs) -> bool:
    return not (path in inputs or is_protected(path) or holds_deck(path))


def left_from_before(path: Path) -> Diagnostic:
    """The warning that a failed run has left an older output in place."""
    return Diagnostic("W611", "nothing was written: this file is from before this run", Place(str(path)))
