"""The published problems, solved on this installation."""

import platform
from datetime import UTC, datetime

from gemini_rsa.report.documents.verification import PublishedItem, Verification
from gemini_rsa.report.sheets.provenance import library_versions, solver_names
from gemini_rsa.verification.benchmarks import benchmark_checks
from gemini_rsa.verification.gemini import gemini_checks
from gemini_rsa.verification.problem_set import ProblemSet, describe
from gemini_rsa.verification.spatial import spatial_checks
from gemini_rsa.version import __version__

_SUITES = {
    "gemini_1999.json": gemini_checks,
    "spatial_rules.json": spatial_checks,
    "benchmarks.json": benchmark_checks,
}


def verify(problem_set: ProblemSet) -> Verification:
    """Solve every published problem, and set each value beside the published one."""
    checks: list[PublishedItem] = []
    others = {name: benchmark_checks for name in problem_set.published_names() if name not in _SUITES}
    for name, suite in (_SUITES | others).items():
        try:
            checks += list(suite(problem_set.published(name), problem_set)) or [
                PublishedItem(name, "all values")
            ]
        except Exception as error:  # whatever is broken, the report must still be written
            checks.append(PublishedItem(name, "all values", error=describe(error)))
    installation = {
        "gemini-rsa": __version__,
        **library_versions(),
        "solver": solver_names(problem_set.solvers),
    }
    installation |= {"platform": platform.platform(), "date": datetime.now(UTC).isoformat(timespec="seconds")}
    return Verification(checks, installation, problem_set.sha256)
