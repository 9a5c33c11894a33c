"""All that a report says of one problem, in order."""

from collections.abc import Collection, Iterator, Sequence

from gemini_rsa.model.diagnostics import Diagnostic
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.cases import case_sheets, part_sheets, signed_sheets
from gemini_rsa.report.sheets.cuts import cut_sheets
from gemini_rsa.report.sheets.design_sets import design_sheets
from gemini_rsa.report.sheets.explain import explanation_sheets
from gemini_rsa.report.sheets.inputs import input_sheets
from gemini_rsa.report.sheets.modes import correlation_sheets, modal_sheets, shape_sheets
from gemini_rsa.report.sheets.sections import kinds_in
from gemini_rsa.report.sheets.sheet import Sheet
from gemini_rsa.report.sheets.structure import model_sheets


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
    yield from cut_sheets(result, sections)
    if "parts" in sections:
        yield from part_sheets(result)
    if "design" in sections:
        yield from design_sheets(result)
    if "explain" in sections:
        yield from explanation_sheets(result)
    if "signed" in sections:
        yield from signed_sheets(result)


def remarks(diagnostics: Sequence[Diagnostic]) -> list[str]:
    """A line for each warning or note."""
    return [
        f"{d.severity}[{d.code}] {d.message}" + (f" (hint: {d.hint})" if d.hint else "") for d in diagnostics
    ]
