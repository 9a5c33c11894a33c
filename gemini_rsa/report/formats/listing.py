"""The listing. It holds no time, path or version, so that it can be kept as a golden file."""

from collections.abc import Collection, Iterator, Sequence

from gemini_rsa.files.printable import printable
from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats.text import render_text
from gemini_rsa.report.sheets.cases import case_sheets, part_sheets, signed_sheets
from gemini_rsa.report.sheets.design_sets import design_sheets
from gemini_rsa.report.sheets.inputs import input_sheets
from gemini_rsa.report.sheets.modes import correlation_sheets, modal_sheets, shape_sheets
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, kinds_in
from gemini_rsa.report.sheets.sheet import Document, Sheet
from gemini_rsa.report.sheets.structure import model_sheets

FIRST_LINE = "gemini-rsa listing, format 1"


def listing(results: Sequence[Result], sections: Collection[str] = DEFAULT_SECTIONS) -> str:
    """The text of these sections for each problem. A restart does not repeat its model."""
    parts, last_model = [FIRST_LINE + "\n"], None
    for number, result in enumerate(results, 1):
        is_new, last_model = result.problem.structure is not last_model, result.problem.structure
        parts.append(_banner(f"Problem {number}: {result.title}"))
        parts.append(render_text(problem_sheets(result, [s for s in sections if is_new or s != "model"])))
    return "\n".join(part for part in parts if part)


def problem_sheets(result: Result, sections: Collection[str]) -> Iterator[Sheet]:
    """Warnings and notes come first, whichever sections are chosen."""
    if result.diagnostics:
        yield Sheet("Warnings and notes", notes=remarks(result.diagnostics))
    if "input" in sections:
        yield from input_sheets(result)
    if "model" in sections:
        yield from model_sheets(result.problem.structure)
    if "modes" in sections:
        yield from modal_sheets(result)
    if "shapes" in sections:
        yield from shape_sheets(result)
    if "correlation" in sections:
        yield from correlation_sheets(result)
    if kinds := kinds_in(sections):
        yield from case_sheets(result, kinds)
    if "parts" in sections:
        yield from part_sheets(result)
    if "design" in sections:
        yield from design_sheets(result)
    if "signed" in sections:
        yield from signed_sheets(result)


def remarks(diagnostics: Sequence[Diagnostic]) -> list[str]:
    """A line for each warning or note."""
    return [
        f"{d.severity}[{d.code}] {d.message}" + (f" (hint: {d.hint})" if d.hint else "") for d in diagnostics
    ]


def of_run(deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """The file of a run."""
    return listing(results, sections).encode()


def of_document(document: Document) -> bytes:
    """The file of any other command."""
    return f"{_banner(document.title)}\n{render_text(document.sheets)}".encode()


def _banner(title: str) -> str:
    title = printable(title).rstrip()
    return f"{title}\n{'=' * len(title)}\n"
