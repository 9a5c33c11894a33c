"""A batch on a Dask cluster. Files travel with the tasks, so no disk is shared."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from gemini_rsa import __version__
from gemini_rsa.batch.tasks import Outcome, Task
from gemini_rsa.batch.workers import Workers
from gemini_rsa.files.extras import import_extra
from gemini_rsa.model.diagnostics import Diagnostic, InputError, SolveError

CONNECT_SECONDS = 10
WAIT_SECONDS = 120  # for a first worker

_WORKERS: dict[str, Workers] = {}  # on a Dask worker: the processes of each batch


def run_on_cluster(tasks: Sequence[Task[Any]], address: str, timeout: float | None) -> Iterator[Outcome[Any]]:
    distributed = import_extra("distributed", "cluster", "--scheduler")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(Diagnostic("E608", f"cannot reach the scheduler at {address}: {error}")) from error
    batch = uuid.uuid4().hex
    with client:
        try:
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError as error:
            message = f"the scheduler at {address} had no worker for {WAIT_SECONDS} s"
            raise InputError(Diagnostic("E608", message)) from error
        try:
            sent = {
                client.submit(_run, task.with_files(), timeout, batch, __version__, pure=False): task
                for task in tasks
            }
            for future in distributed.as_completed(sent, loop=client.loop):
                yield _outcome(future, sent.pop(future))
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.run(_close, batch, on_error="ignore")


def _outcome(future: Any, task: Task[Any]) -> Outcome[Any]:
    try:
        return future.result()
    except Exception as error:  # Dask has many ways to lose a task
        message = f"the cluster did not run the deck: {type(error).__name__}: {error}"
        hint = f"the scheduler and every worker need gemini-rsa {__version__}"
        return Outcome(task.entry).failing(SolveError(Diagnostic("E609", message, hint=hint)))


def _run(task: Task[Any], timeout: float | None, batch: str, version: str) -> Outcome[Any]:
    if version != __version__:
        raise RuntimeError(f"a worker has gemini-rsa {__version__}")
    return task.run_in(_workers_of(batch), timeout)


def _close(batch: str) -> None:
    _workers_of(batch).close()  # it stays known, so that a task that comes late starts nothing


def _workers_of(batch: str) -> Workers:
    return _WORKERS.get(batch) or _WORKERS.setdefault(batch, Workers(threads_each=1))
