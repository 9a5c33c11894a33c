import errno
import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from builders import ROOT
from deck_samples import EXAMPLE, STATIC
from faulty_work import chatter, crash, hang
from scipy import sparse

from gemini_rsa.batch import cluster, workers
from gemini_rsa.batch.decks import find_decks
from gemini_rsa.batch.job import Resources
from gemini_rsa.batch.tasks import Task, run_tasks
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.solver.factor import FACTORISATIONS

WITH_FILE = EXAMPLE + "*SPECTRUM 1 file='{}' units=g g=386 damping=0.05\n"
FLOOR = (ROOT / "examples/floor_spectrum.csv").read_text()
MECHANISM = STATIC.replace("    1    1    1    1    1    1    1", "    1    0    1    1    1    1    1")


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())


def names(*paths):
    return [str(entry.name) for entry in find_decks(list(map(Path, paths)), ReadSettings())]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_names_never_collide(decks):
    assert names("decks") == ["bar", "frame", "old/frame"]
    assert names("decks/frame.inp", "decks/old/frame.inp", "decks/old/../frame.inp") == ["frame", "old/frame"]
    assert names("decks/old/frame.inp") == ["frame"]
    for name in ("frame.dat", "frame.inp.inp", ".hidden.inp", "notes.txt", "floor.dat"):
        (decks / name).write_text(WITH_FILE.format("floor.dat"))
    (decks / "old/loop").symlink_to("..")
    assert names("decks") == ["bar", "frame.dat", "frame.inp", "frame.inp.inp", "old/frame"]


def test_each_bad_deck_fails_alone_and_sets_its_old_output_aside(run, decks):
    (decks / "[red]\x1b[2J.inp").write_text("nonsense\n")
    (decks / "loose.inp").write_text(MECHANISM)
    os.mkfifo(decks / "hangs.inp")
    Path("out").mkdir()
    Path("out/loose.out").write_text("old")
    Path("out/frame.out.stale").write_text("old")
    result = run(decks, "gone.inp", "--out-dir", "out", "-j", 2, "--timeout", 2)
    assert result.exit_code == 3
    assert "7 decks: 4 failed" in result.stderr
    assert "decks/[red]\ufffd[2J.inp" in result.stderr and "\x1b" not in result.stderr
    assert "hangs.inp: error[E604]" in result.stderr and "gone.inp: error[E001]" in result.stderr

    result = run(decks / "loose.inp", decks / "frame.inp", "--out-dir", "out")
    assert result.exit_code == 3 and "loose.out.stale: warning[W612]" in result.stderr
    assert files_in("out") == [
        *("decks/bar.out", "decks/frame.out", "decks/old/frame.out"),
        *("frame.out", "loose.out.stale"),
    ]
    assert Path("out/frame.out").read_text() == run(decks / "frame.inp").stdout


def test_a_crash_or_a_hang_in_compiled_code_costs_one_deck(decks):
    [entry] = find_decks([decks / "frame.inp"], ReadSettings())
    works = [len, crash, hang, bool]  # a deck has no length
    outcomes = list(run_tasks([Task(entry, ReadSettings(), work) for work in works], Resources(1, 1.0)))
    assert [[d.code for d in outcome.errors] for outcome in outcomes] == [["E607"], ["E605"], ["E604"], []]
    assert outcomes[-1].product is True and "signal 9" in outcomes[1].errors[0].message


def test_no_deck_writes_over_what_another_reads(run, decks):
    (decks / "reader.inp").write_text(WITH_FILE.format("bar.out"))
    (decks / "bar.out").write_text(FLOOR)
    result = run(decks, "--out-dir", decks, "-j", 1)
    assert result.exit_code == 2 and "E011" in result.stderr
    assert (decks / "bar.out").read_text() == FLOOR and (decks / "reader.out").exists()


