"""Check a growing proof on the way and at the end, so that the last check is done before the time limit."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Generator
from typing import Protocol

from exactlp.budget import Budget
from exactlp.errors import LimitReached

_LARGEST_PROOF = 8_000_000  # short numbers; they take about a gigabyte while they are written and checked

Working = Callable[[], Budget]  # gives the budget for the next piece of work


class Work(Protocol):
    @property
    def size(self) -> int:
        """Of the proof so far, in short numbers."""

    def run(self, working: Working) -> Generator[bool, None, None]:
        """Work until it is done. At each pause, say whether the proof so far is worth having."""


class _Clock:
    def __init__(self, work: Work, certify: Callable[[], None], budget: Budget) -> None:
        self._work, self._certify, self._budget, self._started = work, certify, budget, time.monotonic()
        self._seconds, self._size = 0.0, 0  # of the last check

    def _reserve(self) -> float:
        """The seconds that checking the proof so far will take, with a margin."""
        if not self._size:
            return (self._budget.deadline - self._started) / 5
        expected = self._seconds * max(1, self._work.size / self._size)
        return 1.5 * expected + 0.02 * (self._budget.deadline - self._started)

    def working(self) -> Budget:
        budget = self._budget
        return budget if budget.deadline == math.inf else budget.until(budget.deadline - self._reserve())

    def check_if_due(self) -> None:
        """A check on the way shows what the last one will take, and keeps a result in case that takes longer."""
        size = self._work.size
        if self._budget.deadline == math.inf or size <= 4 * self._size:
            return
        if not self._size or self._budget.remaining() > 3 * self._reserve():
            started = time.monotonic()
            self._certify()
            self._seconds, self._size = time.monotonic() - started, size


def prove_in_time(work: Work, certify: Callable[[], None], budget: Budget) -> str:
    """`certify` has the proof so far checked, and keeps it. Returns the limit that stopped the work, or ""."""
    clock, stopped = _Clock(work, certify, budget), ""
    try:
        with contextlib.closing(work.run(clock.working)) as pauses:
            for worth_having in pauses:
                if work.size > _LARGEST_PROOF:
                    raise LimitReached("the proof reached its size limit")
                if worth_having:
                    clock.check_if_due()
    except LimitReached as limit:
        stopped = str(limit)
    try:
        certify()
    except LimitReached as limit:
        stopped = stopped or str(limit)
    return stopped
