"""Run a function in worker processes, so that an item that hangs or crashes costs only itself.

A worker is a fresh interpreter, not a fork: it shares no lock or connection with its parent. Nor does it come from
multiprocessing, which would import the whole command line again in each one. A thread of the parent feeds each worker
through its standard input and output.
"""

import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO, Any, TypeVar

from schemas.errors import ExdateError
from schemas.limits import MEMORY_BYTES

T = TypeVar("T")
R = TypeVar("R")

ITEMS_AHEAD_PER_JOB = 8
_SECONDS_TO_START = 120
_LENGTH_BYTES = 8
_PR_SET_PDEATHSIG = 1
_OUT_OF_MEMORY = 86  # an exit status
_BOOT = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"

_Task = tuple[object, Future[Any]]


@dataclass(frozen=True, slots=True)
class Failure:
    cause: str


def default_jobs() -> int:
    """The cores that this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def collect_garbage_rarely() -> None:
    """The work makes millions of records and few cycles; by default Python would search them all again and again."""
    gc.set_threshold(50_000, 20, 20)


def map_isolated(
    function: Callable[[T], R],
    items: Iterable[T],
    *,
    jobs: int,
    seconds: float,
    memory_bytes: int = MEMORY_BYTES,
) -> Iterator[tuple[T, R | Failure]]:
    """Yield each item with its result or Failure, in order. `items` is read lazily, on the caller's thread.

    `function` must be importable, so not from `__main__`. What it prints is dropped. Only Linux enforces
    `memory_bytes`. A worker that cannot start is no item's fault, and raises ExdateError.
    """
    if jobs < 1 or seconds <= 0:
        raise ValueError("jobs and seconds must be above zero")
    tasks: SimpleQueue[_Task | None] = SimpleQueue()
    workers: list[_Worker] = []
    pending: deque[tuple[T, Future[R | Failure]]] = deque()
    try:
        for item in items:
            if len(workers) < jobs:
                workers.append(_Worker(function, seconds, memory_bytes, tasks))
            pending.append((item, Future()))
            tasks.put(pending[-1])
            if len(pending) > jobs * ITEMS_AHEAD_PER_JOB:
                oldest, outcome = pending.popleft()
                yield oldest, outcome.result()
        while pending:
            oldest, outcome = pending.popleft()
            yield oldest, outcome.result()
    finally:
        for worker in workers:
            worker.cancel()
            tasks.put(None)
        for worker in workers:
            worker.join()


class _Worker(threading.Thread):
    """The parent's side of one worker: it takes tasks from the queue, and replaces its process when that dies."""

    def __init__(self, function: object, seconds: float, memory_bytes: int, tasks: SimpleQueue[_Task | None]) -> None:
        super().__init__(daemon=True)
        self._setup = pickle.dumps((function, seconds, memory_bytes))
        self._seconds = seconds
        self._tasks = tasks
        self._process: subprocess.Popen[bytes] | None = None
        self._cancelled = False
        self.start()

    def run(self) -> None:
        while (task := self._tasks.get()) and not self._cancelled:
            item, outcome = task
            try:
                outcome.set_result(self._work_on(item))
            except Exception as error:
                outcome.set_exception(error)
        self._discard_process()

    def cancel(self) -> None:
        self._cancelled = True
        if process := self._process:
            process.kill()

    def _work_on(self, item: object) -> object:
        if self._process is None or self._process.poll() is not None:
            self._start_process()
        request, started = pickle.dumps(item), time.monotonic()
        if reply := self._ask(request):
            return pickle.loads(reply)
        status = self._discard_process()
        if time.monotonic() - started >= self._seconds:
            return Failure(f"it took longer than the limit of {self._seconds:g} seconds")
        return Failure(_cause_of_death(status))

    def _start_process(self) -> None:
        self._discard_process()
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _BOOT, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # A group of its own, which Ctrl-C does not reach. Each system ignores the other's argument.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise ExdateError(f"cannot start a worker process: {error}") from error
        reply = None if self._cancelled else self._ask(self._setup)
        if failure := pickle.loads(reply) if reply else Failure("it ended at once"):
            self._discard_process()
            raise ExdateError(f"cannot start a worker process: {failure.cause}")

    def _ask(self, request: bytes) -> bytes | None:
        """The reply, or None if the process died first."""
        assert self._process and self._process.stdin and self._process.stdout
        with suppress(OSError):
            _send(self._process.stdin, request)
        return _receive(self._process.stdout)

    def _discard_process(self) -> int:
        process, self._process = self._process, None
        if process is None:
            return 0
        with suppress(OSError), process:  # closes the pipes and waits
            process.kill()
        return process.wait()


def _cause_of_death(status: int) -> str:
    if status == _OUT_OF_MEMORY:
        return "it needed more memory than the limit"
    detail = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return f"the process that worked on it crashed ({detail})"


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes | None:
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if length and len(message) == length else None


def _serve() -> None:
    """The worker's side. The first request is the set-up, and each later one is an item."""
    # faulthandler's timer needs no interpreter lock, so it also ends a process that is stuck inside a C library.
    faulthandler.dump_traceback_later(_SECONDS_TO_START, exit=True)
    collect_garbage_rarely()
    requests, replies = _take_pipes()
    try:
        function, seconds, memory_bytes = pickle.loads(requests.get())
        _confine(memory_bytes)
    except Exception as error:
        _send(replies, pickle.dumps(_failure(error)))
        return
    reply = pickle.dumps(None)
    while True:
        faulthandler.cancel_dump_traceback_later()
        _send(replies, reply)
        request = requests.get()
        faulthandler.dump_traceback_later(seconds, exit=True)
        try:
            reply = pickle.dumps(function(pickle.loads(request)))
        except MemoryError:
            os._exit(_OUT_OF_MEMORY)
        except BaseException as error:  # a panic in a Rust library is no Exception
            reply = pickle.dumps(_failure(error))


def _take_pipes() -> tuple[SimpleQueue[bytes], IO[bytes]]:
    """Move the pipes out of reach of a stray print, and exit as soon as the parent's end closes."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while request := _receive(incoming):
                requests.put(request)
        except MemoryError:
            os._exit(_OUT_OF_MEMORY)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    return requests, outgoing


def _confine(memory_bytes: int) -> None:
    if sys.platform == "linux":
        import ctypes
        import resource

        # Also ends an orphan whose listener cannot run because C code holds the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))


def _failure(error: BaseException) -> Failure:
    return Failure(str(error) if isinstance(error, ExdateError) else f"{type(error).__name__}: {error}")
