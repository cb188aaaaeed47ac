"""Use Arb at a precision of our own, without anyone else seeing it.

python-flint has one precision for the whole process. Setting it around Python code would show it to every other
thread, and let them change ours.
"""

from __future__ import annotations

import operator
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from flint import ctx

T = TypeVar("T")
_turn = threading.RLock()  # for interpreters without a global lock


def at_precision(bits: int, compiled: Callable[..., T], *arguments: Any, **options: Any) -> T:
    """`compiled(*arguments, **options)`, which must run no Python code.

    The interpreter changes threads only between bytecodes, and none runs from setting the precision to restoring it.
    """
    manager = ctx.workprec(bits)
    restore = partial(manager.__exit__, None, None, None)
    steps: list[Callable[[], Any]] = [manager.__enter__, partial(compiled, *arguments, **options), restore]
    done: list[Any] = []
    with _turn:
        try:
            done.extend(map(operator.call, steps))
        finally:
            if len(done) == 1:
                restore()
    return done[1]  # type: ignore[no-any-return]


@contextmanager
def held_precision(bits: int) -> Iterator[None]:
    """For Python code, in a child. Where none could be started, other threads see this precision meanwhile."""
    with _turn, ctx.workprec(bits):
        yield


def _renew_lock() -> None:
    global _turn
    _turn = threading.RLock()  # whoever held it is not in the child


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
