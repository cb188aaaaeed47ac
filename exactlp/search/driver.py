"""Grow a tree by a rule, here or in other processes.

The work is done in *tasks*. A task visits a fixed number of nodes depth first, and hands back the rest. A rule with
long tasks starts each afresh, so under a fixed cutoff its tree is the same wherever the tasks run.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from flint import fmpq

from exactlp.budget import Budget
from exactlp.search.tree import Node, Task, Tree, share

ALONE_SECONDS = 0.5  # before workers are worth starting
LOST = "work that is meant for the workers is done without them"

S = TypeVar("S")
Found = TypeVar("Found", covariant=True)


class HasCutoff(Protocol):
    @property
    def cutoff(self) -> fmpq | None:
        """A node whose bound is no greater needs no more work. None says that every solution is of interest."""


A = TypeVar("A", bound=HasCutoff, contravariant=True)  # what a rule is told of the search as a whole: its aim


class Rule(Protocol[S, A, Found]):
    """It travels to the workers as a pickle, and so do the nodes and what it finds."""

    @property
    def task_size(self) -> int:
        """In visits. A subtree travels by recursion, which a depth of 200 is too much for."""

    def restart(self) -> None:
        """Forget all bases, so that what follows does not depend on what came before."""

    def visit(self, node: Node[S], aim: A, budget: Budget) -> Found | None:
        """Bound the node, fathom it or branch on it. Returns a solution that beats the incumbent, if it meets one.

        A node that is left open is visited again, so each visit must bring it closer to one of those.
        """


def explore(
    rule: Rule[S, A, Found], task: Task[S], aim: A, budget: Budget, watch: Callable[[float], None] | None = None
) -> tuple[Task[S], Found | None]:
    """The task, grown in place until its visits are used or a solution is found. `watch` sees the share it closes."""
    if rule.task_size > 1:
        rule.restart()
    stack, found = list(task[::-1]), None
    for _ in range(rule.task_size):
        budget.check()
        if watch is not None:
            watch(share(task) - share(stack))
        node = stack.pop()
        found = rule.visit(node, aim, budget)
        stack += [leaf for leaf in node.leaves()[::-1] if not leaf.within(aim.cutoff)]
        if found is not None or not stack:
            break
    return task, found


class Driver(Generic[S, A, Found]):
    """`aim` gives the current aim, whose cutoff never falls. `watch` sees the share of the tree that is closed."""

    def __init__(
        self,
        tree: Tree[S],
        rule: Rule[S, A, Found],
        aim: Callable[[], A],
        watch: Callable[[float], None] | None = None,
    ) -> None:
        self.tree, self._rule, self._aim, self._watch = tree, rule, aim, watch

    def _take(self) -> tuple[Task[S], Any]:
        aim = self._aim()
        self.tree.cutoff = aim.cutoff
        return self.tree.take(), aim

    def _show(self, closed_in_task: float) -> None:
        if self._watch is not None:
            self._watch(min(1.0, max(0.0, 1 - self.tree.share_open + closed_in_task)))

    def _put(self, task: Task[S]) -> None:
        self.tree.put(task, together=self._rule.task_size > 1)
        self._show(0.0)

    def _here(self, task: Task[S], aim: A, budget: Budget) -> Found | None:
        try:
            return explore(self._rule, task, aim, budget, self._watch and self._show)[1]
        finally:
            self._put(task)

    def run(self, working: Callable[[], Budget], *, spread: bool = True) -> Generator[Found | None, None, None]:
        """Pause after each task with what it found, until no node is open. `working` gives each task its budget."""
        started = time.monotonic()
        while True:
            budget = working()
            worthwhile = budget.scheduler or (budget.workers > 1 and time.monotonic() - started > ALONE_SECONDS)
            if spread and worthwhile and self.tree.root.children and len(self.tree):
                spread = False  # so that what the workers leave is done here
                yield from self._elsewhere(working)
                continue
            task, aim = self._take()
            if not task:
                return
            yield self._here(task, aim, budget)

    def _elsewhere(self, working: Callable[[], Budget]) -> Generator[Found | None, None, None]:
        from concurrent.futures import FIRST_COMPLETED, Future, wait

        from exactlp.search.workers import open_pool

        running: dict[Future[tuple[Task[S], Found | None] | None], tuple[Task[S], Any]] = {}
        warned = False
        with open_pool(partial(explore, self._rule), working()) as pool:
            if not pool.slots:
                warnings.warn(f"{LOST}: none could be started", RuntimeWarning, stacklevel=1)
            while len(self.tree) and pool.slots:
                working().check()
                while len(running) < 2 * pool.slots and (work := self._take())[0]:
                    running[pool.submit(*work)] = work
                for future in wait(running, 0.05, FIRST_COMPLETED).done:
                    task, aim = running.pop(future)
                    if future.cancelled() or future.exception() or (done := future.result()) is None:
                        found = self._here(task, aim, working())  # a fault in the task itself shows here
                        if not warned and not future.cancelled() and (error := future.exception()):
                            warnings.warn(f"{LOST}: one failed with {error!r}", RuntimeWarning, stacklevel=1)
                            warned = True
                        yield found
                    else:
                        self.tree.graft(task, done[0])
                        self._put(task)
                        yield done[1]
