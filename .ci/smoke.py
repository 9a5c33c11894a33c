"""Use every dependency and extra through the installed command: python smoke.py SOLVER

SOLVER is the one that `auto` must choose for a large model: ldlt with rslab, and superlu without.
"""

import io
import json
import os
import pty
import re
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import distributed

from gemini_rsa.cli import COMMANDS

ROOT = Path(__file__).resolve().parents[1]
DECKS = ROOT / "decks"
PROGRAM = Path(sys.executable).with_name("gemini-rsa")


def run(*arguments, stderr=None):
    print("gemini-rsa", *arguments, flush=True)
    return subprocess.run([PROGRAM, *arguments], check=True, stdout=subprocess.PIPE, stderr=stderr).stdout


def on_a_terminal(*arguments):
    (screen, terminal), shown = pty.openpty(), b""
    with subprocess.Popen(
        [PROGRAM, *arguments], stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(terminal)
        with suppress(OSError):  # how Linux says that the program has closed it
            while more := os.read(screen, 4096):
                shown += more
    assert process.returncode == 0, shown
    return shown


def the_solver(expected):
    report = json.loads(run("verify", "--format", "json", stderr=subprocess.DEVNULL))
    assert report["passed"] and report["solver"] == f"dense, {expected}", report["solver"]
    assert (report["libraries"]["rslab"] == "not installed") == (expected == "superlu")
    run("check", DECKS, "--golden", ROOT / "golden_outputs", "--junit", "check.xml")
    assert 'failures="0"' in Path("check.xml").read_text("utf-8")
    assert b"Solver" in run(DECKS / "building.inp", "--format", "html")


def the_commands():
    listed = run("--help").decode()
    assert all(command in listed and run(command, "--help") for command in COMMANDS)
    for name, start in (("csv", b"problem"), ("vtu", b"<?xml")):
        assert run(DECKS / "building.inp", "--format", name).startswith(start)
    book = zipfile.ZipFile(io.BytesIO(run(DECKS / "building.inp", "--format", "xlsx")))
    assert any(re.search(rb"<v>[1-9]\.\d{16}<", book.read(name)) for name in book.namelist()), (
        "digits are lost"
    )
    for name, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        assert run("spectrum", "--rg160", "horizontal", "--pga", "0.3", "--format", name).startswith(start)
    assert b"cqc3" in run("compare", DECKS / "building.inp")
    assert b"cqc3" in run("history", DECKS / "ten_storey.inp", "--audit", "--synthetic", "2", "--g", "9.81")


def the_batches():
    decks = [DECKS / "five_storey.inp", DECKS / "column.inp"]
    assert b"2/2" in on_a_terminal(*decks, "--out-dir", "here"), "no progress bar"
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    settings = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": loopback}
    with distributed.LocalCluster(n_workers=1, **settings) as cluster:
        run("check", *decks, "--golden", "here", "--scheduler", cluster.scheduler_address)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        the_solver(sys.argv[1])
        if sys.argv[1] == "superlu":  # nothing else depends on rslab, so once is enough
            the_commands()
            the_batches()
    print("the smoke test passed")
