import os
import pickle

# Before numpy loads. On small matrices, and on a busy machine, BLAS threads only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from deck_samples import EXAMPLE, STATIC
from hypothesis import settings

from gemini_rsa.cli import cli

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def run():
    """Run the command line in this process. An exception that would be a traceback fails the test."""

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(cli, [str(a) for a in arguments], input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def no_workers(monkeypatch):
    """Run a check's decks in this process, as a worker takes a second to start. All is still pickled both ways."""

    def sent(thing):
        return pickle.loads(pickle.dumps(thing))

    def call_here(calls, at_once, timeout):
        return ((index, sent(sent(call)())) for index, call in enumerate(calls))

    monkeypatch.setattr("gemini_rsa.batch.tasks.call_here", call_here)


@pytest.fixture
def decks(tmp_path, monkeypatch):
    """A folder of three decks, two of them of one name, in the working folder."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "decks/old").mkdir(parents=True)
    for name, text in (("frame.inp", EXAMPLE), ("bar.DAT", STATIC), ("old/frame.inp", STATIC)):
        (tmp_path / "decks" / name).write_text(text)
    return (tmp_path / "decks").relative_to(tmp_path)
