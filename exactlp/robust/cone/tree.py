"""Branch and bound over the signs of the pairs, and the paper's enumeration as its extreme.

The tree is grown in *tasks*. A task starts afresh at some neighbouring cases, settles a fixed number of cases depth
first, and hands back the rest. The proof is therefore the same wherever the tasks run.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from exactlp.budget import Budget
from exactlp.model.vectors import Sparse
from exactlp.proofs.encoding import Json
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.relaxation import Case, Relaxation, Verdict
from exactlp.robust.cone.steps import Lemma, split_step

if TYPE_CHECKING:
    from exactlp.robust.cone.local_search import LocalSearch

TASK_CASES = 100  # a cold start costs about ten cases; longer tasks leave workers idle
_SEARCH_EVERY = 25  # cases between local searches

Task = tuple[Case, ...]  # in preorder


@dataclass
class Fragment:
    """The first steps of a task in preorder. The steps of the tasks in `rest` follow them, in that order."""

    steps: list[Json] = field(default_factory=list)
    rest: list[Task] = field(default_factory=list)
    move: Sparse | None = None  # a counterexample, which ends everything


class Explorer:
    """`exhaustive` splits every pair before it solves anything, which gives the paper's systems (4)."""

    def __init__(self, cone: Cone, lemmas: Sequence[Lemma], *, exhaustive: bool, exact_only: bool) -> None:
        self.cone, self.lemmas, self.exhaustive, self.exact_only = cone, lemmas, exhaustive, exact_only

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("cone", "lemmas", "exhaustive", "exact_only")}

    @cached_property
    def search(self) -> LocalSearch:
        from exactlp.robust.cone.approx_cone import ApproxCone
        from exactlp.robust.cone.local_search import LocalSearch

        return LocalSearch(ApproxCone(self.cone))

    @cached_property
    def relaxation(self) -> Relaxation:
        if self.exact_only:
            return Relaxation(self.cone, self.lemmas)
        from exactlp.robust.cone.guided_relaxation import GuidedRelaxation

        return GuidedRelaxation(self.search.approx, self.lemmas)

    def explore(self, task: Task, budget: Budget, watch: Callable[[Sequence[Case]], None] = lambda _: None) -> Fragment:
        """`watch` sees the task's open cases before each is settled."""
        self.relaxation.restart()
        if not self.exact_only:
            self.search.restart()
        fragment, stack = Fragment(), list(task[::-1])
        for done in range(TASK_CASES):
            if not stack:
                break
            budget.check()
            watch(stack)
            case = stack.pop()
            verdict = self._settle(case, done % _SEARCH_EVERY == 0, budget)
            if verdict.move is not None:
                return Fragment(move=verdict.move)
            if verdict.split is None:
                fragment.steps.append(verdict.leaf)
            else:
                fragment.steps.append(split_step(self.cone, verdict.split))
                stack += [(*case, verdict.split), (*case, self.cone.columns + verdict.split)]
        # The shallowest case is likely to hold as much work as all the others.
        fragment.rest = [part for part in (tuple(stack[:0:-1]), tuple(stack[:1])) if part]
        return fragment

    def _settle(self, case: Case, look_around: bool, budget: Budget) -> Verdict:
        if self.exhaustive and len(case) < self.cone.pairs:
            return Verdict(split=len(case))
        verdict = self.relaxation.settle(case, budget)
        if verdict.split is not None and look_around and (start := self.relaxation.hint()) is not None:
            move = self.search.descend(start, budget)
            return verdict if move is None else Verdict(move=move)
        return verdict
