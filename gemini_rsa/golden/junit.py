"""A check as JUnit XML: a test case for each deck."""

import io
from collections.abc import Sequence

from junitparser import Error, Failure, TestCase, TestSuite
from junitparser.xunit2 import JUnitXml  # whose root has only what Jenkins's schema allows

from gemini_rsa.files.printable import printable
from gemini_rsa.golden.differences import KEPT
from gemini_rsa.golden.nightly import Finding
from gemini_rsa.model.diagnostics import Diagnostic

SUITE = "gemini-rsa check"


def junit_xml(findings: Sequence[Finding], errors: Sequence[Diagnostic] = ()) -> bytes:
    """`errors` are those that stopped the check as a whole, and make a test case of their own."""
    cases = [_case(finding) for finding in findings]
    if errors:
        cases.append(TestCase(SUITE, "gemini-rsa", 0.0))
        cases[-1].result = [_result(Error, "stopped", list(map(str, errors)))]
    suite, document, file = TestSuite(SUITE), JUnitXml(), io.BytesIO()
    suite.add_testcases(cases)
    document.add_testsuite(suite)
    document.update_statistics()  # type: ignore[no-untyped-call]
    document.write(file)
    return file.getvalue()


def _case(finding: Finding) -> TestCase:
    outcome = finding.outcome
    case = TestCase(printable(str(outcome.entry.path)), "gemini-rsa", round(outcome.seconds, 3))
    if outcome.exit_code:
        case.result = [_result(Error, finding.status, list(map(str, outcome.errors)))]
    elif finding.exit_code:
        case.result = [_result(Failure, finding.status, list(finding.explain(KEPT)))]
    return case


def _result(kind: type[Error] | type[Failure], status: str, lines: Sequence[str]) -> Error | Failure:
    result = kind(printable(lines[0]), status)
    result.text = "\n".join(map(printable, lines))
    return result
