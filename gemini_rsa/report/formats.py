"""The output formats. Each is a module with `of_run` and, unless it needs a model, `of_document`."""

import importlib
from collections.abc import Collection, Sequence
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.sheet import Document


class Format(NamedTuple):
    module: str
    suffix: str
    needs_model: bool = False


FORMATS = {
    "text": Format("listing", ".out"),
    "json": Format("json_data", ".json"),
}


def format_for(path: Path | None) -> str:
    """The format that a file's ending asks for; text for any other."""
    suffix = path.suffix.lower() if path else ""
    return next((name for name, known in FORMATS.items() if known.suffix == suffix), "text")


def render_run(name: str, deck: Deck, results: Sequence[Result], sections: Collection[str]) -> bytes:
    return _module(name).of_run(deck, results, sections)


def render_document(name: str, document: Document) -> bytes:
    return _module(name).of_document(document)


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{FORMATS[name].module}")
