"""Running many decks. Workers only compute: the caller writes every file, so a dead worker leaves none."""

import time
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from gemini_rsa.batch.cluster import call_on_cluster
from gemini_rsa.batch.decks import Entry
from gemini_rsa.batch.failures import explained
from gemini_rsa.batch.job import Resources
from gemini_rsa.batch.workers import LostCall, call_here
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.text import read_bytes
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, Place, SolveError
from gemini_rsa.model.problem import Deck

Product = TypeVar("Product")

_RAN_OUT = SolveError(Diagnostic("E606", "memory ran out", hint="run fewer decks at once with -j"))


@dataclass(frozen=True)
class Outcome(Generic[Product]):
    """What came of a task: its product, or its errors and their exit code."""

    entry: Entry
    product: Product | None = None  # None if the deck failed
    errors: tuple[Diagnostic, ...] = ()
    exit_code: int = 0
    seconds: float = 0.0

    def failing(self, error: GeminiError) -> "Outcome[Product]":
        """This outcome with no product, and with the error's diagnostics, placed at the deck if they have no place."""
        placed = (replace(d, place=d.place or Place(str(self.entry.path))) for d in error.diagnostics)
        code = max(self.exit_code, error.exit_code)
        return replace(self, product=None, errors=(*self.errors, *placed), exit_code=code)


@dataclass(frozen=True)
class Task(Generic[Product]):
    """Reading one deck and doing some work on it. Calling it raises nothing: errors are in the outcome."""

    entry: Entry
    reading: ReadSettings
    work: Callable[[Deck], Product]
    files: Mapping[Path, bytes | InputError] | None = None  # for a worker that cannot see the disk

    def __call__(self) -> Outcome[Product]:
        start, outcome = time.perf_counter(), Outcome[Product](self.entry)
        try:
            deck = read_deck(self.entry.path, self.reading, self._load)
            outcome = replace(outcome, product=self.work(deck))
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a fault of ours must not cost the other decks their results
            outcome = outcome.failing(_RAN_OUT if isinstance(error, MemoryError) else explained(error))
        return replace(outcome, seconds=time.perf_counter() - start)

    def with_files(self) -> "Task[Product]":
        """This task with the content of every file that it may read, so that no disk need be shared."""
        files: dict[Path, bytes | InputError] = {}
        for path in self.entry.inputs:
            try:
                files[path] = read_bytes(path)
            except InputError as error:
                files[path] = error
        return replace(self, files=files)

    def _load(self, path: Path) -> bytes:
        if self.files is None:
            return read_bytes(path)
        if path not in self.files:
            raise InputError(Diagnostic("E610", "the file was not sent to the cluster", Place(str(path))))
        if isinstance(content := self.files[path], InputError):
            raise content
        return content


def run_tasks(tasks: Sequence[Task[Any]], resources: Resources) -> Generator[Outcome[Any], None, None]:
    """The outcomes as they come. Closing the generator stops every worker."""
    if resources.scheduler:
        answers = call_on_cluster(map(Task.with_files, tasks), resources.scheduler, resources.timeout)
    else:
        answers = call_here(tasks, resources.jobs, resources.timeout)
    with closing(answers):
        for index, answer in answers:
            if isinstance(answer, LostCall):
                answer = Outcome(tasks[index].entry, seconds=answer.seconds).failing(SolveError(answer.cause))
            yield answer
