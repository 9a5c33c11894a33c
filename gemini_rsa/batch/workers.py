"""Calls in processes of their own, so that one that hangs or crashes takes nothing else with it.

A ProcessPoolExecutor cannot stop a single call, loses all its calls with one worker, and waits for ever for one
that is killed while it answers. So threads, here or on a cluster, do the scheduling, and each hands its call to a
process of multiprocessing's.
"""

import math
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnProcess
from pathlib import Path
from typing import Any, NamedTuple

from gemini_rsa.batch.failures import DENIED_MEMORY, out_of_memory
from gemini_rsa.files.memory import ulimit
from gemini_rsa.model.diagnostics import Diagnostic

Call = Callable[[], Any]
Answers = Generator[tuple[int, Any], None, None]  # a call's index, and what it returned or a LostCall

_THREAD_LIMITS = [
    f"{name}_THREADS" for name in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "RAYON_NUM", "VECLIB_MAXIMUM")
]
_CGROUP = Path("/sys/fs/cgroup")
_CPU_QUOTAS = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])  # cgroups 2 and 1
_LOCK = threading.Lock()  # for starting and ending processes


class LostCall(NamedTuple):
    """What stands for the answer of a call that never returned."""

    cause: Diagnostic
    seconds: float = 0.0


def call_here(calls: Sequence[Call], at_once: int | None, timeout: float | None) -> Answers:
    """The answers as they come, by default from a process for each core. Closing the generator stops them all."""
    cores = usable_cores()
    at_once = max(1, min(at_once or cores, len(calls)))
    workers, pool = Workers(threads_each=max(1, cores // at_once)), ThreadPoolExecutor(at_once)
    try:
        sent = {pool.submit(workers.call, call, timeout): index for index, call in enumerate(calls)}
        for future in as_completed(sent):
            yield sent.pop(future), future.result()
    finally:
        workers.close()
        pool.shutdown(cancel_futures=True)


class Workers:
    """A process for each thread that calls at the same time. Processes are used again until they fail."""

    def __init__(self, threads_each: int) -> None:
        self._environment = dict.fromkeys(_THREAD_LIMITS, str(threads_each))
        self._environment["PYTHONSAFEPATH"] = "1"  # a signal.py among the decks is not to be imported
        self._processes: dict[Connection, SpawnProcess] = {}
        self._idle: list[Connection] = []
        self._closed = False

    def call(self, call: Call, timeout: float | None) -> Any:
        """What the call returns, or a LostCall if it runs out of time or its process dies."""
        if not (worker := self._take()):
            return LostCall(Diagnostic("E605", "the batch was stopped"))
        start, cause = time.perf_counter(), None
        with suppress(EOFError, OSError):
            worker.send(call)
            worker.recv()  # it has begun: importing is not the deck's time
            if worker.poll(timeout):
                answer = worker.recv()
                self._idle.append(worker)
                return answer
            cause = Diagnostic("E604", f"the deck was stopped at the --timeout of {timeout:g} s")
        with _LOCK, worker:
            exit_code = self._end(worker)
        return LostCall(cause or _death(exit_code), time.perf_counter() - start)

    def close(self) -> None:
        """End every process, and start no more."""
        with _LOCK:
            self._closed = True
            for worker in self._processes:
                self._end(worker)

    def _take(self) -> Connection | None:
        with _LOCK:
            if self._closed:
                return None
            while self._idle:
                if self._processes[worker := self._idle.pop()].is_alive():
                    return worker
            worker, far_end = multiprocessing.Pipe()
            process = SpawnProcess(target=_serve, args=[far_end], daemon=True)
            with far_end, _handed_down(self._environment):
                process.start()
            self._processes[worker] = process
            return worker

    def _end(self, worker: Connection) -> int:
        process = self._processes[worker]
        process.kill()
        process.join()
        return process.exitcode or 0


@contextmanager
def _handed_down(environment: dict[str, str]) -> Iterator[None]:
    """A process started in the block gets these variables, which multiprocessing has no argument for."""
    before = {name: os.environ[name] for name in environment if name in os.environ}
    os.environ.update(environment)
    try:
        yield
    finally:
        for name in environment:
            del os.environ[name]
        os.environ.update(before)


def _serve(parent: Connection) -> None:
    """A worker's life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends its workers
    os.dup2(2, 1)  # what a library prints must not get into a listing
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            call = parent.recv()
            parent.send("begun")
            parent.send(call())


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _death(exit_code: int) -> Diagnostic:
    if ulimit() and exit_code in DENIED_MEMORY:
        return out_of_memory().diagnostics[0]
    how = (
        f"{signal.strsignal(-exit_code)}, signal {-exit_code}" if exit_code < 0 else f"exit code {exit_code}"
    )
    hint = "if memory ran out, run fewer decks at once with -j"
    return Diagnostic("E605", f"the process that ran the deck died ({how})", hint=hint)


def usable_cores() -> int:
    """Those that this process may use, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for names in _CPU_QUOTAS:
        with suppress(OSError, ValueError):  # no such file, or a quota of "max"
            quota, period = map(int, " ".join((_CGROUP / name).read_text() for name in names).split())
            return min(cores, math.ceil(quota / period)) if quota > 0 else cores
    return cores
