"""Errors, warnings and notes. Each has a stable code, listed in docs/diagnostics.md."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """Where something stands in a file. Lines and columns count from 1, and 0 means unknown."""

    file: str
    line: int = 0
    first_column: int = 0
    last_column: int = 0
    text: str = ""  # the whole line
    field: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.first_column) if part)


@dataclass(frozen=True)
class Diagnostic:
    """The code's letter gives the severity. The message holds no path, as listings repeat it."""

    code: str
    message: str
    place: Place | None = None
    hint: str = ""

    @property
    def severity(self) -> str:
        return {"E": "error", "W": "warning", "N": "note"}[self.code[0]]

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.severity}[{self.code}] {self.message}"


class GeminiError(Exception):
    """Base of the errors raised on purpose."""

    exit_code = 2

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class InputError(GeminiError, ValueError):
    """A file, an option or an argument is wrong."""


class SolveError(GeminiError):
    """The input was understood, but the model cannot be solved."""

    exit_code = 3
