"""Run the tasks of a tree, here or elsewhere, and join their steps into one proof."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Sequence

from exactlp import checker
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.robust.cone.relaxation import Case
from exactlp.robust.cone.steps import Proved, Refuted, with_lemmas
from exactlp.robust.cone.tree import Explorer, Fragment, Task

ALONE_SECONDS = 0.5  # before workers are worth starting
_ROOT: Task = ((),)


def _share(cases: Iterable[Case]) -> float:
    return sum(2.0 ** -len(case) for case in cases)


class Growth:
    def __init__(self, explorer: Explorer, method: str, budget: Budget) -> None:
        self._explorer, self._method, self._budget = explorer, method, budget
        self._done: dict[Task, Fragment] = {}
        self._waiting = [_ROOT]
        self._refuted: Refuted | None = None
        self._open = self._open_now = 1.0  # the share of the sign vectors that no leaf covers yet
        self._leaves = self._bytes = 0

    def _status(self) -> str:
        return f"{math.floor(1000 * max(0, 1 - self._open_now)) / 10}% of the tree closed"

    def _accept(self, task: Task, fragment: Fragment) -> None:
        if fragment.move is not None:
            self._refuted = Refuted(self._method, fragment.move)
        self._done[task] = fragment
        self._waiting += fragment.rest[::-1]
        self._open = self._open_now = self._open - _share(task) + sum(map(_share, fragment.rest))
        leaves = [step for step in fragment.steps if "leaf" in step]
        self._leaves += len(leaves)
        self._bytes += len(leaves) * len(repr(leaves[:1]))
        self._budget.report(f"{self._status()}, {self._leaves:,} cases")
        if self._bytes > checker.MAX_BYTES:
            raise LimitReached("the proof outgrew the checker's size limit")

    def _run_here(self, task: Task) -> None:
        elsewhere = self._open - _share(task)

        def watch(cases: Sequence[Case]) -> None:
            self._open_now = elsewhere + _share(cases)
            self._budget.report(f"{self._status()}, {self._leaves:,} cases")

        self._accept(task, self._explorer.explore(task, self._budget, watch))

    def _run_elsewhere(self) -> None:
        from concurrent.futures import FIRST_COMPLETED, Future, wait

        from exactlp.robust.cone.workers import open_pool

        running: dict[Future[Fragment | None], Task] = {}
        with open_pool(self._explorer, self._budget) as pool:
            while (self._waiting or running) and self._refuted is None:
                while self._waiting and len(running) < 2 * pool.slots:
                    task = self._waiting.pop()
                    running[pool.submit(task)] = task
                self._budget.check()
                for future in wait(running, 0.05, FIRST_COMPLETED).done:
                    task = running.pop(future)
                    fragment = None if future.cancelled() or future.exception() else future.result()
                    if fragment is None:  # a lost worker costs time, and a fault in the task shows itself here
                        self._run_here(task)
                    else:
                        self._accept(task, fragment)

    def advance(self, tasks: float = math.inf) -> Proved | Refuted | None:
        """Go on until the tree is decided, or None after so many tasks."""
        budget, started, count = self._budget, time.monotonic(), 0
        try:
            while self._waiting and self._refuted is None:
                if count >= tasks:
                    return None
                spread = budget.scheduler or (budget.workers > 1 and time.monotonic() - started > ALONE_SECONDS)
                if spread and self._done and tasks == math.inf:
                    self._run_elsewhere()
                else:
                    self._run_here(self._waiting.pop())
                count += 1
        except LimitReached as limit:
            limit.known = f" with {self._status()} and no counterexample found"
            raise
        return self._refuted or self._joined()

    def _joined(self) -> Proved:
        steps, stack = [], [_ROOT]
        while stack:
            fragment = self._done[stack.pop()]
            steps += fragment.steps
            stack += fragment.rest[::-1]
        return Proved(self._method, with_lemmas(self._explorer.cone, self._explorer.lemmas, steps))
