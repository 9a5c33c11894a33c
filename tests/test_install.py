"""The product as users get it: installed outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from builders import DECKS, ROOT
from packaging.requirements import Requirement

THREE_LINES = """import gemini_rsa
deck = gemini_rsa.read_deck("five_storey.inp")
print(gemini_rsa.listing(gemini_rsa.analyse(deck)))"""


def call(*command, **keywords):
    return subprocess.run(command, check=True, capture_output=True, text=True, **keywords).stdout


def wheel(folder):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the files as they are now, committed or not."""
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "out"))
    call("git", "init", "-q", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call(
        "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "copy", cwd=folder
    )
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installed(source, tmp_path):
    site, origin = tmp_path / "site", source(tmp_path / "source")
    call(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        site,
        origin,
    )
    shutil.copy(DECKS / "five_storey.inp", tmp_path)
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert call(sys.executable, "-c", "import gemini_rsa; print(gemini_rsa.__file__)", **there).startswith(
        str(site)
    )
    listing = call(site / "bin/gemini-rsa", "five_storey.inp", **there)
    assert "9.9823E+04" in listing
    assert call(sys.executable, "-c", THREE_LINES, **there) == listing + "\n"
    assert "<svg" in call(site / "bin/gemini-rsa", "five_storey.inp", "--format", "html", **there)
    (site / "gemini_rsa/data/golden_outputs/published/surfaces.json").unlink()  # it is there, but slow
    assert "NUREG" in call(site / "bin/gemini-rsa", "verify", **there)


def test_the_constraints_pin_every_requirement_within_its_bounds():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []
    pinned = dict(line.lower().replace("_", "-").split("==") for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for required in map(Requirement, group):
            assert required.name == project["name"] or pinned[required.name] in required.specifier
