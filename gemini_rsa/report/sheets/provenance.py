"""What a report was made from, and with what."""

import platform
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from gemini_rsa.model.problem import Deck
from gemini_rsa.version import __version__


def library_versions() -> dict[str, str]:
    """Those of Python and of the libraries that the numbers pass through."""
    return {"Python": platform.python_version()} | {
        name: _version(name) for name in ("numpy", "scipy", "rslab")
    }


def solver_names(solvers: Iterable[str]) -> str:
    """Each once, as --solver names them: the models of one deck can differ in theirs."""
    return ", ".join(sorted(set(solvers) - {""})) or "none"


def provenance(deck: Deck | None, solvers: Iterable[str]) -> list[tuple[str, str]]:
    """The rows of a report's record. Files go by their names alone, as a report leaves the machine."""
    rows = []
    if deck:
        rows += [("Deck", Path(deck.name).name), ("SHA-256 of the deck", deck.sha256)]
        if others := deck.inputs[1:]:
            rows.append(("Other inputs, not in that hash", ", ".join(path.name for path in others)))
    rows += [("Program", f"gemini-rsa {__version__}"), ("Solver", solver_names(solvers))]
    return [*rows, ("Running on", ", ".join(map(" ".join, library_versions().items())))]


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"
