"""Published values beside ours: when they agree, and the report that says so."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gemini_rsa.report.sheets.sheet import Column, Document, Sheet, sheet_of_rows

DOUBTFUL = 0.02  # a published value is doubtful if an independent solution is further from it than this
INDEPENDENT_TOLERANCE = 0.003
_FAILURES_SHOWN = 3  # of each check, in the summary
_RULES = (
    "Differences are from the published values. Where an independent solution of the same problem is known, "
    f"ours must also be within {100 * INDEPENDENT_TOLERANCE:g} % of that. A published value more than "
    f"{100 * DOUBTFUL:g} % from the independent one is doubtful: it is held to the independent one alone, and "
    "left out of the worst difference."
)


@dataclass(frozen=True)
class Value:
    """One published number and ours."""

    label: str
    published: float
    ours: float  # NaN if the run gave none
    allowed: float  # the largest distance from the published value
    independent: float | None = None

    @property
    def difference(self) -> float:
        """Ours over the published value, less one."""
        return self.ours / self.published - 1

    @property
    def doubtful(self) -> bool:
        """Whether an independent solution is more than DOUBTFUL from the published value."""
        return self.independent is not None and abs(self.independent / self.published - 1) > DOUBTFUL

    @property
    def passed(self) -> bool:
        """Written so that NaN fails."""
        return (self.doubtful or abs(self.ours - self.published) <= self.allowed) and (
            self.independent is None or abs(self.ours / self.independent - 1) <= INDEPENDENT_TOLERANCE
        )


@dataclass(frozen=True)
class PublishedItem:
    """One check: a group of published values with one source and one tolerance."""

    source: str  # a short name
    subject: str
    tolerance: float | None = None  # a share of each published value; None: half its last printed digit
    values: Sequence[Value] = ()
    notes: Sequence[str] = ()  # the reference in full, and the reason for the tolerance
    error: str = ""

    @property
    def name(self) -> str:
        """The source and the subject."""
        return f"{self.source}, {self.subject}"

    @property
    def passed(self) -> bool:
        """Whether it ran, has values, and all of them pass."""
        return not self.error and bool(self.values) and all(value.passed for value in self.values)

    @property
    def doubtful(self) -> int:
        """How many of its values are."""
        return sum(value.doubtful for value in self.values)

    @property
    def worst(self) -> float:
        """NaN if any value is missing."""
        return float(np.max([abs(v.difference) for v in self.values if not v.doubtful] or [math.nan]))


@dataclass(frozen=True)
class Verification:
    """All the checks, and what they were made with."""

    checks: Sequence[PublishedItem]
    installation: Mapping[str, str]  # versions, solver, platform and date
    sha256: Mapping[str, str]  # of each file that was read

    @property
    def passed(self) -> bool:
        """Whether every check did."""
        return all(check.passed for check in self.checks)


def summary_sheets(checks: Sequence[PublishedItem]) -> list[Sheet]:
    """They hold no version or date, so that the manual can show them."""
    worst = np.array([100 * check.worst for check in checks])
    columns = [
        Column("source", [check.source for check in checks]),
        Column("subject", [check.subject for check in checks]),
        Column("values", [len(check.values) for check in checks]),
        Column("worst %", worst, ".3f", ~np.isfinite(worst)),
        Column("tolerance", [_tolerance(check) for check in checks]),
        Column("doubtful", [check.doubtful for check in checks]),
        Column("result", [_result(check) for check in checks]),
    ]
    failures = [line for check in checks if not check.passed for line in _failures(check)]
    return [Sheet("Summary", columns, [_RULES]), Sheet("Result", notes=[*failures, _verdict(checks)])]


def verification_document(verification: Verification) -> Document:
    """The report for a quality-assurance file: the verdict, the installation, the files and every value."""
    checks = verification.checks
    sheets = [
        *reversed(summary_sheets(checks)),  # a filed report leads with its verdict
        sheet_of_rows("Installation", ("item", "value"), list(verification.installation.items())),
        sheet_of_rows("Files", ("file", "SHA-256"), list(verification.sha256.items())),
        *map(_check_sheet, checks),
    ]
    data = {
        "passed": verification.passed,
        "installation": dict(verification.installation),
        "sha256": dict(verification.sha256),
        "checks": [_check_data(check) for check in checks],
    }
    return Document(
        "gemini-rsa verification report", sheets, data, solvers=[verification.installation["solver"]]
    )


def _tolerance(check: PublishedItem) -> str:
    if check.error and not check.values:
        return ""
    return "printed digit" if check.tolerance is None else f"{100 * check.tolerance:g} %"


def _result(judged: PublishedItem | Value) -> str:
    return "pass" if judged.passed else "FAIL"


def _verdict(checks: Sequence[PublishedItem]) -> str:
    if failed := sum(not check.passed for check in checks):
        return f"FAIL: {failed} of {len(checks)} checks failed."
    values, doubtful = sum(len(check.values) for check in checks), sum(check.doubtful for check in checks)
    return (
        f"PASS: all {len(checks)} checks, with {values} published values, of which {doubtful} are doubtful."
    )


def _failures(check: PublishedItem) -> Iterator[str]:
    if check.error or not check.values:
        yield f"{check.name}: {check.error or 'there is no value to compare'}"
        return
    failed = [value for value in check.values if not value.passed]
    for value in failed[:_FAILURES_SHOWN]:
        ours = "missing or not a number" if math.isnan(value.ours) else f"{value.ours:.7g}"
        independent = "" if value.independent is None else f", independent {value.independent:.7g}"
        yield f"{check.name}: {value.label} is {ours} (published {value.published:.7g}{independent})"
    if len(failed) > _FAILURES_SHOWN:
        yield f"{check.name}: {len(failed) - _FAILURES_SHOWN} more values fail"


def _check_sheet(check: PublishedItem) -> Sheet:
    def reals(name: str, numbers: Sequence[float | None], style: str = ".7g") -> Column:
        array = np.array(numbers, float)
        return Column(name, array, style, ~np.isfinite(array))

    values = check.values
    columns = [
        Column("value", [value.label for value in values]),
        reals("published", [value.published for value in values]),
        reals("ours", [value.ours for value in values]),
        reals("difference %", [100 * value.difference for value in values], ".3f"),
    ]
    if any(value.independent is not None for value in values):
        columns.append(reals("independent", [value.independent for value in values], ".6g"))
    columns.append(Column("result", [_result(value) + ", doubtful" * value.doubtful for value in values]))
    notes = [*check.notes, *([f"Error: {check.error}"] if check.error else [])]
    return Sheet(f"{check.name}: {_result(check)}", columns if values else (), notes)


def _check_data(check: PublishedItem) -> dict[str, Any]:
    return {
        "source": check.source,
        "subject": check.subject,
        "passed": check.passed,
        "error": check.error or None,
        "tolerance": check.tolerance,
        "worst_difference": _finite(check.worst),
        "doubtful": check.doubtful,
        "notes": list(check.notes),
        "values": [
            {
                "label": value.label,
                "published": value.published,
                "ours": _finite(value.ours),
                "difference": _finite(value.difference),
                "independent": value.independent,
                "doubtful": value.doubtful,
                "passed": value.passed,
            }
            for value in check.values
        ],
    }


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
