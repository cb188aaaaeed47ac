"""The search for both ends of the regret. This module only chooses what to do next, cheapest first."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Generator, Iterator
from functools import cached_property

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.rational import ZERO, readable_down, readable_up, round_down
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.methods import Optimality
from exactlp.robust.cone.steps import Proved, Refuted
from exactlp.robust.feasibility import Standing
from exactlp.robust.regret.anytime import Working
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.relaxation import Move
from exactlp.robust.regret.scenario import Scenario, along, endless_along, worst_for
from exactlp.robust.regret.system import regret_system
from exactlp.robust.regret.tree import Tree
from exactlp.robust.regret.writing import from_cone
from exactlp.robust.witness import improvement_witness

_STARTS = 9
_SMALL_ENTRIES, _SMALL_VISITS = 400, 60  # a small problem gets its exact value, unless that takes more visits
_ALONE_SECONDS = 1.0  # before workers are worth starting


class Search:
    """`scenario` attains the lower end, and `boxes` proves the upper one. Neither has been checked.

    The search ends once the upper end is at most `allowed` of the lower one.
    """

    def __init__(self, standing: Standing, allowed: Callable[[fmpq], fmpq], budget: Budget) -> None:
        self._standing, self._allowed, self._budget = standing, allowed, budget
        self._model, self._point = standing.model, standing.point
        self._entries = len(self._point) + sum(len(row.terms) for row in self._model.rows)
        self.scenario = Scenario(self._point)
        self._robust: Proved | None = None
        self._tree: Tree | None = None

    @property
    def upper(self) -> fmpq | None:
        if self._robust is not None:
            return ZERO
        if self._tree is None or self.scenario.loss is None or (upper := self._tree.upper) is None:
            return None
        return max(upper, self.scenario.loss)

    @property
    def size(self) -> int:
        """Of the proof, in short numbers."""
        return 3 * self._entries + 1 + (self._tree.size if self._tree else 0)

    def boxes(self) -> Json:
        if self._robust is not None:
            return [{"ties": [], "steps": from_cone(self._robust.steps)}]
        assert self._tree is not None
        return [{"ties": [], "steps": self._tree.steps()}]

    def _cutoff(self) -> fmpq:
        lower = self.scenario.loss or ZERO
        if self._entries <= _SMALL_ENTRIES and self._tree is not None and self._tree.visits < _SMALL_VISITS:
            return lower
        goal = self._allowed(lower)
        return short if (short := round_down(goal, 6)) > lower and self._allowed(short) > goal else max(lower, goal)

    @property
    def _finished(self) -> bool:
        return self.scenario.loss is None or ((upper := self.upper) is not None and upper <= self._cutoff())

    def run(self, working: Working) -> Generator[bool, None, None]:
        """Pauses wherever the ends may have moved, and says whether there is an upper one."""
        budget = working()
        with contextlib.suppress(LimitReached):
            self._take_outcome(Optimality(self._cone, budget.part(budget.remaining() / 4)).quick(), budget)
        if self._finished:
            return
        with contextlib.closing(self._pieces(working)) as pieces:
            for _ in pieces:
                if self._finished:
                    return
                self._report()
                yield self.upper is not None

    def _pieces(self, working: Working) -> Generator[None, None, None]:
        self._budget.report("bounding the regret")
        self._tree = tree = Tree(Halves(regret_system(self._standing)), self._budget.exact_only)
        self._visit_here(tree, working(), look=False)
        yield
        yield from self._rivals(tree, working)
        if not self.scenario.loss:  # the methods for a cone are better at proving that there is nothing to gain
            self._take_outcome(Optimality(self._cone, working()).complete(), working())
            yield
        for visit in tree.add_cuts(self.scenario.loss or ZERO, self._cutoff(), working()):
            self._take(visit.move)
            yield
        started, budget = time.monotonic(), self._budget
        while not budget.scheduler and (budget.workers == 1 or time.monotonic() - started < _ALONE_SECONDS):
            self._visit_here(tree, working())
            yield
        yield from self._visits_elsewhere(tree, working)

    @cached_property
    def _cone(self) -> Cone:
        return Cone(self._model, self._standing.active)

    def _take_outcome(self, outcome: Proved | Refuted | None, budget: Budget) -> None:
        if isinstance(outcome, Proved):
            self._robust = outcome
        elif outcome is not None:
            witness = improvement_witness(self._model, self._cone.direction(outcome.d), self._standing, budget)
            self._offer(along(self._model, self._point, witness))

    def _offer(self, scenario: Scenario) -> None:
        if scenario.beats(self.scenario):
            self.scenario = scenario

    def _take(self, move: Move | None) -> None:
        if move is not None:
            d = move.values[: len(self._point)]
            endless = move.gain is None
            self._offer(
                endless_along(self._model, d, self._budget) if endless else worst_for(self._model, self._point, d)
            )

    def _rivals(self, tree: Tree, working: Working) -> Iterator[None]:
        rivals = tree.explorer.rivals
        rivals.descend(tree.explorer.last_signs, working())
        self._take(rivals.better_than(self.scenario.loss or ZERO, working()))
        yield
        rivals.wander(_STARTS, working())
        self._take(rivals.better_than(self.scenario.loss or ZERO, working()))
        yield

    def _visit_here(self, tree: Tree, budget: Budget, look: bool = True) -> None:
        if work := tree.next_task(self.scenario.loss or ZERO, self._cutoff()):
            end, task = work
            visit = tree.explorer.explore(task._replace(look=task.look and look), budget)
            tree.accept(end, visit)
            self._take(visit.move)

    def _visits_elsewhere(self, tree: Tree, working: Working) -> Iterator[None]:
        from concurrent.futures import FIRST_COMPLETED, wait

        from exactlp.robust.cone.workers import open_pool

        running = {}
        with open_pool(tree.explorer, self._budget) as pool:
            while True:
                while len(running) < 2 * pool.slots:
                    if (work := tree.next_task(self.scenario.loss or ZERO, self._cutoff())) is None:
                        break
                    running[pool.submit(work[1])] = work
                working().check()
                for future in wait(running, 0.05, FIRST_COMPLETED).done:
                    end, task = running.pop(future)
                    visit = None if future.cancelled() or future.exception() else future.result()
                    if visit is None:  # a lost worker costs time, and a fault in the task shows itself here
                        visit = tree.explorer.explore(task, working())
                    tree.accept(end, visit)
                    self._take(visit.move)
                yield

    def _report(self) -> None:
        lower, upper = readable_down(self.scenario.loss or ZERO, 5), self.upper
        ends = f"at least {lower}" if upper is None else f"between {lower} and {readable_up(upper, 5)}"
        cases = f", {self._tree.cases:,} cases" if self._tree and self._tree.cases > 1 else ""
        self._budget.report(f"the regret is {ends}{cases}")