def test_a_full_disk_leaves_no_part_of_a_file(run, decks, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    result = run(decks, "--out-dir", "out", "-j", 1)
    assert result.exit_code == 2 and "3 decks: 3 failed" in result.stderr and files_in("out") == []


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_the_batch(decks, number):
    os.mkfifo(decks / "old/hangs.inp")
    command = [sys.executable, "-m", "gemini_rsa", "decks", "--out-dir", "out", "-j", "2"]
    restore = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a job in the background ignores it
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=restore, start_new_session=True
    ) as batch:
        try:
            wait_for(lambda: len(list(Path("out").rglob("*.out"))) == 3)
            children = psutil.Process(batch.pid).children()
        finally:
            # A terminal sends Ctrl-C to the workers too.
            (os.killpg if number == signal.SIGINT else os.kill)(batch.pid, number)
        messages = batch.communicate(timeout=60)[1]  # the workers hold this pipe too
    assert children and "Traceback" not in messages
    wait_for(lambda: not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in children))
    assert files_in("out") == ["bar.out", "frame.out", "old/frame.out"]
    if number != signal.SIGKILL:
        assert batch.returncode == 130 and "not run" in messages


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["decks"], "need --out-dir"),
        (["decks/frame.inp", "decks/bar.DAT", "-o", "a.out"], "need --out-dir"),
        (["decks", "--out-dir", "out", "--timeout", "nan"], "--timeout must be"),
        (["decks", "-", "--out-dir", "out"], "E602"),
        (["empty", "--out-dir", "out"], "E601"),
    ],
)
def test_bad_usage(run, decks, arguments, message):
    Path("empty").mkdir()
    result = run(*arguments)
    assert result.exit_code == 2 and message in result.stderr and not Path("out").exists()


def test_one_deck_that_fails_says_that_its_output_is_old(run, decks):
    (decks / "loose.inp").write_text(MECHANISM)
    Path("a.out").write_text("old")
    result = run(decks / "loose.inp", "-o", "a.out")
    assert result.exit_code == 3 and "a.out: warning[W611]" in result.stderr


def test_one_deck_with_a_timeout_prints_the_same(run, decks):
    assert run(decks / "frame.inp", "--timeout", 60).output == run(decks / "frame.inp").output


def test_a_worker_is_used_again_with_its_share_of_the_cores_and_prints_into_no_listing(
    decks, capfd, monkeypatch
):
    monkeypatch.setattr(workers, "usable_cores", lambda: 6)
    before, [entry] = dict(os.environ), find_decks([decks / "frame.inp"], ReadSettings())
    first, second = run_tasks([Task(entry, ReadSettings(), chatter)] * 2, Resources(1))
    assert first.product == second.product and first.product[1] == "6"
    assert dict(os.environ) == before and capfd.readouterr() == ("", "a library's chatter" * 2)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 64),
        ({"cpu.max": "max 100000\n"}, 64),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 64),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
    ],
)
def test_a_container_gets_a_worker_for_each_core_of_its_quota(tmp_path, monkeypatch, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(workers, "_CGROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert workers.usable_cores() == cores


def test_rslab_keeps_to_the_workers_share_of_the_cores(monkeypatch):
    rslab = pytest.importorskip("rslab")
    given, analyze = [], rslab.analyze
    monkeypatch.setattr(rslab, "analyze", lambda *a, **k: given.append(analyze(*a, **k)) or given[-1])
    with workers._handed_down(workers.Workers(threads_each=3)._environment):
        FACTORISATIONS["ldlt"](sparse.eye_array(5000, format="csr"))
    assert given[0].memory_plan()["threads"] == 3


def test_a_worker_imports_nothing_from_the_working_folder(run, decks):
    Path("signal.py").write_text("raise SystemExit(9)")
    assert run(decks / "frame.inp", "--timeout", 60).exit_code == 0


def test_the_command_sets_blas_up_before_numpy_loads():
    code = "import sys, gemini_rsa.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_cluster_that_cannot_see_the_decks(run, decks, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    (decks / "floor.inp").write_text(WITH_FILE.format("my floor.csv"))
    (decks / "my floor.csv").write_text(FLOOR)
    (decks / "lost.inp").write_text(WITH_FILE.format("lost.csv"))
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")  # the workers stay here, where the decks' relative paths lead nowhere
    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, scheduler_kwargs=loopback, **settings) as local:
        monkeypatch.chdir(tmp_path)
        address = local.scheduler_address
        result = run(decks, "--out-dir", "out", "--format", "json", "--scheduler", address)
        assert result.exit_code == 2 and "lost.csv: error[E001]" in result.stderr
        assert files_in("out") == ["bar.json", "floor.json", "frame.json", "old/frame.json"]
        here = json.loads(run(decks / "floor.inp", "--format", "json").stdout)
        assert json.loads(Path("out/floor.json").read_text()) == here
        checked = run("check", decks / "floor.inp", "--golden", "out", "--scheduler", address)
        assert checked.exit_code == 0, checked.output

        [entry] = find_decks([decks / "frame.inp"], ReadSettings())
        tasks = [Task(entry, ReadSettings(), work) for work in (crash, hang, bool)]
        outcomes = run_tasks(tasks, Resources(timeout=1.0, scheduler=address))
        assert sorted([d.code for d in outcome.errors] for outcome in outcomes) == [[], ["E604"], ["E605"]]
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    result = run(decks, "--out-dir", "out", "--scheduler", address)
    assert result.exit_code == 2 and "E608" in result.stderr
