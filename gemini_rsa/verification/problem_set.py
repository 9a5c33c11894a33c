"""The decks and published values that ship with the product."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from gemini_rsa.analysis.response.solution import Progress, silent
from gemini_rsa.analysis.run import analyse
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.model.diagnostics import GeminiError
from gemini_rsa.model.results import Result
from gemini_rsa.report.documents.verification import Value

_PACKAGE = Path(__file__).resolve().parents[1]


def data_root() -> Path:
    """A wheel has the data inside the package, and a checkout has it beside."""
    return _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Run:
    """A deck's results, or why it has none."""

    results: Sequence[Result] = ()
    error: str = ""

    def response(
        self, problem: int, case: str, table: str, group: int, number: int, column: str, load_case: int = 1
    ) -> float:
        """NaN if there is no such value. A column such as "s11 at ij" names a point other than the centre."""
        column, _, point = column.partition(" at ")
        try:
            result = self.results[problem - 1]
            cases = [each for each in (*result.cases, *result.parts) if each.kind == case]
            found = cases[load_case - 1].table(table, group)
            is_wanted = (found.ids == number) & (found.points == point if point else True)
            return float(found.values[is_wanted][0, found.columns.index(column)])
        except (LookupError, ValueError):
            return math.nan


@dataclass
class ProblemSet:
    """The published problems on disk. It notes the digest of every file that it reads, and every solver used."""

    root: Path = field(default_factory=data_root)
    progress: Progress = silent
    sha256: dict[str, str] = field(default_factory=dict)
    solvers: set[str] = field(default_factory=set)

    def published_names(self) -> list[str]:
        return sorted(path.name for path in (self.root / "golden_outputs/published").glob("*.json"))

    def published(self, name: str) -> Any:
        """The content of a file of published values."""
        return json.loads(self._read(f"golden_outputs/published/{name}"))

    def run(self, name: str) -> Run:
        """Solve one of the decks. A failure is returned, and not raised."""
        self.progress(name)
        try:
            self._read(f"decks/{name}")
            results = analyse(read_deck(self.root / "decks" / name).problems, parts=True)
        except Exception as error:  # a broken installation can raise anything, and each is a failure
            return Run(error=f"{name}: {describe(error)}")
        self.solvers.update(result.solver for result in results)
        return Run(results)

    def _read(self, path: str) -> bytes:
        content = (self.root / path).read_bytes()
        self.sha256[path] = hashlib.sha256(content).hexdigest()
        return content


def describe(error: Exception) -> str:
    """An error on one line, for the report."""
    if isinstance(error, GeminiError):
        first = error.diagnostics[0]
        line = f"line {first.place.line}: " if first.place and first.place.line else ""
        return f"{line}{first.severity}[{first.code}] {first.message}"
    return f"{type(error).__name__}: {error}"


def to_the_digit(label: str, printed: str, ours: float) -> Value:
    """Ours must round to the printed number."""
    last_place = 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return Value(label, float(printed), float(ours), last_place / 2)


def within(
    tolerance: float, label: str, published: float, ours: float, independent: float | None = None
) -> Value:
    """Ours must be within this share of the published value."""
    return Value(label, float(published), float(ours), tolerance * abs(published), independent)
