"""The output formats. Each is a module with `of_run` and, unless it needs a model, `of_document`."""

import importlib
from collections.abc import Collection, Sequence
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from gemini_rsa.files.extras import import_extra
from gemini_rsa.model.diagnostics import Diagnostic, InputError, Place
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheets.provenance import provenance
from gemini_rsa.report.sheets.sheet import Document, sheet_of_rows


class Format(NamedTuple):
    """An output format: the module of `report` that writes it, and the ending of its files."""

    module: str
    suffix: str
    needs_model: bool = False  # it holds one model, and so cannot hold a Document
    library: str = ""  # which the extra of the format's name installs


FORMATS = {
    "text": Format("formats.listing", ".out"),
    "json": Format("formats.json_data", ".json"),
    "csv": Format("formats.tidy_csv", ".csv"),
    "xlsx": Format("formats.workbook", ".xlsx", library="xlsxwriter"),
    "html": Format("html", ".html"),
    "vtu": Format("formats.vtu", ".vtu", needs_model=True, library="meshio"),
}
_NOT_OURS = {".pdf": ".html and print it", ".htm": ".html", ".docx": ".html", ".xls": ".xlsx", ".vtk": ".vtu"}


def format_for(path: Path | None) -> str:
    """The format that a file's ending asks for; text for any other."""
    suffix = path.suffix.lower() if path else ""
    if suffix in _NOT_OURS:
        hint = f"use {_NOT_OURS[suffix]}, or give --format"
        raise InputError(Diagnostic("E702", f"a {suffix} file cannot be written", Place(str(path)), hint))
    return next((name for name, known in FORMATS.items() if known.suffix == suffix), "text")


def check_format(name: str, deck: Deck | None = None) -> None:
    """Refuse, before anything is solved, a format whose extra is missing or that cannot hold the deck."""
    known = FORMATS[name]
    if known.library:
        import_extra(known.library, name, f"the format {name}")
    if known.needs_model and deck:
        for number, problem in enumerate(deck.problems, 1):
            if problem.structure is not deck.problems[0].structure:
                message = f"a {name} file holds one model, but problem {number} starts a second"
                hint = "give each model, with its restarts, a deck of its own"
                raise InputError(Diagnostic("E701", message, problem.place, hint))


def render_run(name: str, deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    """The file of a run in the named format, with those sections."""
    check_format(name, deck)
    return _module(name).of_run(deck, results, sections)


def render_document(name: str, document: Document) -> bytes:
    """The file of a document in the named format."""
    check_format(name)
    if document.deck and name in ("text", "csv"):  # the other formats have a place of their own for this
        record = sheet_of_rows("Record", ("item", "value"), provenance(document.deck, document.solvers))
        document = document._replace(sheets=[*document.sheets, record])
    return _module(name).of_document(document)


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"gemini_rsa.report.{FORMATS[name].module}")
