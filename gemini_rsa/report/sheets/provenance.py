"""What a report was made from, and with what."""

import platform
from importlib.metadata import version
from pathlib import Path

from gemini_rsa.model.problem import Deck
from gemini_rsa.version import __version__


def provenance(deck: Deck | None) -> list[tuple[str, str]]:
    """Files go by their names alone, as a report leaves the machine."""
    rows = []
    if deck:
        rows += [("Deck", Path(deck.name).name), ("SHA-256 of the deck", deck.sha256)]
        if others := deck.inputs[1:]:
            rows.append(("Other inputs, not in that hash", ", ".join(path.name for path in others)))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "rslab"))
    return [
        *rows,
        ("Program", f"gemini-rsa {__version__}"),
        ("Running on", f"Python {platform.python_version()}, {libraries}"),
    ]
