"""Calls in processes of their own, so that one that hangs or crashes takes nothing else with it.

A pool of joblib's or Dask's loses all its running calls with one worker, and cannot stop a single call.
So they schedule threads, and each thread hands its call to one of these processes.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from gemini_rsa.model.diagnostics import Diagnostic, SolveError

Answer = TypeVar("Answer")

_THREAD_LIMITS = ("OMP", "OPENBLAS", "MKL", "RAYON")
_START = (
    f"import gc; gc.set_threshold(0); import gemini_rsa.batch.outputs; from {__name__} import serve; serve()"
)


class Workers:
    """A process for each thread that calls at the same time. Processes are used again until they fail."""

    def __init__(self, threads_each: int, ready: int = 0) -> None:
        """`ready` processes start at once, to load while the caller does."""
        limits = {f"{name}_NUM_THREADS": str(threads_each) for name in _THREAD_LIMITS}
        limits["VECLIB_MAXIMUM_THREADS"] = str(threads_each)
        self._environment = {**os.environ, **limits, "PYTHONPATH": os.pathsep.join(sys.path)}
        self._all = [_Worker(self._environment) for _ in range(ready)]
        self._idle = list(self._all)
        self._lock = threading.Lock()
        self._closed = False

    def call(self, function: Callable[[], Answer], timeout: float | None) -> Answer:
        """Raises SolveError if the call runs out of time or its process dies."""
        worker = self._take()
        answer = worker.call(function, timeout)
        self._idle.append(worker)
        return answer

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in self._all:
            worker.stop()
        for worker in self._idle:
            worker.release()

    def _take(self) -> "_Worker":
        with self._lock:
            if self._closed:
                raise SolveError(Diagnostic("E605", "the batch was stopped"))
            while self._idle:
                if (worker := self._idle.pop()).process.poll() is None:
                    return worker
                worker.release()
            self._all.append(_Worker(self._environment))
            return self._all[-1]


class _Worker:
    def __init__(self, environment: dict[str, str]) -> None:
        # In a session of its own, Ctrl-C reaches only the parent, which then stops it.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,
        )
        assert self.process.stdin and self.process.stdout
        self._calls, self._answers = self.process.stdin, self.process.stdout
        self._ready = self._late = False

    def call(self, function: Callable[[], Answer], timeout: float | None) -> Answer:
        alarm = threading.Timer(timeout, self._expire) if timeout else None
        try:
            self._ready = self._ready or pickle.load(self._answers)  # starting up is not the deck's time
            if alarm:
                alarm.start()
            self._calls.write(pickle.dumps(pickle.dumps(function)))
            self._calls.flush()
            return pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
            self.release()
            raise SolveError(self._cause(timeout)) from None
        finally:
            if alarm and alarm.ident:
                alarm.cancel()
                alarm.join()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def release(self) -> None:
        for pipe in (self._calls, self._answers):
            with suppress(OSError):
                pipe.close()

    def _expire(self) -> None:
        self._late = True
        self.stop()

    def _cause(self, timeout: float | None) -> Diagnostic:
        if self._late:
            return Diagnostic("E604", f"the deck was stopped at the --timeout of {timeout:g} s")
        code = self.process.returncode
        how = f"{signal.strsignal(-code)}, signal {-code}" if code < 0 else f"exit code {code}"
        hint = "if memory ran out, run fewer decks at once with -j"
        return Diagnostic("E605", f"the process that ran the deck died ({how})", hint=hint)


def serve() -> None:
    """A worker's life. A thread listens for calls, and so sees at once if the parent has died."""
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a library prints must not get among the answers
    waiting: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(calls))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    gc.freeze()  # the collector need not look through the modules again and again
    gc.set_threshold(20_000)
    answer: Any = True
    with suppress(BrokenPipeError):
        while True:
            answers.write(pickle.dumps(answer))
            answers.flush()
            answer = pickle.loads(waiting.get())()
    os._exit(0)
