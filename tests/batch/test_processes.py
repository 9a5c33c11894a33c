"""Whole processes whose streams, limits or signals go wrong. None shows a traceback, or exits with 1."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's limits and devices")
GENEROUS = {resource.RLIMIT_AS: 8 * 2**30}


def start(*arguments, before="", limits=None, close=(), **streams):
    """The program, after some lines of Python."""

    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a job in the background ignores it
        for kind, most in (limits or {}).items():
            hard = resource.getrlimit(kind)[1]
            resource.setrlimit(kind, (most if hard < 0 else min(most, hard), hard))
        for number in close:
            os.close(number)

    code = f"import os, signal, sys\n{before}\nfrom gemini_rsa.__main__ import main\nmain()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    command = [sys.executable, "-B", "-c", code, *map(str, arguments)]
    return subprocess.Popen(command, preexec_fn=prepare, text=True, **streams)


def ended(process):
    messages = process.communicate(timeout=60)[1] or ""
    assert "Traceback" not in messages and "Exception ignored" not in messages
    return process.returncode, messages


def on_import(module, action):
    return f"sys.addaudithook(lambda event, about: event == 'import' and about[0] == {module!r} and {action})"


@pytest.fixture
def unread_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("trouble", ["unread", "full", "closed"])
def test_a_batch_finishes_whatever_becomes_of_its_messages(decks, unread_pipe, trouble):
    (decks / "a broken one.inp").write_text("nonsense\n")
    with Path("/dev/full").open("w") as full:
        how = {"unread": {"stderr": unread_pipe}, "full": {"stderr": full}, "closed": {"close": (0, 1, 2)}}
        code, _ = ended(start(decks, "--out-dir", "out", "-j", 1, **how[trouble]))
    assert (code, len(list(Path("out").rglob("*.out")))) == (2, 3)


def test_a_closed_or_unread_standard_output(decks, unread_pipe):
    code, messages = ended(start(decks / "bar.DAT", close=[1]))
    assert code == 2 and "E010" in messages
    assert ended(start("--version", stdout=unread_pipe))[0] == 2


def test_a_limit_on_the_size_of_files(decks):
    pytest.importorskip("meshio")
    small = {resource.RLIMIT_FSIZE: 500}
    code, messages = ended(start(decks / "frame.inp", "-o", "a.vtu", limits=small))
    assert code == 2 and "E010" in messages and os.listdir() == ["decks"]  # noqa: PTH208
    with Path("a.out").open("w") as file:
        unbuffered = {**os.environ, "PYTHONUNBUFFERED": "1"}
        code, messages = ended(start(decks / "bar.DAT", limits=small, stdout=file, env=unbuffered))
    assert code == 2 and "E010" in messages


def test_a_deck_on_standard_input_or_output_is_kept(decks):
    deck = decks / "bar.DAT"
    text = deck.read_text()
    with deck.open() as source, deck.open("a") as end:
        for process in (start("convert", "-", "-o", deck, stdin=source), start(deck, stdout=end)):
            code, messages = ended(process)
            assert code == 2 and "E011" in messages and "an input" in messages
    assert deck.read_text() == text


@pytest.mark.parametrize("module", ["click", "numpy"])
def test_ctrl_c_during_start_up(decks, module):
    process = start(decks / "bar.DAT", before=on_import(module, "signal.raise_signal(signal.SIGINT)"))
    assert ended(process) == (130, "interrupted\n")


def test_a_fault_of_ours_is_not_taken_for_results_that_differ(decks):
    code, messages = ended(start(decks / "bar.DAT", before=on_import("numpy", "1 / 0")))
    assert code == 3 and "E607" in messages and "ZeroDivisionError" in messages


@pytest.mark.parametrize("end", ["os.abort()", "os._exit(1)"])
def test_a_library_that_is_denied_memory_and_ends_the_process(decks, end):
    before = on_import("numpy", f"os.write(2, b'thread panicked') and {end}")
    code, messages = ended(
        start(decks / "bar.DAT", before=before, limits={**GENEROUS, resource.RLIMIT_CORE: 0})
    )
    assert code == 3 and "E409" in messages and "panicked" not in messages


def test_results_that_differ_under_a_limit(decks):
    assert ended(start("check", decks / "bar.DAT", "--golden", "none", limits=GENEROUS))[0] == 1


@pytest.mark.parametrize(("number", "code"), [(signal.SIGKILL, -9), (signal.SIGTERM, 130)])
def test_a_check_that_is_killed_leaves_no_old_result(decks, number, code):
    os.mkfifo(decks / "hangs.inp")
    Path("j.xml").write_text("<testsuites/>")
    process = start("check", decks / "hangs.inp", "--golden", "golden", "--junit", "j.xml", limits=GENEROUS)
    try:
        with (decks / "hangs.inp").open("w"):  # which waits for a worker to read it
            process.send_signal(number)
            assert ended(process)[0] == code
    finally:
        process.kill()
    root = ElementTree.parse("j.xml").getroot()
    assert "did not finish" in root.find(".//error").get("message")
    assert set(root.attrib) <= {"name", "time", "tests", "failures", "errors"}  # all that Jenkins allows
