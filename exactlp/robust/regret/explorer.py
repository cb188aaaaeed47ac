"""The work on one case, here or in another process: tighten some pairs, solve its LP, and look for a rival."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import ONE, approx_float
from exactlp.robust.regret.case import Case
from exactlp.robust.regret.halves import Fact, Halves
from exactlp.robust.regret.relaxation import Bound, Move, Relaxation
from exactlp.robust.regret.rivals import RivalSearch, Signs

_AGAINST_OVERLAP = fmpq(-16)  # while one half is maximised, the other must not pay its way into the cutoff
_WORTHWHILE = 0.98  # a limit must shrink to this share


class Task(NamedTuple):
    case: Case
    lower: fmpq  # the best gain so far
    cutoff: fmpq  # solutions that gain no more than this are of no interest
    tighten: Sequence[int] = ()  # pairs
    look: bool = False  # for rivals near the LP's solution


class Visit(NamedTuple):
    case: Case  # with the new steps
    bound: Bound | None
    overlaps: dict[int, float]
    move: Move | None  # a rival that gains more than the task's lower end, or a ray


class Explorer:
    def __init__(self, halves: Halves, exact_only: bool) -> None:
        self.halves, self.exact_only = halves, exact_only
        self.cuts: list[Fact] = []
        self.last_signs: Signs = frozenset()  # of the last case's solution

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("halves", "exact_only", "cuts")}

    def use(self, cuts: list[Fact]) -> None:
        self.cuts = cuts
        vars(self).pop("relaxation", None)

    def release(self) -> None:
        """Free the LPs. They are built again if they are needed."""
        self.use(self.cuts)
        vars(self).pop("rivals", None)

    @cached_property
    def relaxation(self) -> Relaxation:
        if self.exact_only:
            return Relaxation(self.halves, self.cuts)
        from exactlp.robust.regret.guided_relaxation import GuidedRelaxation

        return GuidedRelaxation(self.halves, self.cuts)

    @cached_property
    def rivals(self) -> RivalSearch:
        if self.exact_only:
            return RivalSearch(self.halves)
        from exactlp.robust.regret.guided_rivals import GuidedRivalSearch

        return GuidedRivalSearch(self.halves)

    def explore(self, task: Task, budget: Budget) -> Visit:
        case = task.case.copy()
        self._tighten(case, task.tighten, task.cutoff, budget)
        solved = self.relaxation.greatest_gain(case, task.cutoff, budget)
        move, z = solved.move, solved.z
        self.last_signs = frozenset(pair for pair in self.halves.uncertain_pairs if z[pair + 1] > z[pair])
        if move is None and task.look:
            self.rivals.descend(self.last_signs, budget)
            move = self.rivals.better_than(task.lower, budget)
        if move is not None and move.gain is not None and move.gain <= task.lower:
            move = None
        return Visit(case, solved.bound, solved.overlaps, move)

    def _tighten(self, case: Case, pairs: Sequence[int], cutoff: fmpq, budget: Budget) -> None:
        """Bound each half by an LP of its own, unless a solution on the way shows that its limit is as good."""
        waiting = [half for pair in pairs for half in (pair, pair + 1)]
        limit = {half: case.limits[half].room if half in case.limits else None for half in waiting}
        wanted = {half: float("inf") if end is None else _WORTHWHILE * approx_float(end) for half, end in limit.items()}
        found = []
        while waiting:
            half = waiting.pop(0)
            goal = {half: ONE, self.halves.partner[half]: _AGAINST_OVERLAP}
            solved = self.relaxation.greatest(case, goal, cutoff, budget)
            if solved is None or solved.bound is None:
                continue
            if approx_float(solved.bound.value) < wanted[half]:
                found.append((half, goal, *solved.bound))
            z, partner = solved.z, self.halves.partner
            waiting = [k for k in waiting if z[k] - z[partner[k]] < wanted[k]]
        for half, goal, value, weights in found:
            case.tighten(self.halves, half, goal, value, weights)
