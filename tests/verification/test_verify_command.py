"""`verify` passes a sound installation, and nothing else."""

import hashlib
import json
import math
import shutil
from dataclasses import replace
from functools import partial
from importlib import import_module, metadata
from pkgutil import resolve_name

import pytest
from builders import DECKS, ROOT

from gemini_rsa.report.documents.verification import PublishedItem, Value
from gemini_rsa.verification import _SUITES, problem_set

PUBLISHED = "golden_outputs/published"
FIRST = "NUREG/CR-1677 vol. 1 problem 1"
FIRST_DECK = "decks/benchmarks/nureg1677_v1_p1.inp"


def edit(path, change):
    data = json.loads(path.read_text("utf-8"))
    change(data)
    path.write_text(json.dumps(data), "utf-8")


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Install a copy of the data that has only the benchmarks named, and return its root."""

    def install(*names):
        for folder in ("decks", PUBLISHED):
            shutil.copytree(ROOT / folder, tmp_path / "data" / folder)
        for path in (tmp_path / "data" / PUBLISHED).glob("*.json"):
            if path.name not in _SUITES:
                path.unlink()
        edit(
            tmp_path / "data" / PUBLISHED / "benchmarks.json",
            lambda data: data.update(problems=[p for p in data["problems"] if p["name"] in names]),
        )
        monkeypatch.setattr(problem_set, "_PACKAGE", tmp_path)
        return tmp_path / "data"

    return install


def failed(run):
    outcome = run("verify", "--format", "json")
    report = json.loads(outcome.stdout)
    assert (outcome.exit_code, report["passed"]) == (1, False)
    assert outcome.stderr.splitlines()[-1].startswith("FAIL")
    return {
        f"{check['source']}, {check['subject']}": check for check in report["checks"] if not check["passed"]
    }


def test_it_passes_and_the_manual_has_its_summary(run, tmp_path):
    outcome = run("verify", "-o", tmp_path / "report.json")
    assert (outcome.exit_code, outcome.stderr) == (0, "")
    assert f"```text\n{outcome.stdout}```" in (ROOT / "docs/verification.md").read_text("utf-8")

    report = json.loads((tmp_path / "report.json").read_text("utf-8"))
    assert sum(len(c["values"]) for c in report["checks"] if c["source"] == "GEMINI 1999") == 130
    for package in ("numpy", "scipy", "rslab"):
        assert report["installation"][package] == metadata.version(package)
    files = [*DECKS.glob("gemini_1999/*"), *DECKS.glob("benchmarks/*"), *(ROOT / PUBLISHED).glob("*.json")]
    assert report["sha256"] == {
        path.relative_to(ROOT).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }


def test_the_report_shows_a_doubtful_value_with_both_numbers(run, installed):
    installed("NUREG/CR-1677 vol. 1 problem 5")
    outcome = run("verify", "-o", "-")
    (line,) = (line for line in outcome.stdout.splitlines() if "pipe 1 r3_j" in line)
    published, ours, _, independent, *result = line.split()[4:]
    assert (published, result) == ("403.6", ["pass,", "doubtful"])
    assert [float(ours), float(independent)] == pytest.approx([463.6] * 2, rel=0.001)
    assert (outcome.exit_code, outcome.stderr.splitlines()[-1][:4]) == (0, "PASS")


def scaled(factor):
    return lambda sound: lambda *arguments, **keywords: factor * sound(*arguments, **keywords)


def no_pressure(sound):
    return lambda group, nodes: sound(replace(group, pressure=0 * group.pressure), nodes)


def no_shear_strain(sound):
    return lambda section: sound(section._replace(shear_factor=0 * section.wall + 1e-6))


def grouping_as_srss(sound):
    return {**sound, "grouping": sound["srss"]}


def forty_as_forty_one(sound):
    return lambda rule: 0.41 if rule == "100-40-40" else sound(rule)


def by_exact_cqc(_):
    return import_module("gemini_rsa.combine.correlation").exact_cqc


@pytest.mark.parametrize(
    ("formula", "breakage", "source", "subject"),
    [
        ("elements.pipe.PipeGroup.flexibility_factors", scaled(1.02), FIRST, "modes"),
        (
            "elements.pipe.PipeGroup.flexibility_factors",
            no_pressure,
            "NUREG/CR-1677 vol. 2 problem 2",
            "modes",
        ),
        ("elements.pipe.PipeSection.as_beam", no_shear_strain, FIRST, "responses"),
        ("elements.straight.stiffness", scaled(1.0001), "SAP2000 1-021", "modes"),
        (
            "combine.correlation._BY_FREQUENCY",
            grouping_as_srss,
            "NUREG/CR-1677 vol. 1 problem 6",
            "responses",
        ),
        ("combine.correlation.der_kiureghian", by_exact_cqc, "GEMINI 1999", "double_sum"),
        ("combine.rigid.alpha_gupta", scaled(0.9), "GEMINI 1999", "rigid_gupta_chen"),
        ("combine.rigid.alpha_lindley_yow", scaled(0.98), "NUREG/CR-6645 BM3", "responses"),
        ("combine.peaks.square_of_1999", scaled(1.0001), "GEMINI 1999", "residual_legacy"),
        ("combine.directions.percentage", forty_as_forty_one, "BNL-91335-2010", "100-40-40"),
        ("combine.directions._cqc3_squared", scaled(1.02), "López and Hernández", "two components"),
        ("combine.coherency_exceeded", scaled(math.nan), "100+60 % study", "coherency"),
    ],
)
def test_it_fails_when_a_formula_is_broken(run, installed, monkeypatch, formula, breakage, source, subject):
    installed(source, FIRST)
    monkeypatch.setattr(f"gemini_rsa.{formula}", breakage(resolve_name(f"gemini_rsa.{formula}")))
    check = failed(run)[f"{source}, {subject}"]
    assert check["error"] is None
    assert not all(value["passed"] for value in check["values"])


def rewrite(old, new, root):
    text = (root / FIRST_DECK).read_text("utf-8")
    assert old in text
    (root / FIRST_DECK).write_text(text.replace(old, new), "utf-8")


def drop_the_restart(root):
    text = (root / FIRST_DECK).read_text("utf-8")
    (root / FIRST_DECK).write_text(text[: text.index("$ ====")], "utf-8")


@pytest.mark.parametrize(
    ("damage", "name", "error"),
    [
        (lambda root: (root / FIRST_DECK).unlink(), f"{FIRST}, modes", "FileNotFoundError"),
        (partial(rewrite, "7.288", "7.2x8"), f"{FIRST}, responses", "error[E1"),
        (drop_the_restart, f"{FIRST}, responses", None),
        (partial(rewrite, "   11    1    0    5", "   11    1    0    4"), f"{FIRST}, modes", None),
        (
            lambda root: (root / PUBLISHED / "gemini_1999.json").unlink(),
            "gemini_1999.json, all values",
            "FileNot",
        ),
        (
            lambda root: (root / PUBLISHED / "benchmarks.json").write_text("{"),
            "benchmarks.json, all values",
            "JSON",
        ),
    ],
    ids=["no deck", "bad deck", "no case", "no mode", "no answers", "bad answers"],
)
def test_damaged_data_is_a_failure(run, installed, damage, name, error):
    damage(installed(FIRST))
    check = failed(run)[name]
    assert error in check["error"] if error else check["values"][-1]["ours"] is None


def test_no_benchmarks_is_a_failure(run, installed):
    installed()
    assert list(failed(run)) == ["benchmarks.json, all values"]


def test_a_crash_is_a_failure_and_the_report_is_still_written(run, installed, monkeypatch, tmp_path):
    installed(FIRST)
    monkeypatch.setattr(problem_set, "analyse", lambda *_, **__: 1 / 0)
    outcome = run("verify", "-o", tmp_path / "report.out")
    assert outcome.exit_code == 1
    assert "ZeroDivisionError" in outcome.stdout
    assert f"{FIRST}, responses: FAIL" in (tmp_path / "report.out").read_text("utf-8")


def test_the_report_never_replaces_published_values(run, installed):
    answers = installed(FIRST) / PUBLISHED / "benchmarks.json"
    before = answers.read_bytes()
    assert run("verify", "-o", answers).exit_code == 2
    assert answers.read_bytes() == before


@pytest.mark.parametrize(
    ("ours", "independent", "doubtful", "passed"),
    [
        (100.9, None, False, True),
        (101.1, None, False, False),
        (100.9, 100.5, False, False),
        (101.5, 101.5, False, False),
        (110.3, 110.0, True, True),
        (110.4, 110.0, True, False),
        (100.0, 110.0, True, False),
        (math.nan, None, False, False),
        (math.nan, 110.0, True, False),
        (math.inf, None, False, False),
    ],
)
def test_judging_a_published_100_within_one_per_cent(ours, independent, doubtful, passed):
    value = problem_set.within(0.01, "", 100.0, ours, independent)
    assert (value.doubtful, value.passed) == (doubtful, passed)


def test_the_printed_digit():
    verdicts = [
        problem_set.to_the_digit("", "1.0175E+05", ours).passed for ours in (101744, 101746, 101754, 101756)
    ]
    assert verdicts == [False, True, True, False]


def test_a_check_needs_values_and_no_error():
    good = [Value("", 1.0, 1.0, 0.1)]
    assert [
        c.passed
        for c in (
            PublishedItem("", "", values=good),
            PublishedItem("", ""),
            PublishedItem("", "", None, good, error="x"),
        )
    ] == [True, False, False]
