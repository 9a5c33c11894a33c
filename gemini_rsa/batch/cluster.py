"""Calls on a Dask cluster, each in a process of its own under a Dask worker."""

import multiprocessing
import uuid
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from gemini_rsa.batch.workers import Answers, Call, LostCall, Workers
from gemini_rsa.files.extras import import_extra
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.version import __version__

CONNECT_SECONDS = 10
WAIT_SECONDS = 120  # for a first worker

_WORKERS: dict[str, Workers] = {}  # on a Dask worker: the processes of each batch


def call_on_cluster(calls: Iterable[Call], address: str, timeout: float | None) -> Answers:
    """The answers as they come, from the scheduler at this address. Closing the generator stops every call."""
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
                client.submit(_call, call, timeout, batch, __version__, pure=False): index
                for index, call in enumerate(calls)
            }
            for future in distributed.as_completed(sent, loop=client.loop):
                yield sent.pop(future), _answer(future, client, address)
        except Exception as error:
            if client.status == "running":
                raise
            raise InputError(_scheduler_lost(address)) from error
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.run(_close, batch, on_error="ignore")


def _scheduler_lost(address: str) -> Diagnostic:
    hint = "see that it is still running, and can be reached from here"
    return Diagnostic("E609", f"the connection to the scheduler at {address} was lost", hint=hint)


def _answer(future: Any, client: Any, address: str) -> Any:
    try:
        return future.result()
    except Exception as error:  # Dask has many ways to lose a task
        if client.status != "running" or "scheduler" in str(getattr(error, "reason", "")):
            return LostCall(_scheduler_lost(address))
        message = f"the cluster did not run the deck: {type(error).__name__}: {error}"
        hint = f"the scheduler and every worker need gemini-rsa {__version__}"
        if type(error).__name__ == "KilledWorker":
            hint = "the workers that were given it died or left: see their logs"
        return LostCall(Diagnostic("E609", message, hint=hint))


def _call(call: Call, timeout: float | None, batch: str, version: str) -> Any:
    if version != __version__:
        raise RuntimeError(f"a worker has gemini-rsa {__version__}")
    # A daemon, as Dask's workers are, may start no process lest it be orphaned. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    return _WORKERS.setdefault(batch, Workers(threads_each=1)).call(call, timeout)


def _close(batch: str) -> None:
    """The batch stays known, so that a call that comes late starts nothing."""
    _WORKERS.setdefault(batch, Workers(threads_each=1)).close()
