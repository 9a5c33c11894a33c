"""The published problems, solved on this installation."""

import platform
from datetime import UTC, datetime
from importlib import metadata

from gemini_rsa.report.documents.verification import PublishedItem, Verification
from gemini_rsa.verification.benchmarks import benchmark_checks
from gemini_rsa.verification.gemini import gemini_checks
from gemini_rsa.verification.library import Library, describe
from gemini_rsa.verification.spatial import spatial_checks
from gemini_rsa.version import __version__

_SUITES = {
    "gemini_1999.json": gemini_checks,
    "spatial_rules.json": spatial_checks,
    "benchmarks.json": benchmark_checks,
}


def verify(library: Library) -> Verification:
    checks: list[PublishedItem] = []
    others = {name: benchmark_checks for name in library.published_names() if name not in _SUITES}
    for name, suite in (_SUITES | others).items():
        try:
            checks += list(suite(library.published(name), library)) or [PublishedItem(name, "all values")]
        except Exception as error:  # whatever is broken, the report must still be written
            checks.append(PublishedItem(name, "all values", error=describe(error)))
    return Verification(checks, _installation(), library.sha256)


def _installation() -> dict[str, str]:
    return {
        "gemini-rsa": __version__,
        "Python": f"{platform.python_version()} ({platform.python_implementation()})",
        **{package: _version(package) for package in ("numpy", "scipy", "rslab")},
        "platform": platform.platform(),
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
    }


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"
