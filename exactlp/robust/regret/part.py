"""One box of the parameters' ranges, with its tree. A model without parameters has one part.

In a box each term of a parameter has its own copy, so the tree bounds more than the regret. Once a solution is seen
to gain more than the cutoff, no work on that tree can close it. It gets a fair bound, and then the box is divided.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Box
from exactlp.model.rational import ZERO, round_up
from exactlp.proofs.encoding import Json
from exactlp.robust.feasibility import Standing
from exactlp.robust.parametric.ties import tie
from exactlp.robust.regret.anytime import Working
from exactlp.robust.regret.explorer import Task, Visit
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.relaxation import Move
from exactlp.robust.regret.system import regret_system
from exactlp.robust.regret.tree import Open, Tree

if TYPE_CHECKING:
    from concurrent.futures import Future

_STARTS = 9  # of the search for rivals
_ALONE_SECONDS = 1.0  # before workers are worth starting

Aim = Callable[[], tuple[fmpq, fmpq]]  # gives the lower end and the cutoff


def _least(*ends: fmpq | None) -> fmpq | None:
    return min((end for end in ends if end is not None), default=None)


class Part:
    def __init__(self, standing: Standing, budget: Budget, parent: Part | None = None) -> None:
        self.box: Box = standing.model.box
        self.parent, self._budget = parent, budget
        self.tied = tie(regret_system(standing))
        self.tree = Tree(Halves(self.tied.model.loosened(self.box)), budget.exact_only)
        self.searched = False  # for rivals
        self.beyond: Move | None = None  # a solution that exceeds the cutoff, and is no scenario
        self.enough = ZERO  # the bound at which the tree then stops
        self.division: Json = None
        self.parts: tuple[Part, ...] = ()
        self.upper: fmpq | None = None  # by its own tree or by its parts, whichever is less

    def exceeded_by(self, move: Move, lower: fmpq) -> None:
        """The tree now needs to get only as close to this solution as that is to the lower end."""
        self.beyond = move
        if move.gain is not None:
            self.enough = max(self.enough, round_up(2 * move.gain - lower, 12))

    def is_spent(self, cutoff: fmpq) -> bool:
        """Whether only a division can bring the part under the cutoff."""
        if self.beyond is not None and self.beyond.gain is None:
            return True
        return (upper := self.tree.upper) is not None and cutoff < upper <= self.enough

    def update(self) -> None:
        part: Part | None = self
        while part is not None:
            below = [inner.upper for inner in part.parts if inner.upper is not None]
            part.upper = _least(part.tree.upper, max(below) if len(below) == 2 else None)
            part = part.parent

    def weakest(self) -> Part:
        """The undivided part that holds the upper end up."""
        part = self
        while part.parts:
            part = max(part.parts, key=lambda inner: (inner.upper is None, inner.upper or ZERO))
        return part

    def boxes(self) -> list[Json]:
        """The steps that prove `upper`."""
        steps, stack = [], [self]
        while stack:
            part = stack.pop()
            if part.tree.upper == part.upper:
                steps.append({"ties": part.tied.ties, "steps": part.tree.steps()})
            else:
                steps.append(part.division)
                stack += part.parts[::-1]
        return steps

    def work(self, aim: Aim, working: Working) -> Generator[Move | None, None, None]:
        """Endless work on the tree. Each piece may give a solution of the system that gains more than the lower end."""
        tree, budget = self.tree, self._budget
        yield self._visit(aim, working(), look=False)
        rivals = tree.explorer.rivals
        rivals.descend(tree.explorer.last_signs, working())
        self.searched = self.parent is not None
        yield rivals.better_than(aim()[0], working())
        while tree.may_stop_a_ray:
            yield self._visit(aim, working(), look=False)
        if not self.searched:
            rivals.wander(_STARTS, working())
            self.searched = True
            yield rivals.better_than(aim()[0], working())
        for _ in tree.add_cuts(working):
            yield self._visit(aim, working())
        if self.parent is None and (budget.scheduler or budget.workers > 1):
            started = time.monotonic()
            while not budget.scheduler and time.monotonic() - started < _ALONE_SECONDS:
                yield self._visit(aim, working())
            yield from self._visits_elsewhere(aim, working)
        while True:
            yield self._visit(aim, working())

    def _visit(self, aim: Aim, budget: Budget, look: bool = True) -> Move | None:
        budget.check()
        if (work := self.tree.next_task(*aim())) is None:
            return None
        end, task = work
        visit = self.tree.explorer.explore(task._replace(look=task.look and look), budget)
        self.tree.accept(end, visit)
        return visit.move

    def _visits_elsewhere(self, aim: Aim, working: Working) -> Iterator[Move | None]:
        from concurrent.futures import FIRST_COMPLETED, wait

        from exactlp.robust.cone.workers import open_pool

        running: dict[Future[Visit | None], tuple[Open, Task]] = {}
        with open_pool(self.tree.explorer, self._budget) as pool:
            while True:
                working().check()
                while len(running) < 2 * pool.slots and (work := self.tree.next_task(*aim())):
                    running[pool.submit(work[1])] = work
                for future in wait(running, 0.05, FIRST_COMPLETED).done:
                    end, task = running.pop(future)
                    visit = None if future.cancelled() or future.exception() else future.result()
                    if visit is None:  # a lost worker costs time, and a fault in the task shows itself here
                        visit = self.tree.explorer.explore(task, working())
                    self.tree.accept(end, visit)
                    yield visit.move
