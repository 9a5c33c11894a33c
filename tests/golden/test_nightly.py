"""gemini-rsa check, as a user runs it."""

import json
from pathlib import Path

import pytest
from deck_samples import EXAMPLE
from junitparser import JUnitXml

CHECK = ("check", "decks", "--golden", "golden", "--junit", "check.xml", "-j", 1)
ARCHIVE = """\
 beam load   axial
  no. case      r1
    1    1  9.9823E+04
    2    1  8.7341E+04
    3    1  7.4875E+04
    4    1  6.1114E+04
    5    1  3.9283E+04
"""


def junit():
    [suite] = JUnitXml.fromfile("check.xml")
    results = {case.name: case.result[0] if case.result else None for case in suite}
    assert suite.tests == len(results)
    assert suite.failures + suite.errors == sum(result is not None for result in results.values())
    return results


def kinds():
    return {name: None if result is None else type(result).__name__ for name, result in junit().items()}


@pytest.mark.usefixtures("no_workers")
def test_a_nightly_job_from_end_to_end(run, decks):
    odd = "decks/<b>&[red]\x1b.inp"
    shown = odd.replace("\x1b", "\ufffd")
    Path(odd).write_text(EXAMPLE.replace("Problem1: Part 1", "</testcase>=SUM(A1)"))
    result = run(*CHECK)
    assert result.exit_code == 1 and "4 decks: 4 no golden" in result.stdout
    assert set(kinds().values()) == {"Failure"} and not Path("golden").exists()

    result = run(*CHECK, "--update")
    assert result.exit_code == 0 and "4 decks: 4 updated" in result.stdout
    assert Path("golden/frame.out").read_text() == run("decks/frame.inp").stdout

    result = run(*CHECK)
    assert result.exit_code == 0 and "4 decks: 4 passed" in result.stdout
    passed = dict.fromkeys([shown, "decks/bar.DAT", "decks/frame.inp", "decks/old/frame.inp"])
    assert kinds() == passed

    # The responses are linear in the spectrum and the ZPA.
    Path("decks/frame.inp").write_text(
        EXAMPLE.replace("   386.0", " 386.386").replace("   501.8", "502.3018")
    )
    result = run(*CHECK)
    assert result.exit_code == 1 and "differs    decks/frame.inp" in result.stdout
    assert kinds() == passed | {"decks/frame.inp": "Failure"}
    drift = "problem 2, group 1: beam forces, beam 1, load case 1, r1_i: golden 99823, now 99922."
    assert drift in junit()["decks/frame.inp"].text
    assert run(*CHECK, "--rtol", "2e-3").exit_code == 0

    Path(odd).write_text(EXAMPLE.replace("4541760", "45x1760"))
    result = run(*CHECK)
    assert result.exit_code == 2 and "\x1b" not in result.output
    assert result.stdout.startswith(f"broken     {shown}\n")
    assert kinds() == passed | {"decks/frame.inp": "Failure", shown: "Error"}
    assert junit()[shown].message.startswith(f"{shown}:11:")

    blessed = Path("golden", Path(odd).stem + ".out")
    before = blessed.read_bytes()
    assert run(*CHECK, "--update").exit_code == 2 and blessed.read_bytes() == before
    Path(odd).unlink()
    Path("golden/published.json").write_text('{"tables": []}')
    result = run(*CHECK)
    assert result.exit_code == 0 and result.stderr.count("W623") == 1
    result = run("check", "decks/old", "decks/bar.DAT", *CHECK[2:])
    assert result.exit_code == 0 and "W623" not in result.stderr


@pytest.mark.usefixtures("no_workers")
def test_an_update_keeps_each_kind_of_golden_file(run, decks):
    Path("golden").mkdir()
    Path("golden/frame.out").write_text(ARCHIVE.replace("7.4875", "7.4975"))
    Path("golden/bar.json").write_text('{"schema": 1, "prob')
    result = run(*CHECK, "--update")
    assert result.exit_code == 1 and "beam 3, load case 1, r1_i: golden 74975" in result.stdout
    assert Path("golden/frame.out").read_text() == ARCHIVE.replace("7.4875", "7.4975")
    assert json.loads(Path("golden/bar.json").read_text())["problems"]
    assert not Path("golden/bar.out").exists()

    result = run(*CHECK, "--update", "--format", "text")
    assert result.exit_code == 2 and "frame.out: error[E624]" in result.stderr
    assert Path("golden/bar.out").exists() and "7.4975" in Path("golden/frame.out").read_text()


@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["empty"], "E601"), (["decks", "--rtol", "forcs=1"], "E620"), (["decks", "--atol", "nan"], "E620")],
)
def test_a_check_that_cannot_start_fails_in_junit_too(run, decks, arguments, code):
    Path("empty").mkdir()
    result = run("check", *arguments, *CHECK[2:])
    assert result.exit_code == 2 and code in result.stderr
    assert code in junit()["gemini-rsa check"].message


@pytest.mark.parametrize("path", ["decks/frame.inp", "golden/frame.out"])
def test_junit_never_overwrites_an_input(run, decks, path):
    Path("golden").mkdir()
    Path("golden/frame.out").write_text(ARCHIVE)
    before = Path(path).read_text()
    result = run(*CHECK[:4], "--junit", path)
    assert result.exit_code == 2 and result.stderr.count("E011") == 1 and Path(path).read_text() == before
