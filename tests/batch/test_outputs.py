"""What an output may replace, how outputs are named, and what becomes of a batch on a cluster that is lost."""

import csv
import io
from pathlib import Path, PureWindowsPath

import pytest
from builders import ROOT
from deck_samples import EXAMPLE, SAMPLES, STATIC

from gemini_rsa.batch import cluster
from gemini_rsa.batch.decks import _below, _common_to
from gemini_rsa.batch.keeping import holds_deck

COMMANDS = {
    "run": ["decks/frame.inp", "--format", "text", "-o"],
    "compare": ["compare", "decks/frame.inp", "--format", "text", "-o"],
    "convert": ["convert", "decks/frame.inp", "-o"],
    "spectrum": [
        "spectrum",
        "--rg160",
        "horizontal",
        "--pga",
        "0.3",
        "--g",
        "9.81",
        "--format",
        "cards",
        "-o",
    ],
    "check": ["check", "decks/frame.inp", "--golden", "golden", "--junit"],
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("name", "text", "mode", "code"),
    [("b.inp", STATIC, 0o644, "E011"), ("b.txt", STATIC, 0o644, "E011"), ("b.out", "signed", 0o444, "E013")],
    ids=["deck", "deck of any name", "protected"],
)
def test_no_output_replaces_a_deck_or_a_protected_file(run, decks, command, name, text, mode, code):
    Path(name).write_text(text)
    Path(name).chmod(mode)
    result = run(*COMMANDS[command], name)
    assert (result.exit_code, code in result.stderr, Path(name).read_text()) == (2, True, text)


@pytest.mark.parametrize("command", ["run", "convert", "spectrum"])
@pytest.mark.parametrize("name", ["b.inp", "b.dat"])
def test_a_command_may_replace_its_own_output(run, decks, command, name):
    assert [run(*COMMANDS[command], name).exit_code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp037"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_deck_is_known_by_its_content(tmp_path, sample, encoding):
    (tmp_path / "deck").write_text(SAMPLES[sample], encoding)
    assert holds_deck(tmp_path / "deck")


def test_a_damaged_deck_is_known_by_its_name_and_no_result_is_a_deck(tmp_path):
    (tmp_path / "b.inp").write_text("A heading\n  two nodes\n")
    assert holds_deck(tmp_path / "b.inp")
    assert not any(map(holds_deck, [*ROOT.glob("golden_outputs/*.out"), *ROOT.glob("examples/*.csv")]))


def test_a_batch_neither_replaces_nor_renames_what_is_kept(run, decks):
    Path("out").mkdir()
    Path("out/bar.out").write_text(EXAMPLE)
    Path("out/frame.out").write_text("signed")
    Path("out/frame.out").chmod(0o444)
    result = run(decks, "--out-dir", "out", "-j", 1)
    assert result.exit_code == 2 and "2 failed, 1 written" in result.stderr
    assert (Path("out/bar.out").read_text(), Path("out/frame.out").read_text()) == (EXAMPLE, "signed")


@pytest.mark.parametrize("name", ["loop", "loop/a.out", "x" * 300])
@pytest.mark.parametrize("command", ["run", "convert", "check"])
def test_a_name_that_leads_nowhere(run, decks, command, name):
    Path("loop").symlink_to("loop")
    result = run(*COMMANDS[command], name)
    assert result.exit_code == 2 and "E010" in result.stderr and Path("loop").is_symlink()


def test_decks_on_two_drives():
    decks = [PureWindowsPath(name) for name in ("C:/a/x.inp", "D:/a/x.inp", "//site/jobs/x.inp")]
    root = _common_to([deck.parent for deck in decks])
    assert [_below(root, deck).as_posix() for deck in decks] == ["C/a/x.inp", "D/a/x.inp", "site/jobs/x.inp"]
    assert _common_to([PureWindowsPath("C:/a/b"), PureWindowsPath("c:/A/c")]) == PureWindowsPath("C:/a")


def test_csv_says_that_it_is_utf8_only_where_that_matters(run, decks):
    text = (ROOT / "decks/benchmarks/sdld30a.inp").read_text()
    (decks / "named.inp").write_text(text.replace("*GROUP a ", "*GROUP López "), "utf-8")
    content = run(decks / "named.inp", "--format", "csv").stdout_bytes
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert content.startswith(b"\xef\xbb\xbfproblem,") and any("López" in row["label"] for row in rows)
    assert run(decks / "frame.inp", "--format", "csv").stdout_bytes.startswith(b"problem,")


def test_a_lost_scheduler_is_named(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "processes": False}
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, scheduler_kwargs=loopback, **settings) as local:
        address = local.scheduler_address

        def calls():
            local.close()
            yield int

        try:
            [(_, lost)] = cluster.call_on_cluster(calls(), address, None)
            cause = lost.cause
        except cluster.InputError as error:  # if the loss is noticed before the call is sent
            [cause] = error.diagnostics
    assert (cause.code, address in cause.message, "gemini-rsa" in cause.hint) == ("E609", True, False)
