"""One deck from its text to its output: the unit of work of a run, a batch and a check."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gemini_rsa.analysis.response.solution import Progress, silent
from gemini_rsa.analysis.run import analyse, check
from gemini_rsa.batch.output_size import output_needs
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.memory import refuse_what_cannot_fit, taking
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.problem import Deck
from gemini_rsa.model.results import Result
from gemini_rsa.report.formats import render_run
from gemini_rsa.report.sheets.sections import DEFAULT_SECTIONS, kinds_needed


@dataclass(frozen=True)
class Job:
    """How to run a deck."""

    reading: ReadSettings = field(default_factory=ReadSettings)
    sections: tuple[str, ...] = DEFAULT_SECTIONS
    solver: str = "auto"
    strict: bool = False
    check_only: bool = False

    def solve(self, deck: Deck, progress: Progress = silent, format_name: str = "text") -> tuple[Result, ...]:
        """The result of each problem of the deck. With `strict`, a warning raises InputError."""
        problems = [replace(p, check_only=True) for p in deck.problems] if self.check_only else deck.problems
        if self.strict:
            _refuse_warnings(map(check, problems))  # before the long part
        refuse_what_cannot_fit(*output_needs(problems, [1] * len(problems), format_name, self.sections))
        tables, signed = kinds_needed(self.sections), "signed" in self.sections
        results = analyse(
            problems,
            tables=tables,
            signed=signed,
            parts="parts" in self.sections,
            explain="explain" in self.sections,
            solver=self.solver,
            progress=progress,
        )
        if self.strict:
            _refuse_warnings(results)
        return results

    def render(self, deck: Deck, results: Sequence[Result], format_name: str) -> bytes:
        """The file of the results, or SolveError if it cannot fit in memory."""
        modes = [len(result.modes.omega) if result.modes else 0 for result in results]
        with taking(*output_needs([result.problem for result in results], modes, format_name, self.sections)):
            return render_run(format_name, deck, results, self.sections)


class Resources(NamedTuple):
    """Where a batch runs, and for how long a deck may."""

    jobs: int | None = None  # None: one for each core
    timeout: float | None = None
    scheduler: str | None = None


def remarks_of(results: Iterable[Result]) -> list[Diagnostic]:
    """The warnings and notes of a deck, each once, and each with a place."""
    placed = (
        replace(d, place=d.place or result.problem.place) for result in results for d in result.diagnostics
    )
    return list(dict.fromkeys(placed))


def _refuse_warnings(results: Iterable[Result]) -> None:
    if warnings := [d for d in remarks_of(results) if d.severity == "warning"]:
        raise InputError(*warnings, Diagnostic("E305", "--strict makes these warnings errors"))
