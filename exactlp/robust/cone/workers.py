"""Run tasks of a tree in other processes: our own, or those of a Dask cluster."""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import IO, Any, Generic, NamedTuple, Protocol, TypeVar, cast

from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.linear.interruptible import die_with_parent

_CONNECT_SECONDS = 10
_cached = threading.local()


Task = TypeVar("Task")
Answer = TypeVar("Answer")
_Taken = TypeVar("_Taken", contravariant=True)
_Given = TypeVar("_Given", covariant=True)


class Explores(Protocol[_Taken, _Given]):
    """It travels to the workers as a pickle, and so do its tasks and their answers."""

    exact_only: bool

    def explore(self, task: _Taken, budget: Budget) -> _Given: ...


class Pool(NamedTuple, Generic[Task, Answer]):
    """A future that fails, or holds None, means that its task was not done."""

    slots: int
    submit: Callable[[Task], Future[Answer | None]]


def run_task(pickled_explorer: bytes, task: object, seconds: float) -> Any:
    if getattr(_cached, "source", None) != pickled_explorer:
        _cached.explorer, _cached.source = pickle.loads(pickled_explorer), pickled_explorer
    explorer: Explores[object, object] = _cached.explorer
    budget = Budget(seconds, exact_only=explorer.exact_only)
    budget.spent["guide"] = 1  # as in the run that sent the task, so that `decide` takes the same path
    try:
        return explorer.explore(task, budget)
    except LimitReached:
        return None


def serve() -> None:
    """The main loop of a worker process. It ends with its input, and so with its parent."""
    die_with_parent()
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        pickled_explorer = pickle.load(sys.stdin.buffer)
        while True:
            _send(sys.stdout.buffer, run_task(pickled_explorer, *pickle.load(sys.stdin.buffer)))


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


class _Worker:
    """A fresh interpreter. Unlike `multiprocessing`, that does not run the user's main script again."""

    def __init__(self, pickled_explorer: bytes) -> None:
        program = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import serve; serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-c", program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C reaches the parent alone, which then kills the workers
        )
        self._input, self._output = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        self._greeting = [pickled_explorer]

    def run(self, task: object, seconds: float) -> Any:
        while self._greeting:
            _send(self._input, self._greeting.pop())
        _send(self._input, (task, seconds))
        return pickle.load(self._output)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._input, self._output):
            with contextlib.suppress(OSError):
                stream.close()


@contextlib.contextmanager
def _local_pool(pickled_explorer: bytes, budget: Budget) -> Iterator[Pool[Any, Any]]:
    idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()

    def run(task: object) -> Any:
        worker = idle.get()
        try:
            return worker.run(task, budget.remaining())
        finally:
            idle.put(worker)

    with contextlib.ExitStack() as stack:
        threads = ThreadPoolExecutor(budget.workers)
        stack.callback(threads.shutdown, cancel_futures=True)
        for _ in range(budget.workers):
            worker = _Worker(pickled_explorer)
            stack.callback(worker.kill)
            idle.put(worker)
        yield Pool(budget.workers, lambda task: threads.submit(run, task))


@contextlib.contextmanager
def _cluster_pool(pickled_explorer: bytes, budget: Budget) -> Iterator[Pool[Any, Any]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install exactlp with its extra 'cluster'") from None
    try:
        client: Any = Client(budget.scheduler, timeout=min(_CONNECT_SECONDS, budget.remaining()), set_as_default=False)
    except (OSError, ValueError) as error:
        budget.check()
        raise InputError(f"cannot reach the Dask scheduler at {budget.scheduler}: {error}") from None
    try:
        executor = client.get_executor(pure=False)
        slots = max(1, sum(client.nthreads().values()))
        yield Pool(slots, lambda task: executor.submit(run_task, pickled_explorer, task, budget.remaining()))
    finally:
        client.close()


def open_pool(explorer: Explores[Task, Answer], budget: Budget) -> AbstractContextManager[Pool[Task, Answer]]:
    return (_cluster_pool if budget.scheduler else _local_pool)(pickle.dumps(explorer), budget)
