"""Response spectrum analysis of GEMINI and SAP IV decks.

The names here and those in `gemini_rsa.combine` are the public API. Everything else is private.

>>> import gemini_rsa
>>> results = gemini_rsa.analyse(gemini_rsa.read_deck("decks/five_storey.inp"))
>>> print(f"{results[-1].cases[-1].groups[0].values[0, 0]:.4E}")
9.9823E+04
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from gemini_rsa.model.diagnostics import GeminiError, InputError, SolveError
from gemini_rsa.version import __version__

# The functions import what they need, so that the command line can set BLAS up before numpy loads.
if TYPE_CHECKING:
    from gemini_rsa.model.problem import Deck
    from gemini_rsa.model.results import Result

__all__ = ["GeminiError", "InputError", "SolveError", "__version__", "analyse", "listing", "read_deck"]


def read_deck(
    path: str | PathLike[str],
    *,
    model: str | PathLike[str] | None = None,
    encoding: str | None = None,
    dialect: str | None = None,
    layout: str | PathLike[str] | None = None,
    **options: object,
) -> Deck:
    """Read and check a deck. Every argument does what the flag of its name does: `modal="cqc", legacy=True`."""
    from gemini_rsa.deck import reader
    from gemini_rsa.deck.settings import ReadSettings

    model_path, layout_path = (None if name is None else Path(name) for name in (model, layout))
    flags = {name: _as_flag(value) for name, value in options.items() if value is not None}
    return reader.read_deck(Path(path), ReadSettings(model_path, encoding, dialect, layout_path, flags))


def _as_flag(value: object) -> str | list[str]:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return list(value) if all(isinstance(part, str) for part in value) else ",".join(map(str, value))
    return str(value)


def analyse(
    deck: Deck, *, signed: bool = False, solver: str = "auto", parts: bool = False
) -> tuple[Result, ...]:
    """Solve each problem of a deck. With `signed`, the results hold each mode's responses too.

    With `parts`, they hold the inertial and anchor parts apart, where anchors move.
    """
    from gemini_rsa.analysis import run

    return run.analyse(deck.problems, signed=signed, parts=parts, solver=solver)


def listing(results: Sequence[Result], sections: Collection[str] | str = "default") -> str:
    """The text that the command prints. The sections are those of `--print`."""
    from gemini_rsa.report.formats import listing
    from gemini_rsa.report.sheets.sections import sections_named

    return listing.listing(results, sections_named([sections] if isinstance(sections, str) else sections))
