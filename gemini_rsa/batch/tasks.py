"""Running many decks. Workers only compute: the caller writes every file, so a dead worker leaves none."""

import os
import time
import warnings
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from gemini_rsa.batch.decks import Entry
from gemini_rsa.batch.job import Resources
from gemini_rsa.batch.workers import Workers
from gemini_rsa.deck.reader import read_deck
from gemini_rsa.deck.settings import ReadSettings
from gemini_rsa.files.text import read_bytes
from gemini_rsa.model.diagnostics import Diagnostic, GeminiError, InputError, Place, SolveError
from gemini_rsa.model.problem import Deck

Product = TypeVar("Product")


@dataclass(frozen=True)
class Outcome(Generic[Product]):
    entry: Entry
    product: Product | None = None  # None if the deck failed
    errors: tuple[Diagnostic, ...] = ()
    exit_code: int = 0
    seconds: float = 0.0

    def failing(self, error: GeminiError) -> "Outcome[Product]":
        placed = (replace(d, place=d.place or Place(str(self.entry.path))) for d in error.diagnostics)
        code = max(self.exit_code, error.exit_code)
        return replace(self, product=None, errors=(*self.errors, *placed), exit_code=code)


@dataclass(frozen=True)
class Task(Generic[Product]):
    entry: Entry
    reading: ReadSettings
    work: Callable[[Deck], Product]
    files: Mapping[Path, bytes | InputError] | None = None  # for a worker that cannot see the disk

    def __call__(self) -> Outcome[Product]:
        start, outcome = time.perf_counter(), Outcome[Product](self.entry)
        try:
            outcome = replace(
                outcome, product=self.work(read_deck(self.entry.path, self.reading, self._load))
            )
        except GeminiError as error:
            outcome = outcome.failing(error)
        except MemoryError:
            hint = "run fewer decks at once with -j, or ask for fewer modes"
            outcome = outcome.failing(SolveError(Diagnostic("E606", "memory ran out", hint=hint)))
        except Exception as error:  # a fault of ours must not cost the other decks their results
            message = f"gemini-rsa itself failed: {type(error).__name__}: {error}"
            hint = "run the deck alone to see where, and please report it"
            outcome = outcome.failing(SolveError(Diagnostic("E607", message, hint=hint)))
        return replace(outcome, seconds=time.perf_counter() - start)

    def run_in(self, workers: Workers, timeout: float | None) -> Outcome[Product]:
        start = time.perf_counter()
        try:
            return workers.call(self, timeout)
        except SolveError as error:
            return Outcome[Product](self.entry, seconds=time.perf_counter() - start).failing(error)

    def with_files(self) -> "Task[Product]":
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
        from gemini_rsa.batch.cluster import run_on_cluster

        yield from run_on_cluster(tasks, resources.scheduler, resources.timeout)
        return

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = max(1, min(resources.jobs or cores, len(tasks)))
    workers = Workers(threads_each=max(1, cores // jobs), ready=min(jobs, 2))

    import joblib

    jobs = jobs if resources.jobs else min(jobs, joblib.cpu_count())  # which knows a container's quota
    parallel = joblib.Parallel(jobs, backend="threading", return_as="generator_unordered", batch_size=1)
    outcomes = parallel(joblib.delayed(task.run_in)(workers, resources.timeout) for task in tasks)
    try:
        for outcome in outcomes:  # noqa: UP028 - the workers must be stopped before joblib is
            yield outcome
    finally:
        workers.close()
        with warnings.catch_warnings(action="ignore"):  # that tasks were cancelled
            outcomes.close()
