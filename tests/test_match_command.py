import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from gemini_rsa.cli import cli

EXAMPLES = Path(__file__).parents[1] / "examples"
X, FLOOR = EXAMPLES / "synthetic_x.at2", EXAMPLES / "floor_spectrum.csv"
RG160 = ("--rg160", "horizontal", "--pga", "0.3")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Two sets of two components."""
    folder = tmp_path_factory.mktemp("made")
    flags = ["--count", "2", "--components", "2", "--seed", "7", "-j", "2", "--out-dir", str(folder)]
    result = CliRunner().invoke(cli, ["match", *RG160, *flags], catch_exceptions=False)
    assert result.exit_code == 0 and "Verdict: pass" in result.stdout, result.output
    return sorted(folder.iterdir())


@pytest.fixture
def check(run):
    def as_json(*arguments):
        result = run("match", "--check", *arguments, "--format", "json")
        report = json.loads(result.stdout)
        assert result.exit_code == (0 if report["passes"] else 1)
        return report

    return as_json


def values(path):
    return np.array(" ".join(path.read_text().splitlines()[4:]).split(), float)


def test_files_say_what_they_are_and_spectrum_finds_what_the_check_does(files, run, check):
    assert [file.name for file in files[1:3]] == [
        f"rg160_horizontal_seed7_{n}.at2" for n in ("0001_2", "0002_1")
    ]
    first, second = files[2].read_text().splitlines()[:2]
    assert "SYNTHETIC" in first and "seed 7, set 2" in second and "RG 1.60 horizontal, 0.3 g" in second
    report = check(files[2], *RG160)
    found = json.loads(run("spectrum", files[2], "--periods", "10,0.02", "--format", "json").stdout)
    assert report["passes"] and not report["diagnostics"] and found["units"] == "g"
    assert report["targets"][0]["mean_sa"][::270] == pytest.approx(found["sa"], rel=1e-12)


def test_a_seed_gives_the_same_file_whatever_the_jobs_the_count_and_the_components(files, run, tmp_path):
    assert run("match", *RG160, "--count", 1, "--seed", 7, "-j", 1, "--out-dir", tmp_path).exit_code == 0
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [files[0].read_bytes()]


def test_records_that_are_too_weak_or_alike_fail(files, check):
    assert check(files[0], *RG160, "--scale", 0.8)["records"][0]["fails"] == ["lowest_ratio", "points_below"]
    report = check(*files[:2], files[2], files[2], *RG160, "--components", 2)
    assert [pair["passes"] for pair in report["pairs"]] == [True, False] and not report["passes"]


def test_a_record_is_taken_to_the_targets_units_which_are_never_guessed(files, run, check, tmp_path):
    np.savetxt(tmp_path / "own.txt", 980.665 * values(files[0]))
    own = (tmp_path / "own.txt", "--dt", 0.005, *RG160)
    assert check(*own, "--units", "cm/s2")["passes"]
    assert "E783" in run("match", "--check", *own).stderr


def test_a_drift_is_warned_of_but_fails_no_published_criterion(files, check, tmp_path):
    np.savetxt(tmp_path / "own.txt", values(files[0]) + 3e-4)
    report = check(tmp_path / "own.txt", "--dt", 0.005, "--units", "g", *RG160)
    assert report["passes"] and [d["code"] for d in report["diagnostics"]] == ["W787"]


def test_what_a_table_leaves_open_is_said(check, tmp_path):
    table = tmp_path / "site.csv"
    table.write_text("frequency (Hz),Sa (g)\n1.2,0.12\n10,1\n")
    report = check(X, "--table", table)
    said = " ".join(d["message"] for d in report["diagnostics"])
    assert all(
        words in said for words in ("states no damping", "below 1.2 Hz or above 10 Hz", "log-log would")
    )
    report = check(X, "--table", table, "--damping", 0.02, "--interpolation", "log-log")
    [target], said = report["targets"], " ".join(d["message"] for d in report["diagnostics"])
    assert "meant for 5 %" in said and "states no" not in said and "log-log" not in said
    assert target["sa"] == pytest.approx(np.array(target["frequency_hz"]) / 10) and len(target["sa"]) == 93
    assert check(X, "--table", FLOOR)["targets"][0]["damping"] == 0.05


def test_a_record_from_another_is_in_the_tables_units_and_one_that_fails_is_not_written(files, run, tmp_path):
    table, folder = tmp_path / "site.csv", tmp_path / "out"
    table.write_text("frequency (Hz),Sa 5% (in/s2)\n0.5,100\n3,900\n9,800\n33,300\n100,300\n")
    result = run("match", "--table", table, "--from", files[0], X, "--out-dir", folder, "-j", 1)
    assert result.exit_code == 2 and "E781" in result.stderr and "1 of 2" in result.stderr
    [file] = folder.iterdir()
    found = json.loads(run("spectrum", file, "--periods", 0, "--format", "json").stdout)
    assert (found["units"], found["sa"]) == ("in/s2", [pytest.approx(315, rel=0.05)])


@pytest.mark.parametrize("ending", ["html", "csv", "xlsx", "txt"])
def test_every_format_holds_a_failure_even_of_a_still_record(files, run, tmp_path, ending):
    still, report = tmp_path / "a&b.txt", tmp_path / f"report.{ending}"
    still.write_text("0\n" * 50)
    result = run("match", *RG160, "--check", files[0], still, "--dt", 0.005, "--units", "g", "-o", report)
    assert result.exit_code == 1 and "1 of 2" in result.stdout
    assert ending == "xlsx" or "FAIL" in report.read_text()
    if ending == "html":
        assert report.read_text().count('role="img"') == 6 and "a&b" not in report.read_text()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--count", 1, "--out-dir", "out"), "give one target"),
        ((*RG160, "--count", 1), "--out-dir"),
        ((*RG160, X), "give one of"),
        ((*RG160, "--check"), "at least one"),
        ((*RG160, "--check", X, "--components", 2), "1 of its 2"),
        ((*RG160, "--check", X, "--damping", 0.02), "at 5 %"),
        ((*RG160, "--check", X, "-o", X, "--format", "text"), "E011"),
        ((*RG160, "--from", X, X, "--out-dir", "out"), "both be written"),
        (("--table", FLOOR, "--count", 1, "--components", 3, "--out-dir", "out"), "--vertical-table"),
        (("--table", FLOOR, "--check", X, "--damping", 0.07), "E780"),
    ],
)
def test_refusals(run, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    result = run("match", *arguments)
    assert result.exit_code == 2 and words in result.stderr and not list(tmp_path.iterdir())
