"""Make one long call stoppable, by running it in a child process that the waiting parent can kill.

FLINT holds the interpreter lock and sees no signals, so a call of many seconds would outlast both the time limit and
Ctrl-C. The child is a fork where `may_fork` allows one. Elsewhere it is a fresh interpreter, which takes some tenths
of a second to start and gets the call as a pickle. Either sends the line `_STARTED`, and then a stream of pickles: any
number of progress lines, and at last its result or its exception.
"""

from __future__ import annotations

import contextlib
import io
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import IO, Any, NamedTuple, NoReturn, TypeVar

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.host import NoChild, become_child, may_fork, start_interpreter

T = TypeVar("T")
_STARTED = b"the child has started\n"


class _Child(NamedTuple):
    stream: IO[bytes]
    kill: Callable[[], None]


def interruptibly(call: Callable[[], T], budget: Budget, *, quick: bool = False) -> T:
    """`call()`, which must only compute. If it is `quick`, or no child can take it, it runs here.

    A `functools.partial` of a module's function can go to a fresh interpreter. A closure needs a fork.
    """
    if not quick:
        with contextlib.suppress(NoChild):
            return in_child(call, budget)
    return call()


def in_child(call: Callable[[], T], budget: Budget, *, fresh: bool = False) -> T:
    """`call()` in a child, or `NoChild`. Of its side effects, only the progress and the tallies of `budget` arrive.

    `fresh` asks for an interpreter that has loaded none of this process's libraries.
    """
    budget.check()
    child = (not fresh and may_fork() and _forked(call, budget)) or _spawned(call, budget)
    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    # A thread reads the pipe, since Windows cannot wait on one with a time limit.
    listener = threading.Thread(target=_listen, args=(child.stream, messages.put), daemon=True)
    try:
        try:
            listener.start()
        except RuntimeError:
            child.stream.close()
            raise NoChild from None
        result, spent = _result(messages, budget)
    finally:
        child.kill()
        if listener.is_alive():
            listener.join(1)
    for name, count in spent.items():
        budget.spent[name] = count
    return result  # type: ignore[no-any-return]


def _listen(stream: IO[bytes], put: Callable[[tuple[str, Any]], None]) -> None:
    """Pass on the child's messages, and then the error that its end means if they held no result."""
    ending: Exception = NoChild()
    try:
        with stream:
            if any(line.endswith(_STARTED) for line in stream):  # an interpreter may print as it starts
                ending = LimitReached("an exact solve was killed, probably for lack of memory")
                while True:
                    put(pickle.load(stream))
    except (EOFError, OSError, pickle.UnpicklingError):
        pass
    except Exception as error:
        ending = error
    put(("error", ending))


def _result(messages: queue.SimpleQueue[tuple[str, Any]], budget: Budget) -> Any:
    while True:
        budget.check()
        try:
            kind, content = messages.get(timeout=0.05)
        except queue.Empty:
            continue
        if kind == "result":
            return content
        if kind == "error":
            raise content
        budget.report(content)


def _serve(call: Callable[[], object], budget: Budget, pipe: int) -> NoReturn:
    """The life of a child. Sending progress fails once the parent is gone, so no orphan outlives its next check."""

    def send(kind: str, content: object) -> None:
        stream.write(pickle.dumps((kind, content)))
        stream.flush()

    with open(pipe, "wb") as stream:
        stream.write(_STARTED)
        stream.flush()
        budget.progress = lambda line: send("progress", line)
        try:
            send("result", (call(), dict(budget.spent)))
        except Exception as error:
            send("error", error)
    os._exit(0)


def _forked(call: Callable[[], object], budget: Budget) -> _Child | None:
    ends: tuple[int, ...] = ()
    try:
        reader, writer = ends = os.pipe()
        child = os.fork()
    except (OSError, RuntimeError):  # the latter in a subinterpreter, or at shutdown
        for end in ends:
            os.close(end)
        return None
    if child == 0:
        try:
            os.close(reader)
            become_child()
            _serve(call, budget, writer)
        finally:
            os._exit(1)
    os.close(writer)

    def kill() -> None:
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)

    return _Child(os.fdopen(reader, "rb"), kill)


class _Packer(pickle.Pickler):
    """Leaves out the budget, whose clock and progress belong to this process. The child puts its own there."""

    budget: Budget

    def persistent_id(self, value: object) -> str | None:
        return "budget" if value is self.budget else None


class _Unpacker(pickle.Unpickler):
    budget: Budget

    def persistent_load(self, name: object) -> Budget:
        return self.budget


def _packed(call: Callable[[], object], budget: Budget) -> bytes:
    data = io.BytesIO()
    pickle.dump((budget.guide, budget.spent), data)
    packer = _Packer(data)
    packer.budget = budget
    try:
        packer.dump(call)
    except (pickle.PicklingError, AttributeError, TypeError):
        raise NoChild from None
    return data.getvalue()


def _serve_input() -> None:
    """The main program of a fresh interpreter. It needs no deadline, since the parent keeps that."""
    guide, spent = pickle.load(sys.stdin.buffer)
    unpacker = _Unpacker(sys.stdin.buffer)
    unpacker.budget = budget = Budget(guide=guide)
    budget.spent = spent
    call, pipe = unpacker.load(), os.dup(1)
    os.dup2(2, 1)  # what the call prints must not enter the stream
    _serve(call, budget, pipe)


def _spawned(call: Callable[[], object], budget: Budget) -> _Child:
    packed = _packed(call, budget)
    import tempfile

    try:
        with tempfile.TemporaryFile() as task:  # writing to a pipe would wait for the child, past any limit
            task.write(packed)
            task.seek(0)
            process = start_interpreter(_serve_input, task)
    except OSError:
        raise NoChild from None

    def kill() -> None:
        process.kill()
        process.wait()

    assert process.stdout is not None
    return _Child(process.stdout, kill)
