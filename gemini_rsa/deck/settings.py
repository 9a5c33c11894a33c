"""What a caller can say about how a deck is read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

DIALECTS = ("gemini", "sap4")

Load = Callable[[Path], bytes]


@dataclass(frozen=True)
class ReadSettings:
    """The defaults read a deck as it stands, in the dialect that its cards show."""

    model: Path | None = None  # the deck with the model, for a file of restarts
    encoding: str | None = None
    dialect: str | None = None
    layout: Path | None = None
    # Options of the analysis by flag name, as text. Only "design", "cut" and "drift" may have several values.
    flags: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
