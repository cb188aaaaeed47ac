"""Run tasks of a tree in other processes: our own, or those of a Dask cluster."""

from __future__ import annotations

import contextlib
import pickle
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import IO, Any, NamedTuple, cast

from exactlp.budget import Budget
from exactlp.errors import InputError, LimitReached
from exactlp.linear.host import NoChild, start_interpreter

_CONNECT_SECONDS = 10
_cached = threading.local()


class Pool(NamedTuple):
    """`submit` takes the work's arguments before its budget. A future that fails, or holds None, was not done."""

    slots: int
    submit: Callable[..., Future[Any]]


def run_task(pickled: bytes, arguments: tuple[object, ...], seconds: float) -> Any:
    """The work is unpickled once in each thread, so that its LPs stay warm."""
    if getattr(_cached, "source", None) != pickled:
        _cached.work, _cached.source = pickle.loads(pickled), pickled
    work, guide = _cached.work
    try:
        return work(*arguments, Budget(seconds, guide=guide))
    except LimitReached:
        return None


def serve() -> None:
    """The main loop of a worker process. It ends with its input, and so with its parent."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        pickled = pickle.load(sys.stdin.buffer)
        while True:
            _send(sys.stdout.buffer, run_task(pickled, *pickle.load(sys.stdin.buffer)))


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


class _Worker:
    def __init__(self, pickled: bytes) -> None:
        self._process = start_interpreter(serve)
        self._input, self._output = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        self._greeting = [pickled]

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
def _local_pool(pickled: bytes, budget: Budget) -> Iterator[Pool]:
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
        with contextlib.suppress(NoChild):
            for _ in range(budget.workers):
                worker = _Worker(pickled)
                stack.callback(worker.kill)
                idle.put(worker)
        yield Pool(idle.qsize(), lambda *task: threads.submit(run, task))


@contextlib.contextmanager
def _cluster_pool(pickled: bytes, budget: Budget) -> Iterator[Pool]:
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
        yield Pool(slots, lambda *task: executor.submit(run_task, pickled, task, budget.remaining()))
    finally:
        client.close()


def open_pool(work: Callable[..., object], budget: Budget) -> AbstractContextManager[Pool]:
    """`work` travels as a pickle, and so do its arguments and results."""
    return (_cluster_pool if budget.scheduler else _local_pool)(pickle.dumps((work, budget.guide)), budget)
