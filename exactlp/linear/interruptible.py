"""Make one long FLINT call stoppable.

FLINT holds the interpreter lock and sees no signals, so a call of many seconds would outlast both the time limit
and Ctrl-C. It runs in a forked child instead, which the waiting parent can kill. The child sends a stream of
messages: any number of progress lines, and then its result or its exception.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import selectors
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from typing import IO, Any, NoReturn, TypeVar

from exactlp.budget import Budget
from exactlp.errors import LimitReached

T = TypeVar("T")
_PR_SET_PDEATHSIG = 1


def die_with_parent() -> None:
    """Have Linux kill this process when its parent dies, even in the middle of a FLINT call."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _serve(call: Callable[[], object], budget: Budget, pipe: int, parent: int) -> NoReturn:
    def send(kind: str, content: object) -> None:
        data = pickle.dumps((kind, content))
        stream.write(len(data).to_bytes(8, "little") + data)
        stream.flush()

    def work() -> None:
        try:
            send("result", call())
        except Exception as error:
            send("error", error)

    try:
        die_with_parent()
        if os.getppid() == parent:
            with open(pipe, "wb") as stream:
                budget.progress = budget.progress and (lambda line: send("progress", line))
                # A fork copies none of FLINT's helper threads, and FLINT would wait for them. A new thread has none.
                thread = threading.Thread(target=work)
                thread.start()
                thread.join()
    finally:
        os._exit(0)


def _receive(stream: IO[bytes], wait: Callable[[], None]) -> Any:
    def read(size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            wait()
            if not (more := stream.read(min(size - len(data), 1 << 20))):
                raise LimitReached("an exact solve was killed, probably for lack of memory")
            data += more
        return bytes(data)

    return pickle.loads(read(int.from_bytes(read(8), "little")))


def interruptibly(call: Callable[[], T], budget: Budget, *, quick: bool = False) -> T:
    """`call()`, which must only compute. If it is `quick`, or there is no fork, it runs here and to its end."""
    if quick or not hasattr(os, "fork"):
        return call()
    reader, writer = os.pipe()
    parent = os.getpid()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about other threads' locks: the child takes none
        child = os.fork()
    if child == 0:
        _serve(call, budget, writer, parent)
    os.close(writer)

    def wait() -> None:
        budget.check()
        while not selector.select(0.05):
            budget.check()

    try:
        with open(reader, "rb", buffering=0) as stream, selectors.DefaultSelector() as selector:
            selector.register(stream, selectors.EVENT_READ)
            while True:
                kind, content = _receive(stream, wait)
                if kind == "result":
                    return content  # type: ignore[no-any-return]
                if kind == "error":
                    raise content
                budget.report(content)
    finally:
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
