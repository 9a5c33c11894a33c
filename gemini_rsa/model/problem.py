"""One problem of a deck, and the deck."""

from dataclasses import dataclass, field
from pathlib import Path

from gemini_rsa.model.diagnostics import Diagnostic, Place
from gemini_rsa.model.excitation import Excitation
from gemini_rsa.model.options import Options
from gemini_rsa.model.structure import Structure


@dataclass(frozen=True)
class ModeRequest:
    count: int
    cutoff_hz: float = 0.0  # no mode above it is wanted; 0: no limit
    sturm_check: bool = True


@dataclass(frozen=True, eq=False)
class Problem:
    """Static if `modes` is None, else eigenvalues alone if `excitation` is None.

    A restart holds the very Structure object of its model, which is how the model is solved only once.
    """

    title: str
    structure: Structure
    modes: ModeRequest | None = None
    excitation: Excitation | None = None
    options: Options = field(default_factory=Options)
    restart_of: ModeRequest | None = None  # in a restart, what its model asked for
    check_only: bool = False
    diagnostics: tuple[Diagnostic, ...] = ()  # the reader's warnings and notes
    place: Place | None = None  # of the heading


@dataclass(frozen=True, eq=False)
class Deck:
    problems: tuple[Problem, ...]
    name: str = ""
    sha256: str = ""  # of the file's bytes
    inputs: tuple[Path, ...] = ()  # every file that was read or named for reading
