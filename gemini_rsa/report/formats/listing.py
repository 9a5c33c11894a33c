"""The listing. It holds no time, path or version, so that it can be kept as a golden file."""

from collections.abc import Collection, Sequence

from gemini_rsa.files.printable import printable
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.report.sheets.problems import problem_sheets
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS
from gemini_rsa.report.sheets.sheet import Document

FIRST_LINE = "gemini-rsa listing, format 1"


def listing(results: Sequence[Result], sections: Collection[str] = DEFAULT_SECTIONS) -> str:
    """The text of these sections for each problem. A restart does not repeat its model."""
    parts, last_model = [FIRST_LINE + "\n"], None
    for number, result in enumerate(results, 1):
        is_new, last_model = result.problem.structure is not last_model, result.problem.structure
        parts.append(_banner(f"Problem {number}: {result.title}"))
        parts.append(render_text(problem_sheets(result, [s for s in sections if is_new or s != "model"])))
    return "\n".join(part for part in parts if part)


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """The file of a run."""
    return listing(results, sections).encode()


def of_document(document: Document) -> bytes:
    """The file of any other command."""
    return f"{_banner(document.title)}\n{render_text(document.sheets)}".encode()


def _banner(title: str) -> str:
    title = printable(title).rstrip()
    return f"{title}\n{'=' * len(title)}\n"
